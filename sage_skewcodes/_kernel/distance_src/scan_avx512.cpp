// With SKEWCODES_EMULATE_AVX512, SIMDe stands in for the instructions, so that any processor can test this file.
#include "scan.hpp"

#if defined(SKEWCODES_EMULATE_AVX512) || defined(__x86_64__)
#if defined(SKEWCODES_EMULATE_AVX512)
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#elif defined(__clang__)
#include <immintrin.h>
#pragma clang attribute push(__attribute__((target("avx512f,avx512vpopcntdq"))), apply_to = function)
#else
#include <immintrin.h>
#pragma GCC push_options
#pragma GCC target("avx512f,avx512vpopcntdq")
#endif

namespace skewcodes {
namespace {

typedef uint32_t Vector __attribute__((vector_size(64)));
constexpr size_t WIDTH = 16;

inline Vector load(const uint32_t* from) { return Vector(_mm512_loadu_si512(from)); }

inline void store(uint32_t* to, Vector value) { _mm512_storeu_si512(to, __m512i(value)); }

inline Vector splat(uint32_t value) { return Vector{} + value; }

inline Vector times(Vector value, uint32_t factor) { return value * factor; }

inline Vector count_bits(Vector bits) { return Vector(_mm512_popcnt_epi32(__m512i(bits))); }

inline Vector total(Vector counts, uint32_t factor) { return counts * factor; }

inline uint32_t at_most(Vector values, Vector bound) {
    return _mm512_cmple_epi32_mask(__m512i(values), __m512i(bound));
}

#include "scan_loop.hpp"

}  // namespace
}  // namespace skewcodes

#if defined(SKEWCODES_EMULATE_AVX512)
const skewcodes::Scanner* skewcodes::avx512_scanner(const Tile& shape) { return choose(shape); }
#else
#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const skewcodes::Scanner* skewcodes::avx512_scanner(const Tile& shape) {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vpopcntdq") ? choose(shape) : nullptr;
}
#endif
#else
const skewcodes::Scanner* skewcodes::avx512_scanner(const Tile&) { return nullptr; }
#endif
