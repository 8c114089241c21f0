// Information sets, the levels reached on them, and the lower bound that follows.
//
// The cover of a column is the number of sets that contain it. An open word (see brouwer_zimmermann.hpp) weighs more
// than levels[i] on set i. Summed over the sets, that is a lower bound for its covered weight: the sum of the weights
// of its symbols, each times the cover of its column. So the word must be heavy, even if it puts its weight on the
// columns that are covered most. Under a symmetry the same holds for each image of the word, so the cover may be
// averaged over each orbit. See algorithms/distance.md#covers.
#pragma once

#include <random>

#include "plan.hpp"

namespace skewcodes {

using Random = std::minstd_rand;

// The orbits of a group of weight-preserving automorphisms, which move runs of `width` columns as wholes.
struct Symmetry {
    std::vector<uint32_t> orbits;  // for each run, a label below their number; empty if there is no symmetry
    size_t width = 1;
    bool on_pairs = false;  // whether it takes any run to any other, and any two to any other two
};

class Schedule {
  public:
    Schedule(const Code& code, const Symmetry& symmetry);

    // An information set, on which the messages up to cost `level` are done.
    struct Entry {
        Entry(const Code& code, const Columns& order, Control& control) : set(code, order, control), planner(set) {}
        InformationSet set;
        Planner planner;
        Weight level = 0;
    };
    std::vector<std::unique_ptr<Entry>> entries;

    // Whether a further set could help, and fits into memory.
    bool has_room() const;
    // Adds a set on the columns that are covered least. Ties go by `random`, or else by column.
    void add(Control& control, Random* random = nullptr) { add(order(random), control); }
    // Adds the set that this order of the support gives.
    void add(const Columns& order, Control& control);
    // Whether each set so far has avoided the earlier ones as far as the length allows.
    bool even() const { return even_; }

    // Whether the levels reached leave no open word of weight at most `target`.
    bool excludes(Weight target) const;

    // Under a symmetry, the first set may grow by so many columns of its redundancy, and each word up to `target`
    // still has an image of weight at most `level` on it. So at that level, only words that vanish there matter.
    size_t spare_columns(Weight level, Weight target) const;

    // The cheapest levels for the first few sets that exclude `target`.
    struct Goal {
        std::vector<Weight> levels;
        double nanoseconds = NEVER;
    };
    Goal goal(Weight target, Planner& costs, bool rough = false) const;

  private:
    // The columns of one cover, and the greatest weight that a word can have on them.
    struct Tier {
        double cover;
        Weight capacity;
    };
    using Profile = std::vector<Tier>;  // by descending cover

    const Code& code_;
    Symmetry symmetry_;
    std::vector<uint32_t> column_cover_, orbit_cover_, orbit_sizes_;
    std::vector<Profile> plain_, averaged_;  // entry i is for the first i + 1 sets
    bool even_ = true;
    const bool uses_pairs_;

    static Weight max_covered_weight(const Profile& profile, Weight target);
    Profile averaged(const std::vector<uint32_t>& orbit_cover) const;
    Columns order(Random* random) const;
    // The least sum of levels[i] + 1 over the first sets that excludes `target`.
    Weight needed(size_t sets, Weight target) const;
    // Whether these levels on the first sets exclude it by the variance of a word's weight on the first.
    bool excludes_by_pairs(const std::vector<Weight>& levels, Weight target) const;
    // Levels for the first sets that are as even as those reached allow, and add up to `sum` at least.
    void spread(size_t sets, Weight sum, std::vector<Weight>& levels) const;
};

void shuffle(Columns& columns, Random& random);

}  // namespace skewcodes
