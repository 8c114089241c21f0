// The minimum distance, by the method of Brouwer and Zimmermann, in steps that can stop and go on.
#pragma once

#include "level.hpp"
#include "schedule.hpp"

namespace skewcodes {

// The search ends early once it has a word lighter than `floor`, or has proved `ceiling`.
struct Aim {
    Weight floor = 0, ceiling = NO_WEIGHT;
};

class Search {
  public:
    // The symmetry is used only if the code contains the `image_count` rows of `images`, which the caller
    // obtains by applying it to the generators.
    Search(const Alphabet& alphabet, const Symbol* generators, size_t count, size_t length, const Symmetry& symmetry,
           const Symbol* images, size_t image_count, Control& control);

    const Code code;
    Weight lower, upper = NO_WEIGHT;  // both NO_WEIGHT for the zero code
    Weight divisor = 1;
    Word witness;  // of weight `upper`
    bool symmetric = false;

    bool reached(Aim aim) const { return upper < aim.floor || lower >= std::min(upper, aim.ceiling); }
    // Works until the aim is reached, or `control` stops it, or it has spent `budget` nanoseconds in all.
    void advance(Control& control, Aim aim, double budget = NEVER);

    // In the nanoseconds of the cost model. What is left assumes that no lighter word turns up.
    double spent() const;
    double left() const;
    double words_covered() const { return words_; }

  private:
    class Lightest;
    Symmetry symmetry_;
    std::unique_ptr<Schedule> schedule_;
    Schedule::Goal goal_;
    Weight goal_target_ = -1;
    bool goal_rough_ = true;
    Weight horizon_ = NO_WEIGHT;  // the levels reached hold for words up to this weight
    std::unique_ptr<Level> running_;
    size_t running_entry_ = 0;
    Random random_;
    unsigned redraws_ = 0;
    double on_levels_ = 0, on_extras_ = 0, words_ = 0;
    double log_missed_ = 0;  // the chance that the hunts so far all miss a given light word

    Weight target(Aim aim) const;
    void step(Control& control, Aim aim);
    bool try_extra(Control& control, Aim aim, double next_level);
    void redraw(Control& control);
    void hunt(Control& control, Aim aim, double nanoseconds);
    void raise_lower();
};

}  // namespace skewcodes
