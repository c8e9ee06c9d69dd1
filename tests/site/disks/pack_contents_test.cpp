// Looking into packs, and changing what is on them, as the pack view does.

#include "engine/core/ebcdic.hpp"
#include "tests/site/disks/disk_fixture.hpp"

#include <fstream>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::Field;
using testing::HasSubstr;
using PackContents = DiskFixture;

TEST_F(PackContents, LeadFromTheMapToARecordWithoutMovingTheArm) {
    start();
    done(text(libraries, "CRJE.LIB.BOB(HELLO)", "HELLO\n"));
    const view::DriveState before = state(libraries);
    const media::CommitNumber committed = site.room().store().commit();

    const auto pack = ask<view::PackContents>(view::ReadPack{libraries});
    ASSERT_EQ(pack.areas.size(), 4U);
    EXPECT_EQ(pack.areas[3].description, "DSORG=PO RECFM=FB LRECL=88 BLKSIZE=880");
    EXPECT_EQ(pack.free_tracks, 4000U - 40 - 120);
    const auto vtoc = ask<view::VtocContents>(view::ReadVtoc{libraries});
    ASSERT_EQ(vtoc.entries.size(), 4U);
    EXPECT_EQ(vtoc.entries[3].title, "Format 1: CRJE.LIB.BOB");
    EXPECT_THAT(vtoc.entries[3].fields,
                Contains(view::NamedValue{"Extent 1", "cylinder 5 head 0 to cylinder 7 head 19"}));
    EXPECT_THAT(vtoc.entries[3].fields, Contains(view::NamedValue{"DS1CREDT, created", "1970, day 166"}));
    const view::MemberPlace member =
        ask<view::LibraryContents>(view::ReadLibrary{libraries, "CRJE.LIB.BOB"}).members.at(0);
    const auto track = ask<view::TrackContents>(view::ReadTrack{libraries, member.track});
    EXPECT_THAT(ebcdic::decode(track.records.at(member.record).data), testing::StartsWith("XXXXXXXXHELLO "));
    EXPECT_THAT(ask<view::TrackContents>(view::ReadTrack{libraries, 4000}).fault, HasSubstr("no cylinder 200"));

    site.settle();
    const view::DriveState after = state(libraries);
    EXPECT_TRUE(after.visits.empty());
    EXPECT_EQ(after.arm_cylinder, before.arm_cylinder);
    EXPECT_EQ(site.room().store().commit(), committed);
}

TEST_F(PackContents, AnUnlabelledAndDamagedPackStillShowsItsTracks) {
    media::Pack pack(media::ibm2311);
    media::Track track(media::ibm2311, media::TrackAddress{0, 7});
    track.append({{0, 7}, 1}, {}, Bytes(20, 0xC1));
    pack.write({0, 7}, track);
    pack.save_as(files / "odd.ckd");
    std::fstream(files / "odd.ckd", std::ios::in | std::ios::out | std::ios::binary).seekp(512 + 9 * 4096 + 11)
        << "\x7F\x7F";
    start();
    done(view::MountPack{spare, files / "odd.ckd"});
    EXPECT_THAT(site.take_console(), HasSubstr("IEA212I 191 OFFLINE"));
    const auto contents = ask<view::PackContents>(view::ReadPack{spare});
    EXPECT_EQ(contents.fault, "the pack has no volume label");
    ASSERT_EQ(contents.areas.size(), 2U);
    EXPECT_THAT(contents.areas[0].extents, testing::ElementsAre(view::TrackRun{7, 1}));
    EXPECT_THAT(contents.areas[1].extents, testing::ElementsAre(view::TrackRun{9, 1}));
    EXPECT_THAT(ask<view::TrackContents>(view::ReadTrack{spare, 9}).fault, HasSubstr("damaged"));
    EXPECT_THAT(refusal(text(spare, "A", "X\n")), HasSubstr("no volume label"));
}

TEST_F(PackContents, AMemberThatIsImportedServesItsUserAndSurvivesACrash) {
    start();
    site.log_on("ann", "ANN/APPLE");
    const std::string lines = "FIRST\n" + std::string(79, '-') + "|\n";
    const auto committed = static_cast<std::uint64_t>(site.room().store().commit());
    done(text(libraries, "crje.lib.ann(wide)", lines));
    EXPECT_EQ(static_cast<std::uint64_t>(site.room().store().durable()), committed + 1);
    EXPECT_THAT(site.enter("ann", "EDIT WIDE\nLIST\nEND"), HasSubstr("00000020 " + std::string(79, '-') + '|'));
    EXPECT_THAT(copy("*\nFROM A FILE", "SYSOUT=T"), HasSubstr("\nFROM A FILE"));
    site.crash();
    start();
    EXPECT_EQ(ask<view::TextContents>(view::ReadText{libraries, "CRJE.LIB.ANN(WIDE)"}).text, lines);
    site.stop();
    EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
}

TEST_F(PackContents, AUsersMemberIsExportedWithoutItsLineNumbers) {
    start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT A NEW\nONE\nTWO\n\nSAVE\nEND");
    EXPECT_EQ(ask<view::TextContents>(view::ReadText{libraries, "CRJE.LIB.ANN(A)"}).text, "ONE\nTWO\n");
}

TEST_F(PackContents, ImportingAsksBeforeReplacingAndRefusesWhatWouldBeLost) {
    start();
    const UnitAddress unit = site::small_drive;
    EXPECT_EQ(done(text(unit, "NOTE", "OLD\n")), "NOTE holds the one line of in.txt, and is cataloged.");
    EXPECT_EQ(ask<view::ReplaceQuestion>(text(unit, "NOTE", "NEW\n")).import.name, "NOTE");
    EXPECT_THAT(refusal(text(unit, "NOTE", "\n" + std::string(81, 'X'), true)), HasSubstr("in.txt: line 2, column 81"));
    EXPECT_THAT(refusal(text(unit, "NOTE", "A\xE2\x82\xAC", true)), HasSubstr("line 1, column 2"));
    EXPECT_THAT(refusal(text(unit, "NOTE", std::string(7000, '\n'), true)), HasSubstr("no room"));
    EXPECT_THAT(refusal(text(unit, "NOTE(A)", "X\n")), HasSubstr("not a library"));
    EXPECT_THAT(refusal(text(site::system_drive, "CRJE.SYSLIB(A)", "X\n")), HasSubstr("in use"));
    EXPECT_THAT(refusal(text(site::work_drive, "SYS1.SYSJOBQE", "X\n", true)), HasSubstr("in use"));
    EXPECT_EQ(ask<view::TextContents>(view::ReadText{unit, "NOTE"}).text, "OLD\n");
    done(text(unit, "NOTE", "NEW\n", true));
    EXPECT_EQ(ask<view::TextContents>(view::ReadText{unit, "NOTE"}).text, "NEW\n");
}

TEST_F(PackContents, ImportingWorksWithPowerOff) {
    start();
    site.stop();
    site.start({.on_screen = true});
    site.press(view::Model50Button::power_off);
    const view::DriveState before = state(site::small_drive);
    EXPECT_FALSE(before.ready);
    EXPECT_THAT(done(text(site::small_drive, "ANN.LIB(A)", "X\n")), HasSubstr("is cataloged"));
    EXPECT_GT(state(site::small_drive).changes, before.changes);
}

TEST_F(PackContents, CondensingIsSeenInItsOrderAndTime) {
    start();
    for (const char* name : {"A", "B", "A", "B"}) {
        done(text(libraries, std::string("CRJE.LIB.BOB(") + name + ')', std::string(200, '\n'), true));
    }
    const auto before = ask<view::LibraryContents>(view::ReadLibrary{libraries, "CRJE.LIB.BOB"});
    const std::uint64_t changes = state(libraries).changes;
    site.room().apply(view::SetSpeed{Speed::real});
    EXPECT_THAT(ask<view::DiskOutcome>(view::CondenseLibrary{libraries, "CRJE.LIB.BOB"}).text, HasSubstr("condensed"));

    std::vector<view::TrackVisit> visits;
    int frames = 0;
    bool sought = false;
    for (view::DriveState now = state(libraries); now.changes == changes && frames < 1000; ++frames) {
        site.room().clock().run_for(10ms);
        now = state(libraries);
        EXPECT_LE(now.visits.size(), 1U);
        visits.insert(visits.end(), now.visits.begin(), now.visits.end());
        sought = sought || now.seeking;
    }
    EXPECT_GT(frames, 20);
    EXPECT_TRUE(sought);
    const auto read = std::ranges::find(visits, view::TrackVisit{before.members.at(1).track, false});
    EXPECT_LT(read, std::ranges::find(visits, true, &view::TrackVisit::write));
    const auto after = ask<view::LibraryContents>(view::ReadLibrary{libraries, "CRJE.LIB.BOB"});
    EXPECT_NEAR(after.members.at(0).stretch.from, after.directory.to, 0.2);
    EXPECT_LT(after.used.to, before.used.to - 4);
}

TEST_F(PackContents, VisitsAreNotCollectedWithNobodyLooking) {
    site.start();
    EXPECT_THAT(site.room().take_snapshot().drives,
                testing::Each(Field(&view::DriveState::visits, testing::IsEmpty())));
}

} // namespace
} // namespace glasshouse::test
