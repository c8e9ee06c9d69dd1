#pragma once

#include "app/host/terminal_run.hpp"
#include "panels/room/room_window.hpp"

#include <QSettings>
#include <QTimer>

namespace glasshouse::site {
class Room;
struct Settings;
} // namespace glasshouse::site

namespace glasshouse::app {

class RoomThread;
class SiteMenu;

/// The user's own site, which is made if it is not there yet. Throws InputError if it cannot be.
std::filesystem::path default_site();

/// The window, and the room on a thread of its own.
class Desktop {
public:
    /// Takes the site, attachments and speed from `options`. Throws InputError if they cannot be used.
    explicit Desktop(RunOptions options);
    ~Desktop();
    Desktop(const Desktop&) = delete;
    Desktop& operator=(const Desktop&) = delete;

    panels::RoomWindow& window() { return window_; }
    const std::filesystem::path& site() const { return options_.site; }
    SiteMenu& site_menu() { return *site_menu_; }
    bool powered() const { return powered_; }
    /// Throws InputError if a line that the command line has attached would not be there.
    void check_attachments_allow(const site::Settings& settings) const;

    /// Does `work` on the engine's thread, between two units of the journal, and waits. What it throws is thrown here.
    void with_room(const std::function<void(site::Room&)>& work);
    /// Closes down in order, does `meanwhile` with the site let go, and opens the room again with its power off.
    /// Throws what `meanwhile` throws, once the room is open again; or why the room cannot be closed or opened.
    void reopen(const std::function<void()>& meanwhile);
    /// Closes down, and opens another site. Throws InputError if that cannot be used, once this one is open again.
    void move_to(const std::filesystem::path& folder);
    /// Closes the room down in order, and waits for it. Returns the cause if it has ended otherwise.
    std::optional<std::string> close();

private:
    void open_room();
    void keep_meter_readings();

    RunOptions options_;
    panels::RoomWindow window_;
    /// The hour meters belong to the machine and not to its packs, so they are kept with the user's settings.
    QSettings meters_;
    QSettings preferences_;
    view::MeterReadings kept_readings_;
    QTimer meter_timer_;
    std::unique_ptr<RoomThread> room_;
    std::unique_ptr<SiteMenu> site_menu_;
    bool powered_ = false;
};

} // namespace glasshouse::app
