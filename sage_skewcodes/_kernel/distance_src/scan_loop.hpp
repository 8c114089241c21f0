// The body of the inner loop. Each path includes it, in a namespace of its own and under its own instruction
// set, after defining Vector, WIDTH, load, store, splat, times, at_most and the counting of bits:
// count_bits gives partial counts, of which up to 31 may be added before `total` sums each lane's.
// It calls nothing inline from elsewhere, since the linker might hand that copy to another processor.

// PLANES 0, BLOCKS 0 and COARSE -1 read the value from the tile.
template <unsigned PLANES, unsigned BLOCKS, int COARSE>
struct Loop {
    static constexpr bool HELD = PLANES && BLOCKS;  // one vector of entries fits in registers

    template <class Entry>
    static inline __attribute__((always_inline)) Vector distance(const Tile& tile, const uint32_t* prefix,
                                                                 Entry entry) {
        const unsigned planes = PLANES ? PLANES : tile.planes, blocks = BLOCKS ? BLOCKS : tile.blocks;
        const unsigned coarse_planes = COARSE < 0 ? tile.coarse_planes : unsigned(COARSE);
        Vector sum = splat(0);
        for (unsigned start = 0; start < blocks; start += 31) {
            Vector fine_count = splat(0), coarse_count = splat(0);
            for (unsigned block = start; block < blocks && block < start + 31; ++block) {
                Vector fine = splat(0), coarse = splat(0);
                for (unsigned p = 0; p < planes; ++p) {
                    const size_t lane = block * planes + p;
                    const Vector differs = entry(lane) ^ splat(prefix[lane * tile.prefix_stride]);
                    if (COARSE && (coarse_planes >> p & 1))
                        coarse |= differs;
                    else
                        fine |= differs;
                }
                fine_count += count_bits(fine & ~coarse);
                if (COARSE) coarse_count += count_bits(coarse);
            }
            sum += COARSE ? total(fine_count, tile.fine) + total(coarse_count, tile.coarse) : total(fine_count, 1);
        }
        return sum;
    }

    struct InMemory {
        const uint32_t* first;
        size_t stride;
        inline __attribute__((always_inline)) Vector operator()(size_t lane) const {
            return load(first + lane * stride);
        }
    };

    struct InRegisters {
        Vector lanes[HELD ? PLANES * BLOCKS : 1];
        inline __attribute__((always_inline)) Vector operator()(size_t lane) const { return lanes[lane]; }
    };

    static uint32_t find(const Tile& shared, Cursor& cursor, int32_t limit) {
        const Tile tile = shared;
        const size_t first_prefix = cursor.first_prefix, prefix_end = cursor.prefix_end, end = cursor.entry_end;
        const Vector bound = splat(uint32_t(limit));
        for (size_t entry = cursor.entry, prefix = cursor.prefix; entry < end; entry += WIDTH) {
            const InMemory stored{tile.entries + entry, tile.entry_stride};
            InRegisters held;
            for (unsigned lane = 0; lane < PLANES * BLOCKS; ++lane) held.lanes[lane] = stored(lane);
            for (; prefix < prefix_end; ++prefix) {
                const uint32_t* at = tile.prefixes + prefix;
                const uint32_t near = at_most(HELD ? distance(tile, at, held) : distance(tile, at, stored), bound);
                if (__builtin_expect(near != 0, 0)) {
                    cursor.prefix = prefix;
                    cursor.entry = entry;
                    return near;
                }
            }
            prefix = first_prefix;
        }
        return 0;
    }

    static void measure(const Tile& shared, size_t prefix, size_t half, uint32_t spread, uint32_t* __restrict out) {
        const Tile tile = shared;
        const uint32_t* at = tile.prefixes + prefix;
        for (size_t i = 0; i < half; i += WIDTH) {
            const Vector first = distance(tile, at, InMemory{tile.entries + i, tile.entry_stride});
            const Vector second = distance(tile, at, InMemory{tile.entries + half + i, tile.entry_stride});
            store(out + i, times(first, spread) + second);
        }
    }

    static constexpr Scanner scanner{find, measure};
};

template <unsigned PLANES, int COARSE>
const Scanner* with_planes(const Tile& shape) {
    if (shape.blocks == 1) return &Loop<PLANES, 1, COARSE>::scanner;
    if (shape.blocks == 2) return &Loop<PLANES, 2, COARSE>::scanner;
    return &Loop<PLANES, 0, COARSE>::scanner;
}

const Scanner* choose(const Tile& shape) {
    if (shape.coarse_planes == 1 && shape.planes == 2) return with_planes<2, 1>(shape);  // Z4
    if (shape.coarse_planes == 5 && shape.planes == 4) return with_planes<4, 5>(shape);  // GR(4,2)
    if (shape.coarse_planes == 7 && shape.planes == 4) return with_planes<4, 7>(shape);  // Z2 x Z4
    if (shape.coarse_planes == 13 && shape.planes == 4) return with_planes<4, 13>(shape);  // Z4 x Z2
    if (shape.coarse_planes || shape.fine != 1) return &Loop<0, 0, -1>::scanner;
    if (shape.planes == 8 && shape.blocks == 1) return &Loop<8, 1, 0>::scanner;  // four planes, folded
    if (shape.planes == 12 && shape.blocks == 1) return &Loop<12, 1, 0>::scanner;
    switch (shape.planes) {
        case 1: return with_planes<1, 0>(shape);
        case 2: return with_planes<2, 0>(shape);
        case 3: return with_planes<3, 0>(shape);
        case 4: return with_planes<4, 0>(shape);
        default: return &Loop<0, 0, 0>::scanner;
    }
}
