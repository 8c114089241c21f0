// The minimum distance, by the method of Brouwer and Zimmermann, in steps that can stop and go on.
//
// Call a nonzero word open if it weighs less than `upper` and at most `valid_up_to_weight_`. The invariant is that
// on each information set, every open word that is normalised under the scalars costs more than the level reached
// there. docs/algorithms/distance.md proves that it is kept, and that `lower` is then at most the distance. With an
// excluded subcode, no word of that subcode is open, and the distance is the least weight outside it.
//
// Two marks sort the decisions of this folder. "Proof:" stands where a bound or a count rests on the code, and names
// a section of that page. "Speed only:" stands where another choice would change the time, the memory, and which
// lightest word is found first, but could make no answer false.
#pragma once

#include <optional>

#include "level.hpp"
#include "schedule.hpp"

namespace skewcodes {

// The search ends early once it has a word lighter than `floor`, or has proved `ceiling`.
struct StopCondition {
    Weight floor = 0, ceiling = NO_WEIGHT;
};

// Generators of a subcode that the scalars keep, and their images under the symmetry, if there is one.
struct Excluded {
    const Symbol *generators = nullptr, *images = nullptr;
    size_t count = 0;
};

class BrouwerZimmermann {
  public:
    // The symmetry is used only if the code contains the `image_count` rows of `images`, which the caller
    // obtains by applying it to the generators.
    BrouwerZimmermann(const Alphabet& alphabet, const Symbol* generators, size_t count, size_t length,
                      const Symmetry& symmetry, const Symbol* images, size_t image_count, Control& control,
                      const Excluded& excluded = {});

    const Code code;
    Weight lower, upper = NO_WEIGHT;  // both NO_WEIGHT if all the words are zero or excluded
    // Of the nonzero excluded words that were met. No other is lighter than both this and a finite `lower`.
    Weight lightest_excluded = NO_WEIGHT;
    Weight divisor = 1;
    Word witness;  // of weight `upper`
    bool symmetric = false;

    bool reached(StopCondition stop) const { return upper < stop.floor || lower >= std::min(upper, stop.ceiling); }
    // Works until `stop` is reached, or `control` stops it, or it has spent `budget` nanoseconds in all.
    void advance(Control& control, StopCondition stop, double budget = NEVER);

    // In the nanoseconds of the cost model. What is left assumes that no lighter word turns up.
    double spent() const;
    double left() const;
    double words_covered() const { return words_; }

  private:
    class Lightest;
    Symmetry symmetry_;
    std::optional<Code> subcode_;
    std::optional<InformationSet> subcode_set_;
    std::unique_ptr<Schedule> schedule_;
    // Speed only: the levels that the search is heading for, and the target and the kind of estimate behind them.
    Schedule::Goal goal_;
    Weight goal_target_ = -1;
    bool goal_rough_ = true;
    // Proof: the least target of a level begun since the levels were last 0. A level passes over the words heavier than
    // its target, so the levels say nothing of those (algorithms/distance.md#the-invariant).
    Weight valid_up_to_weight_ = NO_WEIGHT;
    std::unique_ptr<Level> running_;  // the level in progress, on the set numbered `running_entry_`
    size_t running_entry_ = 0;
    // Speed only: the state of `try_extra`, and the accounts.
    Random random_;
    unsigned redraws_ = 0;
    double on_levels_ = 0, on_extras_ = 0, words_ = 0;  // model time on levels and in `try_extra`; words covered
    double log_missed_ = 0;  // log of the chance that the random sets so far all miss a given light word

    bool is_excluded(const Lane* word) const;
    // The greatest weight of a word that could still change the answer.
    Weight target(StopCondition stop) const;
    // Runs one level, or a part of one, or one action of `try_extra`.
    void step(Control& control, StopCondition stop);
    bool try_extra(Control& control, StopCondition stop, double next_level);
    void redraw(Control& control);
    void random_information_set(Control& control, StopCondition stop, double nanoseconds);
    void raise_lower();
};

}  // namespace skewcodes
