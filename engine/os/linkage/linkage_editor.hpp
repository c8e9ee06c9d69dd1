#pragma once

#include "engine/os/linkage/link_input.hpp"

namespace glasshouse::os {

/// A member and its aliases, ready for Library::stow.
struct LoadMember {
    std::vector<dataset::Member> entries;
    std::vector<Bytes> blocks;
};

/// An alias that is a name within the module enters there.
LoadMember make_load_member(const language::linkage::Linked& linked,
                            const language::linkage::ModuleAttributes& attributes, const std::string& name,
                            std::span<const std::string> aliases, std::size_t longest_block);

/// The attributes of a print file for either program.
inline constexpr dataset::Attributes link_listing{
    dataset::Organization::sequential, {dataset::RecordKind::fixed, true, dataset::ControlCharacters::asa}, 133, 133};

/// IEWL: makes load modules in SYSLMOD from SYSLIN and SYSLIB, and reports on SYSPRINT.
std::unique_ptr<StepProgram> make_linkage_editor();

} // namespace glasshouse::os
