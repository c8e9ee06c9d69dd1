#include "app/host/room_driver.hpp"

#include "engine/core/error.hpp"

namespace glasshouse::app {

namespace {

using namespace std::chrono_literals;

/// Sockets and commands wait no longer than this while the processor runs flat out.
constexpr Duration longest_slice = 1ms;
constexpr auto real_speed_tick = 2ms;
constexpr auto frame_time = 16ms;
constexpr auto longest_sleep = 1h;
/// Users' work is put away in the first moments; the rest of the time is for slow terminals and a running job.
constexpr auto close_down_patience = 5s;

} // namespace

RoomDriver::RoomDriver(const std::filesystem::path& site, const site::RoomOptions& options, Observer observer,
                       SerialPorts& serial_ports)
    : room_(site, options), observer_(std::move(observer)) {
    switchboard_.emplace(
        room_, serial_ports, [this] { wake(); }, this);
    room_.create_output_files();

    flusher_.setMaxThreadCount(1);
    pump_timer_.setTimerType(Qt::PreciseTimer);
    frame_timer_.setTimerType(Qt::PreciseTimer);
    for (QTimer* timer : {&pump_timer_, &flush_retry_, &close_down_limit_}) {
        timer->setSingleShot(true);
    }
    connect(&pump_timer_, &QTimer::timeout, this, [this] { pump(); });
    connect(&flush_retry_, &QTimer::timeout, this, [this] { pump(); });
    connect(&frame_timer_, &QTimer::timeout, this, [this] { show_frame(); });
    connect(&close_down_limit_, &QTimer::timeout, this, [this] { finish(std::nullopt); });
    wall_.start();
}

RoomDriver::~RoomDriver() {
    flusher_.waitForDone();
}

void RoomDriver::start() {
    if (observer_.snapshot) {
        frame_timer_.start(frame_time);
    }
    wake();
}

void RoomDriver::apply(const view::Command& command) {
    if (!closing_) {
        const auto* patch = std::get_if<view::PatchCommand>(&command);
        pump([&] { patch != nullptr ? switchboard_->apply(*patch) : room_.apply(command); });
    }
}

void RoomDriver::work_on_room(const std::function<void(site::Room&)>& work) {
    pump();
    if (finished_) {
        throw Error("The room has stopped.");
    }
    wake();
    work(room_);
}

void RoomDriver::close_down(std::function<void()> closed) {
    closed_ = std::move(closed);
    if (finished_ && closed_) {
        closed_();
    } else if (!std::exchange(closing_, true) && !finished_) {
        room_.begin_close_down();
        close_down_limit_.start(close_down_patience);
        wake();
    }
}

void RoomDriver::wake() {
    if (!finished_ && pump_timer_.remainingTime() != 0) {
        pump_timer_.start(0);
    }
}

void RoomDriver::pump(const std::function<void()>& action) {
    if (finished_) {
        return;
    }
    try {
        room_.clock().follow(wall());
        if (action) {
            action();
        }
        switchboard_->service();
        run_slice();
        schedule(switchboard_->service());
        start_flush();
        report();
    } catch (const Error& fault) {
        finish(fault.what());
    }
    if (closing_ && room_.closed_down()) {
        finish(std::nullopt);
    }
}

void RoomDriver::run_slice() {
    Clock& clock = room_.clock();
    const Time end = wall() + longest_slice;
    do {
        clock.follow(wall());
    } while (clock.speed() == Speed::max && clock.idle_for() == Duration::zero() && wall() < end);
}

void RoomDriver::schedule(bool bridges_worked) {
    const Clock& clock = room_.clock();
    const Duration idle = std::min<Duration>(clock.idle_for().value_or(longest_sleep), longest_sleep);
    auto sleep = std::chrono::ceil<std::chrono::milliseconds>(idle);
    if (clock.speed() == Speed::real) {
        sleep = std::max(sleep, real_speed_tick);
    }
    pump_timer_.start(bridges_worked ? 0ms : sleep);
}

void RoomDriver::report() {
    if (auto events = room_.take_events(); !events.empty() && observer_.events) {
        observer_.events(std::move(events));
    }
    if (const auto failure = room_.take_failure(); failure && observer_.failed) {
        observer_.failed(*failure);
    }
    if (observer_.ran) {
        observer_.ran();
    }
}

void RoomDriver::start_flush() {
    if (const auto flush = flush_retry_.isActive() ? nullptr : room_.take_flush()) {
        flusher_.start([this, flush] {
            flush->run();
            QMetaObject::invokeMethod(
                this, [this] { pump([this] { flush_ended(); }); }, Qt::QueuedConnection);
        });
    }
}

void RoomDriver::flush_ended() {
    try {
        room_.finish_flush();
        flush_failing_ = false;
        start_flush();
    } catch (const Error& fault) {
        flush_retry_.start(1s);
        if (!std::exchange(flush_failing_, true) && observer_.events) {
            observer_.events({view::Notice{std::string(fault.what()) + ". Users must wait until it can be written."}});
        }
    }
}

void RoomDriver::show_frame() {
    pump();
    if (view::Snapshot snapshot = room_.take_snapshot(); snapshot != shown_) {
        shown_ = std::move(snapshot);
        observer_.snapshot(*shown_);
    }
}

void RoomDriver::finish(std::optional<std::string> error) {
    if (std::exchange(finished_, true)) {
        return;
    }
    for (QTimer* timer : {&pump_timer_, &frame_timer_, &flush_retry_, &close_down_limit_}) {
        timer->stop();
    }
    switchboard_.reset();
    try {
        room_.close();
    } catch (const Error& fault) {
        error = error.value_or(fault.what());
    }
    if (observer_.finished) {
        observer_.finished(error);
    }
    if (closed_) {
        closed_();
    }
}

} // namespace glasshouse::app
