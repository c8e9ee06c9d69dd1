#include "engine/line/bsc/ascii.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace glasshouse::line::bsc {

namespace {

using Pair = std::pair<Byte, Byte>;
/// After DLE, ASCII has characters of its own rather than the translations of EBCDIC's.
constexpr std::array<Pair, 4> replies{{{code::ack0, 0x30}, {code::ack1, 0x31}, {code::wack, 0x3B}, {code::rvi, 0x3C}}};

Byte ascii_of(Byte character) {
    return static_cast<Byte>(ebcdic::decode(character));
}

Byte with_parity(Byte ascii) {
    return static_cast<Byte>(std::popcount(ascii) % 2 == 1 ? ascii : ascii | 0x80U);
}

bool ends_part(Byte character) {
    return character == code::itb || character == code::etb || character == code::etx;
}

/// The check starts after the first SOH or STX.
void count(std::optional<Byte>& check, Byte character, Byte ascii) {
    if (check) {
        check = static_cast<Byte>(*check ^ ascii);
    } else if (character == code::soh || character == code::stx) {
        check = 0;
    }
}

} // namespace

bool fits_ascii(ByteView text) {
    return std::ranges::all_of(text, [](Byte each) { return ascii_of(each) < 0x80; });
}

Bytes encode_ascii(const Frame& frame) {
    Bytes bytes(3, ascii_of(code::syn));
    std::optional<Byte> check;
    Byte previous = 0;
    for (const Byte character : encode(frame, Framing::hercules)) {
        const auto* const reply = std::ranges::find(replies, character, &Pair::first);
        const bool is_reply = std::exchange(previous, character) == code::dle && reply != replies.end();
        const Byte ascii = is_reply ? reply->second : ascii_of(character) & 0x7FU;
        bytes.push_back(with_parity(ascii));
        count(check, character, ascii);
        if (check && ends_part(character)) {
            bytes.push_back(with_parity(std::exchange(*check, 0)));
        }
    }
    bytes.push_back(code::pad);
    return bytes;
}

std::optional<Frame> AsciiDecoder::take(Byte byte, Time now) {
    if (now - last_byte_ > Decoder::longest_gap) {
        *this = {};
    }
    last_byte_ = now;
    const bool is_syn = byte == ascii_of(code::syn);
    if (syns_ < 2) {
        syns_ = is_syn ? syns_ + 1 : 0;
        return std::nullopt;
    }
    const auto ascii = static_cast<Byte>(byte & 0x7FU);
    damaged_ = damaged_ || byte != with_parity(ascii);
    if (const auto ending = std::exchange(ending_, std::nullopt)) {
        damaged_ = damaged_ || ascii != check_;
        check_ = 0;
        return pass_on(*ending, now);
    }
    if (is_syn) {
        return std::nullopt;
    }
    const auto* const reply = std::ranges::find(replies, ascii, &Pair::second);
    const Byte character =
        previous_ == code::dle && reply != replies.end() ? reply->first : ebcdic::encode(static_cast<char>(ascii));
    previous_ = character;
    count(check_, character, ascii);
    if (check_ && ends_part(character)) {
        ending_ = character;
        return std::nullopt;
    }
    return pass_on(character, now);
}

std::optional<Frame> AsciiDecoder::pass_on(Byte character, Time now) {
    std::optional<Frame> frame = decoder_.take(character, now);
    if (frame) {
        frame->damaged = damaged_ && frame->kind == Frame::Kind::block;
        frame->kind = damaged_ && !frame->damaged ? Frame::Kind::garbage : frame->kind;
        *this = {};
        last_byte_ = now;
    }
    return frame;
}

} // namespace glasshouse::line::bsc
