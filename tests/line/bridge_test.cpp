#include "engine/core/error.hpp"
#include "engine/line/bridge/attendant.hpp"
#include "engine/line/bridge/cable_tests.hpp"
#include "engine/line/bridge/monitor.hpp"
#include "engine/line/bridge/telnet_port.hpp"
#include "tests/support/test_port.hpp"

#include <gmock/gmock.h>

namespace glasshouse::line {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;
using testing::HasSubstr;

constexpr TerminalKind a_2741{.type = TerminalType::ibm2741};

/// A serial port on a line, with the test as both the computer and the terminal.
struct Bench : Monitor::Reader {
    explicit Bench(const Wiring::Options& options, const TerminalKind& kind = {}, bool toward_host = false)
        : wiring(Wiring::of(options, Wiring::Medium::serial, kind, toward_host)) {
        computer.set_ready(true);
        run(1ms);
    }

    bool wanted() const override { return true; }
    void note(bool from_terminal, std::optional<Byte> /*byte*/, std::string meaning) override {
        (from_terminal ? keys_traced : output_traced) += meaning.size() == 1 ? meaning : '<' + meaning + '>';
    }

    void run(Duration span) {
        for (const Time end = timers.now() + span; timers.now() < end;) {
            for (; !to_write.empty() && computer.room() > 0; to_write.erase(0, 1)) {
                computer.send(static_cast<Byte>(to_write.front()));
            }
            computer.set_listening(to_write.empty());
            timers.advance_to(timers.now() + 1ms);
            attendant.stir();
            attendant.service();
        }
    }

    std::string print(const std::string& text) {
        to_write = text;
        run(20s);
        return cable.take();
    }

    /// What the computer reads.
    std::string type(std::string_view keys) {
        cable.send(keys);
        run(5ms);
        std::string read;
        while (const auto byte = computer.receive()) {
            read += static_cast<char>(*byte);
        }
        return read;
    }

    Wiring wiring;
    Timeline timers;
    Line wire{timers};
    End& computer = wire.central();
    test::Cable cable;
    test::TestPort<> port{cable};
    MonitoredPort monitored{port, wiring, timers, *this};
    std::string keys_traced;
    std::string output_traced;
    Attendant attendant{wire.remote(), monitored, wiring, timers};
    std::string to_write;
};

TEST(Wiring, PresetsGiveWayToSingleSettingsAndThePortLimitsThePace) {
    const auto serial = [](const Wiring::Options& options) { return Wiring::of(options, Wiring::Medium::serial, {}); };
    EXPECT_EQ(serial({{"terminal", "tty33"}}).framing.stop_bits, 2U);
    EXPECT_EQ(serial({{"terminal", "tty33"}, {"baud", "9600"}}).character_time, 100ms);
    EXPECT_EQ(serial({{"terminal", "la36"}, {"baud", "100"}}).character_time, 100ms);
    EXPECT_FALSE(serial({{"terminal", "tty33"}, {"capitals", "no"}}).capitals);
    EXPECT_TRUE(serial({{"bits", "7e1"}}).ignores_eighth_bit());
    EXPECT_EQ(Wiring::of({}, Wiring::Medium::tcp, a_2741).character_time, std::nullopt);
    EXPECT_EQ(Wiring::of({}, Wiring::Medium::serial, a_2741).baud, 134U);
    EXPECT_FALSE(Wiring::of({{"terminal", "vt100"}}, Wiring::Medium::serial, a_2741).line_code);
}

TEST(Wiring, AWrongOptionIsNamed) {
    for (const auto& [name, value] : Wiring::Options{{"baud", "fast"},
                                                     {"bits", "9N1"},
                                                     {"cps", "nan"},
                                                     {"echo", "yes"},
                                                     {"code", "line"},
                                                     {"terminal", "vt52"},
                                                     {"colour", "red"},
                                                     {"carrier", "dcd"},
                                                     {"fill", "-1"}}) {
        const Wiring::Options options{{name, value}};
        EXPECT_THAT([&] { Wiring::of(options, Wiring::Medium::tcp, {}); },
                    testing::ThrowsMessage<InputError>(HasSubstr(name)));
    }
}

TEST(AsciiBridge, ATeletypeGetsCapitalsFillFoldsAndItsParity) {
    Bench plain({{"terminal", "tty33"}, {"width", "5"}});
    EXPECT_EQ(plain.print("a\xAC"
                          "cdef\r\n"),
              "A^CDE\r\n\0\0F\r\n\0\0"s);
    EXPECT_EQ(plain.print("PW MM\b\b"), "PW MM\r\0\0\0   "s);
    Bench even({{"terminal", "tty33"}, {"eighth", "even"}, {"echo", "local"}});
    EXPECT_EQ(even.print("AC"), "A\xC3");
    EXPECT_EQ(even.type("\xC1"
                        "B\x8D"),
              "AB\r");
    EXPECT_EQ(even.print(""), "\x8D\n\0\0"s);
}

TEST(AsciiBridge, KeepsEachPresetsPaceOnTheRoomsClock) {
    for (const auto& [preset, rate] : {std::pair{"tty33", 10}, {"la36", 30}, {"vt100", 960}}) {
        Bench bench({{"terminal", preset}, {"width", "0"}});
        bench.to_write = std::string(static_cast<std::size_t>(rate) * 11, 'X');
        bench.run(10s);
        EXPECT_NEAR(static_cast<double>(bench.cable.heard.size()), rate * 10, rate * 0.2) << preset;
    }
}

TEST(AsciiBridge, ABreakStopsTheOutputAtOnce) {
    Bench bench(Wiring::Options{{"terminal", "tty33"}});
    bench.to_write = std::string(60, 'X');
    bench.run(1s);
    bench.cable.take();
    bench.cable.arriving.push_back({0, Arrival::Kind::line_break});
    bench.run(1ms);
    EXPECT_TRUE(bench.computer.take_break());
    EXPECT_LE(bench.print("").size(), 1U);
}

TEST(AsciiBridge, XoffAndAStalledPortHoldOutputBackAndLoseNone) {
    Bench bench(Wiring::Options{{"terminal", "vt100"}});
    const std::string text(900, 'x');
    EXPECT_EQ(bench.type("A\x13\r"), "A\r");
    EXPECT_EQ(bench.print(text), "");
    EXPECT_GT(bench.to_write.size(), 800U);
    bench.cable.unsent = 4000;
    bench.type("\x11");
    bench.run(1s);
    EXPECT_EQ(bench.cable.heard, "");
    bench.cable.unsent = 0;
    bench.run(2s);
    EXPECT_EQ(bench.cable.heard, "A\r\n" + text);
}

TEST(AsciiBridge, ALoopsOwnOutputIsNotInputAndADamagedKeyIsNotPassedOver) {
    Bench bench({{"terminal", "tty33"}, {"echo", "loop"}});
    bench.cable.looped = true;
    bench.print("READY\r\n_");
    EXPECT_EQ(bench.type("LOGON A/PW\r"), "LOGON A/PW\r");
    EXPECT_THAT(bench.keys_traced, HasSubstr("LOGON<space>A/<(password)><(password)><CR>"));
    bench.run(2s);
    bench.cable.arriving.push_back({'Q', Arrival::Kind::garbled});
    EXPECT_EQ(bench.type("\r"), "\x1A\r");
}

TEST(CodeBridge, ReversesBitsAndCarriesBreaksAndBadParity) {
    Bench bench({}, a_2741);
    EXPECT_EQ(bench.print("\x16\x7C\x5B\x1F"), "\x34\x1F\x6D\x7C");
    EXPECT_EQ(bench.output_traced, "<DTR on><circle-D (start)><shift down><new line><circle-C (end)>");
    EXPECT_EQ(bench.type("\x34\x41"), "\x16\x41");
    EXPECT_THAT(bench.keys_traced, HasSubstr("parity error"));
    EXPECT_EQ(bench.type("\x5E\0"s), "\x3D\0"s);
    EXPECT_FALSE(bench.computer.take_break());
    EXPECT_EQ(bench.type("\0"s), "");
    EXPECT_TRUE(bench.computer.take_break());

    bench.computer.send_break();
    bench.to_write = "\x16";
    bench.run(190ms);
    EXPECT_TRUE(bench.cable.breaking);
    EXPECT_EQ(bench.cable.heard, "");
    bench.run(200ms);
    EXPECT_FALSE(bench.cable.breaking);
    EXPECT_EQ(bench.cable.heard, "\x34");
}

TEST(CodeBridge, WithSixBitsTheUartMakesTheCheckBit) {
    Bench bench({{"bits", "6O1"}}, a_2741);
    EXPECT_EQ(bench.print("\x16\x1F"), "\x34\x3C");
    bench.cable.arriving.push_back({0x34, Arrival::Kind::garbled});
    EXPECT_EQ(bench.type("\x34\x3C"), "\x17\x16\x1F");
}

TEST(CodeBridge, OurTeletypeDropsADistantComputersEcho) {
    Bench bench({{"echo", "host"}}, {}, true);
    bench.to_write = "HI\r";
    bench.run(400ms);
    EXPECT_EQ(bench.type("HI\r\nOK\xA1"), "OK!");
}

TEST(Attendant, FollowsTheCarrierAndDropsDtrToEndACall) {
    Bench bench({{"carrier", "dcd"}, {"dtr", "call"}});
    EXPECT_TRUE(bench.cable.pins->dtr);
    bench.cable.send("RING\r");
    bench.run(200ms);
    EXPECT_FALSE(bench.computer.carrier());
    bench.cable.pins->dcd = true;
    bench.run(200ms);
    EXPECT_EQ(bench.type("A\r"), "A\r");

    bench.computer.send('Z');
    bench.computer.set_ready(false);
    bench.run(50ms);
    bench.computer.set_ready(true);
    bench.run(500ms);
    EXPECT_TRUE(bench.cable.heard.ends_with('Z'));
    EXPECT_FALSE(bench.cable.pins->dtr);
    bench.run(1s);
    ASSERT_TRUE(bench.computer.carrier());
    bench.cable.pins->dcd = false;
    bench.run(200ms);
    EXPECT_TRUE(bench.computer.take_hang_up());
}

TEST(TelnetPort, CommandsAreNotData) {
    test::Cable cable;
    test::TestPort<> raw(cable);
    TelnetPort port(raw, true);
    EXPECT_EQ(cable.take(), "\xFF\xFB\x01\xFF\xFB\x03");
    cable.send("A\xFF\xF1\xFF\xFA\x1F\0P\0\r\xFF\xF0\xFF\xFE\x01\xFF\xF4"s);
    EXPECT_EQ(port.read(), (std::vector<Arrival>{{'A'}, {3, Arrival::Kind::line_break}}));
    EXPECT_TRUE(port.refuses_echo());
    port.write(Bytes{0xFF});
    EXPECT_EQ(cable.take(), "\xFF\xFC\x01\xFF\xFF");
}

CableTest::Outcome run_test(decltype(&CableTest::pattern) make, test::Cable& cable, const Wiring& wiring) {
    Timeline timers;
    test::TestPort<> port(cable);
    const auto test = make(port, wiring, timers);
    for (;; timers.advance_to(timers.now() + 5ms)) {
        if (const auto outcome = test->service()) {
            return *outcome;
        }
    }
}

TEST(CableTest, ThePatternSuitsTheTerminalAndLoopbackSaysWhatCameBack) {
    const Wiring teletype = Wiring::of({{"terminal", "tty33"}}, Wiring::Medium::serial, {});
    test::Cable cable;
    EXPECT_TRUE(run_test(CableTest::pattern, cable, teletype).passed);
    EXPECT_THAT(cable.take(), testing::EndsWith("END OF TEST\r\n\0\0"s));
    EXPECT_TRUE(run_test(CableTest::pattern, cable, Wiring::of({}, Wiring::Medium::serial, a_2741)).passed);
    EXPECT_THAT(cable.take(), testing::AllOf(testing::StartsWith("\x34\x6D\x3D"), testing::EndsWith("\x3D\x7C")));

    EXPECT_THAT(run_test(CableTest::loopback, cable, teletype).text, HasSubstr("Nothing came back"));
    cable.looped = true;
    EXPECT_THAT(run_test(CableTest::loopback, cable, teletype).text,
                HasSubstr("All 16 bytes came back. So did a break."));
}

} // namespace
} // namespace glasshouse::line
