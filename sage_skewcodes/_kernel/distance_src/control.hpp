// Stopping long work from outside, and spreading it over threads.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <thread>

namespace skewcodes {

constexpr double NEVER = std::numeric_limits<double>::infinity();

// Unwinds to the entry point. Whatever it passes through stays consistent and can be resumed.
struct Stopped {};

double now();

class Control {
  public:
    // Called about every 20 ms, on the thread that made the Control only. A pause lets the running tasks end.
    using Poll = int (*)(void* context);
    enum Answer { GO_ON, HALT, PAUSE };

    Control(Poll poll, void* context, double seconds, unsigned threads);
    // One thread's share of `parent`, with a time limit of its own.
    Control(Control& parent, double seconds);

    // Within a task. The time limit gets some grace here, so that short limits still make headway.
    void check();
    // Between tasks.
    bool expired() const {
        return paused_.load(std::memory_order_relaxed) || (deadline_ != NEVER && now() >= deadline_);
    }
    bool halted() const { return halted_.load(std::memory_order_relaxed); }
    void halt() { halted_.store(true, std::memory_order_relaxed); }
    unsigned threads() const { return threads_; }

  private:
    Control* parent_ = nullptr;
    Poll poll_ = nullptr;
    void* context_ = nullptr;
    double deadline_, next_poll_ = 0;
    unsigned threads_ = 1;
    std::thread::id owner_;
    std::atomic<bool> halted_{false}, paused_{false};
};

// Calls `Control::check` once in about 0.1 ms of work, since that reads the clock.
class Pacer {
  public:
    explicit Pacer(Control& control) : control_(control) {}
    void spend(size_t nanoseconds) {
        if ((spent_ += nanoseconds) < 100000) return;
        spent_ = 0;
        control_.check();
    }

  private:
    Control& control_;
    size_t spent_ = 0;
};

// Returns false to hand out no further task.
using Task = std::function<bool(unsigned worker, uint64_t index)>;

// Runs the tasks from `first` up to `end`, claimed in ascending order, until they are done or the work is
// stopped.
// Proof: it returns the least index that was not finished, from which the caller goes on.
uint64_t run_tasks(Control& control, unsigned workers, uint64_t first, uint64_t end, const Task& task);

// Runs each of these pieces once, on a thread of its own, or throws `Stopped`.
void run_pieces(Control& control, unsigned pieces, const std::function<void(size_t piece)>& work);

}  // namespace skewcodes
