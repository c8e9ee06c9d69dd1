// Packs going on and off the drives, with our system running and without.

#include "engine/dataset/records/transfer.hpp"
#include "engine/dataset/vtoc/label.hpp"
#include "tests/site/disks/disk_fixture.hpp"

namespace glasshouse::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using Mounting = DiskFixture;

TEST_F(Mounting, TheRunningSystemRecognisesANewPackAndJobsUseIt) {
    start();
    site.log_on("ann", "ANN/APPLE");
    EXPECT_EQ(done(view::NewPack{spare, "mine"}), "MINE is mounted on 191.");
    EXPECT_THAT(site.take_console(), HasSubstr("IEE302I 191 ONLINE, VOLUME MINE"));
    copy("*\nKEPT", "DSN=ANN.NOTE,VOL=SER=MINE,SPACE=(TRK,1),DISP=(NEW,KEEP)");
    EXPECT_THAT(ask<view::TextContents>(view::ReadText{spare, "ANN.NOTE"}).text, testing::StartsWith("KEPT "));

    done(view::UnmountPack{spare});
    EXPECT_THAT(site.take_console(), HasSubstr("IEF234E K 191,MINE"));
    media::Pack& alone = site.room().store().open(site::pack_file(site.folder(), "MINE"));
    dataset::PackTracks tracks(alone);
    EXPECT_NE(dataset::Volume(tracks).find("ANN.NOTE"), nullptr);
    EXPECT_THAT(copy("DSN=ANN.NOTE,VOL=SER=MINE,DISP=OLD", "SYSOUT=T"), HasSubstr("VOLUME MINE IS NOT MOUNTED"));
}

TEST_F(Mounting, AnUnmountEmptiesTheJournalAndShelvesThePack) {
    start();
    done(text(site::small_drive, "A.B", "X\n"));
    ASSERT_TRUE(std::filesystem::exists(site.folder() / "journal"));
    EXPECT_TRUE(ask<view::Shelf>(view::ReadShelf{spare}).files.empty());
    done(view::UnmountPack{site::small_drive});
    EXPECT_FALSE(std::filesystem::exists(site.folder() / "journal"));
    EXPECT_THAT(ask<view::Shelf>(view::ReadShelf{spare}).files,
                testing::ElementsAre(site::pack_file(site.folder(), "WORK11")));
    EXPECT_TRUE(ask<view::Shelf>(view::ReadShelf{UnitAddress(0x233)}).files.empty());
}

TEST_F(Mounting, ChangesLastAndLeaveTheUsersCommentsAlone) {
    const std::filesystem::path settings = site.folder() / "site.toml";
    const std::string original = "# my own note\n" + read_file(settings);
    write_file(settings, original);
    const std::filesystem::path brought = files / R"(odd "name" \ here.ckd)";
    dataset::create_pack(brought, "2311", "AWAY");
    start();
    done(view::MountPack{spare, brought});
    done(view::ProtectPack{spare});
    done(view::NewPack{UnitAddress(0x192), "123"});
    site.stop();

    start();
    EXPECT_EQ(state(spare).serial, "AWAY");
    EXPECT_TRUE(state(spare).write_protected);
    EXPECT_EQ(state(UnitAddress(0x192)).serial, "123");
    done(view::UnmountPack{spare});
    done(view::UnmountPack{UnitAddress(0x192)});
    EXPECT_EQ(read_file(settings), original);
}

TEST_F(Mounting, TheSiteOpensThoughAPackFromElsewhereHasGone) {
    dataset::create_pack(files / "away.ckd", "2311", "AWAY");
    start();
    done(view::MountPack{spare, files / "away.ckd"});
    site.stop();
    std::filesystem::remove(files / "away.ckd");
    site::Room room(site.folder(), {});
    EXPECT_THAT(std::get<view::Notice>(room.take_events().at(0)).text, HasSubstr("away.ckd: the pack is missing"));
}

TEST_F(Mounting, RefusesWhatCannotGoOnADrive) {
    dataset::create_pack(files / "twin.ckd", "2311", "SYSRES");
    write_file(files / "text.ckd", "no pack");
    start();
    EXPECT_THAT(refusal(view::MountPack{spare, files / "twin.ckd"}), HasSubstr("SYSRES is already mounted, on 230"));
    EXPECT_THAT(refusal(view::MountPack{UnitAddress(0x233), files / "twin.ckd"}), HasSubstr("it is a 2311 pack"));
    EXPECT_THAT(refusal(view::MountPack{spare, files / "text.ckd"}), HasSubstr("not a disk pack"));
    EXPECT_THAT(refusal(view::MountPack{site::small_drive, files / "twin.ckd"}), HasSubstr("has a pack already"));
    EXPECT_THAT(refusal(view::NewPack{spare, "../X"}), HasSubstr("not a volume serial"));
    EXPECT_THAT(refusal(view::NewPack{spare, "WORK11"}), HasSubstr("already mounted"));
    EXPECT_THAT(refusal(view::UnmountPack{spare}), HasSubstr("no pack on 191"));
    EXPECT_FALSE(state(spare).mounted);
    EXPECT_NO_THROW(media::LonePack(files / "twin.ckd", media::Access::read_write));
}

TEST_F(Mounting, PacksThatTheSystemNeedsStay) {
    start();
    EXPECT_THAT(refusal(view::UnmountPack{site::system_drive}), HasSubstr("keeps its catalog"));
    EXPECT_THAT(refusal(view::ProtectPack{site::work_drive}), HasSubstr("keeps its job queue"));
    EXPECT_THAT(refusal(view::UnmountPack{libraries}), HasSubstr("CRJE needs CRJE.LIB.ANN"));
    EXPECT_TRUE(site.room().disks().in_use(libraries));
    EXPECT_FALSE(site.room().disks().in_use(site::small_drive));
    site.command("P CRJE");
    done(view::UnmountPack{libraries});

    site.press(view::Model50Button::system_reset);
    EXPECT_FALSE(site.room().disks().in_use(site::system_drive));
    done(view::UnmountPack{site::system_drive});
    EXPECT_THAT(refusal(view::MountPack{libraries, site::pack_file(site.folder(), "SYSRES")}),
                HasSubstr("belongs on drive 230"));
    EXPECT_EQ(site::read_settings(site.folder()).packs.at(site::system_drive), "SYSRES");
}

TEST_F(Mounting, ARunningJobKeepsItsPackAndDataSet) {
    start();
    site.log_on("ann", "ANN/APPLE");
    done(text(site::small_drive, "ANN.BIG", std::string(2000, '\n')));
    done(text(libraries, "CRJE.LIB.ANN(J)",
              "//J JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD DUMMY\n"
              "//SYSUT1 DD DSN=ANN.BIG,DISP=SHR\n"));
    site.terminal("ann").feed("SUBMIT J\n");
    ASSERT_TRUE(
        site.room().run_until([&] { return site.room().disks().in_use(site::small_drive); }, std::chrono::seconds(5)));
    EXPECT_THAT(ask<view::DiskOutcome>(view::UnmountPack{site::small_drive}).text, HasSubstr("job J is using it"));
    EXPECT_THAT(refusal(text(site::small_drive, "ANN.BIG", "X\n", true)), HasSubstr("in use"));
    done(view::UnmountPack{site::small_drive});
}

TEST_F(Mounting, AProtectedPackGivesJobsAClearError) {
    start();
    site.log_on("ann", "ANN/APPLE");
    done(text(site::small_drive, "ANN.NOTE", "OLD\n"));
    done(view::ProtectPack{site::small_drive});
    EXPECT_THAT(copy("*\nNEW", "DSN=ANN.NOTE,DISP=OLD"), HasSubstr("WRITE-PROTECTED"));
    EXPECT_THAT(copy("*\nNEW", "DSN=ANN.NEW,VOL=SER=WORK11,SPACE=(TRK,1)"), HasSubstr("WRITE-PROTECTED"));
    EXPECT_THAT(refusal(text(site::small_drive, "ANN.MORE", "X\n")), HasSubstr("write-protected"));
    EXPECT_THAT(copy("DSN=ANN.NOTE,DISP=SHR", "SYSOUT=T"), HasSubstr("\nOLD"));
    done(view::ProtectPack{site::small_drive, false});
    EXPECT_THAT(copy("*\nNEW", "DSN=ANN.NOTE,DISP=OLD"), Not(HasSubstr("WRITE-PROTECTED")));
}

TEST_F(Mounting, CrjeReadsALibraryPackThatWasProtectedBeforeItStarted) {
    start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT A NEW\nONE\n\nSAVE\nEND\nLOGOFF");
    site.hang_up("ann");
    site.command("P CRJE");
    done(view::ProtectPack{libraries});
    site.command("S CRJE");
    site.log_on("ann", "ANN/APPLE");
    EXPECT_THAT(site.enter("ann", "EDIT A\nLIST"), HasSubstr("00000010 ONE"));
    site.enter("ann", "20 TWO\nSAVE B");
    EXPECT_EQ(site.room().take_failure(), std::nullopt);
    EXPECT_EQ(ask<view::LibraryContents>(view::ReadLibrary{libraries, "CRJE.LIB.ANN"}).members.size(), 1U);
}

TEST_F(Mounting, TheSystemSaysWhyItCannotRunOnAProtectedPack) {
    start();
    site.press(view::Model50Button::system_reset);
    done(view::ProtectPack{site::system_drive});
    site.press(view::Model50Button::load);
    EXPECT_THAT(site.room().take_failure().value_or(""), HasSubstr("SYSRES is write-protected"));
}

TEST_F(Mounting, AnotherProgramsSeeksShowAndItsWriteIsRefusedWithTheRightSense) {
    // Seek to cylinder 50 head 3, find record 0, and write a record. Then sense, and wait with the bytes as its code.
    const std::string program = "D2030048 0440 9C000191 9D000191 4770040A D2030048 0444 9C000191 9D000191 4770041C"
                                "D201043E 0488 82000438 00000000 0000 00000000 00020000 00000000 00000448 00000468"
                                "07000470 40000006 31000472 40000005 08000450 00000000 1D000478 20000010"
                                "04000488 20000006 00000032 00030000 00320003 01000008";
    std::string digits = program;
    std::erase(digits, ' ');
    Bytes text_of_program;
    for (std::size_t at = 0; at < digits.size(); at += 2) {
        text_of_program.push_back(static_cast<Byte>(std::stoi(digits.substr(at, 2), nullptr, 16)));
    }
    dataset::create_pack(files / "guest.ckd", "2311", "GUEST");
    media::LonePack pack(files / "guest.ckd", media::Access::read_write);
    dataset::PackTracks tracks(pack.pack());
    dataset::write_ipl_records(tracks, {{0, 0, 0, 0, 0, 0, 4, 0, 0x06, 0, 4, 0, 0x20, 0, 0, 144}, text_of_program, {}});
    pack.close();

    start();
    site.press(view::Model50Button::system_reset);
    done(view::MountPack{spare, files / "guest.ckd"});
    const auto run = [&] {
        site.room().power_on_and_load(spare);
        site.settle();
        return state(spare);
    };
    done(view::ProtectPack{spare});
    const view::DriveState refused = run();
    EXPECT_EQ(refused.arm_cylinder, 50U);
    EXPECT_THAT(refused.visits, testing::ElementsAre(view::TrackVisit{0, false}, view::TrackVisit{503, false}));
    site.room().clock().run_for(std::chrono::milliseconds(20));
    const view::Model50Lamps lamps = site.room().take_snapshot().lamps;
    std::string code;
    for (const view::LampShare lamp : lamps.instruction_address) {
        code += lamp > 0.5F ? '1' : '0';
    }
    EXPECT_EQ(code.substr(10, 8) + ' ' + code.substr(19), "10000000 00000100"); // command reject, file protected

    done(view::ProtectPack{spare, false});
    const view::DriveState written = run();
    EXPECT_THAT(written.visits, testing::Contains(view::TrackVisit{503, true}));
    EXPECT_GT(written.changes, refused.changes);
    EXPECT_TRUE(site.room().disks().in_use(spare));
    EXPECT_THAT(refusal(text(spare, "A", "X\n")), HasSubstr("Other software is using"));
}

} // namespace
} // namespace glasshouse::test
