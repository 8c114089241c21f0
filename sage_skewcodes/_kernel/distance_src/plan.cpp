#include "plan.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace skewcodes {

namespace {

std::atomic<unsigned> forced_variant{0};

// Speed only: these constants.
constexpr double TASK = 120, PROBE = 10, SCATTER = 2.5, BUCKET = 1;  // nanoseconds
constexpr double WORTH_ONE_WINDOW = 1e4, WORTH_SORTING = 1e5, BEYOND_REACH = 1e20;
constexpr Weight LARGEST_SPLIT = 256, LOOKAHEAD = 4096;
constexpr unsigned MOST_ERRORS = 3, LENGTHS_TRIED = 6;

// Speed only: planning takes time in proportion to the number of different weights.
bool has_many_weights(const InformationSet& set) { return set.code.alphabet.whole.classes.size() > 16; }

// The sizes of the two lists, summed over the costs that a suffix can have.
struct Lists {
    double prefixes = 0, entries = 0, pairs = 0, largest_table = 0, groups = 0, tables = 0;
};

// Those that the plan sorts, or those that it does not.
Lists measure(const Counts& prefixes, const Counts& suffixes, const Plan& plan, bool sorted) {
    Lists lists;
    const Weight least = std::max<Weight>(plan.split - prefixes.set.code.alphabet.heaviest + 1, 0);
    for (Weight cost = plan.split; cost >= least; --cost) {
        double table = 0;
        for (size_t step = 0, after = prefixes.steps - 1; step < prefixes.steps; ++step, --after) {
            const double entries = suffixes.within(cost, after);
            if (!entries) break;
            const double count = prefixes.ending(plan.level - cost, step, plan.split - cost);
            if (!count || plan.sorts(count, entries, suffixes.starting(cost, after)) != sorted) continue;
            table = std::max(table, entries);
            lists.prefixes += count;
            lists.pairs += count * entries;
            lists.groups += 1;
        }
        lists.entries += table;
        lists.tables += table > 0;
        lists.largest_table = std::max(lists.largest_table, table);
    }
    return lists;
}

// How many keys the window allows around a given one, if a symbol has `others` other values.
double neighbours(const KeyWindow& window, double others, const Alphabet& alphabet) {
    const Filter& filter = alphabet.filter;
    const double fine = std::max((others + 1) / (1 << __builtin_popcount(filter.coarse_planes)) - 1, 0.0);
    double sum = 0, with_fine = 1;
    for (unsigned i = 0; i <= window.errors; with_fine *= fine * (window.length - i) / (i + 1), ++i) {
        double term = with_fine;
        for (unsigned j = 0; window.allows(i + j, i * filter.fine + j * filter.coarse, alphabet); ++j) {
            sum += term;
            term *= (others - fine) * (window.length - i - j) / (j + 1);
        }
    }
    return sum;
}

// Windows from `begin` on, of at most `errors` errors and `longest` symbols, of which a vector with at most `nonzero`
// nonzero symbols must suit one. None, if the redundancy is too short.
// Proof: they are disjoint, and their values of errors + 1 add up to nonzero + 1 (algorithms/distance.md#key-windows).
// Speed only: their lengths.
std::vector<KeyWindow> pigeonholes(size_t begin, size_t redundancy, size_t nonzero, unsigned errors, size_t longest) {
    const size_t count = nonzero / (errors + 1) + 1;
    std::vector<KeyWindow> windows;
    size_t shares = nonzero + 1 + count;
    for (size_t i = 0; i < count; ++i) {
        const unsigned allowed = i ? errors : nonzero % (errors + 1);
        const size_t fair = ((redundancy - begin) * (allowed + 2) + (i ? 0 : shares / 2)) / shares;
        const size_t length = std::min(fair, longest);
        if (length <= allowed) return {};
        windows.push_back({begin, length, allowed});
        begin += length;
        shares -= allowed + 2;
    }
    return windows;
}

// Speed only: the estimated time of the passes of a plan.
class Model {
  public:
    Model(const InformationSet& set, const Sieve& sieve)
        : set_(set), alphabet_(set.code.alphabet), vector_(sieve.nanoseconds), lane_(alphabet_.binary ? 0.2 : 0.5),
          lanes_(sieve.blocks() * alphabet_.planes) {}

    bool fits(const Lists& lists) const { return lists.largest_table * (lanes_ + 1) * sizeof(Lane) <= TABLE_BYTES; }
    double to_sort() const { return 0.8 + (lanes_ + alphabet_.planes) * lane_ + SCATTER; }
    double overhead(size_t windows) const { return windows * to_sort() / (vector_ / 8); }

    double plain(const Lists& lists) const {
        const double written = (lists.prefixes + lists.entries) * (0.5 + lanes_ * lane_);
        return setup(lists) + written + (lists.pairs / 8 + lists.prefixes / 2) * vector_;
    }

    double sorted(const Lists& lists, const KeyWindow& window, unsigned planes, double keys, size_t spare = 0) const {
        const size_t buckets = size_t(1) << planes * (window.length + spare);
        const double probes = neighbours(window, (1 << planes) - 1, alphabet_);
        const double met = neighbours(window, alphabet_.size - 1, alphabet_);
        if (probes > 4096) return NEVER;
        const double batch = std::min<double>(batch_room(lanes_ + planes, buckets), 2 * lists.prefixes / lists.groups);
        const double runs = lists.prefixes * (2 * batch < buckets ? 1 : keys / (keys + batch));
        const double far = lists.largest_table * lanes_ + 2 * buckets > 1e5 ? 2 : 1;  // beyond the fast caches
        const double per_bucket = lists.pairs / lists.prefixes / keys, filled = per_bucket / (per_bucket + 1);
        return setup(lists) + lists.entries * to_sort() * (1 + far) +
               buckets * BUCKET * std::min(lists.groups + 4, 4e6 / buckets + 4) + lists.prefixes * to_sort() +
               runs * (met * PROBE * far * std::sqrt(filled) + probes * 1.5) +
               (lists.pairs / keys / 8 + lists.prefixes * filled * 0.6) * met * vector_;
    }

  private:
    double setup(const Lists& lists) const {
        const double rows = set_.positions.size() * alphabet_.size * (lanes_ + 4) * (alphabet_.binary ? 2 : 8);
        return lists.groups * TASK + lists.tables * (rows + 600);
    }

    const InformationSet& set_;
    const Alphabet& alphabet_;
    double vector_, lane_;
    size_t lanes_;
};

// The sorted variants of a plan whose lists have this size.
class Variants {
  public:
    Variants(const Planner& planner, const Model& model, const Plan& plain, double size, unsigned forced)
        : planner_(planner),
          model_(model),
          code_(planner.prefixes.set.code),
          alphabet_(code_.alphabet),
          plan_(plain),
          longest_(
              std::min<size_t>(KEY_BITS / alphabet_.planes, size_t(std::log(size) / std::log(alphabet_.size)) + 2)),
          forced_(forced) {}

    // Proof: one window without errors, within the spare columns (algorithms/distance.md#spare-columns).
    template <class Offer>
    void by_spare_columns(size_t spare, Offer offer) {
        if (!spare) return;
        plan_.windows = {{0, std::min(spare, longest_), 0}};
        if (divide()) offer(costed());
    }

    // Proof: the redundancy weighs at most target - level, which bounds its number of nonzero symbols.
    // So many spare columns are left out of the windows, and join each key.
    template <class Offer>
    void by_pigeonholes(size_t spare, Offer offer) {
        plan_.spare = std::min(spare, longest_ / 3);
        if (spare && !plan_.spare) return;
        const size_t nonzero = (plan_.target - plan_.level) / alphabet_.lightest;
        const size_t redundancy = planner_.prefixes.set.redundancy.size();
        for (unsigned errors = 0; errors <= std::min<size_t>(nonzero, MOST_ERRORS) && nonzero < redundancy; ++errors)
            for (size_t tried = 0, longest = longest_ - plan_.spare; tried < LENGTHS_TRIED; ++tried) {
                plan_.windows = pigeonholes(plan_.spare, redundancy, nonzero, errors, longest);
                if (plan_.windows.empty() || (!tried && !divide())) break;
                offer(costed());
                longest = 0;
                for (const KeyWindow& window : plan_.windows) longest = std::max(longest, window.length);
                longest -= 1 + longest / 12;
            }
        plan_.spare = 0;
    }

    // Proof: one window without errors, within the check columns, on which every word of the code vanishes.
    template <class Offer>
    void by_checks(Offer offer) {
        const unsigned planes = __builtin_popcount(code_.check_planes);
        plan_.by_checks = true;
        for (size_t length = 1; length <= code_.checks && length * planes <= KEY_BITS; ++length) {
            plan_.windows = {{0, length, 0}};
            if (length == 1 && !divide()) break;
            const double keys = std::exp2(code_.log2_index * length / code_.checks);
            plan_.nanoseconds = unsorted_ + model_.sorted(lists_, plan_.windows[0], planes, keys);
            offer(plan_);
        }
        plan_.by_checks = false;
    }

  private:
    // Between the sorted passes and the unsorted one. Returns whether anything is sorted.
    bool divide() {
        plan_.overhead = forced_ ? forced_ % 3 : model_.overhead(plan_.windows.size());
        lists_ = measure(planner_.prefixes, planner_.suffixes, plan_, true);
        unsorted_ = model_.plain(measure(planner_.prefixes, planner_.suffixes, plan_, false));
        return lists_.groups > 0;
    }

    const Plan& costed() {
        plan_.nanoseconds = unsorted_;
        for (const KeyWindow& window : plan_.windows)
            plan_.nanoseconds += model_.sorted(lists_, window, alphabet_.planes,
                                               std::pow(alphabet_.size, window.length + plan_.spare), plan_.spare);
        return plan_;
    }

    const Planner& planner_;
    const Model& model_;
    const Code& code_;
    const Alphabet& alphabet_;
    Plan plan_;
    size_t longest_;
    unsigned forced_;
    Lists lists_;
    double unsorted_ = 0;
};

}  // namespace

double elimination_nanoseconds(const Code& code) {
    const double pass = (code.rank * 0.1 + 4) * code.lanes * (code.alphabet.binary ? 1 : 6);
    return 1000 + 20.0 * code.length + code.rank * (30 + code.rank * 0.5 + pass);
}

size_t batch_room(size_t lanes, size_t buckets) {
    const size_t wanted = std::clamp<size_t>(32 * buckets, 1 << 12, 1 << 16);
    return std::clamp<size_t>(BATCH_BYTES / ((2 * lanes + 2) * sizeof(Lane)), 1, wanted);
}

void force_sorted_tables(unsigned variant) { forced_variant = variant; }

Plan Planner::plan(Weight level, Weight target, size_t spare) {
    const InformationSet& set = prefixes.set;
    prefixes.extend(level);
    // Proof: a split below the level leaves no prefix empty (algorithms/distance.md#one-level).
    const Weight largest_split = std::min(level - 1, has_many_weights(set) ? 16 : LARGEST_SPLIT);
    suffixes.extend(largest_split);
    Plan plain;
    plain.level = level;
    plain.target = target;
    // Proof: a word weighs at least what its message costs, so a level above the target is empty.
    plain.words = level > target ? 0 : prefixes.within(level, prefixes.steps);
    if (!plain.words) return plain;

    // Speed only: the rest chooses among plans that are each complete, with or without windows.
    const Model model(set, Sieve::choose(set.code, set.redundancy.size(), target - level, plain.words));
    Plan best;
    double sizes[LARGEST_SPLIT + 1];
    for (; plain.split <= largest_split; ++plain.split) {
        sizes[plain.split] = NEVER;
        if (!suffixes.within(plain.split, suffixes.steps)) continue;
        const Lists lists = measure(prefixes, suffixes, plain, false);
        if (plain.split && !model.fits(lists)) break;
        sizes[plain.split] = lists.prefixes + lists.entries;
        plain.nanoseconds = model.plain(lists);
        if (!plain.split || plain.nanoseconds < best.nanoseconds) best = plain;
    }

    const unsigned variant = forced_variant;
    plain.forced = best.forced = variant;
    if (best.nanoseconds < (spare ? WORTH_ONE_WINDOW : WORTH_SORTING) && !variant) return best;
    uint64_t draw = variant + 977 * level, offers = 0;
    auto offer = [&](const Plan& plan) {
        draw = draw * 6364136223846793005ull + 1442695040888963407ull;
        if (variant ? plan.nanoseconds != NEVER && (draw >> 33) % ++offers == 0 : plan.nanoseconds < best.nanoseconds)
            best = plan;
    };
    const double shortest = *std::min_element(sizes, sizes + plain.split);
    while (plain.split--) {
        if (sizes[plain.split] >= (variant ? NEVER : 30 * shortest)) continue;
        Variants variants(*this, model, plain, sizes[plain.split], variant);
        variants.by_spare_columns(spare, offer);
        if (!variant && best.nanoseconds < WORTH_SORTING) continue;
        if (spare) variants.by_pigeonholes(spare, offer);
        if (spare && variant % 2) continue;
        variants.by_pigeonholes(0, offer);
        variants.by_checks(offer);
    }
    return best;
}

// Speed only: an estimate.
double Planner::nanoseconds_up_to(Weight level, Weight target, bool rough) {
    level = std::min({level, target, prefixes.set.heaviest});
    rough |= has_many_weights(prefixes.set);
    if (rough != cumulative_rough_ || (target != cumulative_target_ && !rough) || cumulative_.empty())
        cumulative_.assign(1, 0);
    cumulative_target_ = target;
    cumulative_rough_ = rough;
    for (Weight next = cumulative_.size(); next <= std::min(level, LOOKAHEAD); ++next) {
        if (cumulative_.back() >= 1e300) return 1e300;
        prefixes.extend(next);
        const double words = prefixes.within(next, prefixes.steps);
        if (rough)
            per_word_ = words ? 0.1 + 0.05 * prefixes.set.code.lanes + 2000 / words : 0;
        else if (words && cumulative_.back() < BEYOND_REACH)
            per_word_ = plan(next, target).nanoseconds / words;
        cumulative_.push_back(std::min(cumulative_.back() + words * per_word_, 1e300));
    }
    if (level <= LOOKAHEAD) return cumulative_[std::max<Weight>(level, 0)];
    const double growth = std::pow(double(level) / LOOKAHEAD, std::min<double>(prefixes.steps, 20));
    return std::min(cumulative_.back() * growth, 1e300);
}

}  // namespace skewcodes
