#include "tests/site/running_site.hpp"

#include "engine/dataset/check.hpp"
#include "engine/site/settings/settings.hpp"

#include <algorithm>
#include <stdexcept>

namespace glasshouse::test {

using namespace std::chrono_literals;

DateTime test_morning() {
    return Date(1970y / 6 / 15) + 9h;
}

RunningSite::RunningSite(const site::NewSite& wanted) {
    site::create_site(folder_, wanted, test_morning());
}

void RunningSite::start(site::RoomOptions options) {
    options.start = test_morning();
    // A test that wants RJE starts it, and then marks CRJE's commands with C. One that wants TSO starts that.
    options.adjust = [adjust = options.adjust](os::Installation& installation) {
        std::erase(installation.automatic_commands, "S RJE");
        std::erase(installation.automatic_commands, "S TSO");
        if (adjust) {
            adjust(installation);
        }
    };
    room_.emplace(folder_, std::move(options));
    room_->create_output_files();
    room_->power_on_and_load(site::system_drive);
    settle();
}

void RunningSite::stop() {
    room_->begin_close_down();
    settle();
    if (!room_->closed_down()) {
        throw std::runtime_error("the room did not close down");
    }
    callers_.clear();
    room_->close();
    room_.reset();
}

void RunningSite::crash() {
    callers_.clear();
    room_.reset();
}

void RunningSite::settle() {
    const bool settled = room_->run_until(
        [this] {
            for (auto& [who, caller] : callers_) {
                caller.printed += caller.terminal->take_output();
            }
            return room_->clock().idle_for() != Duration::zero();
        },
        1s);
    if (!settled) {
        throw std::runtime_error("the room never comes to rest");
    }
}

void RunningSite::press(view::Model50Button button) {
    room_->apply(view::PressButton{button});
    settle();
}

std::string RunningSite::command(const std::string& line) {
    take_console();
    room_->apply(view::TypeText{view::TypewriterModel::console, line + '\n'});
    settle();
    return take_console();
}

std::string RunningSite::take_console() {
    std::string text;
    for (const view::Event& event : room_->take_events()) {
        const auto* printed = std::get_if<view::Printed>(&event);
        if (printed != nullptr && printed->typewriter == view::TypewriterModel::console && !printed->keyed) {
            text += printed->text;
        }
    }
    // The return after a typed command is the typewriter's own.
    return text.substr(text.starts_with('\n') ? 1 : 0);
}

void RunningSite::call(const std::string& who, std::optional<UnitAddress> line) {
    UnitAddress unit = line.value_or(site::first_dial_line);
    while (room_->socket(unit).end->plugged()) {
        unit = UnitAddress(unit.value() + 1);
    }
    const site::LineSocket socket = room_->socket(unit);
    callers_.emplace(who, Caller{std::make_unique<line::StreamTerminal>(socket.kind, *socket.end, [] {})});
    settle();
}

void RunningSite::hang_up(const std::string& who) {
    callers_.erase(who);
    settle();
}

std::string RunningSite::take_output(const std::string& who) {
    std::string text = std::exchange(callers_.at(who).printed, {});
    std::erase(text, '\r');
    return text;
}

std::string RunningSite::enter(const std::string& who, const std::string& lines) {
    terminal(who).feed(lines + '\n');
    settle();
    // The answer to a wrong password is held back.
    if (callers_.at(who).printed.empty() && room_->clock().idle_for().value_or(Duration::max()) <= 4s) {
        room_->run_until([&] { return terminal(who).has_output(); }, 5s);
        settle();
    }
    return take_output(who);
}

void RunningSite::log_on(const std::string& who, const std::string& operands, std::optional<UnitAddress> line) {
    call(who, line);
    if (const std::string reply = enter(who, "\nLOGON " + operands); reply.find("CRJE LINE") == std::string::npos) {
        throw std::runtime_error("LOGON answered " + reply);
    }
}

std::vector<std::string> RunningSite::pack_faults() const {
    std::vector<std::string> faults;
    for (const auto& file : std::filesystem::directory_iterator(folder_ / "packs")) {
        if (file.path().extension() == ".dsk") {
            continue;
        }
        media::LonePack pack(file.path(), media::Access::read_only);
        dataset::PackTracks tracks(pack.pack());
        std::ranges::copy(dataset::check_volume(tracks), std::back_inserter(faults));
        pack.close();
    }
    return faults;
}

} // namespace glasshouse::test
