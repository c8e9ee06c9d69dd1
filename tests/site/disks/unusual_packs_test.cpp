// CRJE with libraries that it did not make, and with data sets that are damaged, missing or full.

#include "engine/conversation/active_area.hpp"
#include "engine/core/ebcdic.hpp"
#include "engine/crje/crje.hpp"
#include "engine/crje/exits/exits.hpp"
#include "engine/dataset/catalog.hpp"
#include "engine/dataset/library.hpp"
#include "engine/dataset/records/record_reader.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

void change_pack(const RunningSite& site, std::string_view serial,
                 const std::function<void(dataset::Volume&)>& change) {
    media::LonePack file(site::pack_file(site.folder(), serial), media::Access::read_write);
    dataset::PackTracks tracks(file.pack());
    dataset::Volume volume(tracks);
    change(volume);
    file.close();
}

std::vector<Bytes> records_of(std::initializer_list<std::string> texts, std::size_t length) {
    std::vector<Bytes> records;
    for (const std::string& text : texts) {
        records.push_back(ebcdic::encode(padded(text, length)));
    }
    return records;
}

void remake_library(dataset::Volume& volume, unsigned record_length, unsigned directory_blocks) {
    volume.scratch("CRJE.LIB.ANN");
    volume.allocate("CRJE.LIB.ANN",
                    {dataset::Organization::partitioned, dataset::format_fb, record_length, 10 * record_length},
                    {10, 0, directory_blocks}, {1970, 1});
}

TEST(UnusualLibrary, MembersFromUtilitiesAndFromCrbeAreRead) {
    RunningSite site;
    change_pack(site, "LIB001", [](dataset::Volume& volume) {
        dataset::Library library(volume, "CRJE.LIB.ANN");
        library.write("XS", records_of({"XXXXXXXXONE", "XXXXXXXXTWO"}, 88));
        library.write("BAD", records_of({"00000005ONE", "NONSENSETWO"}, 88));
        library.write("CRBE", records_of({"00000007      STOP"}, 88),
                      Bytes{0x69, 0x12, 0x3F, 0x69, 0x20, 0x0F, 0, 4, 0x40, 0x40, 0, 0, 0, 0, 0, 0, 0, 0});
    });
    site.start();
    site.log_on("ann", "ANN/APPLE MSGID");
    EXPECT_THAT(site.enter("ann", "LISTDS CRBE H"), HasSubstr("CRBE     FORTG  SEQ   69.123  69.200       4"));
    EXPECT_EQ(site.enter("ann", "EDIT CRBE\nLIST\nEND"), "_00000007       STOP\n__");
    EXPECT_EQ(site.enter("ann", "EDIT BAD\nLIST"),
              "IHK402 LINE NUMBER NOT XXXXXXXX OR NUMERICS NONSENSE\n_00000010 ONE\n00000020 TWO\n_");
    EXPECT_EQ(site.enter("ann", "MERGE XS 10 20\nEND"), "IHK393 EDIT OF DATA SET REQ'D XS\n__");
    EXPECT_THAT(site.enter("ann", "EDIT XS TEXT\nLIST\nSAVE\nEND\nLISTDS XS"),
                AllOf(HasSubstr("00000020 TWO"), HasSubstr("TEXT   SEQ")));
}

TEST(UnusualLibrary, EightyByteRecordsKeepTheNumberAtTheEnd) {
    RunningSite site;
    change_pack(site, "LIB001", [](dataset::Volume& volume) { remake_library(volume, 80, 1); });
    site.start();
    site.log_on("ann", "ANN/APPLE MSGID");
    site.enter("ann", "EDIT WIDE NEW NONUM\n\n15 " + std::string(80, 'W'));
    EXPECT_EQ(site.enter("ann", "SAVE"), "IHK410 DATA LOST IN TRUNCATION\n_");
    EXPECT_EQ(site.enter("ann", "END\nEDIT WIDE\nLIST"), "__00000015 " + std::string(72, 'W') + "\n_");
    EXPECT_EQ(site.enter("ann", "S A\nS B\nS C\nS D\nS E\nS F"),
              "_____IHK409 DIRECTORY FULL, ENTER DSNAME FOR DELETION\n_");
    site.stop();
    change_pack(site, "LIB001", [](dataset::Volume& volume) {
        EXPECT_EQ(dataset::Library(volume, "CRJE.LIB.ANN").read("WIDE"),
                  records_of({std::string(72, 'W') + "00000015"}, 80));
    });
}

TEST(UnusualLibrary, OneOfTheWrongShapeLosesNoWork) {
    RunningSite site;
    change_pack(site, "LIB001", [](dataset::Volume& volume) { remake_library(volume, 50, 1); });
    site.start();
    site.log_on("ann", "ANN/APPLE MSGID");
    EXPECT_THAT(site.enter("ann", "EDIT A NEW\nPRECIOUS\n\nSAVE"), HasSubstr("IHK370"));
    EXPECT_THAT(site.take_console(), HasSubstr("IHK241I LIBRARY I/O ERROR ANN CRJE.LIB.ANN"));
    site.hang_up("ann");
    site.call("ann");
    EXPECT_THAT(site.enter("ann", "\nLOGON ANN/APPLE M\nEDIT ACTIVE\nLIST"),
                AllOf(HasSubstr("IHK306"), HasSubstr("00000010 PRECIOUS")));
}

TEST(UnusualLibrary, OneWithARuinedTrackStopsNobodyAndLosesNoWork) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT LANDMARK NEW\nA\n\nSAVE\nEND");
    site.stop();
    const auto pack = site::pack_file(site.folder(), "LIB001");
    std::string image = read_file(pack);
    const Bytes name = ebcdic::encode("LANDMARK");
    image.replace(image.find(std::string(name.begin(), name.end())) - 24, 64, 64, 'U');
    write_file(pack, image);
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT A NEW\nPRECIOUS");
    site.hang_up("ann");
    site.call("ann");
    EXPECT_THAT(site.enter("ann", "\nLOGON ANN/APPLE M\nEDIT ACTIVE\nLIST"),
                AllOf(HasSubstr("IHK306"), HasSubstr("00000010 PRECIOUS")));
}

TEST(UnusualDataSet, OneThatIsDamagedOrNotMountedIsReported) {
    RunningSite site;
    change_pack(site, "SYSRES", [](dataset::Volume& volume) {
        volume.allocate("ANN.TORN", {dataset::Organization::sequential, dataset::format_fb, 80, 800}, {}, {1970, 1});
        volume.write_track(volume.get("ANN.TORN"), 0, *volume.read_track(volume.get("CRJE.ACTIVE"), 0));
        dataset::Catalog(volume).add("ANN.TORN", volume);

        media::Pack pack(media::ibm2311);
        dataset::PackTracks tracks(pack);
        dataset::Volume::initialize(tracks, "SHELF", 1);
        dataset::Catalog(volume).add("ANN.AWAY", dataset::Volume(tracks));
    });
    site.start();
    site.log_on("ann", "ANN/APPLE MSGID");
    EXPECT_EQ(site.enter("ann", "EDIT 'ANN.AWAY'"), "IHK304 VOLUME NOT MOUNTED SHELF\n_");
    EXPECT_THAT(site.enter("ann", "EDIT 'ANN.TORN'\nSTATUS"),
                AllOf(HasSubstr("IHK332 DISK ERROR"), HasSubstr("IHK325")));
}

TEST(UnusualActiveArea, StartSaysWhatIsWrong) {
    RunningSite site;
    change_pack(site, "SYSRES", [](dataset::Volume& volume) {
        dataset::BlockFile(volume, "CRJE.ACTIVE").write(dataset::BlockNumber{0}, Bytes{0xFF, 0xFF, 0xFF, 0xFF});
    });
    site.start();
    EXPECT_THAT(site.take_console(), HasSubstr("IHK216I DISK ERROR START, THE ACTIVE AREA HAS A BROKEN CHAIN"));
    site.stop();
    change_pack(site, "SYSRES", [](dataset::Volume& volume) { volume.scratch("CRJE.ACTIVE"); });
    site.start({});
    EXPECT_EQ(site.command("S CRJE,,,(NFMT,ABNO)"), "IHK224I NO ACTIVE AREA FOR RESTART\n");
}

TEST(UnusualSubmit, OneThatIsTooLongForTheSystemIsRefusedWhole) {
    RunningSite site;
    change_pack(site, "WORK14", [](dataset::Volume& volume) {
        volume.allocate("HOG", {dataset::Organization::sequential}, {volume.free_tracks() - 5}, {1970, 1});
    });
    site.start();
    site.log_on("ann", "ANN/APPLE MSGID");
    std::string keys = "EDIT DATA NEW\nA CARD\n\n";
    for (int doubling = 0; doubling < 11; ++doubling) {
        keys += "MERGE *\n";
    }
    site.enter("ann", keys + "SAVE\nEND\nEDIT JOB NEW\n//BIG JOB\n// EXEC PGM=IEFBR14\n\nSAVE");
    EXPECT_THAT(site.enter("ann", "SUBMIT JOB DATA\nEND"), HasSubstr("IHK454 NO SPACE ON THE JOB QUEUE FOR BIG"));
    site.enter("ann", "EDIT MANY NEW DSLIST\nDATA\n\nM *\nM *\nM *\nM *\nM *\nM *");
    EXPECT_THAT(site.enter("ann", "SUBMIT JOB *\nEND\nSTATUS"), AllOf(HasSubstr("IHK453"), HasSubstr("IHK325")));
}

TEST(Exits, TheAccountingLogRecordsEachSession) {
    RunningSite site({{"ANN/APPLE"}, {"crje.exits.accounting_log=true"}});
    site.start();
    site.log_on("ann", "ANN/APPLE ACCT(D58,706)");
    site.room().clock().run_for(std::chrono::minutes(75));
    site.hang_up("ann");
    site.stop();
    change_pack(site, "SYSRES", [](dataset::Volume& volume) {
        EXPECT_EQ(dataset::RecordReader(volume, "CRJE.ACCOUNTS").read_all(),
                  records_of({"70.166 09:00 LOGON  ANN      LINE 040 D58 706",
                              "70.166 10:15 LOGOFF ANN      ASCII 0075 MIN. ABNORMAL"},
                             80));
    });
}

TEST(Exits, ALogonExitCanTurnAUserAway) {
    struct AccountRequired : crje::LogonExit {
        bool admit(const crje::LogonRequest& request) override { return !request.accounting.empty(); }
    };
    RunningSite site;
    crje::Options options = site::read_settings(site.folder()).crje;
    options.exits.emplace_back(
        [](crje::Exits& exits, os::System&) { exits.logon.push_back(std::make_shared<AccountRequired>()); });
    site.start({.start_subsystems = true,
                .adjust = [&](os::Installation& system) { system.procedures = {crje::procedure(options)}; }});
    site.call("ann");
    EXPECT_EQ(site.enter("ann", "\nLOGON ANN/APPLE M"), "_IHK303 LOGON REJECTED BY INSTALLATION\n_");
    EXPECT_THAT(site.enter("ann", "LOGON ANN/APPLE A(1)"), HasSubstr("CRJE LINE"));
}

TEST(LineErrors, AGarbledLineIsAskedForAgainAndCounted) {
    RunningSite site({{"ANN/APPLE"}, {"lines.020.lerb=[255,2,5,5]"}});
    site.start();
    site.log_on("ann", "ANN/APPLE MSGID", site::first_typewriter_line);
    line::End& wire = *site.room().socket(site::first_typewriter_line).end;
    for (int count = 0; count < 2; ++count) {
        wire.send(Byte{0x63}); // even parity
        EXPECT_EQ(site.enter("ann", ""), "IHK406 TP LINE ERROR, REENTER LINE\n_\b");
    }
    EXPECT_THAT(site.take_console(), HasSubstr("IEC801I 020 THRESHOLD TRANS=005 DC=002"));
    EXPECT_THAT(site.command("SHOW LERB,020"), HasSubstr("DC=00002 IR=00000"));
}

} // namespace
} // namespace glasshouse::test
