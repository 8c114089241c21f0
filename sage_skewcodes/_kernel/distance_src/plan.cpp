#include "plan.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace skewcodes {

namespace {

std::atomic<unsigned> forced_variant{0};

constexpr double TASK = 120, PROBE = 12, SCATTER = 5, BUCKET = 1.5;  // nanoseconds
constexpr double WORTH_SORTING = 3e4, BEYOND_REACH = 1e20;
constexpr Weight LARGEST_SPLIT = 256, LOOKAHEAD = 4096;

// The sizes of the two lists, summed over the costs that a suffix can have.
struct Lists {
    double prefixes = 0, entries = 0, largest_table = 0, groups = 0, tables = 0;
};

Lists measure(const Counts& prefixes, const Counts& suffixes, Weight level, Weight split) {
    Lists lists;
    const Weight least = std::max<Weight>(split - prefixes.set.code.alphabet.heaviest + 1, 0);
    for (Weight cost = split; cost >= least; --cost) {
        double table = 0;
        for (size_t step = 0; step < prefixes.steps; ++step) {
            const double entries = suffixes.within(cost, prefixes.steps - 1 - step);
            if (!entries) break;
            const double count = prefixes.ending(level - cost, step, split - cost);
            if (!count) continue;
            table = std::max(table, entries);
            lists.prefixes += count;
            lists.groups += 1;
        }
        lists.entries += table;
        lists.tables += table > 0;
        lists.largest_table = std::max(lists.largest_table, table);
    }
    return lists;
}

// By how many standard deviations a random vector of this length exceeds the allowance.
double selectivity(const Filter& filter, size_t symbols, Weight allowance) {
    const double margin = symbols * filter.mean - allowance - std::max(filter.fine, filter.coarse);
    return margin / std::sqrt(symbols * filter.variance + 1e-9);
}

// Blocks of at most `errors` errors and `longest` symbols, of which a vector with at most `nonzero` nonzero
// symbols must suit one.
std::vector<Block> pigeonholes(size_t redundancy, size_t nonzero, unsigned errors, size_t longest) {
    const size_t count = nonzero / (errors + 1) + 1;
    std::vector<Block> blocks;
    size_t shares = nonzero + 1 + count, begin = 0;
    for (size_t i = 0; i < count; ++i) {
        const unsigned allowed = i ? errors : nonzero % (errors + 1);
        const size_t fair = ((redundancy - begin) * (allowed + 2) + (i ? 0 : shares / 2)) / shares;
        const size_t length = std::min(fair, longest);
        if (length <= allowed) return {};
        blocks.push_back({begin, length, allowed});
        begin += length;
        shares -= allowed + 2;
    }
    return blocks;
}

class Estimate {
  public:
    Estimate(const InformationSet& set, const Plan& plan, const Lists& lists)
        : set_(set), alphabet_(set.code.alphabet), words_(plan.words), lists_(lists) {
        const size_t blocks = std::max<size_t>(blocks_for(plan.filter_symbols), 1);
        lanes_ = blocks * alphabet_.planes;
        vector_ = vector_nanoseconds(alphabet_, blocks, plan.by_lookup);
        lane_ = alphabet_.binary ? 0.2 : 0.6;
    }

    bool fits() const { return lists_.largest_table * (lanes_ + 1) * sizeof(Lane) <= TABLE_BYTES; }

    double plain() const {
        const double written = (lists_.prefixes + lists_.entries) * (0.8 + lanes_ * lane_);
        const double slower = lists_.largest_table * lanes_ > 1e5 ? 1.2 : 1;
        return setup() + written + (words_ / 8 + lists_.prefixes / 2) * vector_ * slower;
    }

    double sorted(const Block& block, unsigned planes, double keys) const {
        const double buckets = std::ldexp(1.0, int(planes * block.length));
        const double probes = neighbours(block, std::ldexp(1.0, planes) - 1);
        if (probes > 4096) return NEVER;
        const double met = neighbours(block, alphabet_.size - 1);
        const double written = 1 + (lanes_ + alphabet_.planes) * lane_;
        const double batch = std::min<double>(batch_room(lanes_ + planes), 2 * lists_.prefixes / lists_.groups);
        const double runs = lists_.prefixes * (2 * batch < buckets ? 1 : keys / (keys + batch));
        const double far = lists_.largest_table * lanes_ + 2 * buckets > 1e5 ? 2 : 1;  // beyond the fast caches
        const double filled = std::min(1.0, words_ / lists_.prefixes / keys);
        return setup() + lists_.entries * (2 * written + SCATTER * far) +
               buckets * BUCKET * std::min(lists_.groups + 4, 4e6 / buckets + 4) +
               lists_.prefixes * (written + SCATTER) + runs * (met * PROBE * far + probes * 2) +
               (words_ / keys / 8 + lists_.prefixes * filled * 0.6) * met * vector_;
    }

  private:
    double setup() const {
        const double rows = set_.positions.size() * alphabet_.size * (lanes_ + 4) * (alphabet_.binary ? 2 : 8);
        return rows + lists_.groups * TASK + lists_.tables * 600;
    }

    const InformationSet& set_;
    const Alphabet& alphabet_;
    double words_, vector_, lane_;
    Lists lists_;
    size_t lanes_;
};

// Passes each sorted variant of `plain` to `offer`.
template <class Offer>
void sorted_plans(const InformationSet& set, const Plan& plain, const Estimate& estimate, Offer offer) {
    const Code& code = set.code;
    const Alphabet& alphabet = code.alphabet;
    const size_t nonzero = (plain.target - plain.level) / alphabet.lightest, redundancy = set.redundancy.size();
    for (unsigned errors = 0; errors <= std::min<size_t>(nonzero, 3) && nonzero < redundancy; ++errors)
        for (size_t longest = std::min<size_t>(KEY_BITS / alphabet.planes, redundancy); longest > errors; --longest) {
            auto blocks = pigeonholes(redundancy, nonzero, errors, longest);
            if (blocks.empty()) break;
            double time = 0;
            size_t used = 0;
            for (const Block& block : blocks) {
                time += estimate.sorted(block, alphabet.planes, std::pow(alphabet.size, block.length));
                used = std::max(used, block.length);
            }
            offer(time, std::move(blocks), false);
            longest = used;
        }
    const unsigned planes = __builtin_popcount(code.check_planes);
    for (size_t length = 1; length <= code.checks && length * planes <= KEY_BITS; ++length) {
        const Block block{0, length, 0};
        offer(estimate.sorted(block, planes, std::exp2(code.log2_index * length / code.checks)), {block}, true);
    }
}

}  // namespace

double vector_nanoseconds(const Alphabet& alphabet, size_t blocks, bool by_lookup) {
    if (by_lookup) return 8 * blocks * (6 + 4.0 * alphabet.planes);
    return 0.3 + blocks * (0.3 + 0.15 * alphabet.planes + (alphabet.filter.coarse_planes ? 0.6 : 0));
}

double elimination_nanoseconds(const Code& code) {
    const double pass = (code.rank * 0.1 + 4) * code.lanes * (code.alphabet.binary ? 1 : 6);
    return 1000 + 20.0 * code.length + code.rank * (30 + code.rank * 0.5 + pass);
}

double neighbours(const Block& block, double others) {
    double term = 1, sum = 1;
    for (unsigned i = 0; i < block.errors; ++i) sum += term *= others * (block.length - i) / (i + 1);
    return sum;
}

size_t batch_room(size_t lanes) {
    return std::clamp<size_t>(BATCH_BYTES / ((2 * lanes + 2) * sizeof(Lane)), 1, 1 << 16);
}

void force_sorted_tables(unsigned variant) { forced_variant = variant; }

Plan Planner::plan(Weight level, Weight target) {
    const InformationSet& set = prefixes.set;
    const Filter& filter = set.code.alphabet.filter;
    prefixes.extend(level);
    suffixes.extend(std::min(level - 1, LARGEST_SPLIT));
    Plan best;
    best.level = level;
    best.target = target;
    best.words = level > target ? 0 : prefixes.within(level, prefixes.steps);
    if (!best.words) return best;

    const size_t redundancy = set.redundancy.size();
    size_t width = LANE_BITS;
    while (width < redundancy && selectivity(filter, width, target - level) < 3.6) width += LANE_BITS;
    best.filter_symbols = std::min(width, redundancy);
    best.by_lookup = !filter.exact && selectivity(filter, best.filter_symbols, target - level) < 1.2;
    if (best.by_lookup) best.filter_symbols = redundancy;
    best.nanoseconds = NEVER;

    const unsigned variant = forced_variant;
    uint64_t draw = variant + 977 * level;
    double best_score = NEVER;
    for (Weight split = 0; split < level && split <= LARGEST_SPLIT; ++split) {
        if (split && !suffixes.within(split, suffixes.steps)) continue;
        const Estimate estimate(set, best, measure(prefixes, suffixes, level, split));
        if (split && !estimate.fits()) break;
        auto offer = [&](double time, std::vector<Block> blocks, bool by_checks) {
            draw = draw * 6364136223846793005ull + 1442695040888963407ull;
            const double score = !variant || time == NEVER ? time : blocks.empty() ? 1e300 : double(draw >> 40);
            if (score >= best_score && best_score != NEVER) return;
            best_score = score;
            best.nanoseconds = time;
            best.split = split;
            best.blocks = std::move(blocks);
            best.by_checks = by_checks;
        };
        offer(estimate.plain(), {}, false);
        if (best.words > WORTH_SORTING || variant) sorted_plans(set, best, estimate, offer);
    }
    return best;
}

double Planner::nanoseconds_up_to(Weight level, Weight target) {
    level = std::min({level, target, prefixes.set.heaviest});
    if (target != cumulative_target_) cumulative_.assign(1, 0);
    cumulative_target_ = target;
    for (Weight next = cumulative_.size(); next <= std::min(level, LOOKAHEAD); ++next) {
        prefixes.extend(next);
        const double words = prefixes.within(next, prefixes.steps);
        if (words && cumulative_.back() < BEYOND_REACH) per_word_ = plan(next, target).nanoseconds / words;
        cumulative_.push_back(std::min(cumulative_.back() + words * per_word_, 1e300));
    }
    if (level <= LOOKAHEAD) return cumulative_[std::max<Weight>(level, 0)];
    const double growth = std::pow(double(level) / LOOKAHEAD, std::min<double>(prefixes.steps, 20));
    return std::min(cumulative_.back() * growth, 1e300);
}

}  // namespace skewcodes
