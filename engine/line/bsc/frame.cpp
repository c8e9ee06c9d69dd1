#include "engine/line/bsc/frame.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace glasshouse::line::bsc {

using Kind = Frame::Kind;

namespace {

constexpr std::size_t longest_address = 15;

constexpr std::array<std::pair<Byte, Kind>, 5> after_dle{{{code::ack0, Kind::ack0},
                                                          {code::ack1, Kind::ack1},
                                                          {code::wack, Kind::wack},
                                                          {code::rvi, Kind::rvi},
                                                          {code::eot, Kind::disconnect}}};

class BlockWriter {
public:
    BlockWriter(Bytes& bytes, bool checked) : bytes_(bytes), checked_(checked) {}

    void write(const Frame& frame) {
        if (frame.heading) {
            bytes_.push_back(code::soh);
            counting_ = true;
            for (const Byte byte : *frame.heading) {
                put(byte);
            }
        }
        for (std::size_t part = 0; part < frame.parts.size(); ++part) {
            if (part > 0) {
                end(code::itb, frame.transparent);
                bytes_.insert(bytes_.end(), checked_ ? 2 : 0, code::syn);
            }
            write_part(frame.parts[part], frame.transparent, part == 0);
        }
        const Byte ending = frame.last ? code::etx : code::etb;
        end(frame.kind == Kind::ttd ? code::enq : ending, frame.transparent);
    }

private:
    void write_part(ByteView text, bool transparent, bool first) {
        if (transparent) {
            put(code::dle);
        }
        // After ITB the STX is optional, unless the text would then be taken for its own opening.
        if (transparent || first || (!text.empty() && (text[0] == code::dle || text[0] == code::stx))) {
            put(code::stx);
        }
        counting_ = true;
        for (const Byte byte : text) {
            bytes_.insert(bytes_.end(), transparent && byte == code::dle ? 1 : 0, code::dle);
            put(byte);
        }
    }

    void put(Byte byte) {
        bytes_.push_back(byte);
        if (counting_) {
            crc_.process_byte(byte);
        }
    }

    void end(Byte ending, bool transparent) {
        bytes_.insert(bytes_.end(), transparent ? 1 : 0, code::dle);
        put(ending);
        if (checked_ && ending != code::enq) {
            bytes_.insert(bytes_.end(), {static_cast<Byte>(crc_.checksum()), static_cast<Byte>(crc_.checksum() >> 8U)});
        }
        crc_.reset();
    }

    Bytes& bytes_;
    bool checked_;
    bool counting_ = false;
    Crc crc_;
};

} // namespace

Bytes Frame::text() const {
    Bytes whole;
    for (const Bytes& part : parts) {
        append(whole, part);
    }
    return whole;
}

Bytes encode(const Frame& frame, Framing framing) {
    const bool full = framing == Framing::full;
    Bytes bytes(full ? 3 : 0, code::syn);
    append(bytes, frame.address);
    if (frame.kind == Kind::ttd && !frame.heading && frame.parts.empty()) {
        append(bytes, Bytes{code::stx, code::enq});
    } else if (frame.kind == Kind::block || frame.kind == Kind::ttd) {
        BlockWriter(bytes, full).write(frame);
    } else if (const auto* pair = std::ranges::find(after_dle, frame.kind, &std::pair<Byte, Kind>::second);
               pair != after_dle.end()) {
        append(bytes, Bytes{code::dle, pair->first});
    } else if (frame.kind == Kind::enq) {
        bytes.push_back(code::enq);
    } else {
        bytes.push_back(frame.kind == Kind::eot ? code::eot : code::nak);
    }
    bytes.insert(bytes.end(), full ? 1 : 0, code::pad);
    return bytes;
}

std::optional<Frame> Decoder::take(Byte byte, Time now) {
    if (now - last_byte_ > longest_gap) {
        reset();
    }
    last_byte_ = now;
    if (!full_ && state_ == State::hunting) {
        state_ = State::opening;
    }
    switch (state_) {
    case State::hunting:
    case State::one_syn: {
        const State next = state_ == State::hunting ? State::one_syn : State::opening;
        state_ = byte == code::syn ? next : State::hunting;
        return std::nullopt;
    }
    case State::opening:
        return open(byte);
    case State::opening_dle:
        return open_after_dle(byte);
    case State::pad:
        return finish((byte & 0x0FU) == 0x0FU ? frame_.kind : Kind::garbage);
    case State::transparent:
        state_ = byte == code::dle ? State::transparent_dle : state_;
        return byte == code::dle ? std::nullopt : keep(byte);
    case State::transparent_dle:
        return take_after_dle(byte);
    case State::check_low:
    case State::check_high:
        crc_.process_byte(byte);
        return std::exchange(state_, State::check_high) == State::check_high ? after_check() : std::nullopt;
    default:
        return take_plain(byte);
    }
}

std::optional<Frame> Decoder::open(Byte byte) {
    if (byte == code::enq) {
        return finish(Kind::enq);
    }
    if (byte == code::eot || byte == code::nak) {
        frame_.kind = byte == code::eot ? Kind::eot : Kind::nak;
        state_ = State::pad;
        return full_ ? std::nullopt : std::optional(finish(frame_.kind));
    }
    if (byte == code::dle) {
        state_ = State::opening_dle;
    } else if (byte == code::soh) {
        frame_.heading.emplace();
        state_ = State::heading;
    } else if (byte == code::stx) {
        frame_.parts.emplace_back();
        state_ = State::text;
    } else if (byte == code::pad && frame_.address.empty()) {
        state_ = State::hunting;
    } else if (byte == code::pad || (byte < 0x40 && byte != code::syn) || frame_.address.size() == longest_address) {
        return finish(Kind::garbage);
    } else if (byte != code::syn) {
        frame_.address.push_back(byte);
    }
    return std::nullopt;
}

std::optional<Frame> Decoder::open_after_dle(Byte byte) {
    if (byte == code::stx) {
        frame_.parts.emplace_back();
        frame_.transparent = true;
        state_ = State::transparent;
        return std::nullopt;
    }
    // Some stations idle with DLE.
    if (byte == code::dle) {
        return std::nullopt;
    }
    const auto* pair = std::ranges::find(after_dle, byte, &std::pair<Byte, Kind>::first);
    return finish(pair == after_dle.end() ? Kind::garbage : pair->second);
}

std::optional<Frame> Decoder::take_plain(Byte byte) {
    if (byte == code::syn) {
        return std::nullopt;
    }
    if (byte == code::enq) {
        return finish(Kind::ttd);
    }
    if (byte == code::itb || byte == code::etb || byte == code::etx) {
        return end_part(byte);
    }
    if (state_ == State::text || (byte != code::stx && byte != code::dle)) {
        state_ = state_ == State::heading ? state_ : State::text;
        return keep(byte);
    }
    // After a heading or ITB, the start of text counts in the check.
    crc_.process_byte(byte);
    if (frame_.parts.empty()) {
        frame_.parts.emplace_back();
    }
    if (byte == code::dle) {
        state_ = State::text_dle;
    } else {
        frame_.transparent = frame_.transparent || state_ == State::text_dle;
        state_ = state_ == State::text_dle ? State::transparent : State::text;
    }
    return std::nullopt;
}

std::optional<Frame> Decoder::take_after_dle(Byte byte) {
    if (byte == code::itb || byte == code::etb || byte == code::etx) {
        return end_part(byte);
    }
    if (byte == code::enq) {
        return finish(Kind::ttd);
    }
    state_ = State::transparent;
    frame_.damaged = frame_.damaged || (byte != code::dle && byte != code::syn);
    return byte == code::dle ? keep(byte) : std::nullopt;
}

std::optional<Frame> Decoder::keep(Byte byte) {
    if (++length_ > longest_block) {
        return finish(Kind::garbage);
    }
    crc_.process_byte(byte);
    (frame_.parts.empty() ? *frame_.heading : frame_.parts.back()).push_back(byte);
    return std::nullopt;
}

std::optional<Frame> Decoder::end_part(Byte ending) {
    ending_ = ending;
    crc_.process_byte(ending);
    state_ = State::check_low;
    return full_ ? std::nullopt : after_check();
}

std::optional<Frame> Decoder::after_check() {
    frame_.damaged = frame_.damaged || (full_ && crc_.checksum() != 0);
    crc_.reset();
    if (ending_ != code::itb || ++length_ > longest_block) {
        frame_.last = ending_ == code::etx;
        return finish(ending_ == code::itb ? Kind::garbage : Kind::block);
    }
    frame_.parts.emplace_back();
    state_ = State::next_part;
    return std::nullopt;
}

Frame Decoder::finish(Kind kind) {
    Frame frame = std::move(frame_);
    frame.kind = kind;
    if (kind == Kind::ttd && !frame.heading && frame.text().empty() && !frame.transparent) {
        frame.parts.clear();
    }
    const Time time = last_byte_;
    reset();
    last_byte_ = time;
    return frame;
}

} // namespace glasshouse::line::bsc
