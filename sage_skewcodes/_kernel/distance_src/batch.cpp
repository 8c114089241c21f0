#include "batch.hpp"

#include <algorithm>

namespace skewcodes {

namespace {

// Speed only: the number of threads.
constexpr unsigned MOST_WORKERS = 64;

struct Scratch {
    std::vector<uint16_t> matrix;
    std::vector<Symbol> generators, images, excluded, excluded_images;
};

// The generator matrix of one code: as given, or else the rows X^i g, by X a = twist(a) X + derivation(a).
const uint16_t* matrix_of(const Batch& batch, size_t index, std::vector<uint16_t>& matrix) {
    const size_t n = batch.length;
    if (!batch.twist) return batch.codes + index * (batch.rows + batch.excluded_rows) * n;
    matrix.assign(batch.rows * n, 0);
    std::copy_n(batch.codes + index * batch.given, batch.given, matrix.begin());
    for (size_t i = 1; i < batch.rows; ++i) {
        const uint16_t* above = &matrix[(i - 1) * n];
        uint16_t* row = &matrix[i * n];
        for (size_t j = 1; j < batch.given + i; ++j) row[j] = batch.twist[above[j - 1]];
        for (size_t j = 0; batch.derivation && j < batch.given + i; ++j)
            row[j] = batch.addition[row[j] * batch.ring_size + batch.derivation[above[j]]];
    }
    return matrix.data();
}

// The additive generators that these rows give, as patterns; with `shift`, their images under the symmetry.
void expand(const Batch& batch, const uint16_t* matrix, size_t rows, bool shift, std::vector<Symbol>& out) {
    const size_t n = batch.length, width = batch.width, table = batch.ring_size * width;
    out.resize(rows * batch.multiples * n * width);
    Symbol* to = out.data();
    for (const uint16_t* row = matrix; row < matrix + rows * n; row += n)
        for (size_t multiple = 0; multiple < batch.multiples; ++multiple) {
            const Symbol* images = (shift ? batch.shifted : batch.images) + multiple * table;
            if (!shift && width == 1) {
                for (size_t j = 0; j < n; ++j) *to++ = images[row[j]];
                continue;
            }
            for (size_t j = 0; j < n; ++j) {
                const Symbol* from =
                    shift ? images + batch.kinds[j] * batch.multiples * table + row[batch.sources[j]] * width
                          : images + row[j] * width;
                for (size_t i = 0; i < width; ++i) *to++ = from[i];
            }
        }
}

void solve(const Batch& batch, size_t index, StopCondition stop, Scratch& scratch, Control& whole) {
    const uint16_t* matrix = matrix_of(batch, index, scratch.matrix);
    expand(batch, matrix, batch.rows, false, scratch.generators);
    // Proof: the shift takes each row of a polynomial to a later one, so only the last need a test
    // (algorithms/distance.md#symmetry).
    const size_t doubtful = !batch.shifted ? 0 : batch.twist ? std::min(batch.power, batch.rows) : batch.rows;
    expand(batch, matrix + (batch.rows - doubtful) * batch.length, doubtful, true, scratch.images);
    const uint16_t* subcode = matrix + batch.rows * batch.length;
    expand(batch, subcode, batch.excluded_rows, false, scratch.excluded);
    expand(batch, subcode, batch.shifted ? batch.excluded_rows : 0, true, scratch.excluded_images);
    const size_t excluded_count = batch.excluded_rows * batch.multiples;
    Problem problem;
    problem.length = batch.length * batch.width;
    problem.generators = {scratch.generators.data(), batch.rows * batch.multiples};
    problem.images = {scratch.images.data(), doubtful * batch.multiples};
    problem.excluded = {scratch.excluded.data(), excluded_count};
    problem.excluded_images = {scratch.excluded_images.data(), batch.shifted ? excluded_count : 0};

    Control setup(whole, NEVER);
    BrouwerZimmermann search(*batch.alphabet, problem, batch.symmetry, setup);
    Control limited(whole, batch.seconds);
    search.advance(limited, stop);
    batch.lower[index] = search.lower;
    batch.upper[index] = search.upper;
    batch.lightest_excluded[index] = search.lightest_excluded;
}

}  // namespace

void Batch::run(Control& control) const {
    std::vector<Scratch> scratch(raise_floor ? 1 : std::min(control.threads(), MOST_WORKERS));
    StopCondition current = stop;
    run_tasks(control, unsigned(scratch.size()), 0, count, [&](unsigned worker, uint64_t index) {
        if (index % 8 == 0) control.check();
        solve(*this, index, current, scratch[worker], control);
        if (raise_floor && lower[index] != NO_WEIGHT) current.floor = std::max(current.floor, lower[index] + margin);
        return !control.halted();
    });
}

}  // namespace skewcodes
