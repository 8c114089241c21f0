// Symbols as bit planes, their weights, and the arithmetic of vectors of them.
//
// A symbol is an element of a sum of cyclic groups of prime-power order, its digits. Written in binary one
// after the other, the digits make the symbol's pattern. Plane p of a vector holds bit p of every pattern,
// 32 symbols to a lane, and the lanes of one vector are numbered block * planes + p.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "buffer.hpp"

namespace skewcodes {

using Lane = uint32_t;
using Symbol = uint16_t;
using Weight = int64_t;

constexpr unsigned LANE_BITS = 32, MAX_PLANES = 16;
constexpr Weight NO_WEIGHT = Weight(1) << 60;
// Vector loops run past the end of a list by less than this many entries.
constexpr size_t OVERRUN = 16;

inline size_t blocks_for(size_t symbols) { return (symbols + LANE_BITS - 1) / LANE_BITS; }

// Without the instruction for it, the compiler's own would be a call.
inline unsigned count_ones(Lane bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

// A list of vectors, stored lane by lane so that loops over the list vectorise.
class Words {
  public:
    Words() = default;
    Words(size_t lanes, size_t capacity) { reshape(lanes, capacity); }
    // Keeps the memory but not the contents.
    void reshape(size_t lanes, size_t capacity) {
        lanes_ = lanes;
        stride_ = (capacity + 2 * OVERRUN - 1) / OVERRUN * OVERRUN;
        if (stride_ % 256 == 0) stride_ += OVERRUN;  // or all lanes would compete for one cache set
        grow(data_, lanes * stride_);
    }
    size_t lanes() const { return lanes_; }
    size_t stride() const { return stride_; }
    Lane* lane(size_t index) { return data_.data() + index * stride_; }
    const Lane* lane(size_t index) const { return data_.data() + index * stride_; }
    void get(size_t entry, Lane* vector) const {
        for (size_t i = 0; i < lanes_; ++i) vector[i] = lane(i)[entry];
    }
    void set(size_t entry, const Lane* vector) {
        for (size_t i = 0; i < lanes_; ++i) lane(i)[entry] = vector[i];
    }

  private:
    Buffer data_;
    size_t lanes_ = 0, stride_ = 0;
};

struct Digit {
    unsigned prime, modulus, shift, bits;
    unsigned of(Symbol symbol) const { return symbol >> shift & ((1u << bits) - 1); }
    unsigned mask() const { return ((1u << bits) - 1) << shift; }
};

// The nonzero values that some digits of a symbol can take, in classes of equal cost. A value costs the
// least weight of a symbol that has it.
struct Choices {
    struct Class {
        Weight cost;
        size_t begin, size;
        size_t leaders;  // the first so many represent the orbits of the scalars
    };
    std::vector<Symbol> symbols;
    std::vector<Class> classes;  // by ascending cost
    unsigned planes;             // a mask of the digits
    bool whole;                  // whether these are all the digits
};

// What the inner loop computes for two symbols: 0 if they are equal, `coarse` if they differ on one of
// `coarse_planes`, and `fine` otherwise. It is at most the weight of their difference.
struct Filter {
    unsigned coarse_planes = 0, fine = 1, coarse = 1;
    bool exact = true;

    Weight of(unsigned pattern) const { return !pattern ? 0 : pattern & coarse_planes ? coarse : fine; }
    // Of one block of a vector, or of the XOR of two.
    Weight weigh(const Lane* block, unsigned planes) const {
        Lane any = 0, outer = 0;
        for (unsigned p = 0; p < planes; ++p) {
            any |= block[p];
            outer |= coarse_planes >> p & 1 ? block[p] : 0;
        }
        return fine * count_ones(any & ~outer) + (outer ? coarse * count_ones(outer) : 0);
    }
};

// Speed only: what the sieve takes a column to be. It holds one of `size` symbols at random.
struct RandomColumn {
    double size = 0;
    double mean = 0, variance = 0;  // of the filter
};

class Alphabet {
  public:
    // `weights` and `orbit_sizes` are indexed by pattern. A pattern that is no symbol has weight -1. Under a
    // group of weight-preserving automorphisms of the code, one symbol of each orbit has the orbit's size
    // and the others have 0.
    Alphabet(const std::vector<unsigned>& moduli, std::vector<Weight> weights,
             std::vector<unsigned> orbit_sizes);

    std::vector<Digit> digits;
    unsigned planes = 0, exponent = 1;
    bool binary = true;  // addition is XOR
    std::vector<Weight> weights;
    std::vector<unsigned> orbit_sizes;
    Weight lightest = NO_WEIGHT, heaviest = 0;
    double size = 0;  // the number of symbols
    Filter filter;
    RandomColumn random_column;
    Choices whole;
    // Modulo this, the weight is a function of degree at most 2. Zero stands for no reduction.
    Weight quadratic_modulus = 1;

    Choices choices(unsigned plane_mask) const;
    // Of the symbols that have no other planes.
    RandomColumn random_column_within(unsigned plane_mask) const;
    Symbol sum(Symbol x, Symbol y) const;

    Symbol symbol(const Lane* vector, size_t column, size_t stride = 1) const {
        const Lane* lane = vector + column / LANE_BITS * planes * stride;
        unsigned pattern = 0;
        for (unsigned p = 0; p < planes; ++p) pattern |= (lane[p * stride] >> column % LANE_BITS & 1) << p;
        return Symbol(pattern);
    }
    // The column must hold zero.
    void put(Lane* vector, size_t column, Symbol pattern, size_t stride = 1) const {
        Lane* lane = vector + column / LANE_BITS * planes * stride;
        for (unsigned p = 0; p < planes; ++p) lane[p * stride] |= Lane(pattern >> p & 1) << column % LANE_BITS;
    }
    Weight weigh(const Lane* vector, size_t lanes) const;

    // x += y
    void add(Lane* x, const Lane* y, size_t lanes) const {
        if (!binary) return add_digits(x, y, lanes);
        for (size_t i = 0; i < lanes; ++i) x[i] ^= y[i];
    }
    // sum = x + y
    void add(Lane* sum, const Lane* x, const Lane* y, size_t lanes) const {
        for (size_t i = 0; i < lanes; ++i) sum[i] = binary ? x[i] ^ y[i] : x[i];
        if (!binary) add_digits(sum, y, lanes);
    }
    // x += factor * y
    void add_multiple(Lane* x, const Lane* y, size_t lanes, unsigned factor) const;
    // x *= factor
    void scale(Lane* x, size_t lanes, unsigned factor) const;
    // out[at + i] = in[from + i] + base for i < count. It may spoil the OVERRUN entries that follow.
    void translate(Words& out, size_t at, const Words& in, size_t from, size_t count, const Lane* base) const;
    // rows[i] += base for each i < count where mask[i] is all ones. The mask has OVERRUN more zeros.
    void add_where(Words& rows, size_t count, const Lane* mask, const Lane* base) const;

  private:
    void add_digits(Lane* x, const Lane* y, size_t lanes) const;
    void choose_filter();
    void find_quadratic_modulus();
};

}  // namespace skewcodes
