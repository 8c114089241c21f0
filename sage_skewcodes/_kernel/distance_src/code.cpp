#include "code.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace skewcodes {

namespace {

constexpr double LARGEST_AVERAGED = 256;  // symbols

unsigned inverse(unsigned unit, const Digit& digit) {
    uint64_t result = 1, power = unit;
    for (unsigned e = digit.modulus / digit.prime * (digit.prime - 1) - 1; e; e >>= 1) {
        if (e & 1) result = result * power % digit.modulus;
        power = power * power % digit.modulus;
    }
    return unsigned(result);
}

// Gauss-Jordan elimination on unit pivots. Each row has digits of one prime only.
class Eliminator {
  public:
    Eliminator(const Alphabet& alphabet, Words& rows, size_t count, Control& control)
        : alphabet_(alphabet), rows_(rows), count_(count), padded_(count + OVERRUN),
          scratch_(rows.lanes() + alphabet.planes * padded_), pacer_(control) {}

    size_t rank = 0;
    size_t settled = 0;  // the rows before this one are left alone

    // Makes this digit a pivot, if a row that has none yet holds a unit there.
    bool pivot(size_t column, const Digit& digit) {
        const size_t first_lane = column / LANE_BITS * alphabet_.planes + digit.shift, lanes = rows_.lanes();
        const unsigned bit = column % LANE_BITS;
        size_t row = rank;
        unsigned value = 0;
        for (; row < count_; ++row) {
            value = 0;
            for (unsigned b = 0; b < digit.bits; ++b) value |= (rows_.lane(first_lane + b)[row] >> bit & 1) << b;
            if (value == 1 || (value && value % digit.prime)) break;
        }
        pacer_.spend(row - rank);
        if (row == count_) return false;

        Lane *pivot = scratch_.data(), *masks = pivot + lanes;
        rows_.get(row, pivot);
        if (value != 1) alphabet_.scale(pivot, lanes, inverse(value, digit));
        for (size_t lane = 0; lane < lanes; ++lane) {
            rows_.lane(lane)[row] = rows_.lane(lane)[rank];
            rows_.lane(lane)[rank] = 0;
        }
        Lane any = 0;
        for (unsigned b = 0; b < digit.bits; ++b) {
            const Lane* plane = rows_.lane(first_lane + b);
            Lane* mask = masks + b * padded_;
            std::fill_n(mask, settled, 0);
            for (size_t i = settled, end = count_; i < end; ++i) any |= mask[i] = 0 - (plane[i] >> bit & 1);
        }
        rows_.set(rank++, pivot);
        if (!any) return true;
        alphabet_.scale(pivot, lanes, digit.modulus - 1);
        for (unsigned b = 0; b < digit.bits; ++b) {
            if (b) alphabet_.add(pivot, pivot, lanes);
            alphabet_.add_where(rows_, count_, masks + b * padded_, pivot);
            pacer_.spend(count_ * lanes);
        }
        return true;
    }

  private:
    const Alphabet& alphabet_;
    Words& rows_;
    size_t count_, padded_;
    std::vector<Lane> scratch_;
    Pacer pacer_;
};

// One row for each generator and each prime: the generator's component for that prime.
size_t load_by_primes(const Alphabet& alphabet, const RowSource& generators, size_t length, Words& rows,
                      Control& control) {
    const size_t count = generators.count;
    std::vector<unsigned> masks;
    for (const Digit& digit : alphabet.digits) {
        unsigned mask = 0;
        for (const Digit& other : alphabet.digits) mask |= other.prime == digit.prime ? other.mask() : 0;
        if (std::find(masks.begin(), masks.end(), mask) == masks.end()) masks.push_back(mask);
    }
    rows.reshape(blocks_for(length) * alphabet.planes, count * masks.size());
    Pacer pacer(control);
    for (size_t i = 0; i < count; ++i) {
        const Symbol* generator = generators.row(i, length);
        for (size_t prime = 0, row = i; prime < masks.size(); ++prime, row += count) {
            const unsigned mask = masks[prime];
            for (size_t start = 0; start < length; start += LANE_BITS) {
                // Sixteen bits to a pattern, four patterns to a quad; the product gathers one bit of each.
                uint64_t quads[LANE_BITS / 4] = {};
                const Symbol* from = generator + start;
                for (size_t j = 0; j < std::min<size_t>(LANE_BITS, length - start); ++j)
                    quads[j / 4] |= uint64_t(from[j] & mask) << j % 4 * 16;
                for (unsigned p = 0; p < alphabet.planes; ++p) {
                    Lane lane = 0;
                    for (unsigned q = 0; q < LANE_BITS / 4; ++q)
                        lane |= Lane((quads[q] >> p & 0x0001000100010001ull) * 0x1000200040008000ull >> 60) << 4 * q;
                    rows.lane(start / LANE_BITS * alphabet.planes + p)[row] = lane;
                }
            }
            pacer.spend(length * alphabet.planes);
        }
    }
    return count * masks.size();
}

// Divides a row by its prime for the `times`-th time. A digit that the prime's power kills is dropped.
void divide_row(const Alphabet& alphabet, Lane* row, size_t lanes, size_t length, unsigned times) {
    std::vector<Lane> quotient(lanes);
    for (size_t column = 0; column < length; ++column) {
        const Symbol symbol = alphabet.symbol(row, column);
        if (!symbol) continue;
        unsigned pattern = 0;
        for (const Digit& digit : alphabet.digits)
            if (std::pow(digit.prime, times) < digit.modulus - 0.5)
                pattern |= digit.of(symbol) / digit.prime << digit.shift;
        alphabet.put(quotient.data(), column, Symbol(pattern));
    }
    std::copy(quotient.begin(), quotient.end(), row);
}

// Whether the OR of the generators has a nonzero column where one digit is zero.
bool lacks_a_digit(const Alphabet& alphabet, const std::vector<Lane>& used) {
    for (size_t block = 0; block < used.size(); block += alphabet.planes) {
        Lane some = 0, all = ~Lane(0);
        for (const Digit& digit : alphabet.digits) {
            Lane own = 0;
            for (unsigned b = 0; b < digit.bits; ++b) own |= used[block + digit.shift + b];
            some |= own;
            all &= own;
        }
        if (some != all) return true;
    }
    return false;
}

// Speed only: a column of a mixed code holds one factor of the alphabet, so far more of its symbols are zero than the
// alphabet suggests.
RandomColumn average_column(const Alphabet& alphabet, const std::vector<Lane>& used, const Columns& support) {
    if (alphabet.size > LARGEST_AVERAGED || !lacks_a_digit(alphabet, used)) return alphabet.random_column;
    std::map<unsigned, size_t> columns_by_planes;
    for (uint32_t column : support) {
        const Symbol pattern = alphabet.symbol(used.data(), column);
        unsigned planes = 0;
        for (const Digit& digit : alphabet.digits) planes |= pattern & digit.mask() ? digit.mask() : 0;
        ++columns_by_planes[planes];
    }
    RandomColumn average{1, 0, 0};
    for (const auto& [planes, count] : columns_by_planes) {
        const RandomColumn own = alphabet.random_column_within(planes);
        const double share = double(count) / support.size();
        average.size *= std::pow(own.size, share);
        average.mean += own.mean * share;
        average.variance += own.variance * share;
    }
    return average;
}

}  // namespace

Code::Code(const Alphabet& alphabet_, const RowSource& generators, size_t length_, Control& control)
    : alphabet(alphabet_), length(length_) {
    const size_t count = load_by_primes(alphabet, generators, length, free_envelope, control);
    lanes = free_envelope.lanes();
    std::vector<Lane> row(lanes);
    for (size_t lane = 0; lane < lanes; ++lane)
        for (size_t i = 0; i < count; ++i) row[lane] |= free_envelope.lane(lane)[i];
    support.reserve(length);
    for (uint32_t column = 0; column < length; ++column)
        if (alphabet.symbol(row.data(), column)) support.push_back(column);
    random_column = average_column(alphabet, row, support);

    // Proof: rows that are left without a unit are multiples of their prime: divide them, and go on. Rows of earlier
    // rounds stay as they are, so that each row times its multiplier lies in the code
    // (algorithms/distance.md#the-free-envelope).
    std::vector<size_t> pivot_digits;
    for (auto* list : {&multipliers, &orders}) list->reserve(count);
    pivot_digits.reserve(count);
    Eliminator eliminator(alphabet, free_envelope, count, control);
    Pacer pacer(control);
    for (unsigned divisions = 0; eliminator.rank < count; ++divisions) {
        eliminator.settled = eliminator.rank;
        for (size_t i = 0; i < support.size() && eliminator.rank < count; ++i)
            for (size_t d = 0; d < alphabet.digits.size(); ++d) {
                const Digit& digit = alphabet.digits[d];
                if (!eliminator.pivot(support[i], digit)) continue;
                unsigned multiplier = 1;
                for (unsigned j = 0; j < divisions; ++j) multiplier *= digit.prime;
                pivot_digits.push_back(d);
                multipliers.push_back(multiplier);
                orders.push_back(digit.modulus / multiplier);
                log2_size += orders.back() == 2 ? 1 : std::log2(orders.back());
                if (divisions) log2_index += std::log2(multiplier);
            }
        bool rest = false;
        for (size_t i = eliminator.rank; i < count; ++i) {
            free_envelope.get(i, row.data());
            if (std::all_of(row.begin(), row.end(), [](Lane lane) { return lane == 0; })) continue;
            divide_row(alphabet, row.data(), lanes, length, divisions + 1);
            free_envelope.set(i, row.data());
            rest = true;
            pacer.spend(50 * length);
        }
        if (!rest) break;
    }
    rank = eliminator.rank;
    if (log2_index > 0) append_checks(pivot_digits);
}

// Proof: the coefficient of a divided row must be a multiple of its multiplier. A check digit of that order, which no
// other row uses, vanishes exactly then (algorithms/distance.md#the-free-envelope).
// Speed only: how those digits are packed into columns.
void Code::append_checks(const std::vector<size_t>& pivot_digits) {
    std::vector<size_t> used(alphabet.digits.size()), columns(rank), slots(rank);
    for (size_t i = 0; i < rank; ++i) {
        if (multipliers[i] == 1) continue;
        slots[i] = pivot_digits[i];
        for (size_t d = 0; d < used.size(); ++d)
            if (alphabet.digits[d].prime == alphabet.digits[slots[i]].prime && used[d] < used[slots[i]]) slots[i] = d;
        columns[i] = used[slots[i]]++;
        checks = std::max(checks, used[slots[i]]);
        const Digit& digit = alphabet.digits[slots[i]];
        check_planes |= digit.mask() & ~(digit.prime == 2 ? (orders[i] << digit.shift) - 1 : 0);
    }
    lanes = blocks_for(length + checks) * alphabet.planes;
    Words wider(lanes, rank);
    for (size_t lane = 0; lane < free_envelope.lanes(); ++lane)
        std::copy_n(free_envelope.lane(lane), rank, wider.lane(lane));
    for (size_t i = 0; i < rank; ++i)
        if (multipliers[i] != 1)
            alphabet.put(wider.lane(0) + i, length + columns[i], Symbol(orders[i] << alphabet.digits[slots[i]].shift),
                         wider.stride());
    free_envelope = std::move(wider);
}

void Code::generator(size_t row, Lane* vector) const {
    free_envelope.get(row, vector);
    alphabet.scale(vector, lanes, multipliers[row]);
}

bool Code::passes_checks(const Lane* vector) const {
    for (size_t column = length; column < length + checks; ++column)
        if (alphabet.symbol(vector, column)) return false;
    return true;
}

Word Code::unpack(const Lane* vector) const {
    Word word(length);
    for (size_t column = 0; column < length; ++column) word[column] = alphabet.symbol(vector, column);
    return word;
}

std::vector<Lane> Code::pack(const Symbol* word) const {
    std::vector<Lane> vector(lanes);
    for (size_t column = 0; column < length; ++column) alphabet.put(vector.data(), column, word[column]);
    return vector;
}

Weight Code::divisor(Control& control) const {
    if (alphabet.quadratic_modulus == 1) return 1;
    return std::max<Weight>(divisor_on_coset(std::vector<Lane>(lanes).data(), 0, control), 1);
}

// Proof: a function of degree 2 that vanishes on 0, the generators and their sums in pairs vanishes everywhere
// (algorithms/distance.md#divisibility).
Weight Code::divisor_on_coset(const Lane* offset, Weight weight, Control& control) const {
    Weight result = std::gcd(alphabet.quadratic_modulus, alphabet.weigh(offset, lanes) - weight);
    std::vector<Lane> rows((rank + 2) * lanes);
    Lane *moved = rows.data() + rank * lanes, *sum = moved + lanes;
    Pacer pacer(control);
    for (size_t i = 0; i < rank && result != 1; ++i) {
        Lane* row = rows.data() + i * lanes;
        generator(i, row);
        alphabet.add(moved, offset, row, lanes);
        result = std::gcd(result, alphabet.weigh(moved, lanes) - weight);
        for (size_t j = 0; j <= i && result != 1; ++j) {
            alphabet.add(sum, moved, rows.data() + j * lanes, lanes);
            result = std::gcd(result, alphabet.weigh(sum, lanes) - weight);
            pacer.spend(10 * lanes);
        }
    }
    return result;
}

InformationSet::InformationSet(const Code& code_, const Columns& order, Control& control) : code(code_) {
    const Alphabet& alphabet = code.alphabet;
    Words rows = code.free_envelope;
    Eliminator eliminator(alphabet, rows, code.rank, control);
    positions.reserve(code.rank);
    redundancy.reserve(order.size());
    for (uint32_t column : order) {
        const size_t first_row = eliminator.rank;
        unsigned pivots = 0;
        if (first_row < code.rank)
            for (const Digit& digit : alphabet.digits) pivots |= eliminator.pivot(column, digit) ? digit.mask() : 0;
        if (!pivots) {
            redundancy.push_back(column);
            continue;
        }
        positions.push_back({column, first_row, choices_for(pivots)});
        if (!positions.back().choices->classes.empty()) heaviest += positions.back().choices->classes.back().cost;
    }
    if (!partial_.empty())
        std::stable_partition(positions.begin(), positions.end(), [](const Position& p) { return p.choices->whole; });
    std::sort(redundancy.begin(), redundancy.end());
    rows_.resize(code.rank * code.lanes);
    for (size_t i = 0; i < code.rank; ++i) rows.get(i, rows_.data() + i * code.lanes);
}

const Choices* InformationSet::choices_for(unsigned plane_mask) {
    if (plane_mask == code.alphabet.whole.planes) return &code.alphabet.whole;
    for (const auto& known : partial_)
        if (known->planes == plane_mask) return known.get();
    partial_.push_back(std::make_unique<Choices>(code.alphabet.choices(plane_mask)));
    return partial_.back().get();
}

void InformationSet::add_word(Lane* vector, size_t position, Symbol symbol) const {
    size_t index = positions[position].first_row;
    for (const Digit& digit : code.alphabet.digits)
        if (digit.mask() & positions[position].choices->planes)
            code.alphabet.add_multiple(vector, row(index++), code.lanes, digit.of(symbol));
}

Columns InformationSet::columns() const {
    std::vector<Position> by_row = positions;
    std::sort(by_row.begin(), by_row.end(), [](const auto& a, const auto& b) { return a.first_row < b.first_row; });
    Columns result;
    for (const Position& position : by_row) result.push_back(position.column);
    return result;
}

bool InformationSet::code_contains(const Symbol* word) const {
    std::vector<Lane> vector(code.lanes);
    for (size_t i = 0; i < positions.size(); ++i) add_word(vector.data(), i, word[positions[i].column]);
    return code.passes_checks(vector.data()) && code.unpack(vector.data()) == Word(word, word + code.length);
}

}  // namespace skewcodes
