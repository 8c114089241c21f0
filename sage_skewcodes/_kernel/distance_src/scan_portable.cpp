// The compiler's own vectors: SSE2 on any x86-64, NEON on ARM, scalar code elsewhere.
#include "scan.hpp"

namespace skewcodes {

namespace {

typedef uint32_t Vector __attribute__((vector_size(16)));
typedef int32_t Signed __attribute__((vector_size(16)));
typedef uint64_t Halves __attribute__((vector_size(16)));
constexpr size_t WIDTH = 4;

inline Vector load(const uint32_t* from) {
    Vector value;
    __builtin_memcpy(&value, from, sizeof value);
    return value;
}

inline void store(uint32_t* to, Vector value) { __builtin_memcpy(to, &value, sizeof value); }

inline Vector splat(uint32_t value) { return Vector{} + value; }

inline Vector times(Vector value, uint32_t factor) { return value * factor; }

inline Vector count_bits(Vector bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return (bits + (bits >> 4)) & 0x0f0f0f0f;
}

inline Vector total(Vector bytes, uint32_t factor) {
    const Vector pairs = (bytes & 0x00ff00ff) + (bytes >> 8 & 0x00ff00ff);
    return ((pairs + (pairs >> 16)) & 0xffff) * factor;
}

inline uint32_t at_most(Vector values, Vector bound) {
    const Signed far = Signed(values) > Signed(bound);
    if (__builtin_expect((Halves(far)[0] & Halves(far)[1]) == ~uint64_t(0), 1)) return 0;
    return (~far[0] & 1) | (~far[1] & 2) | (~far[2] & 4) | (~far[3] & 8);
}

#include "scan_loop.hpp"

}  // namespace

const Scanner* portable_scanner(const Tile& shape) { return choose(shape); }

}  // namespace skewcodes
