// The cheapest way to find the words up to a target weight among those of one cost on an information set.
//
// Such a word has few nonzero symbols on the redundancy. Take disjoint windows of it, and allow each some errors,
// so many that one window at least must stay within its allowance. Then a prefix need only meet the suffixes
// that cancel it on a window, up to its errors, and a table sorted by the window has those side by side.
// See algorithms/distance.md#key-windows.
#pragma once

#include "combinations.hpp"
#include "sieve.hpp"

namespace skewcodes {

// Consecutive columns whose symbols are the key by which a table is sorted.
struct KeyWindow {
    size_t begin, length;  // within the redundancy, or within the check columns
    unsigned errors;       // how many of them may be nonzero

    // Whether so many nonzero symbols, of this weight under the filter, are within the allowance.
    // Proof: what is not weighs at least as much as errors + 1 of the lightest symbols.
    bool allows(unsigned nonzero, Weight weight, const Alphabet& alphabet) const {
        return nonzero <= errors && weight < (errors + 1) * alphabet.lightest;
    }
};

// How to find the words of cost `level` and weight at most `target`.
struct Plan {
    Weight level = 0, target = 0;
    Weight split = 0;           // the greatest cost of a suffix
    std::vector<KeyWindow> windows;  // without any, every prefix meets every suffix
    size_t spare = 0;           // the first columns of the redundancy, which are part of every key, without errors
    bool by_checks = false;     // the one window lies in the check columns
    bool forced = false;        // by a test
    double overhead = 0;        // of sorting one vector by every window, in pairs that the inner loop meets
    double words = 0, nanoseconds = 0;  // the normalised messages of this cost, and the model's time for them

    // Whether the prefixes that end at one step go through the sorted tables, or else meet all their suffixes.
    // `new_suffixes` of those start at the next step.
    // Speed only: either answer will do, if all the passes of a level get the same.
    bool sorts(double prefixes, double suffixes, double new_suffixes) const {
        return !windows.empty() && suffixes > overhead && prefixes * suffixes > 2 * overhead * new_suffixes;
    }
};

// Speed only: bounds on memory. A key must hold one symbol at least, and fit into a lane.
constexpr size_t TABLE_BYTES = 40 << 20, BATCH_BYTES = 2 << 20;
constexpr unsigned KEY_BITS = 20;

// Speed only: model times, the same on every machine so that a run takes the same course everywhere.
double elimination_nanoseconds(const Code& code);
// How many prefixes are sorted at a time.
size_t batch_room(size_t lanes, size_t buckets = 1 << KEY_BITS);

// For tests: makes small codes take the sorted tables too. The value picks among the possible plans.
void force_sorted_tables(unsigned variant);

// Counts the messages on one information set, and chooses the plans for its levels.
class Planner {
  public:
    explicit Planner(const InformationSet& set) : prefixes(set, Side::PREFIX), suffixes(set, Side::SUFFIX) {}
    Counts prefixes, suffixes;

    // Words that are not zero on the first `spare` columns of the redundancy may be left out.
    Plan plan(Weight level, Weight target, size_t spare = 0);
    // The time of all the levels up to this one. A rough figure leaves out the sorted tables, and is quicker.
    double nanoseconds_up_to(Weight level, Weight target, bool rough);

  private:
    std::vector<double> cumulative_;
    Weight cumulative_target_ = -1;
    bool cumulative_rough_ = false;
    double per_word_ = 0;
};

}  // namespace skewcodes
