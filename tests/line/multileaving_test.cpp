#include "engine/core/ebcdic.hpp"
#include "engine/line/multileaving/link.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <random>

namespace glasshouse::line::multileaving {
namespace {

using bsc::Frame;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(MultileavingBlock, StringsTakeTheirThreeForms) {
    const Record record = Record::of_text(Rcb::printer, "AB     *****C  ", 0x81);
    EXPECT_THAT(encode(record, true), ElementsAre(0x94, 0x81, 0xC2, 0xC1, 0xC2, 0x85, 0xA5, 0x5C, 0xC1, 0xC3, 0));
    EXPECT_EQ(encode(record, false).size(), 2 + 1 + 13 + 1U);
    EXPECT_THAT(encode(Record::of_text(Rcb::reader, ""), true), ElementsAre(0x93, 0x80, 0xC1, 0x40, 0));
    EXPECT_THAT(encode(Block{.count = 3, .records = {{Rcb::reader}}}, true),
                ElementsAre(0x83, 0x8F, 0xCF, 0x93, 0x80, 0, 0));
}

TEST(MultileavingBlock, AnyRecordComesBackTheSame) {
    std::mt19937 random(34);
    for (int trial = 0; trial < 500; ++trial) {
        Record record{Rcb::printer, 0x82};
        while (record.data.size() < 150) {
            record.data.insert(record.data.end(), 1 + random() % (trial % 2 == 0 ? 2 : 70),
                               random() % 3 == 0 ? 0x40 : static_cast<Byte>(random()));
        }
        const Block block{.records = {record, record}};
        ASSERT_EQ(decode(encode(block, trial % 5 != 0)), block);
    }
}

TEST(MultileavingBlock, CardsMayCountInLargerUnits) {
    EXPECT_EQ(decode(Bytes{0x80, 0x8F, 0xCF, 0x93, 0xA0, 0xC1, 0xC1, 0xC2, 0xA2, 0xC3, 0, 0}).records.at(0).text(),
              "ABCCCC");
}

/// A host that has been called, and has permitted reader 1.
class MultileavingHost : public testing::Test {
protected:
    MultileavingHost() {
        link.received({.kind = Frame::Kind::ttd, .heading = Bytes{}}, {});
        link.take_output();
        link.streams().permit(Rcb::reader);
        answer_to({Frame::Kind::ack0});
        heard.clear();
    }

    std::optional<Frame> answer_to(const Frame& frame) {
        link.received(frame, {});
        while (const auto event = link.take_event()) {
            heard += event->kind == Event::Kind::record ? event->record.text() + '/' : event->text;
        }
        link.advance(Time{} + std::chrono::seconds(5));
        return link.take_output();
    }

    Frame answer_to_block(unsigned count, std::vector<Record> records, std::uint16_t flow = fcs::normal) {
        return answer_to(Frame::transparent_text(
                             encode(Block{.count = count, .fcs = flow, .records = std::move(records)}, true), false))
            .value();
    }

    static Record card(std::string_view text) { return Record::of_text(Rcb::reader, text); }

    Link link{{.role = Role::host}};
    std::string heard;
};

TEST_F(MultileavingHost, DropsADuplicateAndNamesTheCountThatItExpects) {
    answer_to_block(0, {card("ONE")});
    answer_to_block(0, {card("ONE")});
    EXPECT_THAT(decode(answer_to_block(5, {card("SIX")}).text()).records, ElementsAre(Record{Rcb::wrong_count, 0x81}));
    answer_to_block(1, {card("TWO")});
    EXPECT_EQ(heard, "ONE/BLOCK COUNT 5 CAME WHERE 1 WAS DUETWO/");
}

TEST_F(MultileavingHost, FollowsACountThatIsResetOrBypassed) {
    for (const Block& block :
         {Block{Block::Counting::reset, 9}, Block{Block::Counting::bypass, 2, fcs::normal, {card("A")}}}) {
        answer_to(Frame::transparent_text(encode(block, true), false));
    }
    answer_to_block(9, {card("B")});
    EXPECT_EQ(heard, "A/B/");
}

TEST_F(MultileavingHost, RefusesABadBlockWholeAndSaysWhy) {
    const std::vector<std::pair<Record, std::string>> faults{
        {card(std::string(81, 'X')), "A RECORD ON RD1 IS LONGER THAN 80"},
        {Record::of_text(reader_numbered(2), "X"), "RD2 IS NOT OPEN"},
        {Record::of_text(Rcb::printer, "X"), "PR1 IS NOT OPEN"}};
    unsigned count = 0;
    for (const auto& [record, cause] : faults) {
        EXPECT_EQ(answer_to_block(count, {card("FIRST"), record}).kind, Frame::Kind::nak);
        EXPECT_EQ(std::exchange(heard, {}), "BLOCK REFUSED, " + cause);
        answer_to_block(count++, {});
    }
    EXPECT_EQ(answer_to(Frame::transparent_text({0x83, 0x8F, 0xCF, 0x93, 0x80, 0xC9, 0xC1}, false))->kind,
              Frame::Kind::nak);
    EXPECT_THAT(heard, HasSubstr("ENDS WITHIN A RECORD"));
}

TEST_F(MultileavingHost, JoinsARecordThatGoesOnInTheNextBlock) {
    answer_to_block(0, {{Rcb::reader, srcb::plain, ebcdic::encode("HALF "), true}});
    answer_to_block(1, {card("AND HALF")});
    EXPECT_EQ(heard, "HALF AND HALF/");
}

TEST_F(MultileavingHost, HoldsBackOnlyTheStreamsThatItIsToldTo) {
    for (const Rcb stream : {Rcb::printer, Rcb::punch}) {
        link.streams().request(stream);
    }
    answer_to_block(0, {{Rcb::permission, 0x94}});
    answer_to_block(1, {{Rcb::permission, 0x95}});
    link.streams().put(Record::of_text(Rcb::printer, "LINE"));
    link.streams().put(Record::of_text(Rcb::punch, "CARD"));
    EXPECT_EQ(answer_to_block(2, {}, fcs::normal | fcs::wait_a_bit).kind, Frame::Kind::ack0);
    EXPECT_EQ(decode(answer_to_block(3, {}, 0x87CF).text()).records.at(0).text(), "CARD");
    EXPECT_EQ(answer_to({Frame::Kind::ack0})->kind, Frame::Kind::ack0);
    EXPECT_EQ(decode(answer_to_block(4, {}).text()).records.at(0).text(), "LINE");
}

TEST_F(MultileavingHost, SendsAgainFromTheBlockThatTheStationLacks) {
    for (const char* const text : {"ONE", "TWO"}) {
        link.streams().put(Record::of_text(Rcb::message, text));
        answer_to({Frame::Kind::ack0});
    }
    EXPECT_EQ(decode(answer_to_block(0, {{Rcb::wrong_count, 0x81}}).text()).records.at(0).text(), "ONE");
    EXPECT_EQ(decode(answer_to({Frame::Kind::ack0})->text()).records.at(0).text(), "TWO");
}

/// One end, which sends so many records on each of its streams.
struct BusyEnd {
    static constexpr std::size_t records = 300;

    void work() {
        Streams& streams = link.streams();
        while (const auto event = link.take_event()) {
            ASSERT_NE(event->kind, Event::Kind::failed) << event->text;
            if (event->kind == Event::Kind::requested) {
                streams.permit(event->record.rcb);
            } else if (event->kind == Event::Kind::record) {
                ASSERT_EQ(event->record.text(), text_of(received[event->record.rcb]++));
            }
        }
        for (auto& [stream, count] : sent) {
            for (streams.request(stream); link.connected() && streams.wants(stream) && count < records; ++count) {
                streams.put(Record::of_text(stream, text_of(count)));
            }
        }
    }

    static std::string text_of(std::size_t number) { return fmt::format("{:{}} RECORD", number, number % 50); }

    Link link;
    std::map<Rcb, std::size_t> sent;
    std::map<Rcb, std::size_t> received{};
};

class MultileavingUnderNoise : public testing::TestWithParam<unsigned> {};

TEST_P(MultileavingUnderNoise, LosesAndDoublesNothing) {
    std::mt19937 random(GetParam());
    BusyEnd station{Link({.transparent = GetParam() % 2 == 0, .tries = 100}),
                    {{Rcb::reader, 0}, {reader_numbered(3), 0}}};
    BusyEnd host{Link({.role = Role::host, .tries = 100, .silence = std::chrono::hours(1)}),
                 {{Rcb::printer, 0}, {Rcb::punch, 0}}};
    station.link.call();
    Time now{};
    for (int turn = 0; turn < 4000 && !HasFatalFailure(); ++turn, now += std::chrono::milliseconds(400)) {
        auto [from, to] = turn % 2 == 0 ? std::tie(station, host) : std::tie(host, station);
        from.link.advance(now);
        from.work();
        if (std::optional<Frame> frame = from.link.take_output()) {
            from.link.transmitted(now);
            ASSERT_LE(frame->text().size() + 4, 400U);
            const auto fate = random() % 10;
            frame->damaged = fate == 0;
            if (fate != 1) {
                to.link.received(fate == 0 && frame->kind != Frame::Kind::block ? Frame{Frame::Kind::garbage} : *frame,
                                 now);
            }
        }
    }
    using testing::Pair;
    EXPECT_THAT(host.received, ElementsAre(Pair(Rcb::reader, 300), Pair(reader_numbered(3), 300)));
    EXPECT_THAT(station.received, ElementsAre(Pair(Rcb::printer, 300), Pair(Rcb::punch, 300)));
}

INSTANTIATE_TEST_SUITE_P(Seeds, MultileavingUnderNoise, testing::Range(1U, 9U));

} // namespace
} // namespace glasshouse::line::multileaving
