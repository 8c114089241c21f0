#include "brouwer_zimmermann.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <numeric>
#include <stdexcept>

namespace skewcodes {

namespace {

// Speed only: these constants.
constexpr unsigned MOST_REDRAWS = 12;
constexpr double LONGEST_RANDOM_SET = 1e7, WORTH_PLANNING = 1e6, HOPELESS = 1e14;  // nanoseconds
constexpr double FREE_RANDOM_SETS = 1e7, SHARE_FOR_RANDOM_SETS = 0.005;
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
            // Speed only: a find behind a gap would hide an equal one in the gap, which an unbroken run meets first.
            if (task > finished) break;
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

BrouwerZimmermann::BrouwerZimmermann(const Alphabet& alphabet, const Problem& problem, const Symmetry& symmetry,
                                     Control& control)
    : code(alphabet, problem.generators, problem.length, control), lower(NO_WEIGHT), symmetry_(symmetry) {
    if (!code.rank) return;
    if (problem.excluded.count) subcode_.emplace(alphabet, problem.excluded, problem.length, control);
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
    if (subcode_ && problem.cosets.count) find_weight_class(problem.cosets, control);
    lower = residue + (alphabet.lightest - residue + divisor - 1) / divisor * divisor;

    schedule_ = std::make_unique<Schedule>(code, symmetry_);
    schedule_->add(control);
    // Proof: an injective additive map that takes the generators into the code permutes its words
    // (algorithms/distance.md#symmetry).
    symmetric = !symmetry_.orbits.empty() && keeps(schedule_->entries[0]->set, problem.images, control);
    // Proof: it must permute the excluded words too (algorithms/distance.md#outside-a-subcode).
    if (subcode_set_ && symmetric) symmetric = keeps(*subcode_set_, problem.excluded_images, control);
    if (!symmetric && !symmetry_.orbits.empty()) {
        symmetry_ = {};
        schedule_ = std::make_unique<Schedule>(code, symmetry_);
        schedule_->add(control);
    }
    // Speed only: with one set, the first estimate would not show what the pairs save.
    if (symmetry_.on_pairs && schedule_->has_room()) schedule_->add(control);
    raise_lower();
}

// Proof: the cosets hold all the words that count (algorithms/distance.md#divisibility).
void BrouwerZimmermann::find_weight_class(const RowSource& cosets, Control& control) {
    Weight common = 0;
    for (size_t i = 0; i < cosets.count; ++i) {
        const std::vector<Lane> offset = subcode_->pack(cosets.row(i, code.length));
        common = std::gcd(common, subcode_->divisor_on_coset(offset.data(), upper, control));
    }
    divisor = std::max(divisor, common);
    residue = upper % divisor;
}

bool BrouwerZimmermann::keeps(const InformationSet& set, const RowSource& images, Control& control) const {
    Pacer pacer(control);
    for (size_t i = 0; i < images.count; ++i) {
        if (!set.code_contains(images.row(i, code.length))) return false;
        pacer.spend(code.rank * code.lanes + 10 * code.length);
    }
    return true;
}

Weight BrouwerZimmermann::weight_of(const Word& word, const Schedule& schedule) const {
    if (word.size() == code.length && schedule.entries[0]->set.code_contains(word.data())) {
        const std::vector<Lane> packed = code.pack(word.data());
        if (const Weight weight = code.alphabet.weigh(packed.data(), code.lanes); weight && !is_excluded(packed.data()))
            return weight;
    }
    throw std::invalid_argument("the witness is no word that counts");
}

bool BrouwerZimmermann::is_excluded(const Lane* word) const {
    return subcode_set_ && subcode_set_->code_contains(code.unpack(word).data());
}

Weight BrouwerZimmermann::greatest_below(Weight bound) const {
    return (bound - 1 - residue + divisor) / divisor * divisor + residue - divisor;
}

void BrouwerZimmermann::advance(Control& control, StopCondition stop, double budget, double longest) {
    if (reached(stop)) return;
    // Proof: the levels passed over words that now matter, so they start again from 0
    // (algorithms/distance.md#keeping-the-invariant).
    if (target(stop) > valid_up_to_weight_) {
        running_.reset();
        for (auto& entry : schedule_->entries) entry->level = 0;
        valid_up_to_weight_ = NO_WEIGHT;
        course_.goal_target = -1;
    }
    estimate_target_ = -1;
    try {
        Pacer pacer(control);
        do {
            const double before = spent();
            if (!step(control, stop, longest)) break;
            pacer.spend(size_t(std::clamp(spent() - before, 2e3, 1e6)));
        } while (!reached(stop) && !control.halted() && !control.expired() && spent() < budget);
    } catch (const Stopped&) {
    }
    if (reached(stop) && lower == upper) {
        running_.reset();
        schedule_.reset();
    }
}

void BrouwerZimmermann::head_for(Schedule::Goal goal) {
    course_.goal_levels = std::move(goal.levels);
    course_.goal_nanoseconds = std::min(goal.nanoseconds, 1e300);
}

// Speed only: nothing is decided in the midst of a level, so that a search takes one course wherever it is cut.
bool BrouwerZimmermann::step(Control& control, StopCondition stop, double longest) {
    const Weight wanted = target(stop);
    auto& entries = schedule_->entries;
    if (running_ && !is_midway() && running_->plan.target != wanted) running_.reset();
    if (!running_) {
        // Speed only: which set gets its next level. Careful planning would take longer than a small code does.
        const bool rough = course_.on_levels + course_.on_extras < WORTH_PLANNING;
        if (wanted != course_.goal_target || rough != course_.goal_rough) {
            head_for(schedule_->goal(wanted, entries[0]->planner, course_.goal_rough = rough));
            course_.goal_target = wanted;
        }
        size_t next = entries.size();
        for (size_t i = 0; i < course_.goal_levels.size(); ++i)
            if (entries[i]->level < course_.goal_levels[i] &&
                (next == entries.size() || entries[i]->level < entries[next]->level))
                next = i;
        const Weight level = entries.at(next)->level + 1;
        // Proof: spare columns are counted for the first set alone (algorithms/distance.md#spare-columns).
        Plan plan = entries[next]->planner.plan(level, wanted, next ? 0 : schedule_->spare_columns(level, wanted));
        if (try_extra(control, stop, plan.nanoseconds)) return true;
        // Proof: the plan covers the words up to `wanted` and no others.
        valid_up_to_weight_ = std::min(valid_up_to_weight_, wanted);
        running_ = std::make_unique<Level>(entries[next]->planner, std::move(plan));
        running_entry_ = next;
    }
    if (running_->plan.nanoseconds > longest) return false;
    Lightest sink(*this, stop);
    // Proof: a level counts only once all its tasks are finished (algorithms/distance.md#keeping-the-invariant).
    if (running_->run(control, sink)) {
        ++entries[running_entry_]->level;
        course_.on_levels += running_->plan.nanoseconds;
        course_.words += running_->plan.words;
        course_.goal_nanoseconds = std::max(course_.goal_nanoseconds - running_->plan.nanoseconds, 0.0);
        running_.reset();
    }
    raise_lower();
    return true;
}

// Speed only: more sets, better sets and random sets may all save levels, and get a share of the time. Each keeps the
// invariant, since a new set starts at level 0 and a random set can only lower `upper`. Returns whether it acted.
bool BrouwerZimmermann::try_extra(Control& control, StopCondition stop, double next_level) {
    const double one_set = elimination_nanoseconds(code);
    const bool deciding = stop.ceiling < upper, hopeless = !course_.goal_rough && course_.goal_nanoseconds > HOPELESS;
    const double extras = course_.on_extras, goal = course_.goal_nanoseconds;
    const double levels = course_.on_levels + next_level, allowance = levels * (deciding || hopeless ? 1 : 0.125);
    auto affordable = [&](double cost) { return cost <= allowance - extras && 4 * cost <= goal; };
    // A random set is too short for many threads or for a cluster, so a long proof spends little on them.
    const bool needs_word = hopeless || (deciding && stop.floor >= stop.ceiling);
    const bool has_time_for_random = needs_word || extras < FREE_RANDOM_SETS + levels * SHARE_FOR_RANDOM_SETS;
    const size_t sets = schedule_->entries.size();

    const double next_random = std::clamp(extras / 16, 4 * one_set, std::max(LONGEST_RANDOM_SET, 4 * one_set));
    const bool random_first = deciding && has_time_for_random && extras < std::min(goal / 8, 20 * next_random);
    if (random_first && course_.log_missed > SURE_ENOUGH) {
        random_information_set(control, stop, next_random);
    } else if (schedule_->has_room()) {
        if (!affordable(one_set / 4)) return false;
        schedule_->add(control);
        course_.on_extras += one_set;
        course_.goal_target = -1;
    } else if (sets > 1 && !schedule_->even() && course_.redraws < MOST_REDRAWS && affordable(sets * one_set)) {
        redraw(control);
        course_.on_extras += sets * one_set;
    } else if (course_.log_missed > SURE_ENOUGH && has_time_for_random && affordable(2 * next_random)) {
        random_information_set(control, stop, next_random);
    } else {
        return false;
    }
    raise_lower();
    return true;
}

// Speed only: greedy sets can overlap where others would not. Tries new sets, at level 0, in place of all the old.
void BrouwerZimmermann::redraw(Control& control) {
    Random random(course_.random);
    auto other = random_schedule(random, control);
    course_.random = random();
    ++course_.redraws;
    Schedule::Goal goal = other->goal(course_.goal_target, schedule_->entries[0]->planner, course_.goal_rough);
    if (goal.nanoseconds >= course_.goal_nanoseconds) return;
    schedule_ = std::move(other);
    head_for(std::move(goal));
}

std::unique_ptr<Schedule> BrouwerZimmermann::random_schedule(Random& random, Control& control) const {
    auto schedule = std::make_unique<Schedule>(code, symmetry_);
    do schedule->add(control, &random);
    while (schedule->has_room());
    return schedule;
}

// Speed only: runs the first levels of a random information set, for about this long, to find a light word early. The
// set is then forgotten, and adds nothing to `lower`. It is done whole or not at all, so that a cut changes no course.
void BrouwerZimmermann::random_information_set(Control& control, StopCondition stop, double nanoseconds) {
    Random random(course_.random);
    Columns order = code.support;
    shuffle(order, random);
    Schedule::Entry entry(code, order, control);
    double used = elimination_nanoseconds(code);
    const auto before = std::make_pair(upper, witness);
    try {
        while (entry.level < entry.set.heaviest && !reached(stop)) {
            Level level(entry.planner, entry.planner.plan(entry.level + 1, target(stop)));
            if (entry.level >= code.alphabet.lightest && used + level.plan.nanoseconds > nanoseconds) break;
            used += level.plan.nanoseconds + 100;
            Lightest sink(*this, stop);
            bool complete;
            do complete = level.run(control, sink);
            while (!complete && !sink.satisfied() && !control.halted());
            if (!complete && control.halted()) throw Stopped();
            if (!complete) break;
            ++entry.level;
        }
    } catch (const Stopped&) {
        std::tie(upper, witness) = before;
        throw;
    }
    course_.random = random();
    course_.on_extras += used;
    const double typical = std::max<double>(code.alphabet.lightest, code.alphabet.random_column.mean), length = order.size();
    const double marked = std::min(std::ceil(target(stop) / typical), length);
    const double chance = chance_of_few(length, entry.set.positions.size(), marked, entry.level / typical);
    course_.log_missed += std::log1p(-chance);
}

// Proof: `lower` becomes T + divisor only if `excludes(T)`, for a T of the class of the weights that is below `upper`
// and at most `valid_up_to_weight_` (algorithms/distance.md#keeping-the-invariant).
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
    return course_.on_levels + course_.on_extras + (running_ ? level_nanoseconds() * running_->fraction_done() : 0);
}

double BrouwerZimmermann::left() const {
    if (lower == upper) return 0;
    const double all = estimate_target_ < 0 ? course_.goal_nanoseconds : estimate_;
    if (!running_) return all;
    const double level = running_->plan.nanoseconds;
    return std::max(all, level) - level * running_->fraction_done();
}

void BrouwerZimmermann::aim(StopCondition stop) {
    if (reached(stop) || target(stop) == estimate_target_) return;
    estimate_target_ = target(stop) == course_.goal_target ? -1 : target(stop);
    if (estimate_target_ < 0) return;
    const bool rough = course_.on_levels + course_.on_extras < WORTH_PLANNING;
    estimate_ = std::min(schedule_->goal(estimate_target_, schedule_->entries[0]->planner, rough).nanoseconds, 1e300);
}

Share BrouwerZimmermann::share_after(Place place, double nanoseconds, Control& control) {
    if (!running_) throw std::invalid_argument("no level is in progress");
    return running_->share_after(place, nanoseconds, control);
}

uint64_t BrouwerZimmermann::run_share(const Share& share, Weight bound, StopCondition stop, Control& control) {
    if (!running_) throw std::invalid_argument("no level is in progress");
    upper = bound;
    witness.clear();
    Lightest sink(*this, stop);
    return running_->run(control, sink, share);
}

// Proof: the share had a bound of at least `upper`, and its find is taken up with it
// (algorithms/distance.md#stopping-and-sharing).
bool BrouwerZimmermann::take_share(const Share& share, uint64_t reached, const Word& found, Control& control) {
    if (!running_) return false;
    const Weight weight = found.empty() ? NO_WEIGHT : weight_of(found, *schedule_);
    if (!running_->take(share, reached, control)) return false;
    if (weight < upper) upper = weight, witness = found;
    return true;
}

std::vector<SetState> BrouwerZimmermann::argument(Weight bound, Control& control) const {
    const Weight wanted = greatest_below(bound);
    if (upper == NO_WEIGHT || wanted < code.alphabet.lightest) return {};
    auto best = std::make_unique<Schedule>(code, symmetry_);
    do best->add(control);
    while (best->has_room());
    Schedule::Goal goal = best->goal(wanted, best->entries[0]->planner, true);
    Random random;
    for (unsigned i = 0; i < MOST_REDRAWS && !best->even(); ++i) {
        auto other = random_schedule(random, control);
        Schedule::Goal other_goal = other->goal(wanted, other->entries[0]->planner, true);
        if (other_goal.nanoseconds < goal.nanoseconds) best = std::move(other), goal = std::move(other_goal);
    }
    std::vector<SetState> sets;
    for (size_t i = 0; i < goal.levels.size(); ++i) sets.push_back({best->entries[i]->set.columns(), goal.levels[i]});
    return sets;
}

}  // namespace skewcodes
