#include "engine/line/bsc/link.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::line::bsc {
namespace {

using namespace std::chrono_literals;
using Kind = Frame::Kind;
using Event = Link::Event;
using Role = Rules::Role;

std::vector<Frame> decoded(ByteView bytes, Framing framing) {
    Decoder decoder(framing);
    std::vector<Frame> frames;
    for (const Byte byte : bytes) {
        if (auto frame = decoder.take(byte, {})) {
            frames.push_back(*frame);
        }
    }
    return frames;
}

Bytes content(const Frame& frame) {
    const Bytes wire = encode(frame, Framing::full);
    return {wire.begin() + 3, wire.end() - 1};
}

TEST(BscFrame, HasTheKnownCheckBytes) {
    EXPECT_EQ(content({.parts = {{0xC8, 0xC5, 0xD3, 0xD3, 0xD6}}, .last = true}),
              (Bytes{2, 0xC8, 0xC5, 0xD3, 0xD3, 0xD6, 3, 0x0B, 0x45}));
    EXPECT_EQ(content(Frame::transparent_text({0xC1, 0x10, 0xC2}, false)),
              (Bytes{0x10, 2, 0xC1, 0x10, 0x10, 0xC2, 0x10, 0x26, 0xEC, 0x83}));
    EXPECT_EQ(content({.heading = Bytes{0xC1}, .parts = {{0xC2}}}), (Bytes{1, 0xC1, 2, 0xC2, 0x26, 0x4C, 0x86}));
    EXPECT_EQ(content(Frame::heading_alone({0xC4})), (Bytes{1, 0xC4, 3, 0x12, 0xC1}));
    EXPECT_THAT(content({.parts = {{0xC1}, {0xC2}}}), testing::IsSupersetOf({0x1F, 0x10, 0x58}));
}

TEST(BscFrame, EveryKindSurvivesBothFramings) {
    const std::vector<Frame> frames{{Kind::enq},
                                    {Kind::enq, {0xC1, 0xC1}},
                                    {Kind::eot},
                                    {Kind::nak},
                                    {Kind::ack0},
                                    {Kind::ack1},
                                    {Kind::wack},
                                    {Kind::rvi},
                                    {Kind::ttd},
                                    {Kind::disconnect},
                                    {.kind = Kind::ttd, .heading = Bytes{}},
                                    Frame::heading_alone({0xF5}),
                                    Frame::transparent_text({0x10, 0x32, 0x32, 0x37, 0xFF, 0x03, 0x10}, true),
                                    {.parts = {{0xC1}, {0xC2, 0xC3}}},
                                    {.heading = Bytes{0xC1}, .parts = {{0x10}, {0x1F}}, .transparent = true}};
    for (const Framing framing : {Framing::full, Framing::hercules}) {
        Bytes wire;
        for (const Frame& frame : frames) {
            append(wire, encode(frame, framing));
        }
        EXPECT_EQ(decoded(wire, framing), frames);
    }
}

TEST(BscFrame, NoSingleWrongBitPassesForAGoodBlock) {
    const Frame block = Frame::transparent_text({0xC1, 0x10, 0xC2, 0x40, 0x40}, false);
    const Bytes wire = encode(block, Framing::full);
    for (std::size_t bit = 0; bit < wire.size() * 8; ++bit) {
        Bytes spoilt = wire;
        spoilt[bit / 8] ^= static_cast<Byte>(1U << bit % 8);
        for (const Frame& frame : decoded(spoilt, Framing::full)) {
            EXPECT_TRUE(frame.kind != Kind::block || frame.damaged || frame.parts == block.parts) << bit;
        }
    }
}

/// One end of a line: it sends its blocks, and keeps those that it is sent.
struct Party {
    explicit Party(Role role) : link({.role = role, .polling = 0xC1, .selection = 0x81}) {}

    void act(Time now) {
        link.advance(now);
        while (const auto event = link.take_event()) {
            events.push_back(*event);
            if (event == Event::acknowledged || event == Event::interrupted) {
                to_send.pop_front();
            }
            ready_at = now + dawdle;
        }
        if (now >= ready_at && link.state() == Link::State::holding) {
            to_send.empty() ? link.end() : link.send(Frame::transparent_text(to_send.front(), to_send.size() == 1));
        } else if (now >= ready_at && link.state() == Link::State::deciding) {
            got.push_back(link.block().text());
            interrupts&& got.size() % 2 == 1 ? link.interrupt() : link.accept();
        }
    }

    Link link;
    Decoder decoder{Framing::full};
    std::deque<Bytes> to_send;
    std::deque<Bytes> got;
    std::vector<Event> events;
    std::vector<Kind> said;
    Duration dawdle{};
    Time ready_at{};
    bool interrupts = false;
};

struct Pair {
    Pair(Role first, Role second) : one(first), other(second) {}

    void pass(Party& from, Party& to) const {
        while (const auto frame = from.link.take_output()) {
            from.said.push_back(frame->kind);
            Bytes wire = encode(*frame, Framing::full);
            spoil(wire);
            from.link.transmitted(now);
            for (const Byte byte : wire) {
                if (const auto heard = to.decoder.take(byte, now)) {
                    to.link.received(*heard, now);
                }
            }
        }
    }

    void run(Duration span) {
        for (const Time end = now + span; now < end; now += 100ms) {
            one.act(now);
            other.act(now);
            pass(one, other);
            pass(other, one);
        }
    }

    Party one;
    Party other;
    Time now{};
    std::function<void(Bytes&)> spoil = [](Bytes&) {};
};

std::deque<Bytes> numbered_blocks(Byte count) {
    std::deque<Bytes> blocks;
    for (Byte number = 0; number < count; ++number) {
        blocks.emplace_back(20, number);
    }
    return blocks;
}

TEST(BscLink, ThePrimaryWinsWhenBothBid) {
    Pair pair(Role::primary, Role::secondary);
    pair.one.to_send = numbered_blocks(2);
    pair.one.link.bid();
    pair.other.link.bid();
    pair.run(2s);
    EXPECT_EQ(pair.other.said, (std::vector{Kind::enq, Kind::ack0, Kind::ack1, Kind::ack0}));
    EXPECT_EQ(pair.other.got, numbered_blocks(2));
    EXPECT_EQ(pair.other.events.back(), Event::ended);
}

TEST(BscLink, SilenceGetsEightBidsThreeSecondsApart) {
    Pair pair(Role::primary, Role::secondary);
    pair.spoil = [](Bytes& wire) { wire.clear(); };
    pair.one.link.bid();
    pair.run(23s);
    EXPECT_EQ(pair.one.said, std::vector(8, Kind::enq));
    EXPECT_TRUE(pair.one.events.empty());
    pair.run(2s);
    EXPECT_EQ(pair.one.events, std::vector{Event::timed_out});
}

TEST(BscLink, SlowEndsKeepTheLineWithTtdAndWack) {
    Pair pair(Role::primary, Role::secondary);
    pair.one.dawdle = pair.other.dawdle = 40s;
    pair.one.to_send = numbered_blocks(2);
    pair.one.link.bid();
    pair.run(5min);
    EXPECT_THAT(pair.one.said, testing::Contains(Kind::ttd));
    EXPECT_THAT(pair.other.said, testing::Contains(Kind::wack));
    EXPECT_EQ(pair.other.got, numbered_blocks(2));
    EXPECT_EQ(pair.other.events.back(), Event::ended);
}

TEST(BscLink, ATributaryAnswersOnlyItsOwnAddresses) {
    Pair pair(Role::control, Role::tributary);
    pair.one.link.poll({0xC2, 0xC2});
    pair.run(30s);
    EXPECT_TRUE(pair.other.said.empty());
    pair.one.link.poll({0xC1, 0xC1});
    pair.run(1s);
    EXPECT_EQ(pair.one.events.back(), Event::declined);

    pair.other.to_send = numbered_blocks(3);
    pair.other.link.bid();
    pair.one.link.poll({0xC1, 0xC1});
    pair.run(2s);
    EXPECT_EQ(pair.one.got, numbered_blocks(3));
    pair.one.to_send = numbered_blocks(2);
    pair.one.link.bid({0x81, 0x81});
    pair.run(2s);
    EXPECT_EQ(pair.other.got, numbered_blocks(2));
}

TEST(BscLink, NoiseAndLostFramesNeitherLoseNorDoubleABlock) {
    unsigned whole = 0;
    for (unsigned seed = 0; seed < 150; ++seed) {
        std::minstd_rand random(seed + 1);
        Pair pair(seed % 2 == 0 ? Role::primary : Role::tributary, seed % 2 == 0 ? Role::secondary : Role::control);
        pair.spoil = [&](Bytes& wire) {
            const std::size_t place = random() % wire.size();
            const auto fate = random() % 16;
            wire[place] ^= static_cast<Byte>(fate == 0 ? 1U << random() % 8 : 0);
            wire.resize(fate == 1 ? place : wire.size());
        };
        pair.one.dawdle = seed % 3 == 0 ? 2500ms : 0ms;
        pair.other.dawdle = seed % 5 == 0 ? 2500ms : 0ms;
        pair.other.interrupts = seed % 7 == 0;
        pair.one.to_send = numbered_blocks(20);
        pair.one.link.bid();
        if (seed % 2 == 1) {
            pair.other.link.poll({0xC1});
        }
        pair.run(8min);
        const auto count = static_cast<Byte>(pair.other.got.size());
        ASSERT_EQ(pair.other.got, numbered_blocks(count)) << seed;
        ASSERT_GE(count, 20 - pair.one.to_send.size()) << seed;
        whole += count == 20 ? 1 : 0;
    }
    EXPECT_GE(whole, 140U);
}

} // namespace
} // namespace glasshouse::line::bsc
