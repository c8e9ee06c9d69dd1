#pragma once

// Gives a unit's code and data their addresses. The control section holds the code, the save area, a table of the
// addresses of 4,096-byte pages, the scalars, the lists and the arrays. Register 13 reaches as far as it can from the
// save area, four more registers hold the busiest pages, and register 14 is loaded from the table for any other.

#include "engine/language/fortran/compiler/machine/code.hpp"

#include <unordered_map>

namespace glasshouse::language::fortran {

class Layout {
public:
    static constexpr std::int32_t save_area_size = 72;

    /// Throws Rejection if the unit is too large to address.
    explicit Layout(const Code& code);

    /// From the start of the control section, or of the common block.
    std::int64_t location(Address address) const;
    std::int64_t size() const { return data_start() + data_size_; }
    std::int64_t save_area() const { return save_area_; }
    /// Where the part of the section that is all text ends.
    std::int64_t arrays_start() const { return location({Area::arrays}); }

    /// What each word of the page table holds. An address with no area is counted from the start of the section.
    std::vector<Address> page_table() const;

    struct Operand {
        Byte base = 0;
        std::int32_t displacement = 0;
        /// Where register 14 is to be loaded from first, counted from the save area.
        std::optional<std::int32_t> load_from{};
    };
    /// How the instruction with this index reaches its operand.
    Operand operand(std::size_t index) const;
    static int length(const Instruction& instruction, std::int64_t at);

private:
    using PageKey = std::int64_t;
    struct Page {
        Address origin;
        std::uint64_t uses = 0;
        std::size_t slot = 0;
    };

    std::int64_t data_start() const { return save_area_ + head_size_; }
    /// With the three data areas as one.
    Address joined(Address address) const;
    static Address page_of(Address joined_address);
    static PageKey key_of(Address origin);
    bool is_direct(Address joined_address) const;
    void count_pages();
    void choose_registers();
    void place_labels();
    bool needs_load(const Instruction& instruction, std::optional<PageKey>& loaded) const;

    const Code& code_;
    std::int64_t lists_offset_;
    std::int64_t arrays_offset_;
    std::int64_t data_size_;
    std::int64_t head_size_ = 0;
    std::int64_t save_area_ = 0;
    std::size_t code_pages_ = 0;
    std::size_t code_registers_ = 1;
    std::size_t table_size_ = 0;
    std::unordered_map<PageKey, Page> pages_;
    std::vector<std::int64_t> labels_;
    std::vector<bool> near_labels_;
    std::vector<bool> loads_;
};

} // namespace glasshouse::language::fortran
