#include "engine/line/bsc/blocking.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::line::bsc {

using Form = Blocking::Form;

namespace {

constexpr Byte count_base = 0x40;
constexpr std::size_t most_blanks = 63;

Bytes compressed(ByteView record, bool ascii) {
    Bytes bytes;
    while (!record.empty()) {
        const ByteView reach = record.first(std::min(record.size(), most_blanks));
        const auto blanks = static_cast<std::size_t>(
            std::ranges::find_if(reach, [](Byte each) { return each != ebcdic::blank; }) - reach.begin());
        if (blanks >= 2) {
            const auto count = static_cast<Byte>(count_base + blanks);
            append(bytes, Bytes{code::group_separator, ascii ? ebcdic::encode(static_cast<char>(count)) : count});
        } else {
            bytes.push_back(record[0]);
        }
        record = record.subspan(std::max<std::size_t>(blanks, 1));
    }
    return bytes;
}

Bytes form_of(ByteView record, const Blocking& blocking) {
    Bytes bytes(record.begin(), record.end());
    if (blocking.form < Form::truncated) {
        bytes.resize(std::max(bytes.size(), blocking.record_length), ebcdic::blank);
    }
    while (blocking.form >= Form::truncated && !bytes.empty() && bytes.back() == ebcdic::blank) {
        bytes.pop_back();
    }
    if (blocking.form == Form::compressed) {
        bytes = compressed(bytes, blocking.ascii);
    }
    if (blocking.form >= Form::separated) {
        bytes.push_back(blocking.separator);
    }
    return bytes;
}

void add_records(ByteView text, std::size_t length, std::vector<Bytes>& records) {
    do {
        const ByteView record = text.first(std::min(text.size(), length));
        records.emplace_back(record.begin(), record.end());
        text = text.subspan(record.size());
    } while (!text.empty());
}

void add_plain_records(ByteView part, const Blocking& blocking, std::vector<Bytes>& records) {
    Bytes record;
    for (std::size_t at = 0; at < part.size(); ++at) {
        if (part[at] == blocking.separator) {
            add_records(std::exchange(record, {}), blocking.record_length, records);
        } else if (part[at] == code::group_separator && at + 1 < part.size()) {
            ++at;
            const auto count = blocking.ascii ? static_cast<Byte>(ebcdic::decode(part[at])) : part[at];
            record.insert(record.end(), count & most_blanks, ebcdic::blank);
        } else if (part[at] != code::end_of_medium) {
            record.push_back(part[at]);
        }
    }
    if (!part.empty() && part.back() != blocking.separator) {
        add_records(record, blocking.record_length, records);
    }
}

} // namespace

bool is_plain_text(ByteView record) {
    return std::ranges::all_of(record, [](Byte each) { return each >= ebcdic::blank && each != code::pad; });
}

bool Blocker::add(ByteView record) {
    const Bytes bytes = form_of(record, blocking_);
    if (!empty() && size_ + bytes.size() > blocking_.block_length) {
        return false;
    }
    if (empty() || blocking_.form == Form::checked) {
        parts_.emplace_back();
    }
    append(parts_.back(), bytes);
    size_ += bytes.size();
    return true;
}

Frame Blocker::take(bool last) {
    size_ = 0;
    parts_.resize(std::max<std::size_t>(parts_.size(), 1));
    return {.parts = std::exchange(parts_, {}), .transparent = blocking_.transparent, .last = last};
}

std::vector<Bytes> records_in(const Frame& block, const Blocking& blocking) {
    std::vector<Bytes> records;
    for (const ByteView part : block.parts) {
        if (block.transparent && !part.empty()) {
            add_records(part, blocking.record_length, records);
        } else if (!part.empty()) {
            const bool selects = part[0] == code::select_printer || part[0] == code::select_punch;
            add_plain_records(part.subspan(selects ? 1 : 0), blocking, records);
        }
    }
    return records;
}

} // namespace glasshouse::line::bsc
