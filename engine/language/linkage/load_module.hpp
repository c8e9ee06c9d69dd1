#pragma once

// A linked program, and its records and directory entry in a library, as OS/360's linkage editor wrote them.

#include "engine/language/object/module.hpp"

namespace glasshouse::language::linkage {

/// Addresses count from the module's start.
struct LoadModule {
    /// The composite dictionary. A symbol's identifier is its place, from 1; a label's `id` is its section's.
    std::vector<object::Symbol> symbols;
    /// In ascending order. A run may cross from one section to the next.
    std::vector<object::Text> text;
    /// In ascending order.
    std::vector<object::Relocation> relocations;
    std::uint32_t length = 0;

    const object::Symbol* symbol(object::EsdId id) const;
    /// Whether the constant holds an address within the module, and so must move with it.
    bool moves(const object::Relocation& constant) const;
    /// What storage holds once it is loaded at `origin`.
    Bytes image(std::uint32_t origin) const;
    /// As input for another link edit.
    object::Module as_object() const;

    bool operator==(const LoadModule&) const = default;
};

struct ModuleAttributes {
    bool executable = true;
    bool reenterable = false;
    bool reusable = false;
    bool refreshable = false;
    bool only_loadable = false;

    bool operator==(const ModuleAttributes&) const = default;
};

/// The user data of a load module's directory entry.
struct DirectoryData {
    ModuleAttributes attributes;
    std::uint32_t length = 0;
    std::uint32_t entry = 0;

    /// Nothing, if it is not a load module's.
    static std::optional<DirectoryData> read(ByteView user_data);
};

struct StoredModule {
    std::vector<Bytes> blocks;
    /// For the directory. Its one TTR is the number of the first block of text, from 0.
    Bytes user_data;

    /// The user data of an alias that enters at `entry`.
    Bytes alias_data(std::string_view member, std::uint32_t entry) const;
};

StoredModule store(const LoadModule& module, const DirectoryData& data, std::size_t longest_block);
/// Nothing, if the blocks are not those of a load module of that length.
std::optional<LoadModule> fetch(std::span<const Bytes> blocks, std::uint32_t length);

/// Adds to a big-endian field of one to four bytes.
void add_to_constant(std::span<Byte> field, std::uint32_t amount);

} // namespace glasshouse::language::linkage
