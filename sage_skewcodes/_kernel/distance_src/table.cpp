#include "table.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace skewcodes {

namespace {

// Speed only: these constants.
constexpr size_t CHUNK = 4096, MOST_ENDS = 4 << 20, SMALLEST_PIECE = 1 << 15;

// Appends `change`, and all that the window allows and that add nonzero columns from `from` on.
void append_changes(const Key& key, const KeyWindow& window, const Alphabet& alphabet, unsigned from,
                    Key::Change change, std::vector<Key::Change>& changes) {
    if (!window.allows(change.nonzero, change.weight, alphabet)) return;
    changes.push_back(change);
    for (unsigned column = from; column < window.length && change.nonzero < window.errors; ++column)
        for (unsigned flips = 1; flips < 1u << alphabet.planes; ++flips) {
            Key::Change next{change.mask, change.nonzero + 1, change.weight + alphabet.filter.of(flips)};
            for (unsigned p = 0; p < alphabet.planes; ++p) next.mask |= (flips >> p & 1) << (p * key.length + column);
            append_changes(key, window, alphabet, column + 1, next, changes);
        }
}

// Writes out the suffixes with their keys, a chunk at a time.
struct Chunks {
    const Combinations& suffixes;
    const size_t lanes;
    const Key key;
    Pacer pacer;
    Words words{};
    std::vector<uint32_t> keys{};
    std::vector<Lane> stack{};

    // Calls use(the first rank of the chunk) until the range is covered.
    template <class Use>
    void cover(uint64_t begin, uint64_t end, Use use) {
        for (const size_t room = std::min(CHUNK, batch_room(lanes)); begin < end; begin += keys.size()) {
            const size_t count = std::min<uint64_t>(room, end - begin);
            suffixes.write(begin, begin + count, words, stack);
            key.read(words, count, keys);
            use(begin);
            pacer.spend(count * (5 + lanes));
        }
    }
};

}  // namespace

void Key::read(const Words& words, size_t count, std::vector<uint32_t>& keys) const {
    keys.assign(count, 0);
    uint32_t* out = keys.data();
    for (unsigned p = 0, shift = 0; p < MAX_PLANES; ++p) {
        if (!(planes >> p & 1)) continue;
        const Lane* lane = words.lane(p);
        for (size_t i = 0; i < count; ++i) out[i] |= lane[i] << shift;
        shift += length;
    }
}

std::vector<Key::Change> Key::changes(const KeyWindow& window, const Alphabet& alphabet) const {
    std::vector<Change> result;
    append_changes(*this, window, alphabet, 0, {0, 0, 0}, result);
    return result;
}

void Table::fill(const Combinations& suffixes, size_t lanes, unsigned planes, Key key,
                 const std::vector<uint64_t>& cuts, Control& control) {
    const uint64_t size = cuts.back();
    buckets_ = key.buckets();
    spread = 1;
    cuts_.clear();
    if (!key.length) {
        std::vector<Lane> stack;
        suffixes.write(0, size, entries, stack);
        return;
    }
    // Speed only: a cut that is not kept is served by the next one, whose extra ranks `examine` skips.
    const size_t kept = std::clamp<size_t>(std::min<size_t>(MOST_ENDS, 4 * size) / buckets_, 1, cuts.size());
    for (size_t i = 1; i <= kept; ++i) cuts_.push_back(cuts[i * cuts.size() / kept - 1]);

    // A counting sort, with a piece of the ranks for each thread. It is stable, so the table does not depend on their
    // number, and the cursors at each cut are the ends for that cut.
    const size_t useful = std::min<size_t>(size / SMALLEST_PIECE, MOST_ENDS / buckets_);
    const auto pieces = unsigned(std::clamp<size_t>(useful, 1, control.threads()));
    grow(cursors_, pieces * buckets_);
    grow(ends_, (kept + 1) * buckets_);
    grow(ranks_, size);
    entries.reshape(lanes - planes, size);
    run_pieces(control, pieces, [&](size_t piece) {
        Chunks chunks{suffixes, lanes, key, Pacer(control)};
        uint32_t* counts = &cursors_[piece * buckets_];
        std::fill_n(counts, buckets_, 0);
        chunks.cover(size * piece / pieces, size * (piece + 1) / pieces, [&](uint64_t) {
            for (uint32_t bucket : chunks.keys) ++counts[bucket];
        });
    });
    counts_to_cursors(pieces, size, control);
    run_pieces(control, pieces, [&](size_t piece) {
        Chunks chunks{suffixes, lanes, key, Pacer(control)};
        uint32_t* cursors = &cursors_[piece * buckets_];
        auto scatter = [&](uint64_t first) {
            uint32_t* places = chunks.keys.data();
            const size_t count = chunks.keys.size();
            for (size_t i = 0; i < count; ++i) ranks_[places[i] = cursors[places[i]]++] = uint32_t(first + i);
            for (size_t lane = planes; lane < lanes; ++lane) {
                Lane* to = entries.lane(lane - planes);
                const Lane* from = chunks.words.lane(lane);
                for (size_t i = 0; i < count; ++i) to[places[i]] = from[i];
            }
        };
        const uint64_t begin = size * piece / pieces, end = size * (piece + 1) / pieces;
        uint64_t reached = begin;
        for (size_t i = 0; i < kept; ++i) {
            if (cuts_[i] <= begin || cuts_[i] > end) continue;
            chunks.cover(std::exchange(reached, cuts_[i]), cuts_[i], scatter);
            std::copy_n(cursors, buckets_, &ends_[(i + 1) * buckets_]);
        }
        chunks.cover(reached, end, scatter);
    });
}

// Turns each piece's count of each bucket into its first place there. Each thread takes a range of the buckets.
void Table::counts_to_cursors(unsigned pieces, uint64_t size, Control& control) {
    const unsigned ranges = pieces * buckets_ < 8 * SMALLEST_PIECE ? 1 : pieces;
    std::vector<uint64_t> firsts(ranges + 1), pairs(ranges);
    run_pieces(control, ranges, [&](size_t range) {
        uint64_t sum = 0, squares = 0;
        for (size_t bucket = buckets_ * range / ranges; bucket < buckets_ * (range + 1) / ranges; ++bucket) {
            uint64_t count = 0;
            for (size_t piece = 0; piece < pieces; ++piece) count += cursors_[piece * buckets_ + bucket];
            sum += count;
            squares += count * count;
        }
        firsts[range + 1] = sum;
        pairs[range] = squares - sum;
    });
    std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
    spread = std::min<double>(buckets_, double(size) * size / std::accumulate(pairs.begin(), pairs.end(), 1.0));
    run_pieces(control, ranges, [&](size_t range) {
        auto place = uint32_t(firsts[range]);
        for (size_t bucket = buckets_ * range / ranges; bucket < buckets_ * (range + 1) / ranges; ++bucket) {
            ends_[bucket] = place;
            for (size_t piece = 0; piece < pieces; ++piece)
                place += std::exchange(cursors_[piece * buckets_ + bucket], place);
        }
    });
}

const uint32_t* Table::ends(uint64_t cut) const {
    return &ends_[(std::lower_bound(cuts_.begin(), cuts_.end(), cut) - cuts_.begin() + 1) * buckets_];
}

}  // namespace skewcodes
