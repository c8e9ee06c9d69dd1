#include "engine/rje/stations/blocks.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/line/bsc/blocking.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::rje {

using line::bsc::Frame;

namespace {

constexpr std::size_t card_columns = 80;
constexpr std::size_t longest_3780_block = 512;
constexpr Byte escape = 0x27;

/// These terminals move the paper after they print, and only a 3780 can leave it where it is.
char motion_code(char next_control, bool overprints) {
    if (next_control == '+' && overprints) {
        return 'M';
    }
    if (next_control == '0' || next_control == '-') {
        return next_control == '0' ? 'S' : 'T';
    }
    return next_control >= '1' && next_control <= '8' ? static_cast<char>('A' + next_control - '1') : '/';
}

} // namespace

std::vector<std::string> cards_in(const Frame& block) {
    std::vector<std::string> cards;
    for (const Bytes& record : line::bsc::records_in(block, {})) {
        cards.push_back(ebcdic::decode(record));
    }
    return cards;
}

BlockMaker::BlockMaker(const StationOptions& station, Device device, bool controlled, std::size_t record_size)
    : station_(station), device_(device), controlled_(controlled && device == Device::printer),
      width_(device == Device::user_exit && !is_terminal() ? record_size : card_columns) {
    if (is_terminal() && device != Device::punch) {
        device_ = Device::printer;
    }
    if (device_ == Device::printer) {
        width_ = station.print_size;
    }
}

std::optional<Frame> BlockMaker::heading() const {
    if (is_3780()) {
        return Frame{
            .parts = {{device_ == Device::punch ? line::bsc::code::select_punch : line::bsc::code::select_printer}}};
    }
    if (is_2780()) {
        return device_ == Device::punch ? std::optional(Frame{.parts = {{escape, ebcdic::encode('4')}}}) : std::nullopt;
    }
    return Frame::heading_alone(ebcdic::encode(
        fmt::format("{}{}2{:04}", static_cast<char>(device_), controlled_ ? 2 : 3, width_ + (controlled_ ? 1 : 0))));
}

std::vector<Bytes> BlockMaker::records_of(const os::PrintLine& line, char next_control) const {
    std::vector<Bytes> records;
    std::string_view rest = line.text;
    // What is too wide for the device goes on in the next record, and is not lost.
    do {
        const std::string_view text = rest.substr(0, width_);
        rest.remove_prefix(text.size());
        Bytes record;
        if (is_terminal() && device_ == Device::printer) {
            record = {escape, ebcdic::encode(motion_code(rest.empty() ? next_control : ' ', is_3780()))};
            append(record, ebcdic::encode(text.empty() ? " " : text));
            std::replace_if(
                record.begin() + 2, record.end(), [](Byte code) { return code < ebcdic::blank || code == 0xFF; },
                ebcdic::blank);
        } else {
            record.assign(controlled_ ? 1 : 0, ebcdic::encode(records.empty() ? line.control : ' '));
            append(record, ebcdic::encode(padded(text, width_)));
        }
        records.push_back(std::move(record));
    } while (!rest.empty());
    return records;
}

bool BlockMaker::fits(std::size_t count, std::size_t bytes) const {
    if (is_3780()) {
        return bytes + count <= longest_3780_block;
    }
    const std::size_t most_records = station_.multiple_records ? 7 : 2;
    return is_2780() ? count <= most_records && bytes + count <= longest_block : bytes <= longest_block;
}

bool BlockMaker::add(const os::PrintLine& line, char next_control) {
    std::vector<Bytes> all = records_;
    std::ranges::move(records_of(line, next_control), std::back_inserter(all));
    std::size_t bytes = 0;
    for (const Bytes& record : all) {
        bytes += record.size();
    }
    if (!records_.empty() && !fits(all.size(), bytes)) {
        return false;
    }
    records_ = std::move(all);
    return true;
}

std::deque<Frame> BlockMaker::blocks_for_3780(const std::vector<Bytes>& records) const {
    using Form = line::bsc::Blocking::Form;
    const bool binary = device_ == Device::punch && !std::ranges::all_of(records, line::bsc::is_plain_text);
    const Form plain = station_.compression ? Form::compressed : Form::truncated;
    line::bsc::Blocker blocker({binary ? Form::fixed : plain, card_columns, longest_3780_block, binary});
    std::deque<Frame> blocks;
    for (const Bytes& record : records) {
        while (!blocker.add(record)) {
            blocks.push_back(blocker.take(false));
        }
    }
    if (!blocker.empty()) {
        blocks.push_back(blocker.take(false));
    }
    return blocks;
}

std::deque<Frame> BlockMaker::take(bool last) {
    std::deque<Frame> blocks = is_3780() ? blocks_for_3780(std::exchange(records_, {})) : std::deque<Frame>();
    std::size_t count = 0;
    for (Bytes& record : std::exchange(records_, {})) {
        if (blocks.empty() || !fits(++count, blocks.back().text().size() + record.size())) {
            blocks.push_back({.transparent = !is_2780() || device_ == Device::punch});
            count = 1;
        }
        if (std::vector<Bytes>& parts = blocks.back().parts; parts.empty() || is_2780()) {
            parts.push_back(std::move(record));
        } else {
            append(parts.back(), record);
        }
    }
    if (!blocks.empty()) {
        blocks.back().last = last;
    }
    return blocks;
}

} // namespace glasshouse::rje
