// Skew polynomials over a ring of at most 256 elements, which are indices into its tables (0 is zero).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace skewcodes {

struct SkewTables {
    const uint8_t *add, *mul;  // 256 x 256
    const uint8_t *neg, *sigma, *delta;
    bool has_delta;
    bool adds_by_xor;
};

// Polled about once a row of long operations; nonzero abandons the operation.
using Interrupted = int (*)();

namespace detail {

using Polynomial = std::vector<uint8_t>;

inline void add_multiple(const SkewTables& t, uint8_t* __restrict target, const uint8_t* __restrict source,
                         uint8_t factor, size_t length) {
    const uint8_t* times = t.mul + 256 * factor;
    const uint8_t* add = t.add;
    if (t.adds_by_xor)
        for (size_t j = 0; j < length; ++j) target[j] ^= times[source[j]];
    else
        for (size_t j = 0; j < length; ++j) target[j] = add[256 * times[source[j]] + target[j]];
}

// The multiples X^i * b. Without a derivation they are shifts of sigma^i(b), which soon repeat.
class Multiples {
public:
    Multiples(const SkewTables& t, const uint8_t* b, size_t length) : t_(t), rows_{Polynomial(b, b + length)} {}

    size_t offset(size_t i) const { return t_.has_delta ? 0 : i; }

    // Valid until the next call.
    const Polynomial& row(size_t i) {
        if (t_.has_delta) return row_in_window(i);
        while (!period_ && rows_.size() <= i) extend();
        return rows_[i < rows_.size() ? i : rows_.size() - period_ + (i - rows_.size()) % period_];
    }

private:
    // With a derivation all the rows would fill gigabytes. One window is kept, and the first row of each earlier one.
    const Polynomial& row_in_window(size_t i) {
        if (i / window < starts_.size()) {
            starts_.resize(i / window + 1);
            rows_ = {std::move(starts_.back())};
            starts_.pop_back();
        }
        while (starts_.size() * window + rows_.size() <= i) {
            extend();
            if (rows_.size() <= window) continue;
            starts_.push_back(std::move(rows_.front()));
            rows_.erase(rows_.begin(), rows_.end() - 1);
        }
        return rows_[i % window];
    }

    void extend() {
        const Polynomial& last = rows_.back();
        Polynomial next(last.size() + t_.has_delta);
        for (size_t j = 0; j < last.size(); ++j) next[j + t_.has_delta] = t_.sigma[last[j]];
        if (t_.has_delta) {
            for (size_t j = 0; j < last.size(); ++j) next[j] = t_.add[256 * t_.delta[last[j]] + next[j]];
        } else {
            for (size_t i = 0; i < rows_.size(); ++i)
                if (rows_[i] == next) {
                    period_ = rows_.size() - i;
                    return;
                }
        }
        rows_.push_back(std::move(next));
    }

    static constexpr size_t window = 1024;
    const SkewTables& t_;
    std::vector<Polynomial> rows_, starts_;
    size_t period_ = 0;
};

}  // namespace detail

// Adds a * b to product. Returns false if interrupted.
inline bool skew_multiply(const SkewTables& t, const uint8_t* a, size_t a_length, const uint8_t* b,
                          size_t b_length, uint8_t* product, Interrupted interrupted) {
    detail::Multiples multiples(t, b, b_length);
    for (size_t i = 0; i < a_length; ++i) {
        if (i % 256 == 255 && interrupted()) return false;
        const auto& row = multiples.row(i);
        if (a[i]) detail::add_multiple(t, product + multiples.offset(i), row.data(), a[i], row.size());
    }
    return true;
}

// Divides a on the right by the monic b, and leaves the remainder in a. Returns false if interrupted.
inline bool skew_right_divide(const SkewTables& t, uint8_t* a, size_t a_length, const uint8_t* b,
                              size_t b_length, uint8_t* quotient, Interrupted interrupted) {
    detail::Multiples multiples(t, b, b_length);
    const size_t steps = a_length - b_length + 1;
    for (size_t i = 255; i < steps; i += 256) {
        multiples.row(i);
        if (interrupted()) return false;
    }
    for (size_t i = steps; i--;) {
        if (i % 256 == 255 && interrupted()) return false;
        quotient[i] = a[i + b_length - 1];
        if (!quotient[i]) continue;
        const auto& row = multiples.row(i);
        detail::add_multiple(t, a + multiples.offset(i), row.data(), t.neg[quotient[i]], row.size());
    }
    return true;
}

}  // namespace skewcodes
