// The suffixes of one cost, negated, and sorted by their symbols on one window.
#pragma once

#include "plan.hpp"

namespace skewcodes {

// Reads the first block of a vector as the number of a bucket.
struct Key {
    unsigned planes = 0;  // a mask
    unsigned length = 0;

    size_t buckets() const { return size_t(1) << length * __builtin_popcount(planes); }
    void read(const Words& words, size_t count, std::vector<uint32_t>& keys) const;

    // Proof: XOR with these masks reaches each key whose difference the window allows, once. The columns after the
    // window's are spare, and must agree (algorithms/distance.md#key-windows).
    struct Change {
        uint32_t mask;
        unsigned nonzero;
        Weight weight;
    };
    std::vector<Change> changes(const KeyWindow& window, const Alphabet& alphabet) const;
};

class Table {
  public:
    // A prefix meets the suffixes below some rank, one of `cuts`, which ascend. With a key of length 0
    // there is one bucket, and the vectors have no block for it. The memory serves one filling after another.
    void fill(const Combinations& suffixes, size_t lanes, unsigned planes, Key key, const std::vector<uint64_t>& cuts,
              Control& control);

    Words entries;      // without the block of the key
    double spread = 1;  // the number of equal buckets that would hold as many pairs

    uint64_t rank(size_t entry) const { return cuts_.empty() ? entry : ranks_[entry]; }
    const uint32_t* begins() const { return ends_.data(); }
    // For each bucket, an end before which it has all its ranks below `cut`, and not many more.
    const uint32_t* ends(uint64_t cut) const;

  private:
    size_t buckets_ = 1;
    std::vector<uint64_t> cuts_;
    Buffer ranks_, ends_;
    Buffer cursors_;  // for each piece of the ranks, one for each bucket

    void counts_to_cursors(unsigned pieces, uint64_t size, Control& control);
};

}  // namespace skewcodes
