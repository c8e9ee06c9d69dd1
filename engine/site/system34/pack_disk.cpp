#include "engine/site/system34/pack_disk.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/library.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/media/site_folder.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace {

constexpr std::string_view library_label = "LIBRARY";
/// No label of the System/34's has a full stop.
constexpr std::string_view unfinished_label = "NEW.FILE";
constexpr unsigned file_block_size = 7294;
constexpr unsigned secondary_tracks = 60;

[[noreturn]] void no_room_for(std::string_view label) {
    throw Error(fmt::format("THE DISK HAS NO ROOM FOR {}", label));
}

} // namespace

dataset::Volume& PackDisk::volume() {
    if (!volume_) {
        const std::filesystem::path file = pack_file(floor_.site, view::system34_serial);
        if (!media::file_present(file)) {
            dataset::create_pack(file, "2314", view::system34_serial);
        }
        pack_ = pack_ != nullptr ? pack_ : &floor_.store.open(file);
        volume_.emplace(tracks_.emplace(*pack_));
    }
    return *volume_;
}

std::vector<station::system34::CatalogEntry> PackDisk::catalog() {
    std::vector<station::system34::CatalogEntry> entries;
    for (const dataset::DataSet* const data_set : volume().list()) {
        if (data_set->name != library_label) {
            entries.push_back({{data_set->name}, data_set->tracks_used()});
            continue;
        }
        for (const dataset::Member& member : dataset::Library(volume(), library_label).list()) {
            entries.push_back({{member.name, true}});
        }
    }
    return entries;
}

bool PackDisk::has(const FileName& name) {
    if (!name.member) {
        return volume().find(name.label) != nullptr;
    }
    return volume().find(library_label) != nullptr && dataset::Library(volume(), library_label).find(name.label);
}

std::optional<std::vector<std::string>> PackDisk::read(const FileName& name) {
    if (!has(name) || (!name.member && name.label == library_label)) {
        return std::nullopt;
    }
    const dataset::QualifiedName place = name.member ? dataset::QualifiedName{std::string(library_label), name.label}
                                                     : dataset::QualifiedName{name.label, {}};
    std::vector<std::string> records;
    for (const Bytes& record : dataset::read_records(volume(), place)) {
        records.push_back(ebcdic::decode(record));
    }
    return records;
}

void PackDisk::add_records(const std::string& label, std::span<const std::string> records) {
    const dataset::Attributes attributes{dataset::Organization::sequential, dataset::format_vb, longest_record + 4,
                                         file_block_size};
    if (volume().find(label) == nullptr &&
        volume().allocate(label, attributes, {1, secondary_tracks}, ordinal_date(floor_.clock.date_time())) !=
            dataset::AllocateResult::allocated) {
        no_room_for(label);
    }
    const std::size_t longest = volume().get(label).attributes.longest_record();
    if (std::ranges::any_of(records,
                            [longest](const std::string& each) { return trim_right(each).size() > longest; })) {
        throw Error(fmt::format("THE RECORDS OF {} HAVE AT MOST {} CHARACTERS", label, longest));
    }
    // Until it is flushed, the file ends where it did; but a full track may have covered its end-of-file record.
    dataset::RecordWriter writer(volume(), label, dataset::WriteFrom::end);
    for (const std::string& record : records) {
        if (writer.put(ebcdic::encode(record.empty() ? " " : record)) != dataset::GrowResult::grown) {
            dataset::RecordWriter(volume(), label, dataset::WriteFrom::end).flush();
            no_room_for(label);
        }
    }
    writer.flush();
}

void PackDisk::append(const std::string& label, std::span<const std::string> records) {
    add_records(label, records);
    commit();
}

void PackDisk::write(const FileName& name, std::span<const std::string> records) {
    if (name.member) {
        media::Deck cards;
        std::ranges::transform(records, std::back_inserter(cards), &media::Card::from_text);
        dataset::put_cards(volume(), {std::string(library_label), name.label}, cards, name.label,
                           ordinal_date(floor_.clock.date_time()));
    } else if (name.label == library_label) {
        throw Error("LIBRARY IS THE NAME OF THE LIBRARY");
    } else {
        try {
            add_records(std::string(unfinished_label), records);
        } catch (const Error&) {
            volume().scratch(unfinished_label);
            no_room_for(name.label);
        }
        volume().release_unused(unfinished_label);
        volume().scratch(name.label);
        volume().rename(unfinished_label, name.label);
    }
    commit();
}

bool PackDisk::remove(const FileName& name) {
    if (!has(name) || (!name.member && name.label == library_label)) {
        return false;
    }
    name.member ? dataset::Library(volume(), library_label).remove(name.label) : volume().scratch(name.label);
    commit();
    return true;
}

} // namespace glasshouse::site
