// The catalog information routine.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/catalog_names.hpp"
#include "engine/tso/allocation/services/services.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

/// CIRPARM.
namespace field {
constexpr std::size_t locate_code = 3;
constexpr std::size_t argument = 4;
constexpr std::size_t control_volume = 8;
constexpr std::size_t work_area = 12;
} // namespace field

enum class Option : Byte { qualifiers = 1, all_names = 2, volume = 4, next_names_and_volumes = 5, all_and_volumes = 6 };

enum class Locate : Byte {
    found = 0,
    no_catalog = 0x04,
    not_found = 0x08,
    index = 0x0C,
    data_set_above = 0x10,
    syntax = 0x14,
    wrong_list = 0x18,
    area_too_small = 0x2C,
};

constexpr Byte end_indicator = 0xFF;
constexpr std::size_t longest_name = 44;
constexpr std::size_t area_header = 4;
constexpr Duration cost_of_a_search = std::chrono::microseconds(500);

/// Without its end indicator.
Bytes volume_list(const os::JobContext& job, const std::string& serial) {
    Bytes list(14);
    list[1] = 1;
    store32(list, 2, os::device_type({.volume = job.queue.volumes().find(serial)}));
    ebcdic::store(list, 6, 6, serial);
    return list;
}

std::vector<Bytes> items_under(const os::JobContext& job, const std::string& index, Option option) {
    std::vector<Bytes> items;
    if (option == Option::qualifiers) {
        for (const std::string& qualifier : next_qualifiers(job.catalog, index)) {
            items.push_back(ebcdic::encode(padded(qualifier, 8)));
        }
        return items;
    }
    for (const dataset::CatalogEntry& entry : option == Option::next_names_and_volumes
                                                  ? entries_matching(job.catalog, index + ".*")
                                                  : entries_under(job.catalog, index)) {
        Bytes& item = items.emplace_back(ebcdic::encode('A' + padded(entry.name, longest_name)));
        if (option != Option::all_names) {
            append(item, volume_list(job, entry.serial));
            item.push_back(end_indicator);
        }
    }
    return items;
}

/// As many as there is room for.
Locate deliver(os::ProgramStorage& storage, s360::Address area, const std::vector<Bytes>& items) {
    const std::size_t room = storage.halfword(area);
    if (room <= area_header) {
        return Locate::area_too_small;
    }
    Bytes data;
    const bool all = std::ranges::all_of(items, [&](const Bytes& item) {
        const bool fits = area_header + data.size() + item.size() < room;
        if (fits) {
            append(data, item);
        }
        return fits;
    });
    storage.set_halfword(area + 2, area_header + data.size());
    data.push_back(end_indicator);
    storage.store(area + area_header, data);
    return all ? Locate::found : Locate::area_too_small;
}

std::string search_argument(const os::ProgramStorage& storage, s360::Address at) {
    std::string name;
    while (name.size() < longest_name && storage.byte(at + name.size()) != ebcdic::blank) {
        name += ebcdic::decode(storage.byte(at + name.size()));
    }
    return name;
}

/// `volumes_unasked` is set if the name was that of a data set, and the option was for an index.
Locate search(os::Execution& execution, s360::Address list, bool& volumes_unasked) {
    os::ProgramStorage& storage = execution.storage();
    const os::JobContext& job = execution.step().job();
    const Option option{storage.byte(list)};
    const s360::Address area = storage.address(list + field::work_area);
    if (option < Option::qualifiers || option > Option::all_and_volumes || option == Option{3}) {
        return Locate::wrong_list;
    }
    if (const s360::Address named = storage.address(list + field::control_volume);
        named != s360::Address() && storage.byte(named) > ebcdic::blank &&
        storage.text(named, 6) != job.catalog.volume().serial()) {
        return Locate::no_catalog;
    }
    const std::string name = search_argument(storage, storage.address(list + field::argument));
    if (!dataset::is_data_set_name(name)) {
        return Locate::syntax;
    }
    if (const auto serial = job.catalog.locate(name)) {
        volumes_unasked = option != Option::volume;
        return deliver(storage, area, {volume_list(job, *serial)});
    }
    if (entries_under(job.catalog, name).empty()) {
        return runs_through_data_set(job.catalog, name) ? Locate::data_set_above : Locate::not_found;
    }
    return option == Option::volume ? Locate::index : deliver(storage, area, items_under(job, name, option));
}

} // namespace

void catalog_information(os::Execution& execution) {
    const s360::Address list = execution.address_in(1);
    execution.charge(cost_of_a_search);
    bool volumes_unasked = false;
    Locate result = Locate::wrong_list;
    try {
        result = search(execution, list, volumes_unasked);
    } catch (const os::Abend&) {
        // An address in the list is wrong. If it is the list's own, the next store ends the task.
    }
    execution.storage().set_byte(list + field::locate_code, static_cast<Byte>(result));
    execution.reg(15) = result != Locate::found ? 0x04 : volumes_unasked ? 0x0C : 0;
}

} // namespace glasshouse::tso
