#include "engine/core/ebcdic.hpp"
#include "engine/station/output/user_exit.hpp"
#include "tests/station/work_station.hpp"

#include <gmock/gmock.h>

namespace glasshouse::station::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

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
    EXPECT_THAT(station.printed, testing::Not(HasSubstr("LINE")));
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

} // namespace
} // namespace glasshouse::station::test
