#include "sieve.hpp"

#include <algorithm>
#include <cmath>

namespace skewcodes {

namespace {

// Speed only: these constants, and all that `choose` decides.
constexpr double SECOND_LOOK = 50, REBUILD = 300, WORTH_FOLDING = 1e5;  // nanoseconds; words

double loop_nanoseconds(size_t lanes, size_t counts) { return 0.3 + 0.15 * lanes + 0.45 * counts; }

// By how many standard deviations a random vector of this length exceeds the allowance.
double selectivity(const Code& code, size_t symbols, Weight allowance) {
    const Filter& filter = code.alphabet.filter;
    const double margin = symbols * code.random_column.mean - allowance - std::max(filter.fine, filter.coarse);
    return margin / std::sqrt(symbols * code.random_column.variance + 1e-9);
}

// The chance that random symbols, laid in layers over one lane, leave at most `limit` places nonzero.
double chance_to_pass(const RandomColumn& column, size_t symbols, size_t limit) {
    double chance[LANE_BITS + 1] = {1}, zero = std::pow(column.size, -double(symbols / LANE_BITS + 1));
    for (size_t place = 0; place < std::min<size_t>(symbols, LANE_BITS); ++place) {
        if (place == symbols % LANE_BITS) zero *= column.size;
        for (size_t count = limit; count; --count)
            chance[count] = chance[count] * zero + chance[count - 1] * (1 - zero);
        chance[0] *= zero;
    }
    double sum = 0;
    for (size_t count = 0; count <= limit; ++count) sum += chance[count];
    return sum;
}

}  // namespace

Sieve Sieve::choose(const Code& code, size_t available, Weight allowance, double words) {
    const Alphabet& alphabet = code.alphabet;
    const Filter& filter = alphabet.filter;
    size_t width = LANE_BITS;
    while (width < available && selectivity(code, width, allowance) < 3.6) width += LANE_BITS;
    Sieve best{FILTER, std::min(width, available)};
    best.nanoseconds =
        loop_nanoseconds(best.blocks() * alphabet.planes, best.blocks() * (filter.coarse_planes ? 2 : 1));
    if (!filter.exact && selectivity(code, best.symbols, allowance) < 1.2) {
        best = {LOOKUP, available};
        best.nanoseconds = 8 * best.blocks() * (6 + 4.0 * alphabet.planes);
    }
    const Weight nonzero = allowance / alphabet.lightest;
    if (words < WORTH_FOLDING || nonzero >= LANE_BITS) return best;
    for (size_t blocks = 1; blocks <= std::min<size_t>(blocks_for(available), 4); ++blocks) {
        const size_t symbols = std::min(blocks * LANE_BITS, available);
        const double loop = loop_nanoseconds(blocks * alphabet.planes, 1);
        if (loop >= best.nanoseconds) break;
        // Only where folding lost something can the alphabet's filter turn a word away before it is rebuilt.
        const double per_pass = blocks > 1 || filter.coarse_planes ? SECOND_LOOK : REBUILD;
        const double time = loop + 8 * per_pass * chance_to_pass(code.random_column, symbols, nonzero);
        if (time < best.nanoseconds) best = {FOLDED, symbols, time};
    }
    return best;
}

Tile Sieve::shape(const Alphabet& alphabet) const {
    const Filter& filter = alphabet.filter;
    if (kind == FOLDED) return {nullptr, nullptr, 0, 0, unsigned(blocks()) * alphabet.planes, 1, 0, 1, 1};
    return {nullptr,     nullptr,      0, 0, alphabet.planes, unsigned(blocks()), filter.coarse_planes,
            filter.fine, filter.coarse};
}

}  // namespace skewcodes
