// Blocks for either end of a MULTI-LEAVING line, each after a byte that gives its length; a length below 4 stands for a
// reply or a pause. The same bytes also go to the ASCII decoder and the deblocker.

#include "engine/line/bsc/ascii.hpp"
#include "engine/line/bsc/blocking.hpp"
#include "engine/line/multileaving/link.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

namespace ml = line::multileaving;
using line::bsc::Frame;

void answer_events(ml::Link& link, ml::Rcb own) {
    while (const auto event = link.take_event()) {
        if (event->kind == ml::Event::Kind::requested) {
            link.streams().permit(event->record.rcb);
        }
        require(event->record.data.size() <= 255, "an overlong record is refused");
    }
    link.streams().request(own);
    if (link.streams().wants(own)) {
        link.streams().put(ml::Record::of_text(own, "A RECORD"));
    }
}

void read_as_ascii(std::string_view input) {
    line::bsc::AsciiDecoder decoder;
    for (const Byte byte : bytes_of(input)) {
        if (const auto frame = decoder.take(byte, {})) {
            line::bsc::records_in(*frame, {.record_length = 7, .ascii = true});
        }
    }
}

} // namespace

void multileaving(std::string_view input) {
    read_as_ascii(input);
    const bool host = (take_byte(input) & 1U) != 0;
    ml::Link link({.role = host ? ml::Role::host : ml::Role::station});
    Time now{};
    while (!input.empty()) {
        if (!link.connected() && !host) {
            link.call();
        }
        const std::size_t length = take_byte(input);
        const std::array<Frame, 3> replies{
            {{Frame::Kind::ack0}, {Frame::Kind::nak}, {.kind = Frame::Kind::ttd, .heading = Bytes{}}}};
        if (length < replies.size()) {
            link.received(replies.at(length), now);
        } else if (length == replies.size()) {
            link.advance(now += std::chrono::seconds(3));
        } else {
            link.received(Frame::transparent_text(bytes_of(input.substr(0, length)), false), now);
            input.remove_prefix(std::min(length, input.size()));
        }
        answer_events(link, host ? ml::Rcb::printer : ml::Rcb::reader);
        if (const auto frame = link.take_output(); frame && frame->kind == Frame::Kind::block) {
            require(frame->text().size() <= 396 && ml::decode(frame->text()).count < ml::Block::counts,
                    "our own blocks are sound");
        }
        link.transmitted(now);
    }
}

} // namespace glasshouse::fuzz
