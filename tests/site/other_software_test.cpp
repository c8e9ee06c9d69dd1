// The room's tapes, reader, printer and console, under stand-alone programs.

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::HasSubstr;

class OtherSoftware : public testing::Test {
protected:
    std::string path(std::string_view name) const { return (folder / name).string(); }

    void open(const std::vector<std::pair<std::string, std::string>>& files) {
        site::RoomOptions options;
        for (const auto& [unit, name] : files) {
            options.attachments.push_back(site::Attachment::parse(unit + '=' + path(name)));
        }
        room.emplace(made.folder(), options);
        room->create_output_files();
    }

    /// A tape whose program, at X'400', starts this channel program on a unit and stops.
    void write_program(std::string_view unit, std::string_view ccws) const {
        write_blocks("D2030048 0418 9C000" + std::string(unit) + " 82000410 0000 00020000 00000000 00000420 00000000" +
                     std::string(ccws));
    }

    void write_blocks(const std::string& program) const {
        write_file(folder / "load.aws", "");
        media::Tape tape(folder / "load.aws", media::Ring::in);
        for (std::string digits : {std::string("00000000 00000400 02000400 20000400 00000000 00000000"), program}) {
            std::erase(digits, ' ');
            Bytes block;
            for (std::size_t at = 0; at < digits.size(); at += 2) {
                block.push_back(static_cast<Byte>(parse_number(digits.substr(at, 2), 16).value()));
            }
            tape.write(block);
        }
    }

    /// Returns what is typed and told.
    std::string run(std::string_view typed = {}) {
        room->power_on_and_load(UnitAddress(0x180));
        room->apply(view::TypeText{view::TypewriterModel::console, std::string(typed)});
        room->run_until([this] { return room->waiting_for_good(); }, std::chrono::seconds(1));
        std::string all;
        for (const view::Event& event : room->take_events()) {
            if (const auto* printed = std::get_if<view::Printed>(&event)) {
                all += printed->text;
            } else if (const auto* notice = std::get_if<view::Notice>(&event)) {
                all += notice->text;
            }
        }
        return all;
    }

    RunningSite made;
    ScratchFolder folder;
    std::optional<site::Room> room;
};

TEST_F(OtherSoftware, LoadsFromOneTapeAndWritesANewOneAsItGoes) {
    write_program("181", "01000428 20000002 C1C2");
    const std::string before = read_file(path("load.aws"));
    open({{"180", "load.aws"}, {"181", "new.tap"}});
    EXPECT_EQ(run(), "");
    const std::string written("\2\0\0\0\xC1\xC2\2\0\0\0", 10);
    EXPECT_EQ(read_file(path("new.tap")), written);
    EXPECT_EQ(read_file(path("load.aws")), before);

    room->apply(view::PressButton{view::Model50Button::power_off});
    EXPECT_EQ(run(), "");
    EXPECT_EQ(read_file(path("new.tap")), written);
}

TEST_F(OtherSoftware, ADamagedTapeOrCardIsNamed) {
    write_file(path("bad.tap"), "no tape at all");
    open({{"180", "bad.tap"}});
    EXPECT_THAT(run(), HasSubstr("bad.tap: block 1, at byte 0, is damaged"));
    EXPECT_THAT(room->take_failure().value_or(""), HasSubstr("cannot load from 180"));

    write_program("00C", "02001000 40000050 02001000 00000050");
    write_file(path("deck"), std::string(164, '\0') + "\xF0\xFF" + std::string(154, '\0'));
    open({{"180", "load.aws"}, {"00C", "deck,format=binary"}});
    EXPECT_THAT(run(), HasSubstr("deck: card 2, column 3: the holes are not an EBCDIC code"));
}

TEST_F(OtherSoftware, ARefusedStartMakesAndEmptiesNothing) {
    write_file(path("listing"), "PRECIOUS");
    EXPECT_THROW(open({{"181", "new.tap"}, {"00E", "listing"}, {"182", "nowhere/new.tap"}}), InputError);
    EXPECT_THROW(open({{"181", "new.tap"}, {"182", "absent.tap,ring=out"}}), InputError);
    EXPECT_THROW(open({{"181", "new.tap"}, {"182", "new.tap"}}), InputError);
    EXPECT_THROW(open({{"00C", "listing"}, {"00E", "listing"}}), InputError);
    EXPECT_THROW(open({{"181", "listing"}}), InputError);
    EXPECT_THROW(open({{"00E", "listing,ring=out"}}), InputError);
    EXPECT_FALSE(std::filesystem::exists(path("new.tap")));
    EXPECT_EQ(read_file(path("listing")), "PRECIOUS");
}

TEST_F(OtherSoftware, TheSiteChoosesTheCarriageTape) {
    write_file(made.folder() / "site.toml",
               "[printer]\ncarriage_tape = [[1, 1], [4, 2]]\nform_lines = 10\n[drives]\n230 = 'SYSRES'\n");
    write_program("00E", "91000430 60000001 09000430 20000001 C1");
    open({{"180", "load.aws"}, {"00E", "listing"}});
    run();
    EXPECT_EQ(read_file(path("listing")), "A\n\n\nA\n");
}

TEST_F(OtherSoftware, RequestIsNotPressedForAProgramThatReadsUnasked) {
    write_program("01F", "0A000438 60000002 09000438 60000001 0A000438 20000002");
    open({{"180", "load.aws"}});
    EXPECT_EQ(run("A\nB\n"), "A\nA\nB\n");
    EXPECT_FALSE(room->take_snapshot().typewriters.front().request_pending);
}

TEST_F(OtherSoftware, RequestIsPressedOnceTheMachineIsAtRest) {
    write_program("00E", "03000000 20000001");
    open({{"180", "load.aws"}});
    EXPECT_EQ(run("A\n"), "");
    EXPECT_TRUE(room->take_snapshot().typewriters.front().request_pending);
}

} // namespace
} // namespace glasshouse::test
