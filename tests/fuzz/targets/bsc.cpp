// What arrives on a binary synchronous line, after a byte that chooses the framing and our role. The byte EE stands for
// a pause, in which our end also does whatever the next byte chooses.

#include "engine/line/bsc/link.hpp"
#include "engine/rje/stations/blocks.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

using line::bsc::Decoder;
using line::bsc::Frame;
using line::bsc::Framing;
using line::bsc::Link;
using line::bsc::Rules;

constexpr Byte pause_byte = 0xEE;

/// As the bridge does between a port and the room.
void reframe(const Frame& frame, Framing framing) {
    Decoder decoder(framing);
    std::vector<Frame> frames;
    for (const Byte byte : line::bsc::encode(frame, framing)) {
        if (auto found = decoder.take(byte, {})) {
            frames.push_back(std::move(*found));
        }
    }
    require(!frames.empty() && frames.front().text() == frame.text(), "a block's text survives a change of framing");
}

void take_turn(Link& link, const Rules& rules, unsigned choice) {
    if (choice == 15) {
        link.disconnect();
    } else if (link.state() == Link::State::idle) {
        rules.role == Rules::Role::control&& choice == 1 ? link.poll({0xC1}) : link.bid();
    } else if (link.state() == Link::State::holding) {
        choice == 1 ? link.end() : link.send(Frame::transparent_text({0xC1, line::bsc::code::dle}, choice == 2));
    } else if (link.state() == Link::State::deciding && choice == 3) {
        link.refuse();
    } else if (link.state() == Link::State::deciding) {
        choice == 1 ? link.interrupt() : link.accept();
    }
}

} // namespace

void bsc(std::string_view input) {
    const unsigned choice = take_byte(input);
    const Rules rules{.role = static_cast<Rules::Role>(choice & 3U),
                      .tries = 3,
                      .sends_wack = (choice & 4U) == 0,
                      .most_delays = 3,
                      .polling = 0xC1,
                      .selection = 0x81};
    const bool line_is_slow = (choice & 8U) != 0;
    Decoder decoder((choice & 16U) == 0 ? Framing::hercules : Framing::full);
    Link link(rules);
    Time now{};
    while (!input.empty()) {
        const Byte byte = take_byte(input);
        if (byte == pause_byte) {
            const unsigned pause = take_byte(input);
            now += std::chrono::milliseconds(pause / 16 * (pause / 16) * 150);
            link.advance(now);
            take_turn(link, rules, pause % 16);
        } else if (const auto frame = decoder.take(byte, now)) {
            if (frame->kind == Frame::Kind::block && !frame->damaged) {
                reframe(*frame, Framing::full);
                rje::cards_in(*frame);
            }
            link.received(*frame, now);
        }
        while (link.take_event()) {
        }
        while (const auto frame = line_is_slow && byte != pause_byte ? std::nullopt : link.take_output()) {
            line::bsc::encode(*frame, Framing::full);
            link.transmitted(now);
        }
    }
}

} // namespace glasshouse::fuzz
