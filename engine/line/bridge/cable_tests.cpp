#include "engine/line/bridge/cable_tests.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::line {

namespace {

using namespace std::chrono_literals;

constexpr std::string_view pattern_text = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG 0123456789\n"
                                          "the quick brown fox jumps over the lazy dog (*,./-=+$)\n"
                                          "RYRYRYRYRYRYRYRYRYRY U*U*U*U*U*U*U*U*U*U* END OF TEST\n";

std::deque<Byte> pattern_for(const TerminalKind& kind) {
    std::deque<Byte> bytes;
    const TypewriterCode& code = TypewriterCode::of(kind.code);
    if (kind.type == TerminalType::ibm1050) {
        // Its printer is addressed, and given time to answer.
        bytes = {control::circle_c, static_cast<Byte>(code.encode(kind.address).value() & 0x7FU),
                 code.encode('9').value()};
        bytes.insert(bytes.end(), 3, control::idle);
    }
    if (kind.typewriter()) {
        bytes.push_back(control::circle_d);
    }
    bool upper = false;
    for (const char character : '\n' + std::string(pattern_text)) {
        if (!kind.typewriter()) {
            bytes.insert(bytes.end(), character == '\n' ? 1 : 0, '\r');
            bytes.push_back(static_cast<Byte>(character));
            continue;
        }
        const Byte stored = code.encode(character).value_or(control::space);
        if (std::exchange(upper, stored >= TypewriterCode::shift_bit) != upper) {
            bytes.push_back(upper ? control::upper_case : control::lower_case);
        }
        bytes.push_back(stored & 0x7FU);
        bytes.insert(bytes.end(), character == '\n' ? 8 : 0, control::idle);
    }
    bytes.insert(bytes.end(), kind.typewriter() ? 1 : 0, control::circle_c);
    return bytes;
}

class PatternTest : public CableTest {
public:
    PatternTest(Port& port, const Wiring& wiring, Timeline& timers)
        : wiring_(wiring), line_(timers), patience_(timers, [] {}) {
        wiring_.toward_host = false;
        wiring_.synchronous.reset();
        wiring_.kind = wiring.line_code ? wiring.kind : TerminalKind{};
        unsent_ = pattern_for(wiring_.kind);
        line_.central().set_ready(true);
        line_.central().watch([this] { feed(); });
        bridge_ = Bridge::make(line_.remote(), port, wiring_, timers);
        patience_.start(10s);
    }

    std::optional<Outcome> service() override {
        bridge_->stir();
        if (bridge_->service()) {
            patience_.start(10s);
        }
        if (bridge_->call_ended()) {
            return Outcome{"Three lines have been sent. The last ends with END OF TEST.", true};
        }
        return patience_.pending() ? std::nullopt
                                   : std::optional(Outcome{"The terminal has held the pattern back, with XOFF."});
    }

private:
    void feed() {
        End& end = line_.central();
        end.discard_input();
        for (; !unsent_.empty() && end.room() > 0; unsent_.pop_front()) {
            end.send(unsent_.front());
        }
        if (unsent_.empty()) {
            end.set_ready(false);
        }
    }

    Wiring wiring_;
    Line line_;
    Timer patience_;
    std::deque<Byte> unsent_;
    std::unique_ptr<Bridge> bridge_;
};

class LoopbackTest : public CableTest {
public:
    LoopbackTest(Port& port, const Wiring& wiring, Timeline& timers) : port_(port), step_(timers, [] {}) {
        for (unsigned bit = 0; bit < wiring.framing.data_bits; ++bit) {
            const unsigned all = (1U << wiring.framing.data_bits) - 1;
            sent_.insert(sent_.end(), {static_cast<Byte>(1U << bit), static_cast<Byte>(all ^ 1U << bit)});
        }
        port_.read();
        port_.set_dtr(true);
        port_.write(sent_);
        step_.start(wiring.character_time.value_or(1ms) * static_cast<int>(sent_.size()) + 700ms);
    }

    ~LoopbackTest() override {
        if (stage_ == Stage::breaking) {
            port_.set_break(false);
        }
    }

    std::optional<Outcome> service() override {
        for (const Arrival arrival : port_.read()) {
            if (stage_ != Stage::bytes) {
                break_seen_ = break_seen_ || arrival.kind == Arrival::Kind::line_break;
            } else if (returned_.size() <= sent_.size()) {
                returned_.push_back(arrival);
            }
        }
        if (step_.pending()) {
            return std::nullopt;
        }
        if (stage_ == Stage::bytes && whole() && port_.set_break(true)) {
            stage_ = Stage::breaking;
        } else if (stage_ == Stage::breaking) {
            port_.set_break(false);
            stage_ = Stage::after_break;
        } else {
            return Outcome{verdict(), whole()};
        }
        step_.start(250ms);
        return std::nullopt;
    }

private:
    enum class Stage { bytes, breaking, after_break };

    bool whole() const {
        return std::ranges::equal(returned_, sent_, [](Arrival back, Byte out) { return back == Arrival{out}; });
    }

    std::string verdict() {
        if (returned_.empty()) {
            return "Nothing came back. Join pins 2 and 3 at the far end of the cable, or close the current loop.";
        }
        if (!whole()) {
            return fmt::format("Something came back, but not the {} bytes that were sent. Look for a bad joint, or a "
                               "device that answers.",
                               sent_.size());
        }
        std::string text = fmt::format("All {} bytes came back. {}", sent_.size(),
                                       break_seen_ ? "So did a break." : "A break did not.");
        if (const auto inputs = port_.modem_signals()) {
            const auto state = [](bool on) { return on ? "on" : "off"; };
            text += fmt::format(" With DTR on, DSR is {}, DCD {} and CTS {}.", state(inputs->dsr), state(inputs->dcd),
                                state(inputs->cts));
        }
        return text;
    }

    Port& port_;
    Timer step_;
    Stage stage_ = Stage::bytes;
    Bytes sent_;
    std::vector<Arrival> returned_;
    bool break_seen_ = false;
};

} // namespace

std::unique_ptr<CableTest> CableTest::pattern(Port& port, const Wiring& wiring, Timeline& timers) {
    return std::make_unique<PatternTest>(port, wiring, timers);
}

std::unique_ptr<CableTest> CableTest::loopback(Port& port, const Wiring& wiring, Timeline& timers) {
    return std::make_unique<LoopbackTest>(port, wiring, timers);
}

} // namespace glasshouse::line
