#include "control.hpp"

#include <signal.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <vector>

namespace skewcodes {

namespace {

// Speed only: how soon the work stops.
constexpr double POLL_SECONDS = 0.02, GRACE_SECONDS = 0.1;

double after(double seconds) { return seconds == NEVER ? NEVER : now() + seconds; }

// Threads inherit the signal mask, and signals must reach the thread that Python runs on.
class SignalsBlocked {
  public:
    SignalsBlocked() {
        sigset_t blocked;
        sigfillset(&blocked);
        for (int fault : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}) sigdelset(&blocked, fault);
        pthread_sigmask(SIG_BLOCK, &blocked, &before_);
    }
    ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

  private:
    sigset_t before_;
};

uint64_t run_here(Control& control, uint64_t first, uint64_t end, const Task& task) {
    uint64_t next = first;
    try {
        while (next < end) {
            const bool more = task(0, next);
            ++next;
            if (!more || control.expired()) break;
        }
    } catch (const Stopped&) {
    }
    return next;
}

}  // namespace

double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

Control::Control(Poll poll, void* context, double seconds, unsigned threads)
    : poll_(poll), context_(context), deadline_(after(seconds)), next_poll_(now() + POLL_SECONDS),
      threads_(std::max(threads, 1u)), owner_(std::this_thread::get_id()) {}

Control::Control(Control& parent, double seconds) : parent_(&parent), deadline_(after(seconds)) {}

void Control::check() {
    if (parent_) {
        try {
            parent_->check();
        } catch (const Stopped&) {
            halt();
        }
    }
    const double time = now();
    if (time >= deadline_ + GRACE_SECONDS) halt();
    if (poll_ && std::this_thread::get_id() == owner_ && time >= next_poll_ && !halted()) {
        const int answer = poll_(context_);
        if (answer == HALT) halt();
        if (answer == PAUSE) paused_.store(true, std::memory_order_relaxed);
        next_poll_ = now() + POLL_SECONDS;
    }
    if (halted()) throw Stopped();
}

uint64_t run_tasks(Control& control, unsigned workers, uint64_t first, uint64_t end, const Task& task) {
    workers = unsigned(std::min<uint64_t>(workers, end - first));
    if (workers <= 1) return run_here(control, first, end, task);

    std::mutex mutex;
    std::condition_variable finished;
    uint64_t next = first, unfinished = end;
    size_t exited = 0;
    bool closed = false;
    std::exception_ptr failure;
    auto work = [&](unsigned worker) {
        std::unique_lock<std::mutex> lock(mutex);
        while (!closed && next < end && !control.halted()) {
            const uint64_t index = next++;
            lock.unlock();
            bool more = false, done = false;
            std::exception_ptr error;
            try {
                more = task(worker, index) && !control.expired();
                done = true;
            } catch (const Stopped&) {
            } catch (...) {
                error = std::current_exception();
                control.halt();
            }
            lock.lock();
            if (error) failure = error;
            if (!done) unfinished = std::min(unfinished, index);
            closed |= !more;
        }
        ++exited;
        finished.notify_one();
    };

    std::vector<std::thread> pool;
    pool.reserve(workers);
    try {
        const SignalsBlocked blocked;
        for (unsigned worker = 0; worker < workers; ++worker) pool.emplace_back(work, worker);
    } catch (const std::system_error&) {
        if (pool.empty()) return run_here(control, first, end, task);  // the system allows no more threads
    }
    for (;;) {
        {
            std::unique_lock<std::mutex> lock(mutex);
            const auto pause = std::chrono::milliseconds(10);
            if (finished.wait_for(lock, pause, [&] { return exited == pool.size(); })) break;
        }
        try {
            control.check();
        } catch (const Stopped&) {
        }
    }
    for (auto& thread : pool) thread.join();
    if (failure) std::rethrow_exception(failure);
    return std::min(next, unfinished);
}

void run_pieces(Control& control, unsigned pieces, const std::function<void(size_t piece)>& work) {
    if (pieces == 1) return work(0);
    for (uint64_t next = 0; next < pieces;) {
        next = run_tasks(control, pieces, next, pieces, [&](unsigned, uint64_t piece) { return work(piece), true; });
        if (control.halted()) throw Stopped();
    }
}

}  // namespace skewcodes
