#pragma once

// Searches of the catalog by part of a name.

#include "engine/dataset/catalog.hpp"

namespace glasshouse::tso {

/// Those whose names go on after these qualifiers.
std::vector<dataset::CatalogEntry> entries_under(const dataset::Catalog& catalog, std::string_view index);
/// The qualifiers that come next in those names, each once.
std::vector<std::string> next_qualifiers(const dataset::Catalog& catalog, std::string_view index);
/// An asterisk in the pattern stands for any one qualifier.
std::vector<dataset::CatalogEntry> entries_matching(const dataset::Catalog& catalog, std::string_view pattern);
/// Whether the first qualifiers of the name, but not all, are those of a data set.
bool runs_through_data_set(const dataset::Catalog& catalog, std::string_view name);

} // namespace glasshouse::tso
