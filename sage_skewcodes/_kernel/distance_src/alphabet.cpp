#include "alphabet.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <tuple>

namespace skewcodes {

namespace {

Digit make_digit(unsigned modulus, unsigned shift) {
    if (modulus < 2 || modulus > 1u << MAX_PLANES) throw std::invalid_argument("a modulus is out of range");
    Digit digit{2, modulus, shift, 1};
    while (modulus % digit.prime) ++digit.prime;
    while (1u << digit.bits < modulus) ++digit.bits;
    while (modulus % digit.prime == 0) modulus /= digit.prime;
    if (modulus != 1) throw std::invalid_argument("a modulus is not a prime power");
    return digit;
}

Symbol negative(const std::vector<Digit>& digits, Symbol x) {
    unsigned result = 0;
    for (const Digit& digit : digits)
        result |= (2 * digit.modulus - digit.of(x)) % digit.modulus << digit.shift;
    return Symbol(result);
}

// Proof: masks M for which "x and y agree on the planes M" depends on x - y alone (algorithms/distance.md#the-sieve).
// Speed only: how many of them are listed.
std::vector<unsigned> subgroup_masks(const std::vector<Digit>& digits) {
    std::vector<unsigned> masks{0};
    for (const Digit& digit : digits) {
        const size_t known = masks.size();
        for (unsigned bits = digit.prime == 2 ? 1 : digit.bits; bits <= digit.bits; ++bits)
            for (size_t i = 0; i < known && masks.size() < 512; ++i)
                masks.push_back(masks[i] | ((1u << bits) - 1) << digit.shift);
    }
    return masks;
}

}  // namespace

Alphabet::Alphabet(const std::vector<unsigned>& moduli, std::vector<Weight> weights_,
                   std::vector<unsigned> orbit_sizes_)
    : weights(std::move(weights_)), orbit_sizes(std::move(orbit_sizes_)) {
    for (unsigned modulus : moduli) {
        digits.push_back(make_digit(modulus, planes));
        planes += digits.back().bits;
        if (planes > MAX_PLANES) throw std::invalid_argument("a symbol has more than 16 bits");
        if (exponent % digits.back().prime == 0 &&
            (exponent % modulus || exponent / modulus % digits.back().prime == 0))
            throw std::invalid_argument("two powers of one prime are among the moduli");
        exponent = std::lcm(exponent, modulus);
        binary &= modulus == 2;
    }
    if (!planes || weights.size() != size_t(1) << planes || orbit_sizes.size() != weights.size() || weights[0])
        throw std::invalid_argument("the tables do not fit the moduli");
    size = 1;
    for (size_t x = 1; x < weights.size(); ++x) {
        if (weights[x] < 0) continue;
        if (weights[x] == 0 || weights[x] > Weight(1) << 32) throw std::invalid_argument("a weight is out of range");
        // Proof: the tables weigh x - y and y - x alike (algorithms/distance.md#hypotheses).
        if (weights[negative(digits, Symbol(x))] != weights[x])
            throw std::invalid_argument("a symbol and its negative differ in weight");
        lightest = std::min(lightest, weights[x]);
        heaviest = std::max(heaviest, weights[x]);
        ++size;
    }
    if (!heaviest) throw std::invalid_argument("there is no nonzero symbol");
    whole = choices((1u << planes) - 1);
    choose_filter();
    find_quadratic_modulus();
}

Choices Alphabet::choices(unsigned plane_mask) const {
    Choices result;
    result.planes = plane_mask;
    result.whole = plane_mask + 1 == 1u << planes;
    // Proof: a value costs no more than any symbol that has it weighs (algorithms/distance.md#information-sets).
    std::vector<Weight> cost(weights.size(), NO_WEIGHT);
    for (size_t x = 1; x < weights.size(); ++x)
        if (weights[x] > 0) cost[x & plane_mask] = std::min(cost[x & plane_mask], weights[x]);
    for (size_t x = 1; x < cost.size(); ++x)
        if (cost[x] != NO_WEIGHT) result.symbols.push_back(Symbol(x));
    // The scalars need not act on a part of the digits.
    auto leads = [&](Symbol x) { return !result.whole || orbit_sizes[x] > 0; };
    std::sort(result.symbols.begin(), result.symbols.end(), [&](Symbol x, Symbol y) {
        return std::make_tuple(cost[x], !leads(x), x) < std::make_tuple(cost[y], !leads(y), y);
    });
    for (size_t i = 0; i < result.symbols.size(); ++i) {
        const Symbol x = result.symbols[i];
        if (result.classes.empty() || result.classes.back().cost != cost[x])
            result.classes.push_back({cost[x], i, 0, 0});
        result.classes.back().size += 1;
        result.classes.back().leaders += leads(x);
    }
    return result;
}

RandomColumn Alphabet::random_column_within(unsigned plane_mask) const {
    double count = 1, sum = 0, squares = 0;
    for (Symbol x : whole.symbols) {
        if (x & ~plane_mask) continue;
        const double weight = filter.of(x);
        count += 1;
        sum += weight;
        squares += weight * weight;
    }
    return {count, sum / count, (squares - sum * sum / count) / count};
}

// Proof: `fine` and `coarse` are at most the weight of any symbol of their kind (algorithms/distance.md#the-sieve).
// Speed only: the choice of the mask, by the greatest mean.
void Alphabet::choose_filter() {
    constexpr Weight LARGEST = 1 << 10;  // so that sums stay within a lane
    for (unsigned mask : lightest == heaviest ? std::vector<unsigned>{0} : subgroup_masks(digits)) {
        Weight least[2] = {LARGEST, LARGEST}, most[2] = {0, 0};
        double share[2] = {0, 0};
        for (Symbol x : whole.symbols) {
            const bool coarse = x & mask;
            least[coarse] = std::min(least[coarse], weights[x]);
            most[coarse] = std::max(most[coarse], weights[x]);
            share[coarse] += 1 / size;
        }
        const double mean = share[0] * least[0] + share[1] * least[1];
        if (mean <= random_column.mean + 1e-9) continue;
        const double square = share[0] * least[0] * least[0] + share[1] * least[1] * least[1];
        const bool exact = most[0] <= least[0] && most[1] <= least[1];
        filter = {mask, unsigned(least[0]), unsigned(least[mask != 0]), exact};
        random_column = {size, mean, square - mean * mean};
    }
}

// Proof: the greatest common divisor of the third differences of the weight (algorithms/distance.md#divisibility).
// Speed only: leaving it at 1, which is always true, for a large alphabet.
void Alphabet::find_quadratic_modulus() {
    if (size > 256 || size != std::accumulate(digits.begin(), digits.end(), 1.0,
                                              [](double n, const Digit& d) { return n * d.modulus; }))
        return;
    std::vector<Symbol> all = whole.symbols;
    all.push_back(0);
    auto differenced = [&](const std::vector<Weight>& f, const Digit& digit) {
        std::vector<Weight> result(f.size());
        for (Symbol x : all) result[x] = f[sum(x, Symbol(1u << digit.shift))] - f[x];
        return result;
    };
    quadratic_modulus = 0;
    for (size_t a = 0; a < digits.size(); ++a)
        for (size_t b = 0; b <= a; ++b)
            for (size_t c = 0; c <= b && quadratic_modulus != 1; ++c)
                for (Weight value : differenced(differenced(differenced(weights, digits[a]), digits[b]), digits[c]))
                    quadratic_modulus = std::gcd(quadratic_modulus, value);
}

Symbol Alphabet::sum(Symbol x, Symbol y) const {
    unsigned result = 0;
    for (const Digit& digit : digits) result |= (digit.of(x) + digit.of(y)) % digit.modulus << digit.shift;
    return Symbol(result);
}

Weight Alphabet::weigh(const Lane* vector, size_t lanes) const {
    Weight total = 0;
    for (const Lane* block = vector; block < vector + lanes; block += planes) {
        if (filter.exact) {
            total += filter.weigh(block, planes);
            continue;
        }
        Lane any = 0;
        for (unsigned p = 0; p < planes; ++p) any |= block[p];
        // Four patterns at a time: the product moves bit i of a nibble to bit 16 i.
        for (unsigned at = 0; at < LANE_BITS && any >> at; at += 4) {
            uint64_t four = 0;
            for (unsigned p = 0; p < planes; ++p)
                four |= ((block[p] >> at & 15) * 0x0000200040008001ull & 0x0001000100010001ull) << p;
            total += weights[Symbol(four)] + weights[Symbol(four >> 16)] + weights[Symbol(four >> 32)] +
                     weights[four >> 48];
        }
    }
    return total;
}

}  // namespace skewcodes
