#include "engine/line/multileaving/block.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::line::multileaving {

namespace {

// String control bytes; a count is added.
constexpr Byte blanks = 0x80;
constexpr Byte repeated = 0xA0;
constexpr Byte literal = 0xC0;
constexpr std::size_t longest_run = 31;
constexpr std::size_t longest_literal = 63;
/// A shorter run takes no more room in the literal around it.
constexpr std::size_t shortest_run = 3;
constexpr std::size_t card_size = 80;

std::size_t run_at_start(ByteView data) {
    data = data.first(std::min(data.size(), longest_run));
    return static_cast<std::size_t>(std::ranges::find_if(data, [&](Byte each) { return each != data[0]; }) -
                                    data.begin());
}

void add_strings(Bytes& bytes, ByteView data, bool compress) {
    const auto worth_compressing = [compress](ByteView rest) {
        return compress && run_at_start(rest) >= shortest_run + (rest[0] == ebcdic::blank ? 0 : 1);
    };
    while (!data.empty()) {
        std::size_t length = 1;
        if (worth_compressing(data)) {
            length = run_at_start(data);
            bytes.push_back(static_cast<Byte>((data[0] == ebcdic::blank ? blanks : repeated) + length));
            append(bytes, data.first(data[0] == ebcdic::blank ? 0 : 1));
        } else {
            while (length < std::min(data.size(), longest_literal) && !worth_compressing(data.subspan(length))) {
                ++length;
            }
            bytes.push_back(static_cast<Byte>(literal + length));
            append(bytes, data.first(length));
        }
        data = data.subspan(length);
    }
}

class BlockReader {
public:
    explicit BlockReader(ByteView bytes) : rest_(bytes) {}

    Block block() {
        const Byte bcb = byte();
        Block block{static_cast<Block::Counting>(bcb & 0xF0U), bcb & 0x0FU, load16(take(2), 0)};
        if (bcb < 0x80 || block.counting > Block::Counting::reset || (block.fcs & 0x8080U) != 0x8080U) {
            throw Malformed(fmt::format("BCB {:02X} WITH FCS {:04X} IS INVALID", bcb, block.fcs));
        }
        // Some stations leave out the closing zero.
        while (!rest_.empty() && rest_[0] != 0) {
            block.records.push_back(record());
        }
        return block;
    }

private:
    Record record() {
        const Byte rcb = byte();
        Record record{static_cast<Rcb>(rcb), byte()};
        if (rcb < 0x80) {
            throw Malformed(fmt::format("RCB {:02X} IS INVALID", rcb));
        }
        if (record.rcb == Rcb::general) {
            // Its card has no string control bytes, and nothing follows it.
            const ByteView card = std::exchange(rest_, {});
            record.data.assign(card.begin(), std::ranges::find(card.first(std::min(card.size(), card_size)), 0));
        } else if (kind_of(record.rcb) != Rcb::request || !rest_.empty()) {
            read_strings(record);
        }
        return record;
    }

    void read_strings(Record& record) {
        const bool cards = kind_of(record.rcb) == Rcb::reader || kind_of(record.rcb) == Rcb::punch;
        const unsigned unit = cards ? record.srcb >> 5U & 3U : 0;
        if (unit == 3 || (cards && (record.srcb & 0x10U) != 0)) {
            throw Malformed(fmt::format("SRCB {:02X} IS NOT SUPPORTED", record.srcb));
        }
        for (Byte scb = byte(); scb != 0; scb = byte()) {
            if (scb < blanks) {
                throw Malformed(fmt::format("SCB {:02X} IS INVALID", scb));
            }
            if (scb == blanks) {
                record.continued = true;
                return;
            }
            if (scb >= literal) {
                append(record.data, take((scb & longest_literal) << unit));
            } else {
                record.data.insert(record.data.end(), (scb & longest_run) << unit,
                                   scb >= repeated ? byte() : ebcdic::blank);
            }
        }
    }

    ByteView take(std::size_t count) {
        if (count > rest_.size()) {
            throw Malformed("THE BLOCK ENDS WITHIN A RECORD");
        }
        return std::exchange(rest_, rest_.subspan(count)).first(count);
    }

    Byte byte() { return take(1)[0]; }

    ByteView rest_;
};

} // namespace

std::string name_of(Rcb stream) {
    const Rcb kind = kind_of(stream);
    if (kind == Rcb::message || kind == Rcb::command) {
        return "THE CONSOLE";
    }
    if (kind == Rcb::reader || kind == Rcb::printer || kind == Rcb::punch) {
        const char* const output = kind == Rcb::printer ? "PR" : "PU";
        return fmt::format("{}{}", kind == Rcb::reader ? "RD" : output, number_of(stream));
    }
    return fmt::format("RCB {:02X}", static_cast<unsigned>(stream));
}

std::uint16_t fcs::bit_of(Rcb stream) {
    constexpr std::array<std::uint16_t, 8> bits{0x0800, 0x0400, 0x0200, 0x0100, 0x0008, 0x0004, 0x0002, 0x0001};
    const Rcb kind = kind_of(stream);
    const unsigned place = (number_of(stream) + 7) % 8;
    if (kind == Rcb::message || kind == Rcb::command) {
        return 0x0040;
    }
    return bits.at(kind == Rcb::punch ? 7 - place : place);
}

Record Record::of_text(Rcb stream, std::string_view room_text, Byte srcb) {
    const std::string_view text = trim_right(room_text);
    return {stream, srcb, ebcdic::encode(text.empty() ? " " : text)};
}

std::string Record::text() const {
    return std::string(trim_right(ebcdic::decode(data)));
}

Bytes encode(const Record& record, bool compress) {
    Bytes bytes{static_cast<Byte>(record.rcb), record.srcb};
    if (record.rcb == Rcb::general) {
        append(bytes, record.data);
    } else {
        add_strings(bytes, record.data, compress);
    }
    bytes.push_back(record.continued ? blanks : 0);
    return bytes;
}

Bytes encode(const Block& block, bool compress) {
    Bytes bytes(3);
    bytes[0] = static_cast<Byte>(static_cast<unsigned>(block.counting) | block.count);
    store16(bytes, 1, block.fcs);
    for (const Record& record : block.records) {
        append(bytes, encode(record, compress));
    }
    bytes.push_back(0);
    return bytes;
}

Block decode(ByteView bytes) {
    return BlockReader(bytes).block();
}

} // namespace glasshouse::line::multileaving
