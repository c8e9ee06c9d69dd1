#pragma once

#include "engine/core/text.hpp"
#include "engine/site/system34/system34.hpp"
#include "tests/site/running_site.hpp"

#include <fmt/core.h>

namespace glasshouse::test {

/// A site with RJE started, and its System/34 switched on.
class System34Room {
public:
    explicit System34Room(const site::NewSite& wanted = {}, Speed speed = Speed::max) : site(wanted) {
        site.start(
            {.machines = site::Machines::all, .station_printer = [this](std::string_view text) { printed += text; }});
        site.command("S RJE");
        site.room().clock().set_speed(speed);
        system().set_power(true);
    }

    site::System34& station() { return *site.room().system34(); }
    station::system34::System& system() { return station().system(); }

    /// Returns what the System/34 has shown meanwhile.
    std::string wait(Duration span = std::chrono::seconds(15)) {
        site.room().run_until([] { return false; }, span);
        std::string shown;
        for (const view::Event& event : site.room().take_events()) {
            if (const auto* own = std::get_if<view::System34Event>(&event)) {
                const auto* line = std::get_if<view::System34Shown>(&own->news);
                shown += line == nullptr ? "" : line->text + '\n';
            }
        }
        return shown;
    }

    std::string enter(std::string_view lines) {
        for (const std::string_view line : split(lines, '\n')) {
            system().enter(std::string(line));
        }
        return wait();
    }

    void put_file(const std::string& label, std::string_view lines, bool member = false) {
        const std::vector<std::string_view> all = split(lines, '\n');
        station().disk().write({label, member}, std::vector<std::string>(all.begin(), all.end()));
    }

    std::string file(const std::string& label) {
        std::string text;
        for (const std::string& record : station().disk().read({label}).value_or(std::vector<std::string>())) {
            text += std::string(trim_right(record)) + '\n';
        }
        return text;
    }

    std::string printed;
    RunningSite site;
};

inline std::string numbered_cards(std::string_view word, int count) {
    std::string cards;
    for (int number = 1; number <= count; ++number) {
        cards += fmt::format("{} {:04} THE QUICK BROWN FOX JUMPS OVER A LAZY DOG\n", word, number);
    }
    return cards;
}

/// With no line end after its null statement.
inline std::string copying_deck(std::string_view name, std::string_view sysout, std::string_view cards) {
    return fmt::format("//{} JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD SYSOUT={}\n"
                       "//SYSUT1 DD *\n{}//",
                       name, sysout, cards);
}

} // namespace glasshouse::test
