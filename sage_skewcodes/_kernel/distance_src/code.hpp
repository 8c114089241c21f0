// An additive code, and its systematic forms.
//
// A code that is not free is held as a free one around it, its free envelope, with extra check columns on which
// exactly the words of the code vanish. The envelope has a systematic form on each of its information sets.
// See algorithms/distance.md#the-free-envelope.
#pragma once

#include <memory>
#include <vector>

#include "alphabet.hpp"
#include "control.hpp"

namespace skewcodes {

using Word = std::vector<Symbol>;
using Columns = std::vector<uint32_t>;

// Rows of patterns, which are read once and in order. They lie in memory, or else `next` gives one after another, so
// that those of a long code are never all unpacked. It gives null to stop the work.
struct RowSource {
    const Symbol* rows = nullptr;
    size_t count = 0;
    const Symbol* (*next)(void* context) = nullptr;
    void* context = nullptr;

    const Symbol* row(size_t index, size_t length) const {
        const Symbol* found = next ? next(context) : rows + index * length;
        return found ? found : throw Stopped();
    }
};

class Code {
  public:
    // The subgroup spanned by rows of `length` patterns.
    Code(const Alphabet& alphabet, const RowSource& generators, size_t length, Control& control);

    const Alphabet& alphabet;
    size_t length, checks = 0, lanes = 0;  // the check columns follow the first `length`
    size_t rank = 0;
    Words free_envelope;  // a basis, of `rank` rows
    // Row i of the free envelope, times multipliers[i], has order orders[i]. The code is the direct sum of these.
    std::vector<unsigned> multipliers, orders;
    Columns support;  // the columns that are not zero
    RandomColumn random_column;  // the average of those
    unsigned check_planes = 0;  // the planes that the check columns use
    double log2_size = 0, log2_index = 0;  // of the code, and of its index in the envelope

    void generator(size_t row, Lane* vector) const;
    // Whether a word of the free envelope lies in the code.
    bool passes_checks(const Lane* vector) const;
    Word unpack(const Lane* vector) const;
    std::vector<Lane> pack(const Symbol* word) const;
    // A number that divides every weight.
    Weight divisor(Control& control) const;
    // One that divides each weight in the coset of `offset`, less `weight`. It is 0 if they all equal that.
    Weight divisor_on_coset(const Lane* offset, Weight weight, Control& control) const;

  private:
    void append_checks(const std::vector<size_t>& pivot_digits);
};

// Digits of some columns, the pivots, whose values determine a word of the free envelope and can be chosen freely.
// Those values are the word's message. See algorithms/distance.md#information-sets.
class InformationSet {
  public:
    // Takes its pivots from `order`, the earliest first.
    InformationSet(const Code& code, const Columns& order, Control& control);

    // A column that has a pivot.
    struct Position {
        uint32_t column;
        size_t first_row;  // then one row for each digit that is a pivot
        const Choices* choices;
    };
    const Code& code;
    // Proof: those where only some digits are pivots come last, since the scalars need not act on them.
    std::vector<Position> positions;
    Columns redundancy;  // the other columns of the support
    Weight heaviest = 0;  // the greatest cost of a word

    const Lane* row(size_t index) const { return rows_.data() + index * code.lanes; }
    // vector += the word that has `symbol` at this position, and zero on the other pivots.
    void add_word(Lane* vector, size_t position, Symbol symbol) const;
    bool code_contains(const Symbol* word) const;
    // The columns of the positions, in the order that gives this set again.
    Columns columns() const;

  private:
    std::vector<Lane> rows_;
    std::vector<std::unique_ptr<Choices>> partial_;
    const Choices* choices_for(unsigned plane_mask);
};

}  // namespace skewcodes
