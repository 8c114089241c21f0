#include "census.hpp"

#include <algorithm>
#include <mutex>

namespace skewcodes {

// A word belongs to the first set on which it is within the goal.
class Census::Counter : public Sink {
  public:
    Counter(Census& census, size_t entry, size_t most_listed)
        : census_(census), code_(census.code_), entry_(entry), most_listed_(most_listed) {}

    Weight limit(uint64_t) override { return census_.max_weight_; }
    bool satisfied() const override { return full_; }

    Weight accept(uint64_t, const Hit& hit) override {
        for (size_t i = 0; i <= entry_; ++i)
            if (within_goal(i, hit.word) != (i == entry_)) return census_.max_weight_;
        const std::lock_guard<std::mutex> lock(mutex_);
        census_.counts[hit.weight] += hit.orbit;
        if (!most_listed_) return census_.max_weight_;
        if (census_.words.size() >= most_listed_ * code_.length) {
            full_ = true;
            return -1;
        }
        const Word word = code_.unpack(hit.word);
        census_.words.insert(census_.words.end(), word.begin(), word.end());
        return census_.max_weight_;
    }

  private:
    bool within_goal(size_t entry, const Lane* word) const {
        const InformationSet& set = census_.schedule_.entries[entry]->set;
        if (census_.goal_.levels[entry] >= set.heaviest) return true;
        Weight weight = 0;
        for (const auto& position : set.positions)
            weight += code_.alphabet.weights[code_.alphabet.symbol(word, position.column)];
        return weight <= census_.goal_.levels[entry];
    }

    Census& census_;
    const Code& code_;
    const size_t entry_, most_listed_;
    std::mutex mutex_;
    std::atomic<bool> full_{false};
};

Census::Census(const Alphabet& alphabet, const Symbol* generators, size_t count, size_t length, Weight max_weight,
               Control& control)
    : counts(max_weight + 1), code_(alphabet, generators, count, length, control), max_weight_(max_weight),
      schedule_(code_, {}) {
    goal_.nanoseconds = 0;
    if (!code_.rank) return;
    const Weight divisor = code_.divisor(control), target = max_weight / divisor * divisor;
    do {
        schedule_.add(control);
        goal_ = schedule_.goal(target, schedule_.entries[0]->planner);
    } while (schedule_.has_room() && goal_.nanoseconds > 4 * schedule_.entries.size() * elimination_nanoseconds(code_));
}

void Census::run(Control& control, size_t most_listed) {
    for (size_t i = 0; i < goal_.levels.size(); ++i) {
        Schedule::Entry& entry = *schedule_.entries[i];
        Counter counter(*this, i, most_listed);
        for (Weight cost = 1; cost <= std::min(goal_.levels[i], entry.set.heaviest); ++cost) {
            running_ = nullptr;
            control.check();
            Level level(entry.planner, entry.planner.plan(cost, max_weight_));
            running_ = &level;
            level.run(control, counter);
            running_ = nullptr;
            spent_ += level.plan.nanoseconds;
            if ((overflowed = counter.satisfied()) || control.halted()) return;
        }
    }
}

double Census::fraction_done() const {
    const double done = spent_ + (running_ ? running_->plan.nanoseconds * running_->fraction_done() : 0);
    return std::min(done / (goal_.nanoseconds + 1), 1.0);
}

}  // namespace skewcodes
