// Commands for a running site: a line that starts with ! is typed on the console, one that starts with ~ is a card from
// an RJE work station, and any other is typed at a terminal where a user has logged on.

#include "engine/core/text.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/site/rje/bsc_station.hpp"

namespace glasshouse::fuzz {

namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// A room that changes only its journal, so that removing this makes the site new again.
class FreshRoom {
public:
    explicit FreshRoom(const fs::path& folder) : room(without_journal(folder), {.start_subsystems = true}) {
        room.store().set_checkpoint_size(SIZE_MAX);
        room.power_on_and_load(site::system_drive);
        require(room.run_until([this] { return room.clock().idle_for() != Duration::zero(); }, 1s), "the room starts");
    }

    void type(const std::string& keys) {
        if (!terminal_) {
            const site::LineSocket socket = room.socket(site::first_dial_line);
            terminal_.emplace(socket.kind, *socket.end, [] {});
            settle();
            terminal_->feed("\nLOGON ANN/APPLE\n");
            settle();
        }
        terminal_->feed(keys);
        settle();
    }

    void settle() {
        const auto at_rest = [this] {
            if (terminal_) {
                terminal_->take_output();
            }
            return room.clock().idle_for() != Duration::zero();
        };
        room.run_until(at_rest, 5ms); // a user's program may loop
        room.take_events();
        const auto failure = room.take_failure();
        require(!failure, "no command stops the system, but " + failure.value_or(""));
    }

    site::Room room;

private:
    static const fs::path& without_journal(const fs::path& folder) {
        fs::remove(folder / "journal");
        return folder;
    }

    std::optional<line::StreamTerminal> terminal_;
};

} // namespace

void commands(std::string_view input) {
    static const test::RunningSite made(
        {.users = {"ANN/APPLE", "BOB/BANANA"}, .settings = {"central.dial_lines=1", "crje.active_tracks=40"}});
    FreshRoom fresh(made.folder());
    std::string cards;
    for (const std::string_view line : split(input, '\n')) {
        if (line.starts_with('!')) {
            fresh.room.apply(view::TypeText{view::TypewriterModel::console, to_utf8(line.substr(1)) + '\n'});
            fresh.settle();
        } else if (line.starts_with('~')) {
            cards += '\n' + std::string(line.substr(1));
        } else if (!line.empty() || !input.starts_with('!')) {
            fresh.type(std::string(line) + '\n');
        }
    }
    if (!cards.empty()) {
        test::BscStation(fresh.room, UnitAddress(0x030)).send(".. RJSTART TERM1\n.. LOGON GST,GST" + cards);
        fresh.settle();
    }
}

} // namespace glasshouse::fuzz
