// The 1130 in a room: its settings, files, commands and lamps.

#include "engine/ibm1130/cold_start.hpp"
#include "engine/site/station/station.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::HasSubstr;

/// A cartridge whose cold start program types H, and waits in the printer's interrupt routine.
void make_greeting_cartridge(const std::filesystem::path& file) {
    media::Cartridge cartridge(0x0ABC);
    media::Cartridge::Sector sector = cartridge.read(0);
    constexpr ibm1130::Word entry = ibm1130::cold_start_entry;
    constexpr std::array<ibm1130::Word, 12> program{0x6500, entry + 6, 0x6D00,     12,     0x0803, 0x3000,
                                                    0,      0x3000,    entry + 10, 0x0900, 0x2400};
    std::ranges::copy(program, sector.begin() + (entry - ibm1130::cold_start_origin));
    cartridge.write(0, sector);
    cartridge.save_as(file);
}

template <class Kind>
std::vector<Kind> news_of(site::Room& room) {
    std::vector<Kind> found;
    for (const view::Event& event : room.take_events()) {
        if (const auto* own = std::get_if<view::Ibm1130Event>(&event);
            own != nullptr && std::holds_alternative<Kind>(own->news)) {
            found.push_back(std::get<Kind>(own->news));
        }
    }
    return found;
}

view::Ibm1130State station_state(site::Room& room) {
    return room.take_snapshot().ibm1130.value_or(view::Ibm1130State{});
}

std::string refusal_of(const std::filesystem::path& folder, site::Machines machines,
                       const std::vector<std::string>& attachments) {
    try {
        const site::Room room(folder, {.machines = machines, .attachments = site::Attachment::parse_all(attachments)});
    } catch (const InputError& fault) {
        return fault.what();
    }
    return {};
}

TEST(Ibm1130InRoom, LoadsAMountedCartridgeAndShowsIt) {
    const RunningSite site({.settings = {"ibm1130.storage=8K", "ibm1130.reader=2501", "ibm1130.printer=1403"}});
    const auto file = site.folder() / "hello.dsk";
    make_greeting_cartridge(file);
    site::Room room(site.folder(), {.machines = site::Machines::all, .on_screen = true});
    EXPECT_THAT(station_state(room).cartridge_file, testing::EndsWith("packs/IBM1130.dsk"));

    room.apply(view::Ibm1130Command{view::MountCartridge{site.folder() / "site.toml"}});
    EXPECT_THAT(news_of<view::DiskOutcome>(room).at(0).text, HasSubstr("not an 1130 cartridge"));
    room.apply(view::Ibm1130Command{view::MountCartridge{file}});
    room.apply(view::Ibm1130Command{view::LoadBlankCards{3}});
    room.apply(view::Ibm1130Command{view::Ibm1130Button::power_on});
    room.apply(view::Ibm1130Command{view::Ibm1130Button::program_load});
    ASSERT_TRUE(room.run_until([&] { return room.station()->waiting_for_good(); }, std::chrono::seconds(1)));
    EXPECT_THAT(news_of<view::Ibm1130Typed>(room), testing::ElementsAre(view::Ibm1130Typed{"H"}));

    room.clock().run_for(std::chrono::seconds(2));
    const view::Ibm1130State state = station_state(room);
    EXPECT_EQ(state.storage_words, 8192U);
    EXPECT_EQ(state.reader + ' ' + state.printer + ' ' + state.disk.serial, "2501 1403 0ABC");
    EXPECT_EQ(state.cards_in_punch_hopper, 3U);
    EXPECT_THAT(state.disk.visits, testing::ElementsAre(view::TrackVisit{0, false}));
    EXPECT_THAT(state.lamps.interrupt_levels, testing::ElementsAre(0, 0, 0, 0, 1, 0));
    EXPECT_THAT(state.lamps.operation, testing::ElementsAre(0, 0, 1, 1, 0));
    EXPECT_EQ(state.lamps.wait, 1);
    EXPECT_EQ(state.lamps.run, 0);
    EXPECT_EQ(state.lamps.file_ready, 1);
    EXPECT_TRUE(room.socket(UnitAddress(0x030)).end->ready());
    room.close();
}

TEST(Ibm1130InRoom, RefusesAttachmentsThatDoNotFit) {
    const RunningSite site;
    const std::string deck = (site.folder() / "deck").string();
    write_file(deck, "// JOB\n");
    using enum site::Machines;
    EXPECT_THAT(refusal_of(site.folder(), central, {"reader=" + deck}), HasSubstr("--machine 1130"));
    EXPECT_THAT(refusal_of(site.folder(), ibm1130, {"00C=" + deck}), HasSubstr("reader, punch, printer and disk"));
    EXPECT_THAT(refusal_of(site.folder(), ibm1130, {"printer=tcp:2741"}), HasSubstr("takes a file"));
    EXPECT_THAT(refusal_of(site.folder(), ibm1130, {"disk=" + deck}), HasSubstr("cut short"));
    EXPECT_THAT(refusal_of(site.folder(), ibm1130, {"reader=" + deck, "punch=" + deck}), HasSubstr("write over"));
    EXPECT_EQ(read_file(deck), "// JOB\n");
}

} // namespace
} // namespace glasshouse::test
