#pragma once

#include "engine/site/settings/settings.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/site/running_site.hpp"

namespace glasshouse::fuzz {

/// A room that changes only its journal, so that removing this makes the site new again.
class FreshRoom {
public:
    /// `type` logs on at `line`.
    FreshRoom(const std::filesystem::path& folder, UnitAddress line, std::function<void(os::Installation&)> adjust = {})
        : room(without_journal(folder),
               {.start_subsystems = true, .printer = [](std::string_view /*text*/) {}, .adjust = std::move(adjust)}),
          line_(line) {
        room.store().set_checkpoint_size(SIZE_MAX);
        room.power_on_and_load(site::system_drive);
        require(room.run_until([this] { return room.clock().idle_for() != Duration::zero(); }, std::chrono::seconds(1)),
                "the room starts");
    }

    void type(const std::string& keys) {
        if (!terminal_) {
            const site::LineSocket socket = room.socket(line_);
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
        room.run_until(at_rest, std::chrono::milliseconds(5)); // a user's program may loop
        room.take_events();
        const auto failure = room.take_failure();
        require(!failure, "no command stops the system, but " + failure.value_or(""));
    }

    site::Room room;

private:
    static const std::filesystem::path& without_journal(const std::filesystem::path& folder) {
        std::filesystem::remove(folder / "journal");
        return folder;
    }

    UnitAddress line_;
    std::optional<line::StreamTerminal> terminal_;
};

} // namespace glasshouse::fuzz
