#include "brouwer_zimmermann.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

namespace skewcodes {

namespace {

// Speed only: these constants.
constexpr unsigned MOST_REDRAWS = 12;
constexpr double LONGEST_RANDOM_SET = 1e7, WORTH_PLANNING = 1e6, HOPELESS = 1e14;  // nanoseconds
constexpr double SURE_ENOUGH = -3;  // log of the chance of a miss at which the random sets end

// The chance that at most `most` of `marked` columns are among `drawn` of `length`.
double chance_of_few(double length, double drawn, double marked, double most) {
    auto log_choose = [](double n, double k) {
        double sum = 0;
        for (double i = 0; i < k; ++i) sum += std::log((n - i) / (i + 1));
        return sum;
    };
    double chance = 0;
    for (double i = std::max(0.0, marked + drawn - length); i <= std::min({most, marked, drawn}); ++i)
        chance += std::exp(log_choose(drawn, i) + log_choose(length - drawn, marked - i) - log_choose(length, marked));
    return std::min(chance, 0.999);
}

}  // namespace

// Keeps the lightest word. A task is told only of what earlier tasks found, and their finds are taken up in
// order, so the outcome is that of a single thread.
class BrouwerZimmermann::Lightest : public Sink {
  public:
    Lightest(BrouwerZimmermann& search, StopCondition stop)
        : search_(search), enough_(std::max(search.lower, stop.floor - 1)) {}

    Weight limit(uint64_t task) override {
        const std::lock_guard<std::mutex> lock(mutex_);
        Weight best = search_.upper;
        for (auto find = finds_.begin(); find != finds_.end() && find->first < task; ++find)
            best = std::min(best, find->second.weight);
        // Proof: a word lighter than the best is lighter by a multiple of the divisor
        // (algorithms/distance.md#divisibility).
        return best - search_.divisor;
    }

    Weight accept(uint64_t task, const Hit& hit) override {
        const bool excluded = search_.is_excluded(hit.word);
        const std::lock_guard<std::mutex> lock(mutex_);
        // Proof: such a word leaves the limit as it is (algorithms/distance.md#outside-a-subcode).
        if (excluded) {
            search_.lightest_excluded = std::min(search_.lightest_excluded, hit.weight);
            return NO_WEIGHT;
        }
        Find& find = finds_[task];
        find.weight = hit.weight;
        find.word.assign(hit.word, hit.word + search_.code.lanes);
        if (hit.weight <= enough_) satisfied_ = true;
        // Proof: no word is lighter than `lower`, so after such a find the rest of the task has nothing to report.
        return hit.weight <= search_.lower ? -1 : hit.weight - search_.divisor;
    }

    bool satisfied() const override { return satisfied_; }

    // Proof: a task that was told of a find counts as finished only if `upper` takes that find up. Those after a find
    // that ends the search are run again (algorithms/distance.md#keeping-the-invariant).
    uint64_t settle(uint64_t finished) override {
        const Find* best = nullptr;
        for (const auto& [task, find] : finds_) {
            if (find.weight >= search_.upper) continue;
            search_.upper = find.weight;
            best = &find;
            if (find.weight > enough_) continue;
            finished = std::min(finished, task + 1);
            break;
        }
        if (best) search_.witness = search_.code.unpack(best->word.data());
        finds_.clear();
        return finished;
    }

  private:
    struct Find {
        Weight weight;
        std::vector<Lane> word;
    };
    BrouwerZimmermann& search_;
    const Weight enough_;
    std::mutex mutex_;
    std::map<uint64_t, Find> finds_;
    std::atomic<bool> satisfied_{false};
};

BrouwerZimmermann::BrouwerZimmermann(const Alphabet& alphabet, const Symbol* generators, size_t count, size_t length,
                                     const Symmetry& symmetry, const Symbol* images, size_t image_count,
                                     Control& control, const Excluded& excluded)
    : code(alphabet, generators, count, length, control), lower(NO_WEIGHT), symmetry_(symmetry) {
    if (!code.rank) return;
    if (excluded.count) subcode_.emplace(alphabet, excluded.generators, excluded.count, length, control);
    if (subcode_ && subcode_->rank) subcode_set_.emplace(*subcode_, subcode_->support, control);
    std::vector<Lane> row(code.lanes);
    size_t lightest = 0;
    for (size_t i = 0; i < code.rank; ++i) {
        code.generator(i, row.data());
        const Weight weight = alphabet.weigh(row.data(), code.lanes);
        if (weight < upper && !is_excluded(row.data())) upper = weight, lightest = i;
    }
    if (upper == NO_WEIGHT) return;
    code.generator(lightest, row.data());
    witness = code.unpack(row.data());
    divisor = code.divisor(control);
    lower = (alphabet.lightest + divisor - 1) / divisor * divisor;

    schedule_ = std::make_unique<Schedule>(code, symmetry_);
    schedule_->add(control);
    // Proof: an injective additive map that takes the generators into the code permutes its words
    // (algorithms/distance.md#symmetry).
    symmetric = !symmetry_.orbits.empty();
    Pacer pacer(control);
    for (size_t i = 0; i < image_count && symmetric; ++i) {
        symmetric = schedule_->entries[0]->set.code_contains(images + i * length);
        pacer.spend(code.rank * code.lanes + 10 * length);
    }
    // Proof: it must permute the excluded words too (algorithms/distance.md#outside-a-subcode).
    for (size_t i = 0; subcode_set_ && i < excluded.count && symmetric; ++i) {
        symmetric = subcode_set_->code_contains(excluded.images + i * length);
        pacer.spend(code.rank * code.lanes + 10 * length);
    }
    if (!symmetric && !symmetry_.orbits.empty()) {
        symmetry_ = {};
        schedule_ = std::make_unique<Schedule>(code, symmetry_);
        schedule_->add(control);
    }
    raise_lower();
}

bool BrouwerZimmermann::is_excluded(const Lane* word) const {
    return subcode_set_ && subcode_set_->code_contains(code.unpack(word).data());
}

Weight BrouwerZimmermann::target(StopCondition stop) const {
    return (std::min(upper, stop.ceiling) - 1) / divisor * divisor;
}

void BrouwerZimmermann::advance(Control& control, StopCondition stop, double budget) {
    if (reached(stop)) return;
    // Proof: the levels passed over words that now matter, so they start again from 0
    // (algorithms/distance.md#keeping-the-invariant).
    if (target(stop) > valid_up_to_weight_) {
        running_.reset();
        for (auto& entry : schedule_->entries) entry->level = 0;
        valid_up_to_weight_ = NO_WEIGHT;
        goal_target_ = -1;
    }
    try {
        Pacer pacer(control);
        do {
            const double before = spent();
            step(control, stop);
            pacer.spend(size_t(std::clamp(spent() - before, 2e3, 1e6)));
        } while (!reached(stop) && !control.halted() && !control.expired() && spent() < budget);
    } catch (const Stopped&) {
    }
    if (reached(stop) && lower == upper) {
        running_.reset();
        schedule_.reset();
    }
}

void BrouwerZimmermann::step(Control& control, StopCondition stop) {
    const Weight wanted = target(stop);
    auto& entries = schedule_->entries;
    // Speed only: which set gets its next level. Careful planning would take longer than a small code does.
    const bool rough = on_levels_ + on_extras_ < WORTH_PLANNING;
    if (wanted != goal_target_ || rough != goal_rough_) {
        goal_ = schedule_->goal(wanted, entries[0]->planner, goal_rough_ = rough);
        goal_target_ = wanted;
    }
    if (!running_) {
        size_t next = entries.size();
        for (size_t i = 0; i < goal_.levels.size(); ++i)
            if (entries[i]->level < goal_.levels[i] &&
                (next == entries.size() || entries[i]->level < entries[next]->level))
                next = i;
        const Weight level = entries.at(next)->level + 1;
        // Proof: spare columns are counted for the first set alone (algorithms/distance.md#spare-columns).
        Plan plan = entries[next]->planner.plan(level, wanted, next ? 0 : schedule_->spare_columns(level, wanted));
        if (try_extra(control, stop, plan.nanoseconds)) return;
        // Proof: the plan covers the words up to `wanted` and no others.
        valid_up_to_weight_ = std::min(valid_up_to_weight_, wanted);
        running_ = std::make_unique<Level>(entries[next]->planner, std::move(plan));
        running_entry_ = next;
    }
    Lightest sink(*this, stop);
    // Proof: a level counts only once all its tasks are finished (algorithms/distance.md#keeping-the-invariant).
    if (running_->run(control, sink)) {
        ++entries[running_entry_]->level;
        on_levels_ += running_->plan.nanoseconds;
        words_ += running_->plan.words;
        goal_.nanoseconds = std::max(goal_.nanoseconds - running_->plan.nanoseconds, 0.0);
        running_.reset();
    }
    raise_lower();
}

// Speed only: more sets, better sets and random sets may all save levels, and get a share of the time. Each keeps the
// invariant, since a new set starts at level 0 and a random set can only lower `upper`. Returns whether it acted.
bool BrouwerZimmermann::try_extra(Control& control, StopCondition stop, double next_level) {
    const double one_set = elimination_nanoseconds(code);
    const bool deciding = stop.ceiling < upper, hopeless = !goal_rough_ && goal_.nanoseconds > HOPELESS;
    const double allowance = (on_levels_ + next_level) * (deciding || hopeless ? 1 : 0.125) - on_extras_;
    auto affordable = [&](double cost) { return cost <= allowance && 4 * cost <= goal_.nanoseconds; };
    const size_t sets = schedule_->entries.size();

    const double next_random = std::clamp(on_extras_ / 16, 4 * one_set, std::max(LONGEST_RANDOM_SET, 4 * one_set));
    const bool random_first = deciding && on_extras_ < std::min(goal_.nanoseconds / 8, 20 * next_random);
    if (random_first && log_missed_ > SURE_ENOUGH) {
        random_information_set(control, stop, next_random);
    } else if (schedule_->has_room()) {
        if (!affordable(one_set / 4)) return false;
        schedule_->add(control);
        on_extras_ += one_set;
        goal_target_ = -1;
    } else if (sets > 1 && !schedule_->even() && redraws_ < MOST_REDRAWS && affordable(sets * one_set)) {
        redraw(control);
        on_extras_ += sets * one_set;
    } else if (log_missed_ > SURE_ENOUGH && affordable(2 * next_random)) {
        random_information_set(control, stop, next_random);
    } else {
        return false;
    }
    raise_lower();
    return true;
}

// Speed only: greedy sets can overlap where others would not. Tries new sets, at level 0, in place of all the old.
void BrouwerZimmermann::redraw(Control& control) {
    auto other = std::make_unique<Schedule>(code, symmetry_);
    do other->add(control, &random_);
    while (other->has_room());
    ++redraws_;
    Schedule::Goal goal = other->goal(goal_target_, schedule_->entries[0]->planner, goal_rough_);
    if (goal.nanoseconds >= goal_.nanoseconds) return;
    schedule_ = std::move(other);
    goal_ = std::move(goal);
}

// Speed only: runs the first levels of a random information set, for about this long, to find a light word early. The
// set is then forgotten, and adds nothing to `lower`.
void BrouwerZimmermann::random_information_set(Control& control, StopCondition stop, double nanoseconds) {
    Columns order = code.support;
    shuffle(order, random_);
    Schedule::Entry entry(code, order, control);
    double used = elimination_nanoseconds(code);
    while (entry.level < entry.set.heaviest && !reached(stop)) {
        Level level(entry.planner, entry.planner.plan(entry.level + 1, target(stop)));
        if (entry.level >= code.alphabet.lightest && used + level.plan.nanoseconds > nanoseconds) break;
        used += level.plan.nanoseconds + 100;
        Lightest sink(*this, stop);
        // A time limit must not change the course of the search, so only a halt cuts this short.
        bool complete;
        do complete = level.run(control, sink);
        while (!complete && !sink.satisfied() && !control.halted());
        if (!complete) break;
        ++entry.level;
    }
    on_extras_ += used;
    const double typical = std::max<double>(code.alphabet.lightest, code.alphabet.filter.mean), length = order.size();
    const double marked = std::min(std::ceil(target(stop) / typical), length);
    log_missed_ += std::log1p(-chance_of_few(length, entry.set.positions.size(), marked, entry.level / typical));
}

// Proof: `lower` becomes T + divisor only if `excludes(T)`, for a multiple T of the divisor that is below `upper` and
// at most `valid_up_to_weight_` (algorithms/distance.md#keeping-the-invariant).
// Speed only: the doubling of the stride.
void BrouwerZimmermann::raise_lower() {
    const Weight most = std::min(upper, valid_up_to_weight_ == NO_WEIGHT ? upper : valid_up_to_weight_ + divisor);
    for (Weight stride = divisor; lower < most;) {
        if (lower + stride <= most && schedule_->excludes(lower + stride - divisor)) {
            lower += stride;
            stride *= 2;
        } else if (stride > divisor) {
            stride = divisor;
        } else {
            break;
        }
    }
}

double BrouwerZimmermann::spent() const {
    return on_levels_ + on_extras_ + (running_ ? running_->plan.nanoseconds * running_->fraction_done() : 0);
}

double BrouwerZimmermann::left() const {
    if (lower == upper) return 0;
    if (!running_) return goal_.nanoseconds;
    const double level = running_->plan.nanoseconds;
    return std::max(goal_.nanoseconds, level) - level * running_->fraction_done();
}

}  // namespace skewcodes
