#pragma once

#include "engine/line/stream_terminal.hpp"
#include "engine/site/generation/new_site.hpp"
#include "engine/site/room.hpp"
#include "tests/support/scratch_folder.hpp"

namespace glasshouse::test {

/// Nine in the morning on day 166 of 1970.
DateTime test_morning();

/// A new site with its room running free of the wall clock, and terminals that call it.
class RunningSite {
public:
    static inline const site::NewSite two_users{.users = {"ANN/APPLE", "BOB/BANANA"}};

    explicit RunningSite(const site::NewSite& wanted = two_users);

    const std::filesystem::path& folder() const { return folder_; }
    site::Room& room() { return *room_; }

    /// Opens the site, powers on and loads; CRJE starts unless `options` says otherwise.
    void start(site::RoomOptions options = {.start_subsystems = true});
    void stop();
    /// As a kill would: whatever is not flushed is lost.
    void crash();
    /// Runs until nothing more happens by itself.
    void settle();
    void press(view::Model50Button button);

    /// Types a line on the console, and returns what the system typed back.
    std::string command(const std::string& line);
    /// What the system has typed on the console since the last call.
    std::string take_console();

    /// Plugs a terminal into a line, or the first free dial line.
    void call(const std::string& who, std::optional<UnitAddress> line = std::nullopt);
    void hang_up(const std::string& who);
    bool has_called(const std::string& who) const { return callers_.contains(who); }
    line::StreamTerminal& terminal(const std::string& who) { return *callers_.at(who).terminal; }
    /// What the terminal has printed since the last call, with '\n' for a line end.
    std::string take_output(const std::string& who);
    /// Types lines, and returns all that comes back.
    std::string enter(const std::string& who, const std::string& lines);
    void log_on(const std::string& who, const std::string& operands, std::optional<UnitAddress> line = std::nullopt);

    /// The faults of all the packs. The site must be stopped.
    std::vector<std::string> pack_faults() const;

private:
    struct Caller {
        std::unique_ptr<line::StreamTerminal> terminal;
        std::string printed{};
    };

    ScratchFolder scratch_;
    std::filesystem::path folder_ = scratch_ / "site";
    std::optional<site::Room> room_;
    std::map<std::string, Caller> callers_;
};

} // namespace glasshouse::test
