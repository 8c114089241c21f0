// Counting all the words of a code by weight. See algorithms/distance.md#all-words.
#pragma once

#include <algorithm>

#include "code.hpp"

namespace skewcodes {

// The weight distribution, or else a lightest word, from every word up to the scalars.
class Distribution {
  public:
    Distribution(const Alphabet& alphabet, const Symbol* generators, size_t count, size_t length, Control& control);

    std::vector<uint64_t> counts;  // by weight
    void run(Control& control);

    Weight least = NO_WEIGHT;
    Word lightest;  // the first nonzero word of weight `least`
    // Instead of `run`. Goes on until it is done, or stopped, or has a word lighter than `floor`.
    void seek(Control& control, Weight floor);
    // Of `seek`. Their numbers depend on the generators, and on no machine.
    uint64_t tasks() const { return tasks_; }
    uint64_t tasks_finished() const { return next_task_; }
    void skip_to(uint64_t task) { tasks_done_ = next_task_ = std::min(task, tasks_); }
    bool done() const { return next_task_ == tasks_; }

    double fraction_done() const { return double(tasks_done_) / tasks_; }

  private:
    // The words whose first nonzero symbol is at one position, or else all those on the last rows.
    struct Stratum {
        size_t position, first_row;
        uint64_t first_task, size, per_leader;
    };
    const Code code_;
    std::unique_ptr<InformationSet> set_;
    std::vector<Lane> rows_;
    std::vector<unsigned> orders_;
    std::vector<Symbol> leaders_;
    std::vector<Stratum> strata_;
    size_t table_row_ = 0, table_size_ = 1;  // the table holds the span of the rows from this one on
    Words table_;
    uint64_t tasks_ = 0, next_task_ = 0, batch_ = 1;
    std::atomic<uint64_t> tasks_done_{0};

    class Tally;
    const Lane* row(size_t index) const { return rows_.data() + index * code_.lanes; }
    void choose_rows(Control& control);
    void build_table();
    void find_strata();
    // Calls visit(prefix, orbit) for each coset of the table in the task.
    template <class Visit>
    void run_task(uint64_t task, Control& control, Visit visit) const;
};

}  // namespace skewcodes
