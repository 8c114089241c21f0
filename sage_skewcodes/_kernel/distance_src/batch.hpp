// The distances of many codes over one small ring, whose elements are numbered.
#pragma once

#include "brouwer_zimmermann.hpp"

namespace skewcodes {

struct Batch {
    const Alphabet* alphabet;
    size_t ring_size, length, rows;

    // Each row of ring elements gives `multiples` additive generators, and each element `width` symbols.
    const Symbol* images;  // [multiples][ring_size][width]
    size_t multiples, width;

    // The codes: matrices, or if `twist` is set the `given` coefficients of polynomials g, whose rows are X^i g.
    const uint16_t* codes;
    size_t count, given;
    size_t excluded_rows = 0;  // these follow the `rows` of each matrix, and span the subcode that is excluded
    const uint16_t *twist = nullptr, *derivation = nullptr, *addition = nullptr;

    // A weight-preserving map that is used on the codes that it leaves invariant: column j of an image comes
    // from column sources[j], through the table kinds[j] of `shifted`, each of which is laid out as `images`.
    Symmetry symmetry;
    const uint32_t *sources = nullptr, *kinds = nullptr;
    const Symbol* shifted = nullptr;
    size_t power = 1;  // for polynomials, the map is multiplication by X^power

    StopCondition stop;
    bool raise_floor = false;  // each distance that is found becomes the floor for the codes after it
    Weight margin = 0;         // which must exceed it by so much
    double seconds = NEVER;    // for each code

    Weight *lower, *upper, *lightest_excluded;

    void run(Control& control) const;
};

}  // namespace skewcodes
