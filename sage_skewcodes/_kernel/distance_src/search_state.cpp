// A search as plain data, and back. See algorithms/distance.md#stopping-and-sharing.
#include <algorithm>
#include <stdexcept>

#include "brouwer_zimmermann.hpp"

namespace skewcodes {

namespace {

void require(bool holds) {
    if (!holds) throw std::invalid_argument("the saved search does not fit this code");
}

// The support, with these of its columns first.
Columns order_from(const Columns& first, const Code& code) {
    std::vector<bool> is_left(code.length);
    for (uint32_t column : code.support) is_left[column] = true;
    for (uint32_t column : first) {
        require(column < code.length && is_left[column]);
        is_left[column] = false;
    }
    Columns order = first;
    for (uint32_t column : code.support)
        if (is_left[column]) order.push_back(column);
    return order;
}

// The tables of such a plan stay within their memory. It also makes the counts that the plan needs.
void require_runnable(const Plan& plan, Schedule::Entry& entry) {
    const Code& code = entry.set.code;
    require(plan.level == entry.level + 1 && 0 <= plan.split && plan.split < plan.level && plan.target < NO_WEIGHT);
    require(!plan.words || plan.level <= std::min(entry.set.heaviest, plan.target));
    const size_t columns = plan.by_checks ? code.checks : entry.set.redundancy.size();
    const size_t planes = plan.by_checks ? __builtin_popcount(code.check_planes) : code.alphabet.planes;
    for (const KeyWindow& window : plan.windows) {
        require(window.length && window.length <= KEY_BITS && plan.spare <= window.begin);
        require(window.begin < columns && (window.length + plan.spare) * planes <= KEY_BITS);
        require(window.length <= columns - window.begin && window.errors < window.length);
        require(!plan.by_checks || (plan.windows.size() == 1 && !window.errors && !plan.spare));
    }
    if (!plan.words) return;
    entry.planner.prefixes.extend(plan.level);
    entry.planner.suffixes.extend(plan.split);
    require(entry.planner.suffixes.within(plan.split, entry.set.positions.size()) < 0x1p32);
}

}  // namespace

SearchState BrouwerZimmermann::state() const {
    SearchState state{lower, valid_up_to_weight_, witness, {}, {}, course_};
    if (!schedule_) return state;
    for (const auto& entry : schedule_->entries) state.sets.push_back({entry->set.columns(), entry->level});
    if (running_) state.running = {{running_entry_, running_->plan, running_->place(), running_->pairs_done()}};
    return state;
}

void BrouwerZimmermann::restore(const SearchState& state, Control& control) {
    require(schedule_ && state.running.size() <= 1);
    const Weight weight = weight_of(state.witness, *schedule_);
    require(0 < state.lower && state.lower <= weight && (weight - state.lower) % divisor == 0);
    require(state.sets.empty() ? state.lower == weight : state.course.goal_levels.size() <= state.sets.size());
    require(0 <= state.valid_up_to_weight && state.valid_up_to_weight <= NO_WEIGHT);

    auto schedule = std::make_unique<Schedule>(code, symmetry_);
    for (const SetState& set : state.sets) {
        schedule->add(order_from(set.columns, code), control);
        require(schedule->entries.back()->set.columns() == set.columns && 0 <= set.level && set.level <= INT32_MAX);
        schedule->entries.back()->level = set.level;
    }
    std::unique_ptr<Level> running;
    for (const LevelState& level : state.running) {
        require(level.set < state.sets.size() && 0 <= level.pairs_done && level.pairs_done < 1e22);
        require_runnable(level.plan, *schedule->entries[level.set]);
        running = std::make_unique<Level>(schedule->entries[level.set]->planner, level.plan, level.place,
                                          level.pairs_done);
    }

    running_ = std::move(running);
    running_entry_ = running_ ? state.running[0].set : 0;
    schedule_ = state.sets.empty() ? nullptr : std::move(schedule);
    lower = state.lower;
    upper = weight;
    witness = state.witness;
    valid_up_to_weight_ = state.valid_up_to_weight;
    course_ = state.course;
    estimate_target_ = -1;
}

}  // namespace skewcodes
