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

#include <algorithm>
#include <optional>

#include "level.hpp"
#include "schedule.hpp"

namespace skewcodes {

// The search ends early once it has a word lighter than `floor`, or has proved `ceiling`.
struct StopCondition {
    Weight floor = 0, ceiling = NO_WEIGHT;
};

// A code, and the subcode whose words are passed over, which the scalars must keep. The images are those of the
// generators under each generator of the symmetry, which is used only if they lie in the code and in the subcode.
struct Problem {
    size_t length = 0;
    RowSource generators, images, excluded, excluded_images;
    // Optional: a word of each other coset of the subcode. `lightest_excluded` then tells nothing.
    RowSource cosets;
};

// An information set, by the order of its columns, and the level that is done there.
struct SetState {
    Columns columns;
    Weight level = 0;
};

// The level in progress, on the set with this number.
struct LevelState {
    size_t set = 0;
    Plan plan;
    Place place;
    double pairs_done = 0;
};

// Speed only: what decides the further course of a search, and its accounts.
struct Course {
    // The levels that the search is heading for, their model time, and the target and the kind of estimate behind them.
    std::vector<Weight> goal_levels;
    double goal_nanoseconds = 0;
    Weight goal_target = -1;
    bool goal_rough = true;
    uint32_t random = 1;  // the state of a `Random`
    unsigned redraws = 0;
    double on_levels = 0, on_extras = 0, words = 0;  // model time on levels and in `try_extra`; words covered
    double log_missed = 0;  // log of the chance that the random sets so far all miss a given light word
};

// All that a search has proved, as plain data. docs/proof-format.md describes it.
struct SearchState {
    Weight lower = 0, valid_up_to_weight = NO_WEIGHT;
    Word witness;
    std::vector<SetState> sets;
    std::vector<LevelState> running;  // one at most
    Course course;
};

class BrouwerZimmermann {
  public:
    BrouwerZimmermann(const Alphabet& alphabet, const Problem& problem, const Symmetry& symmetry, Control& control);

    const Code code;
    Weight lower, upper = NO_WEIGHT;  // both NO_WEIGHT if all the words are zero or excluded
    // Of the nonzero excluded words that were met. No other is lighter than both this and a finite `lower`.
    Weight lightest_excluded = NO_WEIGHT;
    Weight divisor = 1, residue = 0;  // each weight that counts is `residue` modulo `divisor`
    Word witness;                     // of weight `upper`
    bool symmetric = false;

    bool reached(StopCondition stop) const { return upper < stop.floor || lower >= std::min(upper, stop.ceiling); }
    // Works until `stop` is reached, or `control` stops it, or it has spent `budget` nanoseconds in all. It plans a
    // level of more than `longest` nanoseconds, but then returns.
    void advance(Control& control, StopCondition stop, double budget = NEVER, double longest = NEVER);
    // Whether a level is done in part.
    bool is_midway() const { return running_ && (running_->place().pass || running_->place().rank); }

    // In the nanoseconds of the cost model. What is left is for the last question, if no lighter word turns up.
    double spent() const;
    double left() const;
    double level_nanoseconds() const { return running_ ? running_->plan.nanoseconds : 0; }
    double left_in_level() const { return running_ ? level_nanoseconds() * (1 - running_->fraction_done()) : 0; }
    // Makes `left` answer this question. It changes no course.
    void aim(StopCondition stop);
    double words_covered() const { return course_.words; }

    SearchState state() const;
    // Proof: the state must come from a search with the same alphabet, envelope, subcode and orbits. Its levels are
    // taken on trust (algorithms/distance.md#stopping-and-sharing). A malformed one changes nothing, and throws.
    void restore(const SearchState& state, Control& control);

    // Of the level in progress.
    Share share_after(Place place, double nanoseconds, Control& control);
    // For a restored copy: seeks the first lightest word of a share that is lighter than `bound`. That is then the
    // witness, which is otherwise empty. Returns the rank that it reached.
    uint64_t run_share(const Share& share, Weight bound, StopCondition stop, Control& control);
    // Takes up that outcome, if the share follows on what is done.
    bool take_share(const Share& share, uint64_t reached, const Word& found, Control& control);

    // New sets, and the levels on them that exclude the weights below `bound` with the fewest messages.
    std::vector<SetState> argument(Weight bound, Control& control) const;

  private:
    class Lightest;
    Symmetry symmetry_;
    std::optional<Code> subcode_;
    std::optional<InformationSet> subcode_set_;
    std::unique_ptr<Schedule> schedule_;
    // Proof: the least target of a level begun since the levels were last 0. A level passes over the words heavier than
    // its target, so the levels say nothing of those (algorithms/distance.md#the-invariant).
    Weight valid_up_to_weight_ = NO_WEIGHT;
    std::unique_ptr<Level> running_;  // the level in progress, on the set numbered `running_entry_`
    size_t running_entry_ = 0;
    Course course_;
    double estimate_ = 0;  // of the levels that `estimate_target_` needs
    Weight estimate_target_ = -1;

    void find_weight_class(const RowSource& cosets, Control& control);
    bool keeps(const InformationSet& set, const RowSource& images, Control& control) const;
    bool is_excluded(const Lane* word) const;
    // Its weight. It throws unless the word lies in the code, and is neither zero nor excluded.
    Weight weight_of(const Word& word, const Schedule& schedule) const;
    Weight greatest_below(Weight bound) const;  // of the class of the weights
    // The greatest weight of a word that could still change the answer.
    Weight target(StopCondition stop) const { return greatest_below(std::min(upper, stop.ceiling)); }
    // Runs one level, or a part of one, or one action of `try_extra`. Returns false at a level that is too long.
    bool step(Control& control, StopCondition stop, double longest);
    void head_for(Schedule::Goal goal);
    std::unique_ptr<Schedule> random_schedule(Random& random, Control& control) const;
    bool try_extra(Control& control, StopCondition stop, double next_level);
    void redraw(Control& control);
    void random_information_set(Control& control, StopCondition stop, double nanoseconds);
    void raise_lower();
};

}  // namespace skewcodes
