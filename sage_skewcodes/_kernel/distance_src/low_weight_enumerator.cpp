#include "low_weight_enumerator.hpp"

#include <algorithm>
#include <mutex>

namespace skewcodes {

// Proof: a word is counted on the first set on which its weight is within the goal. The test is by weight, which the
// scalars preserve, and not by cost (algorithms/distance.md#counting-light-words).
class LowWeightEnumerator::Counter : public Sink {
  public:
    Counter(LowWeightEnumerator& owner, size_t entry, size_t most_listed)
        : owner_(owner), code_(owner.code_), entry_(entry), most_listed_(most_listed) {}

    Weight limit(uint64_t) override { return owner_.max_weight_; }
    bool satisfied() const override { return full_; }

    Weight accept(uint64_t, const Hit& hit) override {
        for (size_t i = 0; i <= entry_; ++i)
            if (within_goal(i, hit.word) != (i == entry_)) return owner_.max_weight_;
        const std::lock_guard<std::mutex> lock(mutex_);
        owner_.counts[hit.weight] += hit.orbit;
        if (!most_listed_) return owner_.max_weight_;
        if (owner_.words.size() >= most_listed_ * code_.length) {
            full_ = true;
            return -1;
        }
        const Word word = code_.unpack(hit.word);
        owner_.words.insert(owner_.words.end(), word.begin(), word.end());
        return owner_.max_weight_;
    }

  private:
    bool within_goal(size_t entry, const Lane* word) const {
        const InformationSet& set = owner_.schedule_.entries[entry]->set;
        if (owner_.goal_.levels[entry] >= set.heaviest) return true;
        Weight weight = 0;
        for (const auto& position : set.positions)
            weight += code_.alphabet.weights[code_.alphabet.symbol(word, position.column)];
        return weight <= owner_.goal_.levels[entry];
    }

    LowWeightEnumerator& owner_;
    const Code& code_;
    const size_t entry_, most_listed_;
    std::mutex mutex_;
    std::atomic<bool> full_{false};
};

LowWeightEnumerator::LowWeightEnumerator(const Alphabet& alphabet, const Symbol* generators, size_t count,
                                         size_t length, Weight max_weight, Control& control)
    : counts(max_weight + 1), code_(alphabet, {generators, count}, length, control), max_weight_(max_weight),
      schedule_(code_, {}) {
    goal_.nanoseconds = 0;
    if (!code_.rank) return;
    const Weight divisor = code_.divisor(control), target = max_weight / divisor * divisor;
    // Speed only: the number of sets.
    do {
        schedule_.add(control);
        goal_ = schedule_.goal(target, schedule_.entries[0]->planner);
    } while (schedule_.has_room() && goal_.nanoseconds > 4 * schedule_.entries.size() * elimination_nanoseconds(code_));
}

void LowWeightEnumerator::run(Control& control, size_t most_listed) {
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

double LowWeightEnumerator::fraction_done() const {
    const double done = spent_ + (running_ ? running_->plan.nanoseconds * running_->fraction_done() : 0);
    return std::min(done / (goal_.nanoseconds + 1), 1.0);
}

}  // namespace skewcodes
