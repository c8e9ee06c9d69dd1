#pragma once

// DAIR's parameter list and blocks, as IKJDAPL and IKJDAP00 to IKJDAP34 lay them out.

#include "engine/tso/allocation/refusal.hpp"

namespace glasshouse::tso::dair {

enum class Entry : std::uint16_t {
    test_allocation = 0x00,
    test_catalog = 0x04,
    allocate = 0x08,
    concatenate = 0x0C,
    deconcatenate = 0x10,
    qualifiers = 0x14,
    free = 0x18,
    terminal = 0x1C,
    allocate_by_dd_name = 0x24,
    list = 0x28,
    mark_not_in_use = 0x2C,
    sysout = 0x30,
    attributes = 0x34,
};

enum class Code : std::uint8_t {
    done = 0,
    invalid_list = 4,
    catalog_error = 8,
    allocation_error = 12,
    no_entries = 16,
    dd_name_unavailable = 20,
    concatenated = 24,
    not_allocated = 28,
    cannot_be_new = 32,
    no_qualifiers = 36,
    area_exhausted = 40,
    to_be_deleted = 44,
    denied = 52,
};

/// The return code that a reason has to itself, if it has one.
Code code_for(Reason reason);
/// The other way about; `none` for a code that has no reason of its own.
Reason reason_for(Code code);

constexpr std::size_t list_block = 16;

// Where they are in every block that has them.
constexpr std::size_t flags = 2;
constexpr std::size_t allocation_error = 4;
constexpr std::size_t catalog_error = 6;
constexpr std::size_t failed_block = 4;

constexpr Byte secondary_error = 0x80;

/// Where the other fields that several blocks share are in one of them; zero for one that it lacks.
struct Layout {
    Entry entry;
    /// Without what is only there on request.
    std::size_t size;
    std::size_t name = 0;
    std::size_t dd_name = 0;
    std::size_t control = 0;
    std::size_t attribute_list = 0;
    std::size_t organization = 0;
    bool has_allocation_error = false;
    bool has_catalog_error = false;
    /// What is not done if it fails.
    std::string_view undone = "ALLOCATED";
};

/// One parameter block in the caller's storage.
class Block {
public:
    /// Throws Refusal, with no reason, for an entry code that there is not.
    Block(const Caller& caller, s360::Address start);

    const Layout& layout() const { return *layout_; }
    s360::Address at(std::size_t offset) const { return start_ + offset; }
    Byte byte(std::size_t offset) const { return caller_.storage().byte(at(offset)); }
    std::uint16_t halfword(std::size_t offset) const { return caller_.storage().halfword(at(offset)); }
    s360::Word word(std::size_t offset) const { return caller_.storage().word(at(offset)); }
    s360::Address address(std::size_t offset) const { return caller_.storage().address(at(offset)); }
    /// Empty for blanks or zeros.
    std::string text(std::size_t offset, std::size_t length = 8) const;
    bool control_has(Byte bit) const { return layout_->control != 0 && (byte(layout_->control) & bit) != 0; }

    std::string dd_name() const { return layout_->dd_name != 0 ? text(layout_->dd_name) : std::string(); }
    /// With the prefix if that is asked for, and && before a utility data set's. Empty if none is given.
    std::string data_set_name() const;

private:
    Caller caller_;
    s360::Address start_;
    const Layout* layout_;
};

/// From a list that begins with the addresses of the UPT, the ECT and an ECB. A zero stands for the step's own.
Caller caller_of(os::Execution& execution, s360::Address list);

} // namespace glasshouse::tso::dair
