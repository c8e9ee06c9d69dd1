#include "engine/core/ebcdic.hpp"
#include "tests/station/work_station.hpp"

#include <gmock/gmock.h>

namespace glasshouse::station::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

void put_on_disk(WorkStation& station, Word sector, const Cards& cards) {
    std::string text;
    for (std::string card : cards) {
        card.resize(80, ' ');
        text += card;
    }
    media::Cartridge::Sector words{sector};
    std::ranges::copy(sector_of(ebcdic::encode(text)), words.begin() + 1);
    station.cartridge->write(sector, words);
}

TEST(Input, WaitsForAGoodRjstart) {
    WorkStation station;
    station.load(job("ONE"));
    ASSERT_TRUE(station.types("J20 RJSTART MISSING"));
    station.clock.run_for(5s);
    EXPECT_EQ(station.machine.reader().hopper().size(), job("ONE").size() - 1);
    station.machine.reader().take_cards_out();
    station.clock.run_for(1s);
    station.central.refused = "WRONG";
    station.add({".. RJSTART WRONG", "LEFT"});
    ASSERT_TRUE(station.types("J23 INPUT ABORTED BY CENTRAL"));
    station.central.give(data_set("3320080", {"WHY"}));
    ASSERT_TRUE(station.types("WHY\n"));
    EXPECT_TRUE(station.software.status().input_aborted);
    station.clock.run_for(1s);
    station.machine.reader().take_cards_out();
    station.add(Cards{"// JOB", "// XEQ RJE"} + sign_on);
    station.machine.program_start();
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.central.log, signed_on);
}

TEST(Input, AwaitsTheCallWithoutSpendingTries) {
    WorkStation station({}, LineKind::switched);
    station.line.central().set_ready(false);
    station.load(sign_on);
    ASSERT_TRUE(station.types("ESTABLISH LINE CONNECTION"));
    station.clock.run_for(1min);
    station.line.central().set_ready(true);
    EXPECT_TRUE(station.settle());
    EXPECT_EQ(station.typed, "\n");
}

TEST(Input, RecognisesNothingInDdDataAndSendsTheLastJobOfADeckThatRunsOut) {
    WorkStation station;
    const Cards first{"..  JED OUTPUT=DEFER", "//A JOB", "//I DD DATA", "//B JOB", "..", "", ".. RJEND", "/*"};
    station.machine.punch().supply_blanks(100);
    station.load(sign_on + first + job("TWO"));
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.central.log, signed_on + first + whole + job("TWO") + whole);
}

TEST(Input, ASecondDeckIsReadWithoutItsMonitorCards) {
    WorkStation station;
    station.load(sign_on);
    ASSERT_TRUE(station.settle());
    station.add(Cards{"// JOB", "// XEQ RJE"} + job("ONE"));
    ASSERT_TRUE(station.sends("/*"));
    EXPECT_EQ(station.central.cards(), sign_on + job("ONE"));
}

TEST(Input, AbortNamesTheJobAndStopsTheReader) {
    WorkStation station;
    station.central.refused = "ONE 0005";
    station.load(sign_on + job("ONE", 30) + null);
    EXPECT_TRUE(station.types("J23 INPUT ABORTED BY CENTRAL\nJOB ONE MUST GO IN AGAIN"));
    station.clock.run_for(10s);
    EXPECT_EQ(station.central.log, (signed_on + Cards{"//ONE JOB 1", "//IN DD *"} + numbered("ONE", 3)));
}

TEST(Input, AReadCheckHoldsTheJobInSlowMode) {
    for (const std::string letter : {"A", "E"}) {
        WorkStation station;
        station.load(sign_on + job("ONE", 20) + null);
        ASSERT_TRUE(station.until([&] { return station.machine.reader().hopper().size() == 10; }));
        station.machine.reader().inject_read_check();
        ASSERT_TRUE(station.reply("J56 CARD READER ERROR OCR=", "A"));
        station.machine.reader().set_stopped(false);
        ASSERT_TRUE(station.reply("J56", letter));
        ASSERT_TRUE(station.settle());
        Cards expected = job("ONE", 20);
        const Cards rest(expected.end() - 10, expected.end());
        expected.resize(expected.size() - 10);
        EXPECT_EQ(station.central.log,
                  (signed_on + expected + Cards{"<D>", "<EOT>", "<R>"} + (letter == "A" ? rest : Cards{}) + whole));
    }
}

TEST(Input, KeyboardCommandsGoOneAtATimeInSlowMode) {
    WorkStation station;
    ASSERT_TRUE(station.start());
    ASSERT_TRUE(station.request("N"));
    ASSERT_TRUE(station.request("B"));
    for (const char* line : {"//JOB", ".. logon ann,kex\by", ".. STATUS", ""}) {
        ASSERT_TRUE(station.reply("PROCEED", line));
    }
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.central.log, (signed_on + Cards{"<D>", "<EOT>", ".. LOGON ANN,KEY"} + whole + Cards{".. STATUS"} +
                                    whole + Cards{"<R>", "<EOT>"}));
    EXPECT_THAT(station.typed, HasSubstr("J22 INVALID INPUT\nPROCEED\n.. LOGON ANN,***\b*\n"));
    ASSERT_TRUE(station.request("T"));
    EXPECT_TRUE(station.exits());
    EXPECT_THAT(station.printed, HasSubstr("CORE DUMP"));
}

TEST(Input, DataStatementReadsFromDisk) {
    WorkStation station;
    put_on_disk(station, 0x100, numbered("DISK", 8));
    put_on_disk(station, 0x101, {"LAST", ".. DATA DMS,C"});
    const Cards opening{"//A JOB", "//I DD *"};
    station.load(sign_on + Cards{".. DATA DMS,X"} + opening +
                 Cards{".. DATA DMS,D,0100", ".. DATA DMS,D,0100,4", "/*"});
    ASSERT_TRUE(station.settle());
    EXPECT_TRUE(station.types("J21 .. DATA INVALID"));
    EXPECT_EQ(station.central.log,
              signed_on + opening + numbered("DISK", 8) + Cards{"LAST"} + numbered("DISK", 2) + Cards{"/*"} + whole);
}

class DiskErrors : public testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(DiskErrors, TakeEachReply) {
    const auto& [message, letter] = GetParam();
    WorkStation station(fast, LineKind::switched);
    if (message == "J52") {
        station.load(sign_on + Cards{"//A JOB", ".. DATA DMS,D,1100"});
        EXPECT_TRUE(station.types("JOB A MUST GO IN AGAIN"));
    } else {
        station.add({"// XEQ RJE00", message == "J53" ? "UEXIT=(1100,1101)" : ""});
        ASSERT_TRUE(station.start());
        station.central.give(data_set("4320080", {"DATA"}));
    }
    ASSERT_TRUE(station.sends("<D>"));
    station.add({".. ALERT"});
    ASSERT_TRUE(station.reply(message, letter));
    if (letter == "T") {
        EXPECT_TRUE(station.exits());
        EXPECT_THAT(station.printed, HasSubstr("CORE DUMP"));
        return;
    }
    ASSERT_TRUE(letter != "B" || station.reply("PROCEED", ""));
    ASSERT_TRUE(station.settle());
    const Cards paused{"<D>", "<EOT>", "<R>", "<EOT>"};
    EXPECT_EQ(station.central.log, signed_on + (message == "J52" ? Cards{"//A JOB"} : Cards{}) + paused +
                                       (letter == "A" ? Cards{".. ALERT"} + whole : Cards{}) +
                                       (letter == "B" ? paused : Cards{}));
}

INSTANTIATE_TEST_SUITE_P(WorkStation, DiskErrors,
                         testing::Combine(testing::Values("J52", "J53", "J55"), testing::Values("A", "B", "C", "T")));

} // namespace
} // namespace glasshouse::station::test
