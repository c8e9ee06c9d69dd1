#include "engine/dataset/catalog.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/catalog_indexes.hpp"
#include "engine/dataset/shown_name.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

/// A count of volumes, then the first one's device code, serial and sequence number.
constexpr std::size_t volume_list_size = 14;

bool is_index_pointer(const Member* entry) {
    return entry != nullptr && entry->user_data.empty();
}

bool is_data_set_pointer(const Member* entry) {
    return entry != nullptr && entry->user_data.size() >= volume_list_size;
}

std::string pointed_serial(const Member& entry) {
    return ebcdic::load(entry.user_data, 6, 6);
}

Member data_set_pointer(std::string_view simple_name, const Volume& holder) {
    Bytes volumes(volume_list_size);
    store16(volumes, 0, 1);
    store32(volumes, 2, holder.geometry() == media::ibm2311 ? 0x30002001 : 0x30C02008);
    ebcdic::store(volumes, 6, 6, holder.serial());
    return {std::string(simple_name), {}, volumes};
}

/// The indexes that exist on the way to a name, from the volume index down. Level n would hold qualifier n.
std::vector<CatalogIndex> index_path(CatalogIndexes& indexes, const std::vector<std::string_view>& qualifiers) {
    std::vector<CatalogIndex> path{indexes.read(CatalogIndexes::volume_index)};
    while (path.size() < qualifiers.size()) {
        const Member* const entry = path.back().find(qualifiers[path.size() - 1]);
        if (!is_index_pointer(entry)) {
            break;
        }
        path.push_back(indexes.read(entry->start));
    }
    return path;
}

const Member* entry_at_end(const std::vector<CatalogIndex>& path, const std::vector<std::string_view>& qualifiers) {
    const Member* const entry = path.size() == qualifiers.size() ? path.back().find(qualifiers.back()) : nullptr;
    return is_data_set_pointer(entry) ? entry : nullptr;
}

} // namespace

AllocateResult Catalog::create(Volume& volume, unsigned tracks, OrdinalDate today) {
    const Attributes attributes{Organization::sequential, format_f, directory_block_size, directory_block_size,
                                directory_key_size};
    const AllocateResult result = volume.allocate(data_set_name, attributes, {tracks}, today);
    if (result == AllocateResult::allocated) {
        CatalogIndexes::format(volume, volume.get(data_set_name));
    }
    return result;
}

Catalog::Catalog(Volume& volume) : volume_(volume) {
    volume.get(data_set_name);
}

std::optional<std::string> Catalog::locate(std::string_view name) const {
    if (!is_data_set_name(name)) {
        return std::nullopt;
    }
    CatalogIndexes indexes(volume_, volume_.get(data_set_name));
    const auto qualifiers = split(name, '.');
    const auto path = index_path(indexes, qualifiers);
    const Member* const entry = entry_at_end(path, qualifiers);
    return entry != nullptr ? std::optional(pointed_serial(*entry)) : std::nullopt;
}

CatalogResult Catalog::add(std::string_view name, const Volume& holder) {
    if (!is_data_set_name(name)) {
        throw InputError(fmt::format("'{}' is not a name that can be cataloged", shown(name)));
    }
    CatalogIndexes indexes(volume_, volume_.get(data_set_name));
    const auto qualifiers = split(name, '.');
    auto path = index_path(indexes, qualifiers);
    if (path.back().find(qualifiers[path.size() - 1]) != nullptr) {
        return entry_at_end(path, qualifiers) != nullptr ? CatalogResult::already_cataloged
                                                         : CatalogResult::name_conflict;
    }

    Member entry = data_set_pointer(qualifiers.back(), holder);
    for (std::size_t level = qualifiers.size() - 1; level >= path.size(); --level) {
        auto index = indexes.make_index();
        if (!index) {
            return CatalogResult::catalog_full;
        }
        index->entries.push_back(entry);
        indexes.store(*index);
        entry = {std::string(qualifiers[level - 1]), index->blocks.front(), {}};
    }
    CatalogIndex& parent = path.back();
    parent.entries.insert(seek_entry(parent.entries, entry.name), entry);
    if (!indexes.store(parent)) {
        return CatalogResult::catalog_full;
    }
    indexes.write_out();
    return CatalogResult::cataloged;
}

bool Catalog::remove(std::string_view name) {
    if (!is_data_set_name(name)) {
        return false;
    }
    CatalogIndexes indexes(volume_, volume_.get(data_set_name));
    const auto qualifiers = split(name, '.');
    auto path = index_path(indexes, qualifiers);
    if (entry_at_end(path, qualifiers) == nullptr) {
        return false;
    }
    for (; path.size() > 1 && path.back().entries.size() == 1; path.pop_back()) {
        indexes.erase(path.back());
    }
    const std::string_view dropped = qualifiers[path.size() - 1];
    std::erase_if(path.back().entries, [dropped](const Member& entry) { return entry.name == dropped; });
    if (!indexes.store(path.back())) {
        return false;
    }
    indexes.write_out();
    return true;
}

std::vector<CatalogEntry> Catalog::list() const {
    CatalogIndexes indexes(volume_, volume_.get(data_set_name));
    std::map<std::string, std::string> serials;
    std::vector<std::pair<std::string, Ttr>> pending{{"", CatalogIndexes::volume_index}};
    std::set<Ttr> seen;
    while (!pending.empty()) {
        const auto [prefix, first_block] = pending.back();
        pending.pop_back();
        const CatalogIndex index = indexes.read(first_block);
        if (!std::ranges::all_of(index.blocks, [&seen](Ttr block) { return seen.insert(block).second; })) {
            throw DataError("SYSCTLG: two names lead to one index");
        }
        for (const Member& entry : index.entries) {
            if (is_index_pointer(&entry)) {
                pending.emplace_back(prefix + entry.name + '.', entry.start);
            } else if (is_data_set_pointer(&entry)) {
                serials[prefix + entry.name] = pointed_serial(entry);
            }
        }
    }
    std::vector<CatalogEntry> entries;
    entries.reserve(serials.size());
    for (const auto& [name, serial] : serials) {
        entries.push_back({name, serial});
    }
    return entries;
}

} // namespace glasshouse::dataset
