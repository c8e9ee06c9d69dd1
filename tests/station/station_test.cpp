#include "engine/core/ebcdic.hpp"
#include "engine/station/user_exit.hpp"
#include "tests/station/work_station.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::station::test {
namespace {

using namespace std::chrono_literals;
using ibm1130::PrinterModel;
using ibm1130::ReaderModel;
using testing::HasSubstr;
using testing::Not;

const Cards sign_on = WorkStation::sign_on;
const Cards signed_on = sign_on + Cards{"<ETX>", "<R>", "<EOT>"};
const Cards whole{"<ETX>", "<EOT>"};
const Cards null{".."};
const ibm1130::Configuration fast{.reader = ReaderModel::ibm2501, .printer = PrinterModel::ibm1403};

std::string lines_of(const Cards& cards) {
    std::string text;
    for (const std::string& card : cards) {
        text += card + '\n';
    }
    return text;
}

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

class Configurations : public testing::TestWithParam<std::tuple<ReaderModel, PrinterModel, LineKind>> {};

TEST_P(Configurations, SendJobsAndTakeOutputOfEveryKindAndCloseDown) {
    const auto [reader, printer, kind] = GetParam();
    WorkStation station({.storage_words = 8192, .reader = reader, .printer = printer}, kind);
    station.load(Cards{"// JOB", "// XEQ RJE"} + sign_on + job("ONE", 8) + job("TWO") + null);
    ASSERT_TRUE(station.settle()) << station.typed;
    EXPECT_EQ(station.central.log,
              signed_on + job("ONE", 8) + (kind == LineKind::multipoint ? Cards{} : whole) + job("TWO") + whole);

    station.machine.punch().add_cards(media::Deck(6));
    station.central.give(data_set("1220121", {"1TOP", " ONE", "0TWO", "+  X", "-THREE"}));
    station.central.give(data_set("2320080", numbered("CARD", 6)));
    station.central.give(data_set("3320080", {"HELLO"}));
    ASSERT_TRUE(station.settle()) << station.typed;
    EXPECT_EQ(station.printed, "\fTOP\nONE\n\nTWO\r  X\n\n\nTHREE\n");
    EXPECT_EQ(station.punched, numbered("CARD", 6));
    EXPECT_TRUE(station.types("HELLO\n"));

    station.add({".. RJEND"});
    ASSERT_TRUE(station.request("A"));
    ASSERT_TRUE(station.sends(".. RJEND"));
    station.central.give({Frame::heading_alone(ebcdic::encode("5"))});
    EXPECT_TRUE(station.exits());
    EXPECT_THAT(station.typed, Not(HasSubstr("J5")));
}

INSTANTIATE_TEST_SUITE_P(WorkStation, Configurations,
                         testing::Combine(testing::Values(ReaderModel::ibm1442_6, ReaderModel::ibm2501),
                                          testing::Values(PrinterModel::ibm1132, PrinterModel::ibm1403),
                                          testing::Values(LineKind::leased, LineKind::switched, LineKind::multipoint)));

TEST(Monitor, WaitsWhenIdleFreezesAtImmediateStopAndEndsAtReset) {
    WorkStation station;
    station.load({});
    ASSERT_TRUE(station.exits());
    EXPECT_TRUE(station.machine.waiting());
    station.machine.immediate_stop();
    station.add(sign_on);
    station.clock.run_for(20s);
    EXPECT_EQ(station.central.log, Cards{});
    station.machine.program_start();
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.central.log, signed_on);
    station.machine.reset();
    EXPECT_EQ(station.software.status(), Status{});
}

TEST(Monitor, Rje00ChangesRjconOnlyForAValidCard) {
    WorkStation station;
    station.load({"// XEQ RJE00", "UEXIT=(0100,0101),LINE=M(C,D)", "// XEQ RJE00", "LINE=Q", "// XEQ FOO"});
    EXPECT_TRUE(station.types("LINE=M(C,D)\nLINE=Q\nJ01 INVALID CARD\nFOO IS NOT"));
    EXPECT_THAT(std::span(station.cartridge->read(rjcon_sector)).subspan(1, 6),
                testing::ElementsAre(2, 0xC300, 0xC400, 0, 0x100, 0x101));
    for (const char* card : {"LINE=P,", "LINE=P,LINE=S", "UEXIT=(0001,0100)", "UEXIT=(0101,0100)", "LINE=M(A)"}) {
        EXPECT_FALSE(Rjcon::standard().generate(card)) << card;
    }
}

TEST(Monitor, RefusesInvalidPrincipalDevices) {
    for (const auto& [at, message] :
         {std::pair{dcom::printer, "J10 INVALID PRINTER"}, {dcom::reader, "J11 INVALID READER"}}) {
        WorkStation station;
        station.patch(dcom_sector, at, 9);
        station.load({"// XEQ RJE"});
        EXPECT_TRUE(station.types(message));
        EXPECT_TRUE(station.exits());
    }
}

TEST(Monitor, InstallLeavesOtherSoftwareAloneAndRenewsAnOlderStub) {
    WorkStation station;
    const auto current = station.cartridge->read(0);
    station.patch(0, 9, 0);
    install(*station.cartridge, {});
    EXPECT_EQ(station.cartridge->read(0), current);
    station.patch(0, 4, 1);
    install(*station.cartridge, fast);
    EXPECT_EQ(station.cartridge->read(dcom_sector)[1 + dcom::reader], dcom::ibm1442);
}

class Terminations : public testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(Terminations, ExitOrDump) {
    const auto& [message, letter] = GetParam();
    WorkStation station(fast);
    station.load({});
    ASSERT_TRUE(station.exits());
    station.central.silent = message == "J51";
    station.machine.disk().inject_errors(message == "J14" ? 3 : 0);
    station.add(sign_on);
    if (message == "J54") {
        ASSERT_TRUE(station.until([&] { return station.software.status().stage == Status::Stage::awaiting_rjstart; }));
        station.machine.disk().inject_errors(3);
    }
    ASSERT_TRUE(station.reply(message, "B"));
    station.machine.reader().take_cards_out();
    ASSERT_TRUE(station.reply(message, letter));
    EXPECT_TRUE(station.exits());
    EXPECT_EQ(station.printed.find("00D0 ") != std::string::npos, letter == "T");
}

INSTANTIATE_TEST_SUITE_P(WorkStation, Terminations,
                         testing::Combine(testing::Values("J14", "J51", "J54"), testing::Values("T", "X")));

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
    station.add(sign_on);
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

TEST(Output, MachineCodesVariableRecordsAndOverflow) {
    WorkStation station(fast);
    ASSERT_TRUE(station.start());
    const auto heading = [](const char* text) { return Frame::heading_alone(ebcdic::encode(text)); };
    station.central.give({heading("1140125"),
                          Frame::transparent_text(
                              {0, 21, 0, 0, 0, 5, 0, 0, 0x8B, 0, 6, 0, 0, 0x11, 0xC1, 0, 6, 0, 0, 0x09, 0xC2}, false),
                          heading("1130125"), Frame::transparent_text({0, 6, 0, 0, 0x77, 0xC3}, false),
                          heading("1250000"), Frame::transparent_text(ebcdic::encode("0D"), true)});
    station.central.give(data_set("1320010", numbered("L", 61)));
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.printed, "\fA\n\nB\nC\n\nD\n\f" + lines_of(numbered("L", 60)) + "\fL 0060\n");
}

TEST(Output, SwitchZeroSendsMessagesToThePrinterAndABadHeadingDumps) {
    WorkStation station(fast);
    ASSERT_TRUE(station.start());
    station.machine.set_switches({.entry = 0x8000});
    station.central.give(data_set("3320080", {"HELLO"}));
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.printed + station.typed, "HELLO\n");
    station.central.give(data_set("9320080", {}));
    EXPECT_TRUE(station.exits());
    EXPECT_THAT(station.printed, HasSubstr("CORE DUMP"));
}

TEST(Output, WaitsForPaperAndForCards) {
    WorkStation station(fast);
    ASSERT_TRUE(station.start());
    station.machine.printer().set_out_of_paper(true);
    station.central.give(data_set("1320080", numbered("LINE", 7)));
    station.central.give(data_set("2220081", {"VONE", "WTWO", "WTHREE"}));
    ASSERT_TRUE(station.types("PR NR"));
    station.clock.run_for(1min);
    EXPECT_EQ(station.central.output.size(), 4U);
    station.machine.printer().set_out_of_paper(false);
    ASSERT_TRUE(station.types("PU NR"));
    station.machine.punch().add_cards(media::Deck(3));
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.printed, "\f" + lines_of(numbered("LINE", 7)));
    EXPECT_EQ(station.punched, (Cards{"ONE", "TWO", "THREE"}));
    EXPECT_THAT(station.machine.punch().cards_in_stackers(), testing::ElementsAre(1, 2));
}

TEST(Output, NeverPunchesOnUnreadCards) {
    WorkStation station;
    const Cards first = job("ONE", 15) + Cards{"", ""};
    station.load(sign_on + first + null + Cards{".. ALERT", ""});
    ASSERT_TRUE(station.sends("<R>"));
    station.central.give(data_set("2320080", {"PUNCHED"}));
    ASSERT_TRUE(station.reply("PUNCHED OUTPUT", "X"));
    ASSERT_TRUE(station.settle());
    ASSERT_TRUE(station.request("A"));
    station.add(null);
    ASSERT_TRUE(station.sends(".. ALERT"));
    EXPECT_EQ(station.punched, Cards{"PUNCHED"});
    EXPECT_EQ(station.central.cards(), sign_on + first + Cards{".. ALERT"});
}

TEST(Output, OperatorDiscontinuesIt) {
    WorkStation station(fast);
    ASSERT_TRUE(station.start());
    ASSERT_TRUE(station.request("D"));
    station.central.give(data_set("1320080", numbered("LINE", 7)));
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(station.central.discontinued, 1U);
    EXPECT_THAT(station.printed, Not(HasSubstr("LINE")));
}

TEST(Output, UserExitWritesEachDataSetFromASectorBoundary) {
    WorkStation station;
    station.add({"// XEQ RJE00", "UEXIT=(0100,0102)"});
    ASSERT_TRUE(station.start());
    station.central.give(data_set("4320080", numbered("DATA", 9)));
    station.central.give(data_set("4320080", numbered("MORE", 9)));
    EXPECT_TRUE(station.types("DATA 00800302 TO DISK AT 0100, 0018"));
    EXPECT_TRUE(station.types("J55 END OF DISK AREA OCR="));
    EXPECT_EQ(station.cartridge->read(0x101)[4], 0xF0F0);
    EXPECT_EQ(station.cartridge->read(0x101)[5], 0xF840);
    EXPECT_EQ(station.cartridge->read(0x102)[1], 0xD4D6);
}

TEST(Output, UserExitCanBeReplaced) {
    struct Collector : UserExit {
        void begin(const Heading& heading) override { log += std::to_string(heading.record_size); }
        bool take(const std::vector<Bytes>& records) override {
            for (const Bytes& record : records) {
                log += ebcdic::decode(record);
            }
            return true;
        }
        void end() override { log += '.'; }
        std::string log;
    } exit;
    WorkStation station;
    station.software.set_user_exit(&exit);
    ASSERT_TRUE(station.start());
    station.central.give(data_set("4320002", {"A", "B"}));
    ASSERT_TRUE(station.settle());
    EXPECT_EQ(exit.log, "2A B .");
}

class Noise : public testing::TestWithParam<std::tuple<LineKind, unsigned>> {};

TEST_P(Noise, LosesAndDoublesNothing) {
    WorkStation station(fast, std::get<0>(GetParam()));
    std::minstd_rand dice(std::get<1>(GetParam()));
    unsigned faults = 0;
    station.central.noise = [&](Byte byte) -> std::optional<Byte> {
        // Acknowledgements are short, so they are picked on.
        const bool hit = dice() % (byte == line::bsc::code::ack1 ? 5 : 900) == 0;
        faults += hit ? 1 : 0;
        return hit && dice() % 2 == 0 ? std::nullopt : std::optional(static_cast<Byte>(hit ? byte ^ 8U : byte));
    };
    station.load(sign_on + job("ONE", 20) + null);
    ASSERT_TRUE(station.settle()) << station.typed;
    station.central.give(data_set("1320080", numbered("LINE", 20)));
    ASSERT_TRUE(station.settle()) << station.typed;
    EXPECT_GT(faults, 0U);
    EXPECT_EQ(station.central.cards(), sign_on + job("ONE", 20));
    EXPECT_EQ(station.printed, "\f" + lines_of(numbered("LINE", 20)));
}

INSTANTIATE_TEST_SUITE_P(WorkStation, Noise,
                         testing::Combine(testing::Values(LineKind::leased, LineKind::switched, LineKind::multipoint),
                                          testing::Values(1U, 2U, 3U)));

class Cuts : public testing::TestWithParam<unsigned> {
protected:
    void cut_later() {
        station_.central.noise = [this, left = GetParam()](Byte byte) mutable -> std::optional<Byte> {
            if (left == 0) {
                station_.line.central().set_ready(false);
                return std::nullopt;
            }
            --left;
            return byte;
        };
    }

    WorkStation station_{fast};
};

TEST_P(Cuts, NameTheJobThatMustGoInAgain) {
    station_.load(sign_on + job("ONE", 12) + null);
    ASSERT_TRUE(station_.sends("<EOT>"));
    cut_later();
    ASSERT_TRUE(station_.types("JOB ONE MUST GO IN AGAIN\nJ51 LINE ERROR OCR="));
    EXPECT_EQ(std::ranges::count(station_.central.log, "<ETX>"), 1);
    station_.machine.reader().take_cards_out();
    station_.add(sign_on + job("TWO"));
    station_.central.noise = [](Byte byte) { return byte; };
    station_.line.central().set_ready(true);
    ASSERT_TRUE(station_.reply("J51", "A"));
    EXPECT_TRUE(station_.sends("TWO 0002")) << station_.typed;
}

TEST_P(Cuts, StillPrintWhatWasAcknowledged) {
    ASSERT_TRUE(station_.start());
    cut_later();
    station_.central.give(data_set("1320080", numbered("LINE", 20)));
    ASSERT_TRUE(station_.reply("J51", "X"));
    ASSERT_TRUE(station_.exits());
    const auto left = static_cast<unsigned>(std::min<std::size_t>(station_.central.output.size(), 4));
    EXPECT_THAT(station_.printed, HasSubstr(lines_of(numbered("LINE", 20 - 5 * left))));
}

INSTANTIATE_TEST_SUITE_P(WorkStation, Cuts, testing::Values(2U, 7U, 200U, 417U, 421U, 446U, 900U));

} // namespace
} // namespace glasshouse::station::test
