#include "engine/core/error.hpp"
#include "engine/site/one_deck.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;
using view::Model50Button;

constexpr std::string_view copy_job = "//COPY JOB 1\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n"
                                      "//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD *\nA CARD, ¬ | ¢\n/*\n";

TEST(Room, StopFreezesCrjeAndStartResumesIt) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.press(Model50Button::stop);
    EXPECT_EQ(site.enter("ann", "STATUS"), "");
    EXPECT_EQ(site.command("D T"), "");
    site.room().run_until([] { return false; }, 10min);
    EXPECT_EQ(site.take_output("ann"), "");
    EXPECT_EQ(site.room().take_snapshot().lamps.manual, 1.0F);

    site.press(Model50Button::start);
    EXPECT_EQ(site.take_output("ann"), "NO JOB(S) IN SYSTEM\n_");
    EXPECT_EQ(site.take_console(), "IEE136I TIME=09.10.00 DATE=70.166\n");
}

TEST(Room, SystemResetKillsCrjeAndTheNextLoadRecoversTheWork) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT NOTES NEW\nUNSAVED");
    site.press(Model50Button::system_reset);
    EXPECT_TRUE(site.terminal("ann").call_ended());
    site.hang_up("ann");
    site.press(Model50Button::start);
    EXPECT_EQ(site.command("SHOW USERS"), "");

    site.press(Model50Button::load);
    EXPECT_THAT(site.take_console(), HasSubstr("IHK223I"));
    site.log_on("ann", "ANN/APPLE");
    EXPECT_EQ(site.enter("ann", "EDIT ACTIVE\nLIST"), "_00000010 UNSAVED\n_");
}

TEST(Room, NoReplyComesBeforeTheLineIsDurable) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", "EDIT NOTES NEW");
    site.terminal("ann").feed("A LINE\n");
    site.room().clock().run_for(1min);
    EXPECT_FALSE(site.terminal("ann").has_output());
    site.settle();
    EXPECT_EQ(site.take_output("ann"), "00000020 ");
}

TEST(Room, AtRealSpeedA2741TakesItsTime) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE", site::first_typewriter_line);
    site.room().apply(view::SetSpeed{Speed::real});
    const Time began = site.room().clock().now();
    site.terminal("ann").feed("STATUS\n");
    std::string reply;
    ASSERT_TRUE(
        site.room().run_until([&] { return (reply += site.terminal("ann").take_output()).ends_with("_\b"); }, 1min));
    // Some forty characters, with the shifts, idles and turnarounds, at 14.8 a second of the room's own time.
    EXPECT_THAT(site.room().clock().now() - began, testing::AllOf(testing::Gt(2s), testing::Lt(4s)));
}

TEST(Room, AttentionInterruptsOutputAndContinueResumesIt) {
    RunningSite site;
    site.start();
    site.log_on("ann", "ANN/APPLE", site::first_typewriter_line);
    site.enter("ann", "EDIT J NEW NONUM\n//J JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n"
                      "//SYSUT2 DD SYSOUT=T\n//SYSUT1 DD *\nFIRST CARD\nSECOND CARD\nTHIRD CARD\n\nSUBMIT *");
    site.enter("ann", "END");
    site.room().apply(view::SetSpeed{Speed::real});
    line::StreamTerminal& terminal = site.terminal("ann");
    terminal.feed("OUTPUT J\n");
    std::string paper;
    ASSERT_TRUE(site.room().run_until([&] { return (paper += terminal.take_output()).ends_with("SEC"); }, 1min));
    terminal.feed("\x03");
    ASSERT_TRUE(site.room().run_until([&] { return (paper += terminal.take_output()).ends_with("\r\n_\b"); }, 1min));
    EXPECT_THAT(paper, testing::Not(HasSubstr("SECOND CARD")));
    site.room().apply(view::SetSpeed{Speed::max});
    EXPECT_EQ(site.enter("ann", "CONTINUE"), "SECOND CARD\nTHIRD CARD\n_\b");
}

TEST(Room, TheReaderAndThePrinterRunADeck) {
    const RunningSite site;
    write_file(site.folder() / "deck", copy_job);
    std::string printed;
    const auto print = [&](std::string_view text) { printed += text; };
    EXPECT_TRUE(site::run_one_deck(site.folder(), site.folder() / "deck", test_morning(), print, print));
    EXPECT_THAT(printed, HasSubstr("IEF142I - STEP WAS EXECUTED - COND CODE 0000"));
    EXPECT_THAT(printed, HasSubstr("\fA CARD, ¬ | ¢"));

    write_file(site.folder() / "deck", "STRAY\n//BAD JOB\n// EXEC PGM=NOSUCH\n");
    EXPECT_FALSE(site::run_one_deck(site.folder(), site.folder() / "deck", test_morning(), print, print));
    EXPECT_THAT(printed, testing::AllOf(HasSubstr("NO JOB CARD BEFORE STRAY"), HasSubstr("ABEND S806")));
}

TEST(Room, WithNothingAttachedOutputGoesToFilesInTheSite) {
    RunningSite site;
    std::string deck(copy_job);
    deck.replace(deck.find("SYSOUT=A"), 8, "SYSOUT=B");
    write_file(site.folder() / "deck", deck);
    site.start({.attachments = {site::Attachment::parse("00C=" + (site.folder() / "deck").string())}});
    EXPECT_EQ(read_file(site.folder() / "punch.txt"), "A CARD, ¬ | ¢\n");
    EXPECT_THAT(read_file(site.folder() / "printer.txt"), HasSubstr("IEF142I"));
}

TEST(Room, OtherSoftwareDoesNotWakeOurs) {
    RunningSite site;
    site.start({});
    site.room().apply(view::SetSwitches{{.load_unit = site::work_drive}});
    site.press(Model50Button::load);
    EXPECT_EQ(site.command("S CRJE"), "");
    EXPECT_TRUE(site.room().waiting_for_good());
    EXPECT_FALSE(site.room().system_idle());
}

TEST(Room, ALoadFromAnEmptyDriveSaysWhy) {
    RunningSite site;
    site.start({});
    site.room().apply(view::SetSwitches{{.load_unit = site::last_library_drive}});
    site.press(Model50Button::load);
    EXPECT_THAT(site.room().take_failure().value_or(""), HasSubstr("237"));
}

TEST(Room, RefusesASiteThatIsHeldOrHasABadPack) {
    RunningSite site;
    const auto open = [&] { const site::Room room(site.folder(), {}); };
    site.start();
    EXPECT_THAT(open, ThrowsMessage<InputError>(HasSubstr("another")));
    site.stop();

    const auto pack = site::pack_file(site.folder(), "LIB001");
    std::filesystem::resize_file(pack, 512 + 10 * 20 * 7680);
    EXPECT_THAT(open, ThrowsMessage<InputError>(HasSubstr("LIB001.ckd: the pack is truncated")));
    std::filesystem::resize_file(pack, 1'000'000);
    EXPECT_THAT(open, ThrowsMessage<InputError>(HasSubstr("LIB001.ckd")));
    EXPECT_EQ(std::filesystem::file_size(pack), 1'000'000U);
    std::filesystem::remove(pack);
    EXPECT_THAT(open, ThrowsMessage<InputError>(HasSubstr("LIB001.ckd")));
}

TEST(Settings, AFaultIsGivenWithItsLine) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"[crje]\noutno = = 3", "site.toml:2: "},
        {"[crje]\n\noutno = 0", "site.toml:3: crje.outno must be a whole number from 1 to 32767"},
        {"[crje]\nout_no = 1", "site.toml:2: crje.out_no is not a key"},
        {"crje = 1", "site.toml:1: crje must be a table"},
        {"format = 2", "site.toml:1: format must be 1"},
        {"[lines.048]\ndial = true", "site.toml:1: lines.048 is not a line"},
        {"[lines.020]\ntype = '2740'\ninterrupt = true", "only the 2741"},
        {"[lines.022]\nrequest_key = true", "only the 1050"},
        {"[crje.aliases]\nLISTLIB = 'EDIT'", "site.toml:2: crje.aliases.LISTLIB cannot be EDIT"},
        {"[printer]\nform_lines = 20\ncarriage_tape = [[21, 1]]",
         "site.toml:3: printer.carriage_tape must be a whole number from 1 to 20"},
        {"[drives]\n230 = '../X'", "site.toml:2: drives.230 must be a volume serial"}};
    for (const auto& each : cases) {
        EXPECT_THAT([&] { site::parse_settings(each.first, "site.toml"); },
                    ThrowsMessage<InputError>(HasSubstr(each.second)));
    }
}

TEST(NewSite, ARefusalLeavesNothingBehind) {
    const ScratchFolder scratch;
    const std::vector<std::pair<site::NewSite, std::string>> cases{
        {{.users = {"ANN"}}, "--user ANN: expected ID/PASSWORD"},
        {{.users = {"ANN/A", "ann/B"}}, "given twice"},
        {{.settings = {"central.dial_lines=177"}}, "--set central.dial_lines=177: central.dial_lines must be"},
        {{.settings = {"nonsense"}}, "--set nonsense"},
        {{{"A/A", "B/B", "C/C", "D/D", "E/E", "F/F", "G/G"}, {"crje.library_tracks=3000"}},
         "--user G: the six library packs are full"}};
    for (const auto& each : cases) {
        EXPECT_THAT([&] { site::create_site(scratch / "site", each.first, test_morning()); },
                    ThrowsMessage<InputError>(HasSubstr(each.second)));
        EXPECT_FALSE(std::filesystem::exists(scratch / "site"));
    }
}

TEST(Attachment, TakesRangesHostsAndOptions) {
    const auto group = site::Attachment::parse("040-047=telnet:[::1]:2741");
    EXPECT_EQ(group.units.size(), 8U);
    EXPECT_EQ(group.host, "::1");
    EXPECT_EQ(site::Attachment::parse("00C=my,deck.txt,format=ebcdic").file, "my,deck.txt");
    for (const char* bad :
         {"040", "047-040=tcp:1", "040=tcp:70000", "040=screen:3270", "00C=a,format=odd", "180=a.tap,ring=on"}) {
        EXPECT_THAT([&] { site::Attachment::parse(bad); }, ThrowsMessage<InputError>(HasSubstr(bad)));
    }
}

} // namespace
} // namespace glasshouse::test
