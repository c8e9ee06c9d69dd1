#include "engine/core/ebcdic.hpp"
#include "tests/station/work_station.hpp"

#include <gmock/gmock.h>

namespace glasshouse::station::test {
namespace {

using namespace std::chrono_literals;
using ibm1130::PrinterModel;
using ibm1130::ReaderModel;
using testing::HasSubstr;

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
    EXPECT_THAT(station.typed, testing::Not(HasSubstr("J5")));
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

} // namespace
} // namespace glasshouse::station::test
