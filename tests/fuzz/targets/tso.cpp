// Lines for a TSO session: commands, subcommands, and the procedures that EDIT and EXEC make of them.

#include "engine/core/text.hpp"
#include "tests/fuzz/fresh_room.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

void tso(std::string_view input) {
    static const test::RunningSite made(
        {.users = {"ANN/APPLE", "BOB/BANANA"}, .settings = {"central.dial_lines=0", "crje.active_tracks=40"}});
    FreshRoom fresh(made.folder(), site::first_tso_line);
    for (const std::string_view line : split(input, '\n')) {
        fresh.type(std::string(line) + '\n');
    }
}

} // namespace glasshouse::fuzz
