#pragma once

#include "app/host/room_driver.hpp"

#include <QThread>

namespace glasshouse::app {

/// A room on a thread of its own, as the window's thread sees it.
class RoomThread {
public:
    /// All are called on the thread that made this object, and never after this object has gone.
    struct Observer {
        std::function<void(const view::Event&)> event;
        std::function<void(const view::Snapshot&)> snapshot;
        /// The room has stopped, though nobody asked it to.
        std::function<void()> stopped;
    };

    /// Throws InputError, having changed nothing, if the site or an attachment cannot be used.
    RoomThread(const std::filesystem::path& site, const site::RoomOptions& options, Observer observer);
    ~RoomThread();
    RoomThread(const RoomThread&) = delete;
    RoomThread& operator=(const RoomThread&) = delete;

    void apply(const view::Command& command);
    /// Does `work` on the engine's thread, between two units of the journal, and waits. What it throws is thrown here.
    void with_room(const std::function<void(site::Room&)>& work);
    /// Closes down in order, and waits. Returns the cause if the room has ended otherwise.
    std::optional<std::string> close();

private:
    void to_window(std::function<void()> call);

    Observer observer_;
    QObject receiver_;
    QThread thread_;
    std::unique_ptr<RoomDriver> driver_;
    std::optional<std::string> error_; ///< belongs to the engine's thread until that has ended
    bool closed_ = false;
};

} // namespace glasshouse::app
