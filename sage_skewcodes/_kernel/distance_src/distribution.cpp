#include "distribution.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <stdexcept>

#include "scan.hpp"

namespace skewcodes {

namespace {

// Speed only: these three.
constexpr size_t TABLE_LANES = 6144, TASK_LANES = 1 << 24, TALLY_BYTES = 64 << 20;
constexpr size_t NO_POSITION = SIZE_MAX;

}  // namespace

// One thread's counts. Counting is the bottleneck, so where weights are small, one counter takes two words.
class Distribution::Tally {
  public:
    explicit Tally(const Distribution& owner)
        : totals(owner.counts.size()), owner_(owner), alphabet_(owner.code_.alphabet),
          paired_(totals.size() <= 256), spread_(paired_ ? uint32_t(totals.size()) : 1 << 16),
          half_(alphabet_.filter.exact && totals.size() <= 1 << 16 ? owner.table_size_ / 2 : 0),
          pending_(paired_ ? spread_ * spread_ : 0), measured_(half_ + OVERRUN), vector_(owner.code_.lanes),
          sums_(owner.code_.lanes, owner.table_size_ - 2 * half_) {}

    std::vector<uint64_t> totals;

    // The table is a group, so the distances from `prefix` to it are the weights of a coset.
    void count_coset(const Lane* prefix, unsigned orbit) {
        if (orbit != orbit_) flush();
        orbit_ = orbit;
        if (half_) count_in_pairs(prefix);
        // Whatever the inner loop left out is weighed one by one.
        const size_t rest = owner_.table_size_ - 2 * half_, lanes = vector_.size();
        if (!rest) return;
        std::copy_n(prefix, lanes, vector_.begin());
        alphabet_.scale(vector_.data(), lanes, alphabet_.exponent - 1);
        alphabet_.translate(sums_, 0, owner_.table_, 2 * half_, rest, vector_.data());
        for (size_t i = 0; i < rest; ++i) {
            sums_.get(i, vector_.data());
            totals[alphabet_.weigh(vector_.data(), lanes)] += orbit;
        }
    }

    void flush() {
        for (size_t first = 0; first < spread_ && paired_; ++first)
            for (size_t second = 0; second < spread_; ++second)
                if (uint32_t& count = pending_[first * spread_ + second]) {
                    totals[first] += uint64_t(count) * orbit_;
                    totals[second] += uint64_t(count) * orbit_;
                    count = 0;
                }
    }

  private:
    void count_in_pairs(const Lane* prefix) {
        const Filter& filter = alphabet_.filter;
        const Tile tile{prefix, owner_.table_.lane(0), 1, owner_.table_.stride(), alphabet_.planes,
                        unsigned(vector_.size() / alphabet_.planes), filter.coarse_planes, filter.fine, filter.coarse};
        const uint32_t* measured = measured_.data();
        scanner_for(tile).measure(tile, 0, half_, spread_, measured_.data());
        if (paired_) {
            uint32_t* pending = pending_.data();
#pragma GCC unroll 8
            for (size_t i = 0, end = half_; i < end; ++i) ++pending[measured[i]];
            return;
        }
        for (size_t i = 0; i < half_; ++i) {
            totals[measured[i] >> 16] += orbit_;
            totals[measured[i] & 0xffff] += orbit_;
        }
    }

    const Distribution& owner_;
    const Alphabet& alphabet_;
    const bool paired_;
    const uint32_t spread_;
    const size_t half_;
    std::vector<uint32_t> pending_, measured_;
    std::vector<Lane> vector_;
    Words sums_;
    unsigned orbit_ = 1;
};

Distribution::Distribution(const Alphabet& alphabet, const Symbol* generators, size_t count, size_t length,
                           Control& control)
    : code_(alphabet, {generators, count}, length, control) {
    if (code_.log2_size > 63) throw std::overflow_error("the code has too many words to count");
    choose_rows(control);
    build_table();
    find_strata();
}

// A basis of the code as a direct sum of cyclic groups. For a free code it is systematic, so that the scalars can help.
void Distribution::choose_rows(Control& control) {
    rows_.resize(code_.rank * code_.lanes);
    if (code_.checks) {
        orders_ = code_.orders;
        for (size_t i = 0; i < code_.rank; ++i) code_.generator(i, &rows_[i * code_.lanes]);
        return;
    }
    set_ = std::make_unique<InformationSet>(code_, code_.support, control);
    for (const auto& position : set_->positions) {
        size_t index = position.first_row;
        for (const Digit& digit : code_.alphabet.digits) {
            if (!(digit.mask() & position.choices->planes)) continue;
            std::copy_n(set_->row(index++), code_.lanes, &rows_[orders_.size() * code_.lanes]);
            orders_.push_back(digit.modulus);
        }
    }
    for (Symbol symbol : code_.alphabet.whole.symbols)
        if (code_.alphabet.orbit_sizes[symbol]) leaders_.push_back(symbol);
}

// Speed only: how many of the last rows the table spans.
void Distribution::build_table() {
    const size_t lanes = code_.lanes, room = std::max<size_t>(TABLE_LANES / lanes, 64);
    // Each coset has a fixed cost, so a small table may outgrow its room.
    auto fits = [&](size_t size) {
        return size <= room || size * lanes <= (table_size_ < 32 ? 1 << 20 : table_size_ < 512 ? 1 << 13 : 0);
    };
    for (table_row_ = code_.rank; table_row_ && fits(table_size_ * orders_[table_row_ - 1]);)
        table_size_ *= orders_[--table_row_];
    table_.reshape(lanes, table_size_);
    Words known;
    size_t size = 1;
    for (size_t index = table_row_; index < code_.rank; size *= orders_[index++]) {
        known = table_;
        std::vector<Lane> multiple(lanes);
        for (size_t factor = 1; factor < orders_[index]; ++factor) {
            code_.alphabet.add(multiple.data(), row(index), lanes);
            code_.alphabet.translate(table_, factor * size, known, 0, size, multiple.data());
        }
    }
    batch_ = std::max<size_t>(TASK_LANES / (table_size_ * lanes + 64), 1);
}

// Proof: the strata partition the code, and the scalars permute each (algorithms/distance.md#all-words).
void Distribution::find_strata() {
    auto add = [&](size_t position, size_t first_row, size_t leaders) {
        uint64_t size = 1;
        for (size_t index = first_row; index < table_row_; ++index) size *= orders_[index];
        strata_.push_back({position, first_row, tasks_, size * leaders, size});
        tasks_ += (size * leaders + batch_ - 1) / batch_;
    };
    const size_t digits = code_.alphabet.digits.size();
    size_t position = 0;
    for (; set_ && (position + 1) * digits <= table_row_ && set_->positions[position].choices->whole; ++position)
        add(position, (position + 1) * digits, leaders_.size());
    add(NO_POSITION, position * digits, 1);
}

template <class Visit>
void Distribution::run_task(uint64_t task, Control& control, Visit visit) const {
    const Alphabet& alphabet = code_.alphabet;
    const Stratum& stratum = *std::prev(std::upper_bound(strata_.begin(), strata_.end(), task,
                                                       [](uint64_t t, const Stratum& f) { return t < f.first_task; }));
    std::vector<Lane> prefix(code_.lanes);
    std::vector<unsigned> coefficients(table_row_);
    Pacer pacer(control);
    unsigned orbit = 1;
    const uint64_t begin = (task - stratum.first_task) * batch_, end = std::min(begin + batch_, stratum.size);
    for (uint64_t index = begin; index < end; ++index) {
        if (index == begin || index % stratum.per_leader == 0) {
            std::fill(prefix.begin(), prefix.end(), 0);
            uint64_t rest = index;
            for (size_t i = stratum.first_row; i < table_row_; rest /= orders_[i++])
                alphabet.add_multiple(prefix.data(), row(i), code_.lanes, coefficients[i] = rest % orders_[i]);
            if (stratum.position != NO_POSITION) {
                set_->add_word(prefix.data(), stratum.position, leaders_[rest]);
                orbit = alphabet.orbit_sizes[leaders_[rest]];
            }
        }
        visit(prefix.data(), orbit);
        pacer.spend(table_size_ * code_.lanes);
        for (size_t i = stratum.first_row; i < table_row_; coefficients[i++] = 0) {
            alphabet.add(prefix.data(), row(i), code_.lanes);
            if (++coefficients[i] < orders_[i]) break;
        }
    }
}

void Distribution::run(Control& control) {
    counts.assign(code_.length * code_.alphabet.heaviest + 1, 0);
    const size_t bytes = counts.size() * sizeof(uint64_t) + table_size_ * (code_.lanes + 1) * sizeof(Lane) + (1 << 18);
    const size_t useful = code_.log2_size < 20 ? 1 : std::max<size_t>(TALLY_BYTES / bytes, 1);
    std::vector<std::unique_ptr<Tally>> tallies(std::min<size_t>(control.threads(), useful));
    run_tasks(control, unsigned(tallies.size()), 0, tasks_, [&](unsigned worker, uint64_t task) {
        if (!tallies[worker]) tallies[worker] = std::make_unique<Tally>(*this);
        Tally& tally = *tallies[worker];
        run_task(task, control, [&](const Lane* prefix, unsigned orbit) { tally.count_coset(prefix, orbit); });
        tally.flush();
        ++tasks_done_;
        return true;
    });
    for (const auto& tally : tallies)
        for (size_t weight = 0; tally && weight < counts.size(); ++weight) counts[weight] += tally->totals[weight];
}

void Distribution::seek(Control& control, Weight floor) {
    if (least < floor) return;
    struct Find {
        Weight weight;
        std::vector<Lane> word;
    };
    std::mutex mutex;
    std::map<uint64_t, Find> finds;
    const size_t lanes = code_.lanes, bytes = (table_size_ + 2 * OVERRUN) * lanes * sizeof(Lane);
    const auto workers = unsigned(std::clamp<size_t>(TALLY_BYTES / bytes, 1, control.threads()));
    uint64_t finished = run_tasks(control, workers, next_task_, tasks_, [&](unsigned, uint64_t task) {
        Find find{least, {}};
        Words sums(lanes, table_size_);
        std::vector<Lane> word(lanes);
        run_task(task, control, [&](const Lane* prefix, unsigned) {
            code_.alphabet.translate(sums, 0, table_, 0, table_size_, prefix);
            for (size_t i = 0; i < table_size_; ++i) {
                sums.get(i, word.data());
                const Weight weight = code_.alphabet.weigh(word.data(), lanes);
                if (weight && weight < find.weight) find = {weight, word};
            }
        });
        ++tasks_done_;
        const std::lock_guard<std::mutex> lock(mutex);
        if (find.weight < least) finds[task] = find;
        return find.weight >= floor;
    });
    // Finds are taken up in the order of their tasks, so that threads change nothing.
    for (const auto& [task, find] : finds) {
        if (task >= finished || find.weight >= least) continue;
        lightest = code_.unpack(find.word.data());
        least = find.weight;
        if (least < floor) finished = task + 1;
    }
    tasks_done_ = next_task_ = finished;
}

}  // namespace skewcodes
