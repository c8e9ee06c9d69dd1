// The System/34's programs against the real central site.

#include "engine/site/station/remote_deck.hpp"
#include "tests/site/rje/system34_room.hpp"
#include "tests/support/noisy_cable.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// The lines that start with the word, in order.
std::string lines_with(std::string_view word, std::string text) {
    std::ranges::replace(text, '\f', '\n');
    std::string found;
    for (const std::string_view line : split(text, '\n')) {
        found += line.starts_with(word) ? std::string(line) + '\n' : "";
    }
    return found;
}

class Mrje : public testing::Test, protected System34Room {
protected:
    void pull_cable() {
        site.room().cable_station(site::WorkStation::system34, std::nullopt);
        site.room().run_until([] { return false; }, 1s);
        site.room().cable_station(site::WorkStation::system34, UnitAddress(0x032));
    }
};

TEST_F(Mrje, ThreeReadersSendAtOnceAndTheOutputComesBack) {
    put_file("FIRST", copying_deck("ONE", "A", numbered_cards("PRINT", 200)));
    put_file("SECOND", copying_deck("TWO", "B", numbered_cards("PUNCH", 200)), true);
    enter("MRJE AUTO\n.. MODIFY RD3,KEYBOARD\n//THREE JOB");
    system().enter(".. READFILE NAME-FIRST", true);
    system().enter(".. READFILE SECOND,TYPE-S,TASK-RD2", true);
    EXPECT_THAT(wait(), AllOf(HasSubstr("JOB ONE ACCEPTED"), HasSubstr("PU1 200 RECORDS WRITTEN TO PUNCH001")));
    EXPECT_THAT(enter("// EXEC PGM=IEFBR14\n.. EOF"), HasSubstr("JOB THREE ACCEPTED"));
    EXPECT_EQ(lines_with("PRINT", printed), numbered_cards("PRINT", 200));
    EXPECT_EQ(file("PUNCH001"), numbered_cards("PUNCH", 200));
    EXPECT_THAT(enter("$DN\n.. END"),
                AllOf(HasSubstr("NO JOBS"), HasSubstr("TEXT BLOCKS SENT"), HasSubstr("MRJE ENDED")));
    EXPECT_THAT(file("HISTORY"), HasSubstr("JOB THREE ACCEPTED"));
    site.stop();
    EXPECT_THAT(site.pack_faults(), testing::IsEmpty());
}

TEST_F(Mrje, WrongFieldsOfTheDisplayAreMarked) {
    enter("MRJE");
    view::System34Fields typed;
    for (const view::System34Field& field : station().state().fields) {
        typed.values.push_back(field.caption == "BUFFER SIZE" || field.caption == "READERS" ? "9" : field.value);
    }
    station().apply({typed});
    const view::System34State state = station().state();
    EXPECT_EQ(std::ranges::count_if(state.fields, &view::System34Field::wrong), 2);
    EXPECT_EQ(state.form_error, "BUFFER MUST BE 200 TO 4096");
    EXPECT_EQ(state.alarms, 1U);
    EXPECT_THAT(enter("BUFFER-200,READERS-1,TRANSP-NO\n"), HasSubstr("REMOTE1 SIGNED ON"));
}

TEST_F(Mrje, ACommandFileNestsDataAndHaltsAtAWrongStatement) {
    put_file("DATA", ".. NOT A STATEMENT HERE");
    put_file("MAIN", copying_deck("ONE", "A", ".. READFILE DATA\n.. READFILE DAAT\n.. END\n.. BOGUS\nLAST\n"));
    EXPECT_THAT(enter("MRJE FILE-MAIN\n"), AllOf(HasSubstr("DAAT IS NOT ON THE DISK"), HasSubstr("OPTIONS (01)")));
    EXPECT_THAT(enter("7"), HasSubstr("NOT AN OPTION"));
    EXPECT_THAT(enter("1\n.. READFILE DATA"), HasSubstr("OPTIONS (01)"));
    EXPECT_THAT(enter("0"), AllOf(HasSubstr("ACCEPTED"), Not(HasSubstr("MRJE ENDED"))));
    EXPECT_THAT(printed, HasSubstr(".. NOT A STATEMENT HERE\n.. NOT A STATEMENT HERE\nLAST"));
}

TEST_F(Mrje, InAutomaticModeAFileEndsTheSessionAfterItsDelay) {
    put_file("MAIN", ".. END DELAY-60\n.. BOGUS\n" + copying_deck("ONE", "A", "HELLO\n"));
    system().enter("MRJE AUTO,FILE-MAIN");
    EXPECT_THAT(wait(55s), Not(HasSubstr("MRJE ENDED")));
    EXPECT_THAT(printed, HasSubstr("HELLO"));
    EXPECT_THAT(wait(), HasSubstr("MRJE ENDED"));
}

TEST_F(Mrje, SpecialFormsAndTdiskArePrintedLater) {
    put_file("JOB", copying_deck("ONE", "(A,,1234)", "FIRST\nSECOND\nTHIRD\n"));
    EXPECT_THAT(enter("MRJE AUTO\n.. MODIFY PR1,DISK\n.. READFILE JOB"),
                AllOf(HasSubstr("WRITTEN TO TDISKPR1"), HasSubstr("ONE SETUP -- R1.PR1 -- F = 1234"),
                      HasSubstr("PR1 3 RECORDS WRITTEN TO F1234001")));
    enter(".. END");
    EXPECT_EQ(printed, "");
    enter("DCPRINT\n// COPYFILE NAME-F1234001\n// SELECT FROM-2\n// CARRIAGE LINES-20,C1-3\n// END");
    EXPECT_EQ(printed, "SECOND\nTHIRD\n");
    enter("DCPRINT TDISKPR1");
    EXPECT_THAT(printed, HasSubstr("COND CODE 0000"));
}

TEST_F(Mrje, FormsForThePrinterWaitForTheOperator) {
    put_file("JOB", copying_deck("ONE", "(A,,PAY)", "CHEQUE\n"));
    EXPECT_THAT(enter("MRJE SPECIAL-PRINTER,FILE-JOB\n"), HasSubstr("MOUNT FORMS PAY"));
    EXPECT_THAT(printed, Not(HasSubstr("CHEQUE")));
    enter("1");
    EXPECT_THAT(printed, HasSubstr("CHEQUE"));
}

TEST_F(Mrje, AStationSeesAndCancelsOnlyItsOwnJobs) {
    put_file("JOB", "//HELD JOB TYPRUN=HOLD\n// EXEC PGM=IEFBR14");
    enter("MRJE AUTO,FILE-JOB");
    EXPECT_THAT(enter("$dn\n.. END"), testing::ContainsRegex("JOB 1 HELD +HELD"));
    enter("MRJE AUTO,REMOTE-REMOTE2");
    EXPECT_THAT(enter("$C'HELD'\n$CJ1\n.. END"), AllOf(HasSubstr("HELD NOT FOUND"), Not(HasSubstr("DELETED"))));
    EXPECT_THAT(enter("MRJE AUTO\n$CJ1\n$X"), AllOf(HasSubstr("JOB HELD DELETED"), HasSubstr("OPERATION $X INVALID")));
}

TEST_F(Mrje, CancelDropsAHalfSentJobAndAHalfPrintedOne) {
    enter("MRJE AUTO\n.. MODIFY RD1,KEYBOARD\n//HALF JOB\n// EXEC PGM=IEFBR14");
    EXPECT_THAT(enter(".. CANCEL RD1"), AllOf(HasSubstr("JOB HALF DELETED"), Not(HasSubstr("ACCEPTED"))));
    put_file("JOB", copying_deck("LONG", "A", numbered_cards("PRINT", 500)));
    system().enter(".. READFILE JOB");
    ASSERT_TRUE(site.room().run_until([this] { return printed.find("PRINT 0050") != std::string::npos; }, 1min));
    system().printer().set_stopped(true);
    wait();
    const std::string before = printed;
    EXPECT_THAT(before, Not(HasSubstr("PRINT 0100"))) << "a stopped printer holds the host up";
    EXPECT_THAT(enter(".. CANCEL PR1"), HasSubstr("R1.PR1 CANCELLED"));
    EXPECT_THAT(enter("$DN"), HasSubstr("NO JOBS"));
    EXPECT_EQ(printed, before);
}

TEST_F(Mrje, APasswordIsNeededOnceItIsSetAndIsNeverShown) {
    EXPECT_EQ(site.room().open_remote(), "REMOTE1");
    site.command("USERID ADD=(REMOTE1,SESAME)");
    EXPECT_EQ(site.room().open_remote(), "REMOTE2");
    EXPECT_THAT(enter("MRJE AUTO"), AllOf(HasSubstr("NAME OR PASSWORD INVALID"), HasSubstr("MRJE ENDED")));
    const auto signed_on_discreetly = AllOf(HasSubstr("SIGNED ON"), Not(HasSubstr("SESAME")));
    EXPECT_THAT(enter("MRJE AUTO,PASSWORD-SESAME"), signed_on_discreetly);
    EXPECT_THAT(file("HISTORY"), signed_on_discreetly);
}

TEST_F(Mrje, ALostCallLosesNoJobAndNoLine) {
    put_file("JOBS",
             copying_deck("ONE", "B", "CARD\n") + '\n' + copying_deck("TWO", "A", numbered_cards("PRINT", 400)));
    system().enter("MRJE AUTO,FILE-JOBS");
    ASSERT_TRUE(site.room().run_until([this] { return file("PUNCH001") == "CARD\n"; }, 1min));
    pull_cable();
    ASSERT_TRUE(site.room().run_until([this] { return printed.find("PRINT 0100") != std::string::npos; }, 1min));
    pull_cable();
    EXPECT_THAT(wait(), HasSubstr("JOB TWO WAS CUT OFF"));
    // Only the block whose acknowledgement was lost comes twice.
    std::vector<std::string_view> lines;
    const std::string listing = lines_with("PRINT", printed);
    std::ranges::copy(split(listing, '\n'), std::back_inserter(lines));
    EXPECT_EQ(std::set(lines.begin(), lines.end()).size(), 401U);
    EXPECT_LE(lines.size(), 401U + 8);
    const std::string history = file("HISTORY");
    EXPECT_THAT(history, AllOf(HasSubstr("JOB ONE ACCEPTED"), HasSubstr("JOB TWO ACCEPTED")));
    EXPECT_EQ(history.find("JOB ONE ACCEPTED"), history.rfind("JOB ONE ACCEPTED"));
}

TEST_F(Mrje, AnAttendedLineErrorHalts) {
    enter("MRJE\n");
    pull_cable();
    EXPECT_THAT(wait(), HasSubstr("OPTIONS (12) BSC ERROR: THE CALL WAS LOST"));
    EXPECT_THAT(enter("1"), HasSubstr("SIGNED ON"));
    site.room().apply(view::TypeText{view::TypewriterModel::console, "P RJE\n"});
    EXPECT_THAT(wait(), HasSubstr("RJE IS CLOSING DOWN"));
    EXPECT_THAT(enter("2"), HasSubstr("MRJE ENDED"));
}

TEST_F(Mrje, NoiseLosesAndDoublesNothing) {
    site.room().cable_station(site::WorkStation::system34, std::nullopt);
    const NoisyCable cable(station().far_end(), *site.room().socket(UnitAddress(0x033)).end, 3000, 34);
    put_file("JOBS", copying_deck("ONE", "B", numbered_cards("PUNCH", 400)) + '\n' +
                         copying_deck("TWO", "A", numbered_cards("PRINT", 400)));
    enter("MRJE AUTO,FILE-JOBS");
    EXPECT_THAT(wait(5min), Not(HasSubstr("BSC ERROR")));
    EXPECT_GT(cable.spoiled, 15U);
    EXPECT_EQ(lines_with("PRINT", printed), numbered_cards("PRINT", 400));
    EXPECT_EQ(file("PUNCH001"), numbered_cards("PUNCH", 400));
}

TEST(System34Submit, ADeckGoesInAndItsStatusComesOut) {
    const RunningSite site;
    const ScratchFolder scratch;
    std::string printed;
    const auto print = [&printed](std::string_view text) { printed += text; };
    write_file(scratch / "deck",
               copying_deck("SAME", "A", "FIRST\n") + '\n' + copying_deck("SAME", "(A,,X)", "SECOND\n"));
    EXPECT_TRUE(site::run_deck_through_system34(site.folder(), scratch / "deck", test_morning(), print, print));
    EXPECT_THAT(printed, testing::ContainsRegex("FIRST.*SECOND"));
    write_file(scratch / "deck", "//BAD JOB\n// EXEC PGM=NONE\n");
    EXPECT_FALSE(site::run_deck_through_system34(site.folder(), scratch / "deck", test_morning(), print, print));
}

/// The parameter has the keywords of the transfer.
class As3780 : public testing::TestWithParam<std::string> {};

TEST_P(As3780, TheSystem34SendsAJobAndGetsItsOutput) {
    const bool multipoint = GetParam().find("LINE-T") != std::string::npos;
    System34Room room({.settings = {"rje.stations.TERM4.compression=true", "lines.030.stations=[\"TERM4\"]",
                                    multipoint ? "lines.030.mode=multipoint" : "lines.030.mode=leased"}});
    room.site.room().cable_station(site::WorkStation::ibm1130, std::nullopt);
    room.site.room().cable_station(site::WorkStation::system34, UnitAddress(0x030));
    room.put_file("JOB", ".. RJSTART TERM4\n.. LOGON GST,GST\n" + copying_deck("ONE", "A", "WIDE          APART\n"));
    EXPECT_THAT(room.enter("BSCPUT JOB,THEN-IN0,RECL-134," + GetParam()), HasSubstr("10 RECORDS SENT"));
    room.enter("BSCGET IN1,RECL-134,WAIT-10," + GetParam());
    EXPECT_THAT(room.file("IN0") + room.file("IN1"),
                AllOf(HasSubstr("JOB ONE ACCEPTED"), HasSubstr("\x1B"
                                                               "AWIDE          APART\n")));
}

INSTANTIATE_TEST_SUITE_P(Lines, As3780, testing::Values("BLANK-C", "BLANK-T,LINE-T,ADDR-GH"));

} // namespace
} // namespace glasshouse::test
