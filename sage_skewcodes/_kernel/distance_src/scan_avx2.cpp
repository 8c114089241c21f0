#include "scan.hpp"

#if defined(__x86_64__)
#include <immintrin.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2")
#endif

namespace skewcodes {
namespace {

typedef uint32_t Vector __attribute__((vector_size(32)));
constexpr size_t WIDTH = 8;

inline Vector load(const uint32_t* from) { return Vector(_mm256_loadu_si256((const __m256i*)from)); }

inline void store(uint32_t* to, Vector value) { _mm256_storeu_si256((__m256i*)to, __m256i(value)); }

inline Vector splat(uint32_t value) { return Vector{} + value; }

inline Vector times(Vector value, uint32_t factor) { return value * factor; }

inline Vector count_bits(Vector bits) {
    const __m256i table = _mm256_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,  //
                                           0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    return Vector(_mm256_shuffle_epi8(table, __m256i(bits & 0x0f0f0f0f))) +
           Vector(_mm256_shuffle_epi8(table, __m256i(bits >> 4 & 0x0f0f0f0f)));
}

inline Vector total(Vector bytes, uint32_t factor) {
    const __m256i pairs = _mm256_maddubs_epi16(__m256i(bytes), _mm256_set1_epi8(1));
    return Vector(_mm256_madd_epi16(pairs, _mm256_set1_epi16(short(factor))));
}

inline uint32_t at_most(Vector values, Vector bound) {
    return _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(__m256i(bound + 1), __m256i(values))));
}

#include "scan_loop.hpp"

}  // namespace
}  // namespace skewcodes

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const skewcodes::Scanner* skewcodes::avx2_scanner(const Tile& shape) {
    return __builtin_cpu_supports("avx2") ? choose(shape) : nullptr;
}
#else
const skewcodes::Scanner* skewcodes::avx2_scanner(const Tile&) { return nullptr; }
#endif
