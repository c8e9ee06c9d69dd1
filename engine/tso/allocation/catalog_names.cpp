#include "engine/tso/allocation/catalog_names.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::tso {

std::vector<dataset::CatalogEntry> entries_under(const dataset::Catalog& catalog, std::string_view index) {
    const std::string start = std::string(index) + '.';
    std::vector<dataset::CatalogEntry> entries = catalog.list();
    std::erase_if(entries, [&start](const dataset::CatalogEntry& entry) { return !entry.name.starts_with(start); });
    return entries;
}

std::vector<std::string> next_qualifiers(const dataset::Catalog& catalog, std::string_view index) {
    std::vector<std::string> qualifiers;
    for (const dataset::CatalogEntry& entry : entries_under(catalog, index)) {
        const std::string_view rest = std::string_view(entry.name).substr(index.size() + 1);
        if (const std::string_view next = rest.substr(0, rest.find('.')); std::ranges::count(qualifiers, next) == 0) {
            qualifiers.emplace_back(next);
        }
    }
    return qualifiers;
}

std::vector<dataset::CatalogEntry> entries_matching(const dataset::Catalog& catalog, std::string_view pattern) {
    const std::vector<std::string_view> wanted = split(pattern, '.');
    std::vector<dataset::CatalogEntry> entries = catalog.list();
    std::erase_if(entries, [&wanted](const dataset::CatalogEntry& entry) {
        return !std::ranges::equal(wanted, split(entry.name, '.'), [](std::string_view part, std::string_view had) {
            return part == "*" || part == had;
        });
    });
    return entries;
}

bool runs_through_data_set(const dataset::Catalog& catalog, std::string_view name) {
    for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1)) {
        if (catalog.locate(name.substr(0, dot))) {
            return true;
        }
    }
    return false;
}

} // namespace glasshouse::tso
