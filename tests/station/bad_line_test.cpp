#include "tests/station/work_station.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::station::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

TEST(Input, RepeatsAnEotThatMayHaveBeenLost) {
    WorkStation station;
    station.load(sign_on + job("ONE") + null);
    ASSERT_TRUE(station.sends("<EOT>"));
    bool lost = false;
    station.central.noise = [&](Byte byte) {
        return byte == line::bsc::code::eot && !std::exchange(lost, true) ? std::nullopt : std::optional(byte);
    };
    ASSERT_TRUE(station.settle());
    station.clock.run_for(10s);
    EXPECT_TRUE(lost);
    EXPECT_EQ(station.central.log, signed_on + job("ONE") + whole);
}

class Noise : public testing::TestWithParam<std::tuple<LineKind, unsigned>> {};

TEST_P(Noise, LosesAndDoublesNothing) {
    WorkStation station(fast, std::get<0>(GetParam()));
    std::minstd_rand dice(std::get<1>(GetParam()));
    unsigned faults = 0;
    Byte before = 0;
    station.central.noise = [&](Byte byte) -> std::optional<Byte> {
        // Acknowledgements are short, so they are picked on.
        const bool hit = dice() % (std::exchange(before, byte) == line::bsc::code::dle ? 16 : 1500) == 0;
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
