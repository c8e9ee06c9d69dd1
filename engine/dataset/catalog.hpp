#pragma once

#include "engine/dataset/volume.hpp"

namespace glasshouse::dataset {

enum class CatalogResult {
    cataloged,
    already_cataloged,
    name_conflict, ///< the name is that of an index, or one of its qualifiers is that of a data set
    catalog_full
};

struct CatalogEntry {
    std::string name;
    std::string serial;

    bool operator==(const CatalogEntry&) const = default;
};

/// The data set SYSCTLG: a tree of indexes that leads from a name to a volume. A call that fails changes nothing.
class Catalog {
public:
    static constexpr std::string_view data_set_name = "SYSCTLG";

    /// A 2314 track has 17 blocks; an index takes at least one, and a block holds nine names.
    static AllocateResult create(Volume& volume, unsigned tracks, OrdinalDate today);

    /// Throws DataError if the volume has no catalog. It keeps no state, so any number may be open.
    explicit Catalog(Volume& volume);

    Volume& volume() const { return volume_; }
    /// The serial of the volume that holds the data set.
    std::optional<std::string> locate(std::string_view name) const;
    /// Builds the indexes that the name needs. Throws InputError for a bad name.
    CatalogResult add(std::string_view name, const Volume& holder);
    /// Deletes the indexes that this leaves empty. False if the name is not cataloged.
    bool remove(std::string_view name);
    std::vector<CatalogEntry> list() const;

private:
    Volume& volume_;
};

} // namespace glasshouse::dataset
