#include "tests/site/rje/bsc_station.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;
using Event = line::bsc::Link::Event;

constexpr UnitAddress leased_line{0x030};
constexpr UnitAddress switched_line{0x031};

/// A job that copies numbered cards to one class, with no null statement after it.
std::string copying(const std::string& name, char output_class, int cards) {
    std::string deck = fmt::format("//{} JOB 1\n//COPY EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n"
                                   "//SYSUT2 DD SYSOUT={}\n//SYSUT1 DD DATA\n",
                                   name, output_class);
    for (int card = 1; card <= cards; ++card) {
        deck += fmt::format("CARD {:02}\n", card);
    }
    return deck + ".. RJEND\n/*";
}

class Rje : public testing::Test {
protected:
    explicit Rje(std::vector<std::string> settings = {})
        : site({.users = {"ANN/APPLE"}, .settings = std::move(settings)}) {
        start();
    }

    void start() {
        site.start({.start_subsystems = true, .printer = [this](std::string_view text) { printed_centrally += text; }});
        EXPECT_THAT(site.command("S RJE"), HasSubstr("RJE IS READY"));
    }

    BscStation& sign_on(UnitAddress line = leased_line, const std::string& name = "TERM1") {
        station.emplace(site.room(), line);
        signing_on = station->send(".. RJSTART " + name + "\n.. LOGON GST,GST");
        EXPECT_THAT(signing_on, HasSubstr("USER GST LOGGED ON"));
        return *station;
    }

    std::string printed_centrally;
    std::string signing_on;
    RunningSite site;
    std::optional<BscStation> station;
};

TEST_F(Rje, EachClassGoesToItsDeviceAndNothingInDdDataIsACommand) {
    const std::string output = sign_on().send(copying("PRINT", 'A', 1) + '\n' + copying("PUNCH", 'B', 2) + '\n' +
                                              copying("EXIT", 'U', 1) + '\n' + copying("HERE", 'C', 3));
    EXPECT_THAT(output, AllOf(HasSubstr("[3320080]\nIHK105I JOB PRINT ACCEPTED\n"),
                              HasSubstr("[1320120]\nCARD 01\n.. RJEND\n"), HasSubstr("[2320080]\nCARD 01\nCARD 02\n"),
                              HasSubstr("[4320080]\nCARD 01\n"), HasSubstr("IEF142I"), Not(HasSubstr("CARD 03"))));
    EXPECT_THAT(printed_centrally, AllOf(HasSubstr("CARD 03"), Not(HasSubstr("IEF142I"))));
    EXPECT_THAT(site.command("D Q"), HasSubstr("0 JOBS"));
    EXPECT_THAT(station->send(".. RJEND"), testing::EndsWith("RJEND ACCEPTED FOR TERM1\n[5]\n"));
    EXPECT_THAT(site.command("SHOW TERMS"), HasSubstr("TERM1    PROCESSOR INACTIVE"));
}

TEST_F(Rje, DeferredOutputWaitsThroughACrashForItsSecondUser) {
    site.command("USERID ADD=(BOB,K1)");
    const std::string continued = padded(".. JED OUTPUT=(DEFER,BOB),", 71) + "X\n.. NOTIFY=(BOTH,'Payroll, done')\n";
    EXPECT_THAT(sign_on().send(continued + copying("LATER", 'A', 1)),
                AllOf(HasSubstr("JOB LATER ENDED NORMALLY Payroll, done"), Not(HasSubstr("CARD 01"))));
    EXPECT_THAT(
        station->send(".. STATUS\n.. ALERT LATER\n.. OUTPUT J=NOSUCH\n" + copying("LATER", 'A', 1)),
        AllOf(HasSubstr("COMPLETE, OUTPUT DEFERRED"), HasSubstr("NOSUCH NOT FOUND"), HasSubstr("THAT NAME IS IN USE")));
    station.reset();
    site.crash();
    start();
    EXPECT_THAT(site.command("SHOW DEFER"), HasSubstr("LATER"));
    station.emplace(site.room(), switched_line);
    EXPECT_THAT(station->send(".. RJSTART TERM2\n.. LOGON BOB,K1\n.. DELETE LATER"),
                AllOf(HasSubstr("Payroll, done"), HasSubstr("LATER NOT FOUND")));
    EXPECT_THAT(station->send(".. OUTPUT U=GST"), HasSubstr("CARD 01"));
    station->send(".. RJEND");
    EXPECT_EQ(station->events.back(), Event::disconnected);
}

TEST_F(Rje, AJobThatIsCutOffNeverRunsButOneMayPauseInSlowMode) {
    const auto opening = BscStation::cards({"//HALF JOB 1", "// EXEC PGM=IEFBR14"}, false);
    EXPECT_THAT(sign_on().transmit({opening}), HasSubstr("JOB HALF WAS CUT OFF"));
    EXPECT_EQ(station->transmit({opening, BscStation::heading("D")}), "");
    EXPECT_THAT(station->transmit({BscStation::heading("R"), BscStation::cards({"//TWO EXEC PGM=IEFBR14"})}),
                HasSubstr("//TWO EXEC"));

    station->transmit({opening, BscStation::heading("D")});
    station->run(std::chrono::minutes(3));
    EXPECT_THAT(site.take_console(), HasSubstr("NOTHING CAME IN SLOW INPUT MODE"));
    sign_on();
    EXPECT_THAT(signing_on, HasSubstr("JOB HALF WAS CUT OFF"));
    EXPECT_THAT(site.command("D Q"), HasSubstr("0 JOBS"));
}

TEST_F(Rje, NeitherARestartNorACommandRunsTheHalfJobBeforeIt) {
    const auto opening = BscStation::cards({"//HALF JOB 1", "// EXEC PGM=IEFBR14"}, false);
    const auto in_data = BscStation::cards({"//IN DD DATA", "ONE"}, false);
    const auto restart = BscStation::cards({".. RJSTART TERM1"}, false);
    const auto logon = BscStation::cards({".. LOGON GST,GST"}, false);
    const auto cut_off =
        AllOf(HasSubstr("JOB HALF WAS CUT OFF"), Not(HasSubstr("HALF ACCEPTED")), Not(HasSubstr("IEF")));
    EXPECT_THAT(sign_on().transmit({opening, restart, logon}), cut_off);
    EXPECT_THAT(station->transmit({opening, in_data, restart, logon}), cut_off);
    EXPECT_THAT(station->transmit(
                    {opening, BscStation::heading("D"), BscStation::cards({".. STATUS"}), BscStation::heading("R")}),
                cut_off);
}

TEST_F(Rje, RviEndsTheTransmissionAndTheOutputGoesOnInTheNext) {
    sign_on().interrupted_text = "CARD 03";
    EXPECT_THAT(station->send(copying("LONG", 'B', 7)), HasSubstr("CARD 05\n[2320080]\nCARD 06\n"));
}

TEST_F(Rje, DiscontinuedOutputGoesOnBeginsAgainOrIsDropped) {
    sign_on().refused_text = "CARD 07";
    EXPECT_THAT(station->send(copying("LONG", 'B', 12)),
                AllOf(HasSubstr("CARD 05\n[3320080]\nIHK116I"), Not(HasSubstr("CARD 06"))));
    station->refused_text = "CARD 11";
    EXPECT_THAT(station->send(".. CONTINUE"), testing::StartsWith("[2320080]\nCARD 06\n"));
    station->refused_text = "CARD 11";
    EXPECT_THAT(station->send(".. CONTINUE BEGIN"), testing::StartsWith("[2320080]\nCARD 01\n"));
    EXPECT_EQ(station->send(".. CONTINUE NO"), "");
    EXPECT_THAT(station->send(".. CONTINUE"), HasSubstr("NO OUTPUT AVAILABLE"));
}

TEST_F(Rje, WrongCommandsAreExplainedAndHarmNoJob) {
    station.emplace(site.room(), leased_line);
    EXPECT_THAT(station->send(".. LOGON GST,GST"), HasSubstr("RJSTART MUST COME FIRST"));
    EXPECT_THAT(station->events, Contains(Event::aborted));
    EXPECT_THAT(station->send(".. RJSTART TERM1\n.. LOGON GST,BAD\n" + copying("ANON", 'A', 1)),
                AllOf(HasSubstr("USERID OR KEY INVALID"), HasSubstr("LOGON MUST COME BEFORE JOB ANON")));
    EXPECT_THAT(station->send(".. LOGON GST,GST\n" + padded(".. FROB", 72) + "SEQ00010\nSTRAY\n.. JED OUTPUT=SOON\n" +
                              copying("ONE", 'A', 1) + '\n' + copying("TWO", 'A', 1)),
                AllOf(HasSubstr("OPERATION FROB INVALID AT SEQ00010"), HasSubstr("IGNORED FROM STRAY"),
                      HasSubstr("ONE REFUSED, ITS JED"), HasSubstr("TWO ACCEPTED")));
    BscStation other(site.room(), switched_line);
    EXPECT_THAT(other.send(".. RJSTART TERM1"), HasSubstr("IS ON ANOTHER LINE"));
    EXPECT_THAT(station->send("//SPY JOB 1\n// EXEC PGM=IEFBR14\n//D DD DSN=RJE.SYSLIB,DISP=SHR"),
                Not(HasSubstr("IEF142I")));
}

TEST_F(Rje, TheOperatorsCommandsGoToRjeUnlessMarked) {
    EXPECT_THAT(site.command("SHOW USERS"), HasSubstr("USER GST INACTIVE"));
    EXPECT_THAT(site.command("SHOW C,USERS"), HasSubstr("ANN"));
    EXPECT_THAT(site.command("USERID ADD=(CAROL,CHERRY)"),
                AllOf(HasSubstr("FOR CRJE PUT C FIRST"), Not(HasSubstr("CHERRY"))));
    site.command("BRDCST 7,'Closing at six'");
    EXPECT_THAT(site.command("MSG M='Hello',T=TERM1"), HasSubstr("HELD FOR TERM1"));
    sign_on();
    EXPECT_THAT(signing_on, HasSubstr("FROM CENTRAL: Hello"));
    EXPECT_THAT(station->send(".. BRDCSTR\n.. MSGR M='It''s cold'\n.. JED OUTPUT=DEFER\n" + copying("MINE", 'A', 1)),
                HasSubstr("07 Closing at six"));
    EXPECT_THAT(site.take_console(), HasSubstr("FROM GST AT TERM1: It's cold"));
    site.command("CENOUT J=MINE,C=A");
    EXPECT_THAT(printed_centrally, HasSubstr("CARD 01"));
    station->send(".. JED CENTRAL=(COPY.SYSUT2)\n" + copying("PART", 'A', 2));
    EXPECT_THAT(printed_centrally, HasSubstr("CARD 02"));

    EXPECT_THAT(site.command("P RJE"), HasSubstr("RJE HAS CLOSED DOWN"));
    EXPECT_THAT(station->run(), testing::EndsWith("RJE IS CLOSING DOWN\n[5]\n"));
    EXPECT_THAT(site.command("SHOW USERS"), HasSubstr("ANN"));
    station.reset();
    site.stop();
    EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
}

TEST_F(Rje, A2780SendsShortCardsAndGetsEscapesInPlaceOfHeadings) {
    station.emplace(site.room(), switched_line);
    line::bsc::Frame block{.last = true};
    const std::string deck = ".. RJSTART TERM3\n.. LOGON GST,GST\n" + copying("OLD", 'B', 5);
    for (const std::string_view card : split(deck, '\n')) {
        block.parts.emplace_back(ebcdic::encode(card)).push_back(0x19);
    }
    const std::string output = station->transmit({block});
    const std::string escape(1, ebcdic::decode(0x27));
    EXPECT_THAT(output, AllOf(HasSubstr(escape + "/IHK101I RJSTART ACCEPTED FOR TERM3\n"),
                              HasSubstr(escape + "4\nCARD 01\n"), HasSubstr("CARD 05"), Not(HasSubstr("[33"))));
    for (const line::bsc::Frame& each : station->blocks_received) {
        EXPECT_LE(each.parts.size(), 7U);
        EXPECT_LE(each.text().size() + each.parts.size(), 400U);
    }
}

class MultipointRje : public Rje {
protected:
    MultipointRje() : Rje({"lines.030.mode=multipoint"}) {}
};

TEST_F(MultipointRje, AStationIsPolledForItsJobAndSelectedForItsOutput) {
    station.emplace(site.room(), leased_line,
                    line::bsc::Rules{.role = line::bsc::Rules::Role::tributary,
                                     .polling = ebcdic::encode('A'),
                                     .selection = ebcdic::encode('B')});
    EXPECT_THAT(station->events, Contains(Event::polled));
    EXPECT_THAT(station->send(".. RJSTART TERM1\n.. LOGON GST,GST\n" + copying("MULTI", 'A', 9)), HasSubstr("CARD 09"));
}

} // namespace
} // namespace glasshouse::test
