#include "engine/conversation/user_library.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>

namespace glasshouse::conversation {

namespace {

constexpr unsigned keyed_record_length = LineNumber::digits + DirectoryEntry::card_width;

LibraryMember describe(const dataset::Member& member) {
    const auto entry = DirectoryEntry::decode(member.user_data);
    return {member.name, entry.value_or(DirectoryEntry{}), entry.has_value()};
}

bool has_data_in_sequence_field(const NumberedLine& line) {
    const std::string_view field =
        std::string_view(line.text).substr(std::min(line.text.size(), DirectoryEntry::sequenced_width));
    return !field.empty() && field != "XXXXXXXX" && field != line.number.text();
}

} // namespace

std::string UserLibrary::data_set_name(std::string_view userid) {
    return fmt::format("CRJE.LIB.{}", userid);
}

bool UserLibrary::create(dataset::MountedVolumes& volumes, dataset::Catalog& catalog, std::string_view userid,
                         unsigned tracks, OrdinalDate today) {
    const std::string name = data_set_name(userid);
    const dataset::Attributes attributes{dataset::Organization::partitioned, dataset::format_fb, keyed_record_length,
                                         880};
    // A block holds six entries, so this allows three members a track.
    const dataset::Space space{
        .primary = tracks, .directory_blocks = std::clamp(tracks / 2, 4U, 200U), .contiguous = true};
    for (const auto& mounted : volumes.all()) {
        dataset::Volume& volume = *mounted.volume;
        if (volume.serial().starts_with(serial_prefix) && !volume.tracks().read_only() &&
            volume.allocate(name, attributes, space, today) == dataset::AllocateResult::allocated) {
            catalog.add(name, volume);
            return true;
        }
    }
    return false;
}

std::optional<UserLibrary> UserLibrary::open(dataset::MountedVolumes& volumes, std::string_view userid) {
    const std::string name = data_set_name(userid);
    dataset::Volume* volume = volumes.holding(name);
    return volume == nullptr ? std::nullopt : std::optional(UserLibrary(*volume, name));
}

UserLibrary::UserLibrary(dataset::Volume& volume, std::string_view name) : library_(volume, name) {
    const dataset::Attributes& attributes = library_.data_set().attributes;
    if (attributes.format.kind != dataset::RecordKind::fixed || !attributes.consistent() ||
        (!keyed_records() && attributes.record_length != DirectoryEntry::card_width)) {
        throw dataset::DataError(fmt::format("{} does not have fixed records of 80 or 88 bytes", name));
    }
}

bool UserLibrary::keyed_records() const {
    return library_.data_set().attributes.record_length == keyed_record_length;
}

std::vector<LibraryMember> UserLibrary::list() const {
    std::vector<LibraryMember> members;
    for (const dataset::Member& member : library_.list()) {
        members.push_back(describe(member));
    }
    return members;
}

std::optional<LibraryMember> UserLibrary::find(std::string_view name) const {
    const auto member = library_.find(name);
    return member ? std::optional(describe(*member)) : std::nullopt;
}

void UserLibrary::read(LibraryMember& member) const {
    const bool keyed = keyed_records();
    const std::vector<Bytes> records = library_.read(member.name).value_or(std::vector<Bytes>{});
    Lines& lines = member.lines;
    bool numbered = true;
    for (const Bytes& record : records) {
        const std::string text = ebcdic::decode(record);
        const std::string key = text.substr(keyed ? 0 : DirectoryEntry::sequenced_width, LineNumber::digits);
        const auto number = LineNumber::parse(key);
        const bool in_order = number && (lines.empty() || lines.back().number < *number);
        if (!in_order && key != "XXXXXXXX" && (keyed || !trim(key).empty()) && !member.bad_number) {
            member.bad_number = key;
        }
        numbered = numbered && in_order;
        lines.push_back(
            {number.value_or(LineNumber()), std::string(trim_right(text.substr(keyed ? LineNumber::digits : 0)))});
    }
    if (!numbered) {
        number_lines(lines, LineNumber(DirectoryEntry::default_increment), DirectoryEntry::default_increment);
    }
    // The default for a utility's member is SEQ, unless that would cost it data.
    if (!member.described && std::ranges::any_of(lines, has_data_in_sequence_field)) {
        member.entry.sequenced = false;
    }
    if (member.entry.sequenced || (!keyed && member.described)) {
        cut_lines(lines, DirectoryEntry::sequenced_width);
    }
}

void UserLibrary::count_reading(LibraryMember& member) {
    ++member.entry.times_read;
    const auto stored = library_.find(member.name);
    if (stored && stored->user_data.size() == DirectoryEntry::size && !library_.read_only()) {
        library_.set_user_data(member.name, member.entry.encode());
    }
}

dataset::StowResult UserLibrary::save(std::string_view name, DirectoryEntry entry, const Lines& lines) {
    const bool keyed = keyed_records();
    std::vector<Bytes> records;
    records.reserve(lines.size());
    for (const NumberedLine& line : lines) {
        records.push_back(
            ebcdic::encode(keyed ? line.number.text() + entry.card(line)
                                 : padded(line.text, DirectoryEntry::sequenced_width) + line.number.text()));
    }
    const dataset::Attributes& attributes = library_.data_set().attributes;
    const unsigned per_block = attributes.block_size / attributes.record_length;
    entry.blocks = (static_cast<unsigned>(lines.size()) + per_block - 1) / per_block;
    return library_.write(name, records, entry.encode(), dataset::WhenFull::condense);
}

bool UserLibrary::truncates(const Lines& lines) const {
    return !keyed_records() && std::ranges::any_of(lines, has_data_in_sequence_field);
}

} // namespace glasshouse::conversation
