// Just enough of GF(p^m) for elimination without division.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace skewcodes {

using Limb = uint64_t;

// An element is `limbs` limbs, all zero exactly for zero.
class Field {
  public:
    // Modulo the irreducible x^m + sum of modulus[i] x^i, with a prime below 2^63.
    static std::unique_ptr<Field> make(uint64_t prime, const std::vector<uint64_t>& modulus);
    virtual ~Field() = default;

    size_t limbs = 1;
    double nanoseconds = 0;  // for one entry of `cross`, roughly

    virtual void from_coefficients(const uint64_t* coefficients, Limb* out) const = 0;
    // out[i] = a * x[i] - b * y[i] for i < count
    virtual void cross(Limb* out, const Limb* a, const Limb* x, const Limb* b, const Limb* y, size_t count) const = 0;
};

}  // namespace skewcodes
