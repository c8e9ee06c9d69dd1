// The reader, punch, printer and tapes, worked as the desktop works them.

#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

std::string copying_job(const std::string& output_class, const std::string& cards) {
    return "//COPY JOB 1\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD SYSOUT=" +
           output_class + "\n//SYSUT1 DD *\n" + cards + "/*\n";
}

class UnitRecordRoom : public testing::Test {
protected:
    static constexpr UnitAddress drive{0x180};
    static constexpr UnitAddress next_drive{0x181};

    std::string path(std::string_view name) const { return (folder / name).string(); }
    std::string file(std::string_view name, std::string_view contents) const {
        write_file(folder / name, contents);
        return path(name);
    }

    void open(site::RoomOptions options = {.on_screen = true}) {
        if (room) {
            room->close();
        }
        room.emplace(made.folder(), std::move(options));
        room->create_output_files();
    }

    void load() {
        room->power_on_and_load(UnitAddress(0x230));
        run();
    }

    void run() {
        room->run_until([] { return false; }, 2s);
        take_events();
    }

    /// Returns the refusal, if any.
    std::string apply(const view::UnitRecordCommand& command) {
        refusal.clear();
        room->apply(command);
        take_events();
        return refusal;
    }

    void take_events() {
        for (const view::Event& event : room->take_events()) {
            const auto* each = std::get_if<view::UnitRecordEvent>(&event);
            events += each != nullptr ? 1 : 0;
            if (const auto* lines = std::get_if<view::LinesPrinted>(each)) {
                printed += lines->text;
            } else if (const auto* cards = std::get_if<view::CardsPunched>(each)) {
                punched.insert(punched.end(), cards->cards.begin(), cards->cards.end());
            } else if (const auto* report = std::get_if<view::UnitRecordReport>(each);
                       report != nullptr && report->refused) {
                refusal = report->text;
            }
        }
    }

    view::UnitRecordState state() { return room->take_snapshot().unit_record; }

    /// Loading from it spaces over a file of about 100 feet.
    std::string long_tape() const {
        media::Tape tape(file("long.aws", ""), media::Ring::in);
        tape.write(Bytes{0, 2, 0, 0, 0, 0, 0, 0, 0x3F, 0, 0, 0, 0x20, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0});
        for (int block = 0; block < 100; ++block) {
            tape.write(Bytes(9120, 0xC1));
        }
        tape.write({});
        return path("long.aws");
    }

    RunningSite made;
    ScratchFolder folder;
    std::optional<site::Room> room;
    std::string printed;
    std::vector<view::CardImage> punched;
    std::string refusal;
    int events = 0;
};

TEST_F(UnitRecordRoom, ADeckWaitsForTheLoadAndItsListingIsShownAndKept) {
    open();
    EXPECT_EQ(apply(view::LoadDecks{{file("job", copying_job("A", "FIVE ¢\n"))}}), "");
    run();
    EXPECT_EQ(state().cards_in_hopper, 8U);
    EXPECT_FALSE(state().reader_ready);
    load();
    EXPECT_EQ(state().cards_read, 8U);
    EXPECT_FALSE(state().end_of_file);
    apply(view::LoadSample{"samples/HELLO.jcl"});
    run();
    EXPECT_THAT(printed, testing::AllOf(HasSubstr("FIVE ¢"), HasSubstr("GREETINGS")));
    EXPECT_EQ(read_file(state().printer_file), printed);
}

TEST_F(UnitRecordRoom, OneBadDeckKeepsAllOut) {
    open();
    const auto refusal_of = [this](const std::string& bad) {
        return apply(view::LoadDecks{{file("good", "A\n"), bad}});
    };
    EXPECT_THAT(refusal_of(file("wide", "A\n" + std::string(81, 'X') + "\n")), HasSubstr("wide: line 2, column 81"));
    EXPECT_THAT(refusal_of(file("empty", "")), HasSubstr("empty: the file is empty"));
    EXPECT_THAT(refusal_of(file("long", std::string(view::most_cards + 1, '\n'))), HasSubstr("holds only 50000"));
    EXPECT_THAT(refusal_of(path("")), HasSubstr("ordinary file"));
    EXPECT_THAT(refusal_of(path("absent")), HasSubstr("absent: cannot open"));
    EXPECT_EQ(state().cards_in_hopper, 0U);
}

TEST_F(UnitRecordRoom, TheReaderObeysStopStartAndEndOfFile) {
    open();
    load();
    apply(view::ReaderKey::stop);
    apply(view::LoadDecks{{file("job", copying_job("A", "UNWANTED\n"))}});
    run();
    EXPECT_EQ(state().cards_in_hopper, 8U);
    apply(view::ReaderKey::take_cards_out);
    apply(view::LoadDecks{{file("job", copying_job("A", "WANTED\n"))}, false});
    apply(view::ReaderKey::start);
    run();
    EXPECT_EQ(state().cards_read, 8U);
    EXPECT_EQ(printed, "");
    apply(view::ReaderKey::end_of_file);
    run();
    EXPECT_THAT(printed, testing::AllOf(HasSubstr("WANTED"), testing::Not(HasSubstr("UNWANTED"))));
}

TEST_F(UnitRecordRoom, AStoppedPrinterLosesNoLine) {
    open();
    EXPECT_THAT(apply(view::PrinterKey::stop), HasSubstr("no power"));
    load();
    EXPECT_THAT(apply(view::PrinterKey::carriage_space), HasSubstr("STOP first"));
    apply(view::PrinterKey::stop);
    apply(view::LoadDecks{{file("job", copying_job("A", "ONE\nTWO\n"))}});
    run();
    EXPECT_FALSE(state().printer_ready);
    apply(view::PrinterKey::carriage_space);
    apply(view::PrinterKey::carriage_restore);
    EXPECT_EQ(std::exchange(printed, {}), "\n\f");
    apply(view::PrinterKey::start);
    run();
    EXPECT_THAT(printed, testing::AllOf(HasSubstr("//COPY JOB 1"), HasSubstr("ONE\nTWO\f")));
}

TEST_F(UnitRecordRoom, AStoppedPrinterDoesNotHoldUpClosingAndItsWorkIsPrintedNextTime) {
    open();
    load();
    apply(view::PrinterKey::stop);
    apply(view::LoadDecks{{file("job", copying_job("A", "KEPT\n"))}});
    run();
    room->begin_close_down();
    run();
    EXPECT_TRUE(room->closed_down());
    open();
    load();
    EXPECT_THAT(printed, HasSubstr("KEPT"));
}

TEST_F(UnitRecordRoom, ChannelOneNeedNotBeAtTheFold) {
    write_file(made.folder() / "site.toml",
               "[printer]\ncarriage_tape = [[4, 1]]\nform_lines = 10\n[drives]\n230 = 'SYSRES'\n");
    open();
    room->apply(view::PressButton{view::Model50Button::power_on});
    apply(view::PrinterKey::stop);
    apply(view::PrinterKey::carriage_restore);
    apply(view::PrinterKey::carriage_restore);
    EXPECT_EQ(printed, std::string(13, '\n'));
}

TEST_F(UnitRecordRoom, PunchedCardsAreSavedInEachFormAndCarriedToTheReader) {
    open();
    apply(view::LoadDecks{{file("job", copying_job("B", "A1\n"))}});
    load();
    ASSERT_EQ(punched.size(), 1U);
    EXPECT_EQ(punched[0].holes[0], 0x900);
    EXPECT_EQ(punched[0].printed[1], '1');
    apply(view::SaveCards{punched, path("text")});
    apply(view::SaveCards{punched, path("ebcdic"), view::CardFormat::ebcdic});
    EXPECT_EQ(read_file(path("text")), "A1\n");
    EXPECT_EQ(read_file(path("ebcdic")), "\xC1\xF1" + std::string(78, '@'));
    EXPECT_THAT(apply(view::SaveCards{punched, state().punch_file}), HasSubstr("writing to that file"));

    punched[0].holes[4] = 0xFFF;
    EXPECT_THAT(apply(view::SaveCards{punched, path("text")}), HasSubstr("card 1, column 5"));
    EXPECT_EQ(read_file(path("text")), "A1\n");
    apply(view::SaveCards{punched, path("binary"), view::CardFormat::binary});
    EXPECT_EQ(media::read_deck(path("binary")).at(0).columns, punched[0].holes);

    apply(view::CarryCards{punched});
    run();
    EXPECT_TRUE(state().validity_check);
}

TEST_F(UnitRecordRoom, AReopenedRoomAppendsAndAnUnwatchedOneTellsNothing) {
    site::RoomOptions options{.attachments = site::Attachment::parse_all(
                                  {"00C=" + file("job", copying_job("A", "ONCE\n")), "00E=" + path("listing")})};
    open(options);
    load();
    EXPECT_EQ(events, 0);
    const std::string listing = read_file(path("listing"));
    EXPECT_THAT(listing, HasSubstr("ONCE"));
    options.reopened = true;
    open(options);
    EXPECT_EQ(state().cards_in_hopper, 0U);
    EXPECT_EQ(read_file(path("listing")), listing);
}

TEST_F(UnitRecordRoom, OnlyProtectedTapesAreShared) {
    open();
    const std::string tape = long_tape();
    EXPECT_EQ(apply(view::MountTape{drive, tape, true}), "");
    EXPECT_THAT(apply(view::MountTape{next_drive, tape, false}), HasSubstr("on another drive"));
    EXPECT_EQ(apply(view::MountTape{drive, tape, false}), "");
    EXPECT_EQ(apply(view::MountTape{next_drive, tape, false}), "");
    EXPECT_THAT(apply(view::MountTape{drive, tape, true}), HasSubstr("on another drive"));
    EXPECT_THAT(apply(view::MountTape{drive, file("notes.txt", "")}), HasSubstr("must end in .tap"));
    EXPECT_THAT(apply(view::MountTape{drive, tape, true, true}), HasSubstr("the file exists"));
    EXPECT_EQ(state().tapes[0].file, tape);
    EXPECT_FALSE(state().tapes[0].ring);
    apply(view::UnloadTape{next_drive});
    EXPECT_FALSE(state().tapes[1].mounted);
    EXPECT_EQ(apply(view::MountTape{drive, tape, true}), "");
}

TEST_F(UnitRecordRoom, ATapeIsCopiedInEitherFormatButNotOverAMountedOne) {
    open();
    EXPECT_THAT(apply(view::CopyTape{drive, path("copy.tap")}), HasSubstr("no tape on drive 180"));
    apply(view::MountTape{drive, long_tape()});
    EXPECT_EQ(apply(view::MountTape{next_drive, path("blank.tap"), true, true}), "");
    EXPECT_THAT(apply(view::CopyTape{drive, path("blank.tap")}), HasSubstr("on a drive"));
    apply(view::CopyTape{drive, path("same.aws")});
    apply(view::CopyTape{drive, path("copy.tap")});
    apply(view::MountTape{next_drive, path("copy.tap")});
    apply(view::CopyTape{next_drive, path("back.aws")});
    EXPECT_TRUE(read_file(path("same.aws")) == read_file(path("long.aws")));
    EXPECT_TRUE(read_file(path("back.aws")) == read_file(path("long.aws")));
}

TEST_F(UnitRecordRoom, TheReelsFollowAProgramAndARewind) {
    open({.speed = Speed::real, .on_screen = true});
    apply(view::MountTape{drive, long_tape()});
    room->power_on_and_load(drive);
    room->clock().run_for(5s);
    EXPECT_EQ(state().tapes[0].motion, view::TapeMotion::forward);
    EXPECT_NEAR(state().tapes[0].feet, 47, 2);
    EXPECT_THAT(apply(view::UnloadTape{drive}), HasSubstr("A program is moving"));
    room->clock().run_for(7s);
    EXPECT_EQ(state().tapes[0].blocks_passed, 102U);

    apply(view::RewindTape{drive});
    room->clock().run_for(1s);
    EXPECT_EQ(state().tapes[0].motion, view::TapeMotion::rewinding);
    EXPECT_NEAR(state().tapes[0].feet, 60, 2);
    EXPECT_FALSE(state().tapes[0].ready);
    room->clock().run_for(2s);
    EXPECT_EQ(state().tapes[0].feet, 0);
    EXPECT_TRUE(state().tapes[0].ready);
}

} // namespace
} // namespace glasshouse::test
