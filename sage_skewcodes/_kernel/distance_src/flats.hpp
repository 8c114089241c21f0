// The independent sets of columns of a matrix over a field, with the further columns that they span.
//
// The work depends on the length of a code and hardly on its field. A parity check has a set of t columns that
// spans another exactly if some word weighs at most t + 1. A generator matrix of rank k has a word that vanishes
// on whatever k - 1 of its columns span. See algorithms/distance.md#sets-of-columns.
#pragma once

#include <algorithm>

#include "control.hpp"
#include "field.hpp"

namespace skewcodes {

class Flats {
  public:
    // `coefficients` is [column][row][degree]. It looks at the sets of `size` columns.
    Flats(const Field& field, const uint64_t* coefficients, size_t columns, size_t rows, size_t degree, size_t size);

    // counts[z] is the number of independent sets for which exactly z other columns lie in the span of the
    // members before them. So each set of columns is counted through its first basis.
    std::vector<uint64_t> counts;
    // The first set with the greatest z so far, with those columns.
    std::vector<uint32_t> widest;

    // Goes on until it is done, or stopped, or has a set with z >= enough.
    void advance(Control& control, size_t enough);
    // The sets, in lexicographic order. Skipping some leaves them out of `counts` and `widest`.
    uint64_t sets_finished() const { return next_task_ * batch_; }
    void skip_to(uint64_t set) { tasks_done_ = next_task_ = std::min(set / batch_, tasks_); }
    double fraction_done() const { return tasks_ ? double(tasks_done_) / tasks_ : 1; }
    bool done() const { return next_task_ == tasks_; }

  private:
    class Walk;
    const Field& field_;
    const size_t columns_, rows_, size_;
    std::vector<Limb> matrix_;
    std::vector<double> binomials_;
    uint64_t batch_, tasks_, next_task_ = 0;
    std::atomic<uint64_t> tasks_done_{0};

    uint64_t choose(size_t n, size_t k) const { return uint64_t(binomials_[n * (size_ + 1) + k]); }
};

}  // namespace skewcodes
