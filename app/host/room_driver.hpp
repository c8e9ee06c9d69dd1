#pragma once

#include "app/host/plugs/switchboard.hpp"
#include "engine/site/room.hpp"

#include <QElapsedTimer>
#include <QThreadPool>
#include <QTimer>

namespace glasshouse::app {

/// Runs a room by the wall clock, on the event loop of the thread that this object lives on. It flushes the journal
/// on another thread, and bridges lines to ports and the network.
class RoomDriver : public QObject {
public:
    /// All are called on the driver's thread, and any may be left empty.
    struct Observer {
        std::function<void(std::vector<view::Event>)> events{};
        /// Up to 60 times a second, when something has changed. Lamps are not sampled without it.
        std::function<void(const view::Snapshot&)> snapshot{};
        /// A load has failed, or our system has stopped in a disabled wait.
        std::function<void(const std::string&)> failed{};
        /// The room has run for a while.
        std::function<void()> ran{};
        /// The room has stopped for good, with the cause if that was not in order.
        std::function<void(const std::optional<std::string>& error)> finished{};
    };

    /// Throws InputError, having changed nothing, if the site or an attachment cannot be used.
    RoomDriver(const std::filesystem::path& site, const site::RoomOptions& options, Observer observer,
               SerialPorts& serial_ports = SerialPorts::of_this_computer());
    ~RoomDriver() override;

    site::Room& room() { return room_; }
    void start();
    void apply(const view::Command& command);
    /// Does `work` at the present moment. Throws what it throws, or Error if the room has stopped.
    void work_on_room(const std::function<void(site::Room&)>& work);
    /// Stops the subsystems and closes the packs; `finished` follows, and then `closed`.
    void close_down(std::function<void()> closed = {});

private:
    /// Catches up with the wall clock, does `action`, and lets the room run.
    void pump(const std::function<void()>& action = {});
    void run_slice();
    void report();
    void schedule(bool bridges_worked);
    void start_flush();
    void flush_ended();
    void show_frame();
    void finish(std::optional<std::string> error);
    void wake();
    Time wall() const { return Time(Duration(wall_.nsecsElapsed())); }

    site::Room room_;
    Observer observer_;
    QElapsedTimer wall_;
    QTimer pump_timer_{this};
    QTimer frame_timer_{this};
    QTimer flush_retry_{this};
    QTimer close_down_limit_{this};
    QThreadPool flusher_{this};
    std::optional<view::Snapshot> shown_;
    std::function<void()> closed_;
    bool flush_failing_ = false;
    bool closing_ = false;
    bool finished_ = false;
    std::optional<Switchboard> switchboard_;
};

} // namespace glasshouse::app
