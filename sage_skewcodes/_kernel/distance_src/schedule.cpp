#include "schedule.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace skewcodes {

namespace {

// Speed only: how many sets there may be.
constexpr size_t MOST_SETS = 256, SPARE_SETS = 7, SET_BYTES = 20 << 20;
// Proof: the fourth power of a length then fits into a Weight, with room to spare.
constexpr size_t LONGEST_WITH_PAIRS = 1 << 12;

// Sorts tiers by descending cover, and joins those of equal cover.
template <class Profile>
Profile merged(Profile tiers) {
    std::sort(tiers.begin(), tiers.end(), [](const auto& a, const auto& b) { return a.cover > b.cover; });
    Profile result;
    for (const auto& tier : tiers)
        if (!result.empty() && result.back().cover == tier.cover)
            result.back().capacity += tier.capacity;
        else
            result.push_back(tier);
    return result;
}

}  // namespace

// The standard leaves the steps of its own shuffle open.
void shuffle(Columns& columns, Random& random) {
    for (size_t i = columns.size(); i > 1; --i) std::swap(columns[i - 1], columns[random() % i]);
}

Schedule::Schedule(const Code& code, const Symmetry& symmetry)
    : code_(code), symmetry_(symmetry), column_cover_(code.length), orbit_cover_(symmetry.orbits.size()),
      orbit_sizes_(symmetry.orbits.size()),
      uses_pairs_(symmetry.on_pairs && symmetry.width == 1 && code.alphabet.heaviest == 1 &&
                  code.length <= LONGEST_WITH_PAIRS) {
    for (uint32_t orbit : symmetry.orbits) ++orbit_sizes_[orbit];
}

bool Schedule::has_room() const {
    const bool transitive = !orbit_sizes_.empty() && orbit_sizes_[symmetry_.orbits[0]] == code_.length;
    const size_t disjoint = code_.support.size() / entries[0]->set.positions.size();
    const size_t bytes = code_.rank * (code_.lanes * sizeof(Lane) + 1024) + code_.length * sizeof(uint32_t);
    return (!transitive || uses_pairs_) &&
           entries.size() < std::min({disjoint + SPARE_SETS, MOST_SETS, SET_BYTES / bytes});
}

// Speed only: any order of the support gives an information set, and `add` measures the covers that result.
Columns Schedule::order(Random* random) const {
    Columns columns = code_.support;
    if (random) shuffle(columns, *random);
    if (!entries.empty())
        std::stable_sort(columns.begin(), columns.end(),
                         [&](uint32_t a, uint32_t b) { return column_cover_[a] < column_cover_[b]; });
    const auto& orbits = symmetry_.orbits;
    if (orbits.empty() || orbit_sizes_[orbits[0]] == code_.length) return columns;

    // Keep each run together, and draw on the orbits in proportion to their sizes.
    std::vector<double> turn(orbits.size(), -1);
    std::vector<uint32_t> taken = orbit_cover_;
    for (uint32_t column : columns) {
        const size_t run = column / symmetry_.width;
        if (turn[run] < 0) turn[run] = (taken[orbits[run]]++ + 0.5) / orbit_sizes_[orbits[run]];
    }
    auto place = [&](uint32_t column) { return std::make_pair(turn[column / symmetry_.width], column); };
    std::sort(columns.begin(), columns.end(), [&](uint32_t a, uint32_t b) { return place(a) < place(b); });
    return columns;
}

void Schedule::add(const Columns& order, Control& control) {
    entries.push_back(std::make_unique<Entry>(code_, order, control));
    const auto& positions = entries.back()->set.positions;
    const Weight heaviest = code_.alphabet.heaviest;

    // Proof: a column counts as covered even if only some of its digits are pivots (algorithms/distance.md#covers).
    for (const auto& position : positions) ++column_cover_[position.column];
    Profile tiers(entries.size() + 1);
    for (uint32_t column : code_.support) tiers[column_cover_[column]].capacity += heaviest;
    for (size_t cover = 0; cover < tiers.size(); ++cover) tiers[cover].cover = double(cover);
    tiers.erase(std::remove_if(tiers.begin(), tiers.end(), [](const Tier& t) { return !t.capacity; }), tiers.end());
    even_ &= tiers.back().cover - tiers.front().cover <= 1 && positions.back().choices->whole;
    std::reverse(tiers.begin(), tiers.end());
    plain_.push_back(std::move(tiers));

    // Proof: a run counts as covered if any of its columns is (algorithms/distance.md#symmetry).
    if (symmetry_.orbits.empty()) return;
    std::vector<bool> covered(symmetry_.orbits.size());
    for (const auto& position : positions) {
        const size_t run = position.column / symmetry_.width;
        orbit_cover_[symmetry_.orbits[run]] += !covered[run];
        covered[run] = true;
    }
    averaged_.push_back(averaged(orbit_cover_));
}

Schedule::Profile Schedule::averaged(const std::vector<uint32_t>& orbit_cover) const {
    Profile orbits;
    for (size_t orbit = 0; orbit < orbit_sizes_.size(); ++orbit)
        if (const Weight size = orbit_sizes_[orbit])
            orbits.push_back(
                {double(orbit_cover[orbit]) / size, size * Weight(symmetry_.width) * code_.alphabet.heaviest});
    return merged(std::move(orbits));
}

// Proof: an upper bound for the covered weight of a word of weight at most `target`, which is greatest where the word
// fills the tiers in order (algorithms/distance.md#covers).
Weight Schedule::max_covered_weight(const Profile& profile, Weight target) {
    double sum = 0;
    for (const Tier& tier : profile) {
        sum += tier.cover * std::min(target, tier.capacity);
        target -= std::min(target, tier.capacity);
    }
    // Proof: the factor outweighs the rounding errors, so this is no less than the floor of the exact sum
    // (algorithms/distance.md#rounding).
    return Weight(sum * (1 + (profile.size() + 8) * 0x1p-52));
}

Weight Schedule::needed(size_t sets, Weight target) const {
    const Weight plain = max_covered_weight(plain_[sets - 1], target);
    return 1 + (averaged_.empty() ? plain : std::min(plain, max_covered_weight(averaged_[sets - 1], target)));
}

// Proof: the bound of one set under the symmetry, for the first set with columns added
// (algorithms/distance.md#spare-columns).
size_t Schedule::spare_columns(Weight level, Weight target) const {
    if (averaged_.empty() || max_covered_weight(averaged_[0], target) > level) return 0;
    std::vector<bool> covered(symmetry_.orbits.size());
    std::vector<uint32_t> orbit_cover(orbit_sizes_.size());
    auto cover = [&](uint32_t column) {
        const size_t run = column / symmetry_.width;
        orbit_cover[symmetry_.orbits[run]] += !covered[run];
        covered[run] = true;
    };
    const InformationSet& set = entries[0]->set;
    for (const auto& position : set.positions) cover(position.column);
    size_t spare = 0;
    for (; spare < std::min<size_t>(set.redundancy.size(), KEY_BITS); ++spare) {
        cover(set.redundancy[spare]);
        if (max_covered_weight(averaged(orbit_cover), target) > level) break;
    }
    return spare;
}

// Proof: the weight X of the images of an open word on the first set lies from `least` to `most`, so the mean of
// (X - least)(most - X) is not negative (algorithms/distance.md#pairs).
bool Schedule::excludes_by_pairs(const std::vector<Weight>& levels, Weight target) const {
    const Weight n = code_.length, k = entries[0]->set.positions.size(), least = levels[0] + 1;
    const Weight sum = std::accumulate(levels.begin(), levels.end(), Weight(levels.size()));
    for (Weight w = std::min(target, n); w > 0; --w) {
        const Weight most = least + max_covered_weight(plain_[levels.size() - 1], w) - sum;
        if (most < least) break;
        if ((least + most - 1) * w * k * (n - 1) >= w * (w - 1) * k * (k - 1) + least * most * n * (n - 1))
            return false;
    }
    return true;
}

// Proof: the tests by which the levels raise the lower bound (algorithms/distance.md#covers).
bool Schedule::excludes(Weight target) const {
    Weight sum = 0;
    std::vector<Weight> levels;
    for (size_t i = 0; i < entries.size(); ++i) {
        sum += entries[i]->level + 1;
        if (entries[i]->level >= entries[i]->set.heaviest || sum >= needed(i + 1, target)) return true;
        if (!uses_pairs_) continue;
        levels.push_back(entries[i]->level);
        if (excludes_by_pairs(levels, target)) return true;
    }
    return false;
}

// Raises the lowest levels: all to `base`, and the first few one further.
void Schedule::spread(size_t sets, Weight sum, std::vector<Weight>& levels) const {
    auto sum_at = [&](Weight base) {
        Weight total = 0;
        for (size_t i = 0; i < sets; ++i) total += std::max(base, entries[i]->level);
        return total;
    };
    Weight base = std::max<Weight>(sum, 0) / Weight(sets);
    for (Weight excess; base && (excess = sum_at(base) - sum) > 0;)
        base -= std::min(base, (excess + Weight(sets) - 1) / Weight(sets));
    Weight missing = sum - sum_at(base);
    levels.clear();
    for (size_t i = 0; i < sets; ++i)
        levels.push_back(entries[i]->level > base ? entries[i]->level : base + (missing-- > 0));
}

// Proof: the levels returned pass the test of `excludes`. LowWeightEnumerator relies on that
// (algorithms/distance.md#counting-light-words).
// Speed only: which such levels they are.
Schedule::Goal Schedule::goal(Weight target, Planner& costs, bool rough) const {
    Goal best;
    std::vector<Weight> levels;
    for (size_t sets = entries.size(); sets; --sets) {
        Weight sum = needed(sets, target) - Weight(sets);
        for (; uses_pairs_ && sum > 0; --sum) {
            spread(sets, sum - 1, levels);
            if (!excludes_by_pairs(levels, target)) break;
        }
        spread(sets, sum, levels);
        double time = 0;
        for (size_t i = 0; i < sets; ++i)
            time += costs.nanoseconds_up_to(levels[i], target, rough) -
                    costs.nanoseconds_up_to(entries[i]->level, target, rough);
        if (time < best.nanoseconds) best = {levels, time};
    }
    return best;
}

}  // namespace skewcodes
