#include "engine/os/access/dcb.hpp"

namespace glasshouse::os {

namespace {
constexpr std::size_t most_entries = 255;
constexpr Byte last_entry = 0x80;
} // namespace

std::optional<s360::Address> Dcb::address(Offset field) const {
    const s360::Address value = storage_.address(start_ + field);
    return value == s360::Address() || !value.aligned(2) ? std::nullopt : std::optional(value);
}

std::optional<s360::Address> Dcb::exit(Exit kind) const {
    const auto list = address(format);
    for (std::size_t index = 0; list && index < most_entries; ++index) {
        const s360::Address entry = *list + 4 * index;
        const Byte code = storage_.byte(entry);
        if ((code & 0x7FU) == static_cast<Byte>(kind)) {
            return storage_.address(entry);
        }
        if ((code & last_entry) != 0) {
            break;
        }
    }
    return std::nullopt;
}

dataset::Attributes Dcb::attributes() const {
    return {static_cast<dataset::Organization>(halfword(organization) & 0xFE00U),
            dataset::RecordFormat::from_code(byte(format)), halfword(record_length), halfword(block_size),
            for_disk() ? byte(key_length) : 0U};
}

void Dcb::set_attributes(const dataset::Attributes& attributes) const {
    set_byte(format, attributes.format.code());
    set_halfword(record_length, attributes.record_length);
    set_halfword(block_size, attributes.block_size);
    if (for_disk()) {
        set_byte(key_length, static_cast<Byte>(attributes.key_length));
    }
}

std::vector<DcbListEntry> dcb_list(const ProgramStorage& storage, s360::Address list) {
    std::vector<DcbListEntry> entries;
    while (entries.size() < most_entries && (entries.empty() || (entries.back().options & last_entry) == 0)) {
        const s360::Address entry = list + 4 * entries.size();
        entries.push_back({storage.address(entry), storage.byte(entry)});
    }
    std::erase_if(entries, [](const DcbListEntry& entry) { return entry.dcb == s360::Address(); });
    return entries;
}

} // namespace glasshouse::os
