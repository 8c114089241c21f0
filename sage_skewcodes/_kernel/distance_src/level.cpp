#include "level.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

namespace skewcodes {

namespace {

// Speed only: these constants.
constexpr double PLAIN_TASK = 2e6, SORTED_TASK = 2e7, WORTH_THREADS = 4e5;  // nanoseconds
constexpr size_t WORKERS_BYTES = 64 << 20;
constexpr size_t TILE_PREFIXES = 512, TILE_ENTRIES = 1 << 15, LOOKUP_ENTRIES = 256;

// The prefixes that end on one position. They meet the suffixes that start after it.
struct Segment {
    // The ranks of the prefixes are [begin, end), with `batch` of them to a task. Those of the suffixes are
    // [0, suffixes).
    uint64_t first_task, begin, end, batch, suffixes;
};

// One thread's buffers, kept from task to task.
struct Scratch {
    Words written, sorted, sums;
    std::vector<Lane> stack, word;
    std::vector<uint32_t> keys, ends, origins;
};

}  // namespace

// Fresh memory for each pass would be mapped and zeroed by one thread, while the others wait.
struct Level::Memory {
    Table table;
    std::vector<Scratch> scratch;
};

// One cost of the suffixes, sorted by one window, or unsorted if `window` is past the last.
class Level::Pass {
  public:
    Pass(const Planner& planner, const Plan& plan, size_t number, Memory& memory, Control& control);

    const size_t number;
    uint64_t end() const { return segments_.empty() ? 0 : segments_.back().end; }
    // Runs the tasks that meet these ranks. Returns the rank below which all is then done, at most `end`.
    uint64_t run(Control& control, Sink& sink, uint64_t begin, uint64_t end, std::atomic<uint64_t>& pairs_done);
    Share share_after(uint64_t rank, double nanoseconds) const;

  private:
    class Comparison;
    const Planner& planner_;
    const Plan& plan_;
    const InformationSet& set_;
    const Alphabet& alphabet_;
    const Weight suffix_cost_;
    const size_t window_;  // an index into the plan's windows
    const bool sorted_;
    Sieve sieve_;
    Key key_;
    std::vector<Key::Change> changes_;  // from the key of a prefix to the keys of the suffixes that it must meet
    std::optional<Rows> rows_;
    std::optional<Combinations> prefixes_;
    Memory& memory_;
    std::vector<Segment> segments_;
    uint64_t tasks_ = 0;  // none until the table is filled
    double nanoseconds_ = 0;
    size_t worker_bytes_ = 1;

    void find_segments();
    void choose_columns(Control& control);
    void fill_table(Control& control);
    double nanoseconds_per_prefix(const Segment& segment, double spread) const;
    void cut_into_tasks();
    const Segment& segment_of(uint64_t task) const;
    uint64_t first_rank(uint64_t task) const;
    uint64_t first_task_beyond(uint64_t rank) const;
    double pairs(const Segment& segment, uint64_t prefixes) const {
        return double(prefixes) * segment.suffixes / (sorted_ ? plan_.windows.size() : 1);
    }
    bool suits_earlier_window(const Lane* word) const;
};

Level::Pass::Pass(const Planner& planner, const Plan& plan, size_t number_, Memory& memory, Control& control)
    : number(number_), planner_(planner), plan_(plan), set_(planner.prefixes.set), alphabet_(set_.code.alphabet),
      suffix_cost_(plan.split - number / (plan.windows.size() + 1)), window_(number % (plan.windows.size() + 1)),
      sorted_(window_ < plan.windows.size()), memory_(memory) {
    find_segments();
    if (!segments_.empty()) choose_columns(control);
}

void Level::Pass::fill_table(Control& control) {
    prefixes_.emplace(planner_.prefixes, *rows_, plan_.level - suffix_cost_);
    // Proof: the table holds negated suffixes, so prefix + suffix is nonzero exactly where prefix and entry differ.
    std::optional<Rows> negated;
    if (alphabet_.exponent > 2 && suffix_cost_) negated.emplace(*rows_).negate();
    // A segment that ends later meets fewer suffixes, so the reversed list ascends.
    std::vector<uint64_t> cuts(segments_.size());
    std::transform(segments_.rbegin(), segments_.rend(), cuts.begin(), [](const Segment& s) { return s.suffixes; });
    memory_.table.fill(Combinations(planner_.suffixes, negated ? *negated : *rows_, suffix_cost_), rows_->lanes,
                       alphabet_.planes, key_, cuts, control);
    cut_into_tasks();
}

// Lists the segments of this pass: those that the plan sorts, or those that it does not.
void Level::Pass::find_segments() {
    const Counts& counts = planner_.prefixes;
    const Weight cost = plan_.level - suffix_cost_;
    segments_.reserve(counts.steps);
    for (size_t step = 0, after = counts.steps - 1; step < counts.steps; ++step, --after) {
        // Proof: the suffix is the longest that costs at most the split, so the last symbol of the prefix costs more
        // than split - suffix_cost_ (algorithms/distance.md#one-level).
        const double size = counts.ending(cost, step, plan_.split - suffix_cost_), end = counts.within(cost, step + 1);
        const double suffixes = planner_.suffixes.within(suffix_cost_, after);
        if (!size || !suffixes) continue;
        if (plan_.sorts(size, suffixes, planner_.suffixes.starting(suffix_cost_, after)) != sorted_) continue;
        // Proof: larger counts are inexact, and ranks would be lost.
        if (end >= RANK_LIMIT) throw std::overflow_error("the search has grown past what can be enumerated");
        segments_.push_back({0, uint64_t(end - size), uint64_t(end), 0, uint64_t(suffixes)});
    }
}

// Gathers the columns that the pass looks at: the window and the spare ones as the key, and others for the sieve.
// Proof: the sieve's columns lie outside the information set and the window, so their weights add up
// (algorithms/distance.md#the-sieve).
// Speed only: how many of them there are.
void Level::Pass::choose_columns(Control& control) {
    Columns key, filter = set_.redundancy;
    if (sorted_) {
        const KeyWindow& window = plan_.windows[window_];
        key_.planes = plan_.by_checks ? set_.code.check_planes : alphabet_.whole.planes;
        key_.length = unsigned(window.length + plan_.spare);
        changes_ = key_.changes(window, alphabet_);
        for (size_t i = window.begin; i < window.begin + window.length; ++i)
            key.push_back(uint32_t(plan_.by_checks ? set_.code.length + i : filter[i]));
        if (!plan_.by_checks)
            filter.erase(filter.begin() + window.begin, filter.begin() + window.begin + window.length);
        key.insert(key.end(), filter.begin(), filter.begin() + plan_.spare);
        filter.erase(filter.begin(), filter.begin() + plan_.spare);
    }
    sieve_ = Sieve::choose(set_.code, filter.size(), plan_.target - plan_.level, plan_.forced ? NEVER : plan_.words);
    filter.resize(sieve_.symbols);
    rows_.emplace(set_, key, filter, control);
}

double Level::Pass::nanoseconds_per_prefix(const Segment& segment, double spread) const {
    return 2 + std::max<size_t>(changes_.size(), 1) * (segment.suffixes / spread / 8 + 1) * sieve_.nanoseconds;
}

// Speed only: cuts each segment into tasks of about equal model time.
void Level::Pass::cut_into_tasks() {
    const double most = std::min(batch_room(rows_->lanes, key_.buckets()), sorted_ ? SIZE_MAX : TILE_PREFIXES);
    for (Segment& segment : segments_) {
        const double per_prefix = nanoseconds_per_prefix(segment, memory_.table.spread);
        const uint64_t size = segment.end - segment.begin;
        const auto batch = uint64_t(std::clamp((sorted_ ? SORTED_TASK : PLAIN_TASK) / per_prefix, 1.0, most));
        const uint64_t count = (size + batch - 1) / batch;
        segment.batch = (size + count - 1) / count;
        segment.first_task = tasks_;
        tasks_ += (size + segment.batch - 1) / segment.batch;
        nanoseconds_ += size * per_prefix;
        worker_bytes_ =
            std::max<size_t>(worker_bytes_, (2 * segment.batch + LOOKUP_ENTRIES) * (rows_->lanes + 2) * sizeof(Lane));
    }
}

const Segment& Level::Pass::segment_of(uint64_t task) const {
    auto starts_later = [](uint64_t t, const Segment& segment) { return t < segment.first_task; };
    return *std::prev(std::upper_bound(segments_.begin(), segments_.end(), task, starts_later));
}

uint64_t Level::Pass::first_rank(uint64_t task) const {
    const Segment& segment = segment_of(task);
    return task == tasks_ ? end() : segment.begin + (task - segment.first_task) * segment.batch;
}

// The first task with a prefix of this rank or a later one.
uint64_t Level::Pass::first_task_beyond(uint64_t rank) const {
    for (const Segment& segment : segments_)
        if (rank < segment.end) return segment.first_task + (rank - std::min(rank, segment.begin)) / segment.batch;
    return tasks_;
}

// Speed only: where the share ends. No table is needed, so it takes the keys to be spread evenly.
Share Level::Pass::share_after(uint64_t rank, double nanoseconds) const {
    const double spread = std::min<double>(key_.buckets(), std::pow(alphabet_.size, key_.length));
    Share share{{number, rank}, rank};
    for (const Segment& segment : segments_) {
        if (segment.end <= rank) continue;
        const uint64_t begin = std::max(rank, segment.begin);
        const double each = nanoseconds_per_prefix(segment, spread);
        const double wanted = (nanoseconds - share.nanoseconds) / each;
        const auto count = uint64_t(std::clamp<double>(wanted, 1, segment.end - begin));
        share.end = begin + count;
        share.pairs += pairs(segment, count);
        share.nanoseconds += count * each;
        if (share.end < segment.end) break;
    }
    return share;
}

// Proof: a word is reported under the first window that allows it, and so only once
// (algorithms/distance.md#key-windows).
bool Level::Pass::suits_earlier_window(const Lane* word) const {
    for (size_t i = 0; sorted_ && i < window_; ++i) {
        const KeyWindow& window = plan_.windows[i];
        unsigned nonzero = 0;
        Weight weight = 0;
        for (size_t j = window.begin; j < window.begin + window.length; ++j) {
            const Symbol symbol = alphabet_.symbol(word, set_.redundancy[j]);
            nonzero += symbol != 0;
            weight += alphabet_.filter.of(symbol);
        }
        if (window.allows(nonzero, weight, alphabet_)) return true;
    }
    return false;
}

// One task: some prefixes of a segment against the table.
class Level::Pass::Comparison {
  public:
    Comparison(const Pass& pass, uint64_t task, Scratch& scratch, Sink& sink, Control& control)
        : pass_(pass), alphabet_(pass.alphabet_), table_(pass.memory_.table), task_(task),
          segment_(pass.segment_of(task)), begin_(pass.first_rank(task)),
          size_(std::min(segment_.batch, segment_.end - begin_)), scratch_(scratch), sink_(sink), pacer_(control),
          limit_(std::min(sink.limit(task), pass.plan_.target)) {}

    // Returns its share of the pairs.
    double run() {
        pass_.prefixes_->write(begin_, begin_ + size_, scratch_.written, scratch_.stack);
        pacer_.spend(size_ * scratch_.written.lanes());
        if (!pass_.sorted_) {
            point_tile_at(scratch_.written, 0);
            compare(0, size_, 0, segment_.suffixes, 0);
        } else {
            pass_.key_.read(scratch_.written, size_, scratch_.keys);
            ends_ = table_.ends(segment_.suffixes);
            // Speed only: both ways compare the same pairs.
            2 * size_ < pass_.key_.buckets() ? probe_one_by_one() : probe_sorted();
        }
        return pass_.pairs(segment_, size_);
    }

  private:
    // Sets up the inner loop for these prefixes, whose columns for the sieve start at `first_lane`.
    void point_tile_at(const Words& prefixes, size_t first_lane) {
        tile_ = pass_.sieve_.shape(alphabet_);
        tile_.prefixes = prefixes.lane(first_lane);
        tile_.prefix_stride = prefixes.stride();
        tile_.entries = table_.entries.lane(0);
        tile_.entry_stride = table_.entries.stride();
        find_ = scanner_for(tile_).find;
    }

    void probe_one_by_one() {
        point_tile_at(scratch_.written, alphabet_.planes);
        for (size_t i = 0; i < size_; ++i) probe(scratch_.keys[i], i, i + 1);
    }

    // Sorts the prefixes by counting, so that those with one key visit their buckets together.
    void probe_sorted() {
        auto& ends = scratch_.ends;
        uint32_t* keys = scratch_.keys.data();
        ends.assign(pass_.key_.buckets(), 0);
        for (size_t i = 0; i < size_; ++i) ++ends[keys[i]];
        uint32_t sum = 0;
        for (uint32_t& end : ends) end = (sum += end) - end;
        scratch_.origins.resize(size_);
        uint32_t* origins = scratch_.origins.data();
        for (size_t i = 0; i < size_; ++i) origins[ends[keys[i]]++] = uint32_t(i);
        scratch_.sorted.reshape(table_.entries.lanes(), size_);
        for (size_t lane = 0; lane < table_.entries.lanes(); ++lane) {
            Lane* to = scratch_.sorted.lane(lane);
            const Lane* from = scratch_.written.lane(lane + alphabet_.planes);
            for (size_t i = 0; i < size_; ++i) to[i] = from[origins[i]];
        }
        origins_ = origins;
        point_tile_at(scratch_.sorted, 0);
        for (uint32_t key = 0, begin = 0; begin < size_; begin = ends[key++])
            if (begin < ends[key]) probe(key, begin, ends[key]);
    }

    // Compares the prefixes [begin, end), which have this key, with each bucket that the window allows.
    void probe(uint32_t key, size_t begin, size_t end) {
        const uint32_t* begins = table_.begins();
        for (const Key::Change& change : pass_.changes_) {
            const uint32_t bucket = key ^ change.mask;
            if (begins[bucket] < ends_[bucket])
                compare(begin, end, begins[bucket], ends_[bucket], change.weight);
        }
        pacer_.spend(10 * pass_.changes_.size());
    }

    // Compares a range of prefixes with a range of entries, tile by tile. These pairs have weight `on_key` at least
    // on the window of the key.
    void compare(size_t begin, size_t end, size_t entry_begin, size_t entry_end, Weight on_key) {
        for (size_t prefix = begin; prefix < end; prefix += TILE_PREFIXES)
            for (size_t entry = entry_begin; entry < entry_end; entry += TILE_ENTRIES) {
                Cursor cursor{prefix, std::min(end, prefix + TILE_PREFIXES),
                              std::min(entry_end, entry + TILE_ENTRIES), prefix, entry};
                // Proof: each of these words weighs at least `known` outside the columns of the sieve
                // (algorithms/distance.md#the-sieve).
                const Weight known = pass_.plan_.level + on_key;
                pass_.sieve_.kind == Sieve::LOOKUP ? look_up(cursor, known) : scan(cursor, known);
                pacer_.spend((cursor.prefix_end - prefix) * (cursor.entry_end - entry) * tile_.blocks / 4);
            }
    }

    // Runs the inner loop, which stops at each prefix with a mask of the entries that it could not reject.
    void scan(Cursor& cursor, Weight known) {
        while (limit_ >= known) {
            uint32_t near = find_(tile_, cursor, pass_.sieve_.limit(alphabet_, limit_ - known));
            if (!near) return;
            for (; near; near &= near - 1) {
                const size_t entry = cursor.entry + __builtin_ctz(near);
                if (entry < cursor.entry_end && known + filtered(cursor.prefix, entry) <= limit_)
                    examine(cursor.prefix, entry);
            }
            ++cursor.prefix;
            pacer_.spend(20);
        }
    }

    // The alphabet's filter on one pair: a folded sieve passes many that this rejects.
    Weight filtered(size_t prefix, size_t entry) const {
        Weight total = 0;
        for (size_t block = 0; block < table_.entries.lanes(); block += alphabet_.planes) {
            Lane differs[MAX_PLANES];
            for (size_t p = 0, lane = block; p < alphabet_.planes; ++p, ++lane)
                differs[p] = tile_.prefixes[lane * tile_.prefix_stride + prefix] ^ table_.entries.lane(lane)[entry];
            total += alphabet_.filter.weigh(differs, alphabet_.planes);
        }
        return total;
    }

    // In place of `scan`: forms each difference, and weighs it by the table of weights.
    void look_up(const Cursor& cursor, Weight known) {
        const size_t lanes = table_.entries.lanes();
        scratch_.sums.reshape(lanes, LOOKUP_ENTRIES);
        scratch_.stack.resize(2 * lanes);
        Lane *negated = scratch_.stack.data(), *sum = negated + lanes;
        for (size_t prefix = cursor.first_prefix; prefix < cursor.prefix_end; ++prefix) {
            for (size_t lane = 0; lane < lanes; ++lane)
                negated[lane] = tile_.prefixes[lane * tile_.prefix_stride + prefix];
            alphabet_.scale(negated, lanes, alphabet_.exponent - 1);
            for (size_t entry = cursor.entry; entry < cursor.entry_end; entry += LOOKUP_ENTRIES) {
                const size_t count = std::min(LOOKUP_ENTRIES, cursor.entry_end - entry);
                alphabet_.translate(scratch_.sums, 0, table_.entries, entry, count, negated);
                for (size_t i = 0; i < count; ++i) {
                    scratch_.sums.get(i, sum);
                    if (known + alphabet_.weigh(sum, lanes) <= limit_) examine(prefix, entry + i);
                }
                pacer_.spend(5 * count * lanes);
            }
        }
    }

    // The sieve saw a part of the word. Rebuilds it all from the two ranks, and reports it if it is light enough.
    void examine(size_t prefix, size_t entry) {
        const uint64_t suffix = table_.rank(entry);
        // A bucket may also hold suffixes that start too early for this segment.
        if (suffix >= segment_.suffixes) return;
        const Code& code = pass_.set_.code;
        pacer_.spend(200 + 20 * code.lanes);
        scratch_.word.assign(code.lanes, 0);
        Lane* word = scratch_.word.data();
        const uint64_t rank = begin_ + (origins_ ? origins_[prefix] : prefix);
        const unsigned orbit = pass_.planner_.prefixes.add_word(word, pass_.plan_.level - pass_.suffix_cost_, rank);
        pass_.planner_.suffixes.add_word(word, pass_.suffix_cost_, suffix);
        // Proof: only a word of the code is reported, and with its exact weight
        // (algorithms/distance.md#the-free-envelope).
        if (!code.passes_checks(word)) return;
        const Weight weight = alphabet_.weigh(word, code.lanes);
        if (weight <= limit_ && !pass_.suits_earlier_window(word))
            limit_ = std::min(limit_, sink_.accept(task_, {word, weight, orbit}));
    }

    const Pass& pass_;
    const Alphabet& alphabet_;
    const Table& table_;
    const uint64_t task_;
    const Segment& segment_;
    const uint64_t begin_;
    const size_t size_;
    Scratch& scratch_;
    Sink& sink_;
    Pacer pacer_;
    Weight limit_;  // the greatest weight that is still of interest
    Tile tile_{};
    decltype(Scanner::find) find_ = nullptr;
    // Where each bucket ends for this segment; and if the prefixes were sorted, the place that each had before.
    const uint32_t *ends_ = nullptr, *origins_ = nullptr;
};

// Proof: a task that lies only in part within the ranks is run whole, so that no way of cutting leaves a gap
// (algorithms/distance.md#stopping-and-sharing).
uint64_t Level::Pass::run(Control& control, Sink& sink, uint64_t begin, uint64_t end,
                          std::atomic<uint64_t>& pairs_done) {
    if (!tasks_) fill_table(control);
    const uint64_t first = first_task_beyond(begin), last = std::min(first_task_beyond(end - 1) + 1, tasks_);
    // Speed only: the number of threads.
    const size_t useful = nanoseconds_ < WORTH_THREADS ? 1 : WORKERS_BYTES / worker_bytes_;
    const auto workers = unsigned(std::clamp<size_t>(useful, 1, control.threads()));
    auto& scratch = memory_.scratch;
    scratch.resize(workers);
    uint64_t finished = run_tasks(control, workers, first, last, [&](unsigned worker, uint64_t task) {
        const double pairs = Comparison(*this, task, scratch[worker], sink, control).run();
        pairs_done.fetch_add(uint64_t(pairs / 1000), std::memory_order_relaxed);
        if (nanoseconds_ >= WORTH_THREADS && task % 16 == 0) control.check();
        return !sink.satisfied();
    });
    finished = sink.settle(finished);
    return finished == last ? end : std::clamp(first_rank(finished), begin, end);
}

Level::Level(const Planner& planner, Plan plan_, Place start, double pairs_done)
    : plan(std::move(plan_)), planner_(planner), place_(start), memory_(std::make_unique<Memory>()),
      pairs_done_(uint64_t(pairs_done / 1000)) {
    // Proof: a suffix costs more than split - heaviest, or it would take the last symbol of the prefix too
    // (algorithms/distance.md#one-level).
    const Weight costs = std::min(plan.split + 1, planner.prefixes.set.code.alphabet.heaviest);
    passes_ = plan.words ? costs * (plan.windows.size() + 1) : 0;
}

Level::~Level() = default;

Level::Pass& Level::pass(size_t number, Control& control) {
    if (!pass_ || pass_->number != number) pass_ = std::make_unique<Pass>(planner_, plan, number, *memory_, control);
    return *pass_;
}

Place Level::with_work(Place place, Control& control) {
    while (place.pass < passes_ && place.rank >= pass(place.pass, control).end()) place = {place.pass + 1, 0};
    return place;
}

bool Level::run(Control& control, Sink& sink) {
    for (bool has_run = false; (place_ = with_work(place_, control)).pass < passes_; has_run = true) {
        if (has_run && (sink.satisfied() || control.halted() || control.expired())) return false;
        Pass& current = pass(place_.pass, control);
        place_.rank = current.run(control, sink, place_.rank, current.end(), pairs_done_);
    }
    return true;
}

Share Level::share_after(Place place, double nanoseconds, Control& control) {
    place = with_work(place, control);
    if (place.pass >= passes_) return {place, place.rank};
    return pass(place.pass, control).share_after(place.rank, nanoseconds);
}

uint64_t Level::run(Control& control, Sink& sink, const Share& share) {
    if (share.begin.pass >= passes_ || share.begin.rank >= share.end ||
        share.end > pass(share.begin.pass, control).end())
        throw std::invalid_argument("the share does not lie in the level");
    return pass_->run(control, sink, share.begin.rank, share.end, pairs_done_);
}

bool Level::take(const Share& share, uint64_t reached, Control& control) {
    place_ = with_work(place_, control);
    if (share.begin.pass != place_.pass || share.begin.rank != place_.rank) return false;
    place_.rank = std::clamp(reached, place_.rank, std::max(share.end, place_.rank));
    if (reached >= share.end) pairs_done_ += uint64_t(share.pairs / 1000);
    return true;
}

double Level::fraction_done() const {
    return std::min(1.0, 1000.0 * pairs_done_ / std::max(plan.words, 1.0));
}

}  // namespace skewcodes
