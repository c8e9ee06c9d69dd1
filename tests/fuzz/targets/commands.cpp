// Commands for a running site: a line that starts with ! is typed on the console, one that starts with ~ is a card from
// an RJE work station, and any other is typed at a terminal where a user has logged on.

#include "engine/core/text.hpp"
#include "tests/fuzz/fresh_room.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/site/rje/bsc_station.hpp"

namespace glasshouse::fuzz {

void commands(std::string_view input) {
    static const test::RunningSite made(
        {.users = {"ANN/APPLE", "BOB/BANANA"}, .settings = {"central.dial_lines=1", "crje.active_tracks=40"}});
    FreshRoom fresh(made.folder(), site::first_dial_line);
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
