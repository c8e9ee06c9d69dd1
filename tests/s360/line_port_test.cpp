#include "engine/s360/devices/line_port.hpp"
#include "tests/s360/machine.hpp"

namespace glasshouse::s360::test {
namespace {

class LinePortTest : public testing::TestWithParam<Speed> {
protected:
    static constexpr UnitAddress unit{0x020};
    static constexpr Address buffer = Machine::buffer;

    void connect(LineKind kind) {
        m.model.attach(unit, std::make_unique<LinePort>(m.clock, line.central(), kind, 10ms));
        ASSERT_EQ(m.start_io(unit, {{LinePort::enable, {}, any_length, 1}}), 0);
        EXPECT_TRUE(m.stays_quiet());
        EXPECT_TRUE(terminal.far_end_ready());
        terminal.set_ready(true);
        EXPECT_EQ(m.await_interruption().unit, done);
    }
    Csw command(Byte code, std::uint16_t count = 1) { return m.perform(unit, {{code, buffer, any_length, count}}); }
    Bytes read(Byte status = done, std::uint16_t count = 100) {
        const Csw end = command(LinePort::inhibit, count);
        EXPECT_EQ(end.unit, status);
        return m.bytes(buffer, count - end.count);
    }
    Bytes write(std::string_view digits) {
        m.put(buffer, digits);
        EXPECT_EQ(command(LinePort::write, static_cast<std::uint16_t>(hex(digits).size())).unit, done);
        return arrived();
    }
    Bytes arrived() {
        Bytes bytes;
        while (const auto byte = terminal.receive()) {
            bytes.push_back(*byte);
        }
        return bytes;
    }

    Machine m{GetParam()};
    line::Line& line = m.add_line();
    line::End& terminal = line.remote();
};

TEST_P(LinePortTest, TelegraphReversesBitsAndKeepsTypeAhead) {
    connect(LineKind::telegraph);
    terminal.send(hex("41 8D 41 41 41 0D"));
    EXPECT_EQ(read(), hex("82 B1"));
    EXPECT_EQ(read(done, 2), hex("82 82"));
    EXPECT_EQ(write("82 50"), hex("41 0A"));
    EXPECT_EQ(read(), hex("82 B0"));
    m.clock.run_for(1s);
    EXPECT_EQ(m.clock.idle_for(), std::nullopt);
}

TEST_P(LinePortTest, TypewriterShiftsAreRemovedAndInserted) {
    connect(LineKind::typewriter);
    terminal.send(hex("16 62 1C 62 5E 7F 16 7C 5B 1C 1F"));
    EXPECT_EQ(read(), hex("16 62 E2 96 5B 1F"));
    EXPECT_EQ(write("16 E2 E2 DF 62 E2 1F"), hex("16 1C 62 62 7C 62 1C 62 1F"));
    terminal.send(hex("16 63 1F"));
    EXPECT_EQ(read(checked), hex("16 63 1F"));
    EXPECT_EQ(m.sense(unit), Bytes{sense::data_check});
}

TEST_P(LinePortTest, CheckingTerminalsUseAnLrc) {
    connect(LineKind::checking_typewriter);
    terminal.send(hex("16 62 3D 5E  62 3D 01  1F"));
    EXPECT_EQ(read(), hex("16 62 3D"));
    EXPECT_EQ(read(checked), hex("62 3D"));
    EXPECT_EQ(read(excepted), hex("1F"));
    EXPECT_EQ(write("16 62 3D"), hex("16 62 3D 5E"));
    terminal.send(0x76);
    EXPECT_EQ(read(), hex("76"));
}

TEST_P(LinePortTest, AWriteTakesItsTimeAndWaitsForRoom) {
    connect(LineKind::telegraph);
    const Time before = m.clock.devices().now();
    EXPECT_EQ(command(LinePort::write, 100).unit, done);
    EXPECT_EQ(std::chrono::round<std::chrono::milliseconds>(m.clock.devices().now() - before), 1s);
    m.start_io(unit, {{LinePort::write, buffer, 0, 600}});
    EXPECT_TRUE(m.stays_quiet());
    EXPECT_EQ(arrived().size(), line::End::capacity);
    EXPECT_EQ(m.await_interruption().count, 0);
    EXPECT_EQ(arrived().size(), 700 - line::End::capacity);
}

TEST_P(LinePortTest, HaltTellsHowMuchWasRead) {
    connect(LineKind::telegraph);
    m.start_io(unit, {{LinePort::inhibit, buffer, 0, 10}});
    terminal.send(hex("41 41 41"));
    EXPECT_TRUE(m.stays_quiet());
    EXPECT_EQ(m.channels.halt_io(unit), 1);
    EXPECT_EQ(m.await_interruption().count, 7);
    EXPECT_EQ(m.csw().unit, done);
}

TEST_P(LinePortTest, ABreakEndsOneCommand) {
    connect(LineKind::telegraph);
    m.start_io(unit, {{LinePort::write, buffer, any_length, 1000}});
    m.clock.run_for(1s);
    terminal.send_break();
    EXPECT_EQ(m.await_interruption().unit, checked);
    EXPECT_EQ(m.sense(unit), Bytes{sense::intervention_required});
    EXPECT_EQ(command(Ccw::no_operation).unit, done);
    terminal.send(0x0D);
    terminal.send_break();
    EXPECT_EQ(command(LinePort::prepare).unit, done);
    EXPECT_EQ(read(checked), Bytes{});
    EXPECT_EQ(read(), hex("B0"));
    EXPECT_EQ(command(LinePort::send_break, 2).unit, done);
    EXPECT_TRUE(terminal.take_break());
}

TEST_P(LinePortTest, AHangUpComesAfterTheInputAndLastsUntilEnable) {
    connect(LineKind::telegraph);
    terminal.send(hex("0D 41"));
    terminal.set_ready(false);
    EXPECT_EQ(read(), hex("B0"));
    terminal.set_ready(true);
    EXPECT_EQ(write("82"), Bytes{});
    EXPECT_EQ(read(checked), hex("82"));
    EXPECT_EQ(command(LinePort::write).unit, checked);
    EXPECT_EQ(command(Ccw::no_operation).unit, unit_status::unit_check);
    EXPECT_EQ(command(LinePort::enable).unit, done);
    EXPECT_EQ(write("82"), hex("41"));
    EXPECT_EQ(command(LinePort::disable).unit, done);
    EXPECT_TRUE(terminal.take_hang_up());
}

TEST_P(LinePortTest, AReadTimesOutAndResetDropsTheCall) {
    connect(LineKind::telegraph);
    const Time before = m.clock.now();
    EXPECT_EQ(command(LinePort::read).unit, checked);
    EXPECT_EQ(std::chrono::round<std::chrono::seconds>(m.clock.now() - before), 28s);
    EXPECT_EQ(m.sense(unit), Bytes{LinePort::sense_time_out});
    m.model.system_reset();
    EXPECT_FALSE(terminal.carrier());
}

TEST_P(LinePortTest, PollGoesDownItsListUntilAStationAnswers) {
    connect(LineKind::checking_typewriter);
    m.put(buffer, "62 15 01  64 15 02");
    terminal.send(hex("40 40"));
    EXPECT_EQ(command(LinePort::poll, 6).unit, done);
    EXPECT_EQ(arrived(), hex("62 15 64 15"));
    ASSERT_EQ(m.start_io(unit, {{LinePort::poll, buffer, any_length, 6}}), 0);
    m.clock.run_for(10s);
    EXPECT_EQ(arrived(), hex("62 15"));
    const Time taken = m.clock.now();
    EXPECT_EQ(m.await_interruption().unit, checked);
    EXPECT_EQ(std::chrono::round<std::chrono::seconds>(m.clock.now() - taken), 3s);
    EXPECT_EQ(m.sense(unit), Bytes{LinePort::sense_time_out});
    terminal.send(hex("40 16 62 1F"));
    EXPECT_EQ(command(LinePort::poll, 6).unit, done | unit_status::status_modifier);
    EXPECT_EQ(read(excepted), hex("02 16 62 1F"));
    EXPECT_EQ(command(LinePort::search).unit, unit_status::unit_check);
}

TEST_P(LinePortTest, AnswersAreNoPartOfABlock) {
    connect(LineKind::checking_typewriter);
    terminal.send(hex("16 1C 62 3D 01  62"));
    EXPECT_EQ(read(checked), hex("16 E2 3D"));
    EXPECT_EQ(write("40"), hex("40"));
    terminal.send(hex("1C 62 3D 43"));
    EXPECT_EQ(read(), hex("E2 3D"));
    EXPECT_EQ(write("76"), hex("76"));
    terminal.send(hex("62 3D 5E"));
    EXPECT_EQ(read(), hex("E2 3D"));
}

TEST_P(LinePortTest, ABreakDoesNotStopCircleD) {
    connect(LineKind::typewriter);
    terminal.send_break();
    m.put(buffer, "16 62 62");
    EXPECT_EQ(command(LinePort::write, 3).unit, checked);
    EXPECT_EQ(arrived(), hex("16"));
}

TEST_P(LinePortTest, DialTakesItsDigitsAndWaitsForAnAnswer) {
    connect(LineKind::telegraph);
    EXPECT_EQ(command(LinePort::set_mode).unit, done);
    EXPECT_EQ(command(0x17).unit, done);
    EXPECT_EQ(command(LinePort::poll).unit, unit_status::unit_check);
    command(LinePort::disable);
    terminal.set_ready(false);
    EXPECT_EQ(command(LinePort::dial, 7).unit, checked);
    ASSERT_EQ(m.start_io(unit, {{LinePort::dial, buffer, 0, 7}}), 0);
    terminal.set_ready(true);
    EXPECT_EQ(m.await_interruption().doubleword(), (Csw{0, Machine::ccws + 8, done, 0, 0}).doubleword());
    terminal.send(hex("0D"));
    EXPECT_EQ(command(LinePort::search, 5).count, 4);
}

INSTANTIATE_TEST_SUITE_P(Speeds, LinePortTest, testing::Values(Speed::real, Speed::max),
                         [](const auto& speed) { return speed.param == Speed::real ? "real" : "max"; });

} // namespace
} // namespace glasshouse::s360::test
