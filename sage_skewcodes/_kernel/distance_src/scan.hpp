// The inner loop: the distance from each of some vectors to each of some others.
#pragma once

#include <cstddef>
#include <cstdint>

namespace skewcodes {

// Two lists stored as in `Words`, and the `Filter` that measures their distances.
struct Tile {
    const uint32_t *prefixes, *entries;
    size_t prefix_stride, entry_stride;
    unsigned planes, blocks, coarse_planes, fine, coarse;
};

// The prefixes and entries to compare, and where in them the comparison stands.
struct Cursor {
    size_t first_prefix, prefix_end, entry_end;
    size_t prefix, entry;
};

struct Scanner {
    // Moves the cursor on to the next prefix and vector of entries with a distance of at most `limit`.
    // Bit i of the result stands for entry + i, which may lie past the end. Zero means that it is done.
    uint32_t (*find)(const Tile& tile, Cursor& cursor, int32_t limit);
    // out[i] = spread * distance(prefix, entry i) + distance(prefix, entry half + i), for i < half.
    void (*measure)(const Tile& tile, size_t prefix, size_t half, uint32_t spread, uint32_t* out);
};

// Each is null where the build or the processor lacks the instructions.
const Scanner* portable_scanner(const Tile& shape);
const Scanner* avx2_scanner(const Tile& shape);
const Scanner* avx512_scanner(const Tile& shape);

enum Path { PORTABLE, AVX2, AVX512 };

bool path_available(int path);
int current_path();
void select_path(int path);
const Scanner& scanner_for(const Tile& shape);

// For benchmarks: the pairs a second of the inner loop alone, on one block of two planes.
double bare_loop_rate();

}  // namespace skewcodes
