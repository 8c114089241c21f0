// Addition on bit planes: a binary adder, and one conditional subtraction for an odd modulus.
#include <algorithm>
#include <cstring>

#include "alphabet.hpp"

namespace skewcodes {

namespace {

// Four entries of a list at once, which SSE2 and NEON both offer.
typedef Lane Quad __attribute__((vector_size(16)));

inline Quad load(const Lane* from) {
    Quad value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

inline void store(Lane* to, Quad value) { std::memcpy(to, &value, sizeof value); }

template <class V>
inline __attribute__((always_inline)) void add_digit(V* x, const V* y, unsigned bits, unsigned modulus) {
    if (modulus == 3) {
        const V t = (x[0] | y[1]) ^ (x[1] | y[0]), ones = (x[1] | y[1]) ^ t;
        x[1] = (x[0] | y[0]) ^ t;
        x[0] = ones;
        return;
    }
    V carry{};
    for (unsigned b = 0; b < bits; ++b) {
        const V half = x[b] ^ y[b], both = x[b] & y[b];
        x[b] = half ^ carry;
        carry = both | (half & carry);
    }
    if (modulus == 1u << bits) return;
    V reduced[MAX_PLANES], borrow{};
    for (unsigned b = 0; b < bits; ++b) {
        const bool one = modulus >> b & 1;
        reduced[b] = one ? ~(x[b] ^ borrow) : x[b] ^ borrow;
        borrow = one ? ~x[b] | borrow : ~x[b] & borrow;
    }
    const V keep = borrow & ~carry;
    for (unsigned b = 0; b < bits; ++b) x[b] = (x[b] & keep) | (reduced[b] & ~keep);
}

struct Lists {
    Lane* out;
    const Lane* in;
    size_t out_stride, in_stride, count;
    const Lane *base, *mask;
};

// MODULUS 0 reads it from the digit.
template <unsigned MODULUS, unsigned BITS, bool MASKED>
inline void add_to_list(const Lists& lists, size_t lane, const Digit& digit) {
    const unsigned bits = MODULUS ? BITS : digit.bits, modulus = MODULUS ? MODULUS : digit.modulus;
    const size_t out_stride = lists.out_stride, in_stride = lists.in_stride, count = lists.count;
    Lane* out = lists.out + lane * out_stride;
    const Lane *in = lists.in + lane * in_stride, *mask = lists.mask;
    Quad base[BITS] = {}, x[BITS] = {}, y[BITS] = {};
    for (unsigned b = 0; b < bits; ++b) base[b] = Quad{} + lists.base[lane + b];
    for (size_t i = 0; i < count; i += 4) {
        for (unsigned b = 0; b < bits; ++b) {
            x[b] = load(in + b * in_stride + i);
            y[b] = MASKED ? base[b] & load(mask + i) : base[b];
        }
        add_digit(x, y, bits, modulus);
        for (unsigned b = 0; b < bits; ++b) store(out + b * out_stride + i, x[b]);
    }
}

template <bool MASKED>
void add_to_lists(const Alphabet& alphabet, const Lists& lists, size_t lanes) {
    if (alphabet.binary) {
        for (size_t lane = 0; lane < lanes; ++lane)
            if (!MASKED || lists.base[lane]) add_to_list<2, 1, MASKED>(lists, lane, alphabet.digits[0]);
        return;
    }
    for (size_t block = 0; block < lanes; block += alphabet.planes)
        for (const Digit& digit : alphabet.digits) {
            const size_t lane = block + digit.shift;
            if (MASKED && std::none_of(lists.base + lane, lists.base + lane + digit.bits, [](Lane x) { return x; }))
                continue;
            switch (digit.modulus) {
                case 2: add_to_list<2, 1, MASKED>(lists, lane, digit); break;
                case 3: add_to_list<3, 2, MASKED>(lists, lane, digit); break;
                case 4: add_to_list<4, 2, MASKED>(lists, lane, digit); break;
                case 5: add_to_list<5, 3, MASKED>(lists, lane, digit); break;
                case 7: add_to_list<7, 3, MASKED>(lists, lane, digit); break;
                case 8: add_to_list<8, 3, MASKED>(lists, lane, digit); break;
                default: add_to_list<0, MAX_PLANES, MASKED>(lists, lane, digit);
            }
        }
}

}  // namespace

void Alphabet::add_digits(Lane* x, const Lane* y, size_t lanes) const {
    for (size_t block = 0; block < lanes; block += planes)
        for (const Digit& digit : digits)
            add_digit(x + block + digit.shift, y + block + digit.shift, digit.bits, digit.modulus);
}

void Alphabet::add_multiple(Lane* x, const Lane* y, size_t lanes, unsigned factor) const {
    if (factor <= 2) {
        for (; factor; --factor) add(x, y, lanes);
        return;
    }
    for (size_t block = 0; block < lanes; block += planes) {
        Lane power[MAX_PLANES];
        std::copy_n(y + block, planes, power);
        for (unsigned rest = factor; rest; rest >>= 1) {
            if (rest & 1) add(x + block, power, planes);
            if (rest > 1) add(power, power, planes);
        }
    }
}

void Alphabet::scale(Lane* x, size_t lanes, unsigned factor) const {
    if (factor == 1) return;
    for (size_t block = 0; block < lanes; block += planes) {
        Lane product[MAX_PLANES] = {};
        add_multiple(product, x + block, planes, factor);
        std::copy_n(product, planes, x + block);
    }
}

void Alphabet::translate(Words& out, size_t at, const Words& in, size_t from, size_t count,
                         const Lane* base) const {
    const Lists lists{out.lane(0) + at, in.lane(0) + from, out.stride(), in.stride(), count, base, nullptr};
    add_to_lists<false>(*this, lists, in.lanes());
}

void Alphabet::add_where(Words& rows, size_t count, const Lane* mask, const Lane* base) const {
    const Lists lists{rows.lane(0), rows.lane(0), rows.stride(), rows.stride(), count, base, mask};
    add_to_lists<true>(*this, lists, rows.lanes());
}

}  // namespace skewcodes
