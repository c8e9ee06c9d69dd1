#pragma once

#include "engine/dataset/library.hpp"

namespace glasshouse::site {

/// A member that comes with the system, as dataset::Library::stow takes it.
struct SuppliedMember {
    std::vector<dataset::Member> entries; ///< its own name, then its aliases
    std::vector<Bytes> blocks;
};

struct SuppliedLibrary {
    std::string name;
    dataset::Attributes attributes;
    dataset::Space space;
    std::vector<SuppliedMember> members{};
};

/// The SYS1 libraries of this release.
const std::vector<SuppliedLibrary>& supplied_libraries();

} // namespace glasshouse::site
