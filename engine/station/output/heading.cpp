#include "engine/station/output/heading.hpp"

#include "engine/core/text.hpp"

namespace glasshouse::station {

namespace {

constexpr std::size_t descriptor = 4;

/// Empty, unless the descriptors account for every byte.
std::vector<Bytes> variable_records(ByteView rest) {
    std::vector<Bytes> records;
    while (!rest.empty()) {
        const std::size_t length = rest.size() < descriptor ? 0 : load16(rest, 0);
        if (length < descriptor || length > rest.size()) {
            return {};
        }
        const ByteView record = rest.subspan(descriptor, length - descriptor);
        records.emplace_back(record.begin(), record.end());
        rest = rest.subspan(length);
    }
    return records;
}

} // namespace

std::optional<Heading> Heading::parse(std::string_view text) {
    const auto code = [&](std::size_t at, char highest) {
        return at < text.size() && text[at] >= '1' && text[at] <= highest ? text[at] - '0' : highest - '0';
    };
    if (text.empty() || text[0] < '1' || text[0] > '4') {
        return std::nullopt;
    }
    return Heading{static_cast<Device>(code(0, '4')), static_cast<Control>(code(1, '3')),
                   static_cast<Format>(code(2, '5')), text.size() > 3 ? parse_number(text.substr(3)).value_or(0) : 0};
}

std::vector<Bytes> Heading::records_in(ByteView block) const {
    std::vector<Bytes> records;
    if (format == Format::variable || format == Format::variable_blocked) {
        records = variable_records(block);
        // A block descriptor looks like that of one record that holds all the others.
        if (auto inner = records.size() == 1 ? variable_records(records.front()) : std::vector<Bytes>();
            !inner.empty()) {
            return inner;
        }
    } else if (format != Format::undefined && record_size != 0) {
        for (std::size_t at = 0; at < block.size(); at += record_size) {
            const ByteView record = block.subspan(at, std::min(record_size, block.size() - at));
            records.emplace_back(record.begin(), record.end());
        }
    }
    if (records.empty() && !block.empty()) {
        records.emplace_back(block.begin(), block.end());
    }
    return records;
}

} // namespace glasshouse::station
