// Carries out a plan: reports each normalised word up to the target weight that has the level's cost, once.
//
// Each message is a prefix followed by a suffix, in one way. A pass takes the suffixes of one cost into a table, and
// compares the prefixes with it, in numbered tasks. The comparison sees some columns only, and rejects a pair only if
// its word is too heavy. The other pairs are rebuilt and weighed in full. See algorithms/distance.md#one-level.
#pragma once

#include "table.hpp"

namespace skewcodes {

// A word of the code that a level reports.
struct Hit {
    const Lane* word;
    Weight weight;
    unsigned orbit;  // how many words it stands for, under the scalars
};

// Receives the words of a level. Tasks are numbered in an order that does not depend on the number of threads.
// All calls but `settle` come from any thread.
class Sink {
  public:
    virtual ~Sink() = default;
    // The greatest weight that is of interest to a task as it starts.
    virtual Weight limit(uint64_t task) = 0;
    // Returns the task's new limit.
    virtual Weight accept(uint64_t task, const Hit& hit) = 0;
    // Whether no further task should start.
    virtual bool satisfied() const { return false; }
    // No thread is running, and the tasks before `finished` are done. Returns the task to go on from.
    virtual uint64_t settle(uint64_t finished) { return finished; }
};

// A place in a level: the earlier passes are done, and in this one the prefixes below `rank`. Unlike the number of a
// task, it means the same on every machine.
struct Place {
    size_t pass = 0;
    uint64_t rank = 0;
};

// The prefixes of one pass from `begin` up to the rank `end`, which another process can take.
struct Share {
    Place begin;
    uint64_t end = 0;
    double pairs = 0, nanoseconds = 0;
};

class Level {
  public:
    Level(const Planner& planner, Plan plan, Place start = {}, double pairs_done = 0);
    ~Level();

    const Plan plan;
    // True once all is done. Otherwise the sink is satisfied or the work was stopped, and it can go on later.
    bool run(Control& control, Sink& sink);
    Place place() const { return place_; }
    double pairs_done() const { return 1000.0 * pairs_done_; }
    double fraction_done() const;

    // The share of about this model time that follows a place. It is empty at the end of the level.
    Share share_after(Place place, double nanoseconds, Control& control);
    // Runs a share, whatever is done. Returns the rank that it reached, which is lower only if it was cut short.
    uint64_t run(Control& control, Sink& sink, const Share& share);
    // Counts a share as done up to this rank. Returns false, and counts nothing, unless it follows on what is done.
    bool take(const Share& share, uint64_t reached, Control& control);

  private:
    class Pass;
    struct Memory;
    const Planner& planner_;
    size_t passes_;  // for each cost of a suffix: one for each window, and one unsorted
    Place place_;
    std::unique_ptr<Memory> memory_;  // which the passes use in turn
    std::unique_ptr<Pass> pass_;
    std::atomic<uint64_t> pairs_done_;  // in thousands

    Pass& pass(size_t number, Control& control);
    // The same place, or the start of the first later pass that has work.
    Place with_work(Place place, Control& control);
};

}  // namespace skewcodes
