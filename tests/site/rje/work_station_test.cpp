// The 1130's own software against the real central site.

#include "engine/site/station/station.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

TEST(WorkStationInRoom, TheSampleDeckComesBackPrinted) {
    RunningSite site(site::NewSite{});
    std::string printed;
    site.start({.machines = site::Machines::all,
                .start_subsystems = true,
                .station_printer = [&](std::string_view text) { printed += text; }});
    site.command("S RJE");
    site::Station& station = *site.room().station();
    station.power_on_and_load();
    site.room().apply(view::Ibm1130Command{view::LoadSample{"samples/1130/REMOTE.txt"}});
    site.room().apply(view::Ibm1130Command{view::Ibm1130Button::program_start});
    ASSERT_TRUE(site.room().run_until(
        [&] { return printed.find("CAME BACK") != std::string::npos && station.software_status().output_done; },
        std::chrono::minutes(2)))
        << printed;
    EXPECT_THAT(printed, testing::HasSubstr("COND CODE 0000"));
    EXPECT_THAT(printed, testing::HasSubstr("THESE CARDS WENT DOWN THE LINE FROM THE 1130,\nWERE COPIED"));
    EXPECT_TRUE(station.software_status().input_sent);

    site.room().begin_close_down();
    EXPECT_TRUE(site.room().run_until(
        [&] { return site.room().closed_down() && station.software_status().stage == station::Status::Stage::monitor; },
        std::chrono::seconds(30)));
    site.stop();
}

} // namespace
} // namespace glasshouse::test
