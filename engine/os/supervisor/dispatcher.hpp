#pragma once

#include "engine/core/clock.hpp"
#include "engine/media/pack_store.hpp"

#include <deque>
#include <vector>

namespace glasshouse::os {

class Dispatcher;

/// A piece of the system that does bounded work each time it is dispatched. Whatever one step writes on the
/// packs is one unit of the journal. A step must not destroy its own task.
class Task {
public:
    Task(Dispatcher& dispatcher, std::function<void()> step);
    ~Task();
    Task(const Task&) = delete;
    Task& operator=(const Task&) = delete;

    /// Asks for one more step.
    void post();
    void post_after(Duration delay) { alarm_.start(delay); }
    bool alarm_pending() const { return alarm_.pending(); }

    // For use within a step, at a point where the packs are consistent. If the answer is no, the task is posted
    // when it has become yes.

    /// Whether the drives have made every access that this task has booked.
    bool caught_up();
    /// Whether, besides, all that it has written would survive a power cut. A reply must wait for this.
    bool settled();

private:
    friend class Dispatcher;

    Dispatcher& dispatcher_;
    std::function<void()> step_;
    Timer alarm_;
    bool posted_ = false;
    Time booked_until_;
    media::CommitNumber written_{};
};

class Dispatcher {
public:
    /// `signal` interrupts the processor, so that the stub comes to ask for work.
    Dispatcher(Clock& clock, media::PackStore& store, std::function<void()> signal);

    /// Runs one step of the first task that is ready. False if there is none.
    bool run_one();
    /// After a signal: posts the tasks whose bookings or flushes are done.
    void look_again();
    /// Charges a disk access that ends at `end`, on the device timeline, to the running task.
    void book(Time end) { booked_until_ = std::max(booked_until_, end); }
    /// Whether a disk has been used since a task was last charged.
    bool has_booking() const { return booked_until_ != Time{}; }
    void signal() const { signal_(); }
    bool idle() const { return ready_.empty() && waiting_.empty(); }

private:
    friend class Task;

    struct Waiter {
        Task* task;
        media::CommitNumber needs;
    };

    void charge(Task& task);
    bool reached(Task& task, bool durably);

    Clock& clock_;
    media::PackStore& store_;
    std::function<void()> signal_;
    Timer booking_ends_;
    std::deque<Task*> ready_;
    std::vector<Waiter> waiting_;
    Time booked_until_;
    media::CommitNumber last_commit_{};
};

} // namespace glasshouse::os
