#include "engine/language/fortran/compiler/machine/layout.hpp"

#include "engine/language/fortran/compiler/findings.hpp"

#include <algorithm>

namespace glasshouse::language::fortran {

namespace {

constexpr std::int32_t page_size = 4096;
constexpr std::size_t page_registers = reg::last_page - reg::first_page + 1;
/// A common block's pages begin this far before it, because an array's element 0 does.
constexpr std::int32_t common_lead = 512;

std::int64_t to_doubleword(std::int64_t size) {
    return (size + 7) / 8 * 8;
}

bool has_operand(const Instruction& instruction) {
    using enum Instruction::Form;
    return (instruction.form == storage || instruction.form == move_in || instruction.form == move_out) &&
           instruction.address.area != Area::none;
}

bool has_data_operand(const Instruction& instruction) {
    return has_operand(instruction) && instruction.address.area != Area::label;
}

bool may_change_link(const Instruction& instruction) {
    return instruction.form == Instruction::Form::label || instruction.second >> 4 == reg::link ||
           instruction.first == static_cast<Byte>(Op::bal);
}

} // namespace

Layout::Layout(const Code& code)
    : code_(code), lists_offset_(to_doubleword(code.size_of_area(Area::scalars))),
      arrays_offset_(lists_offset_ + to_doubleword(code.size_of_area(Area::lists))),
      data_size_(arrays_offset_ + code.size_of_area(Area::arrays)), labels_(code.label_count()),
      near_labels_(code.label_count()) {
    count_pages();
    choose_registers();
    place_labels();
    if (size() > Code::largest_area || head_size_ > page_size) {
        reject(Message::too_large, {}, "THE PROGRAM IS TOO LARGE TO ADDRESS");
    }
}

int Layout::length(const Instruction& instruction, std::int64_t at) {
    switch (instruction.form) {
    case Instruction::Form::label:
        return 0;
    case Instruction::Form::align:
        return static_cast<int>(at & 2);
    case Instruction::Form::registers:
    case Instruction::Form::halfword:
        return 2;
    case Instruction::Form::move_in:
    case Instruction::Form::move_out:
        return 6;
    default:
        return 4;
    }
}

Address Layout::joined(Address address) const {
    if (address.area == Area::lists || address.area == Area::arrays) {
        address = address + (address.area == Area::lists ? lists_offset_ : arrays_offset_);
        address.area = Area::scalars;
    }
    return address;
}

Address Layout::page_of(Address joined_address) {
    const std::int64_t lead = joined_address.area == Area::scalars ? 0 : common_lead;
    return Address{joined_address.area} + (((joined_address.offset + lead) & -std::int64_t{page_size}) - lead);
}

Layout::PageKey Layout::key_of(Address origin) {
    return static_cast<PageKey>(origin.area) << 32U | static_cast<std::uint32_t>(origin.offset);
}

bool Layout::is_direct(Address joined_address) const {
    const std::int64_t displacement = head_size_ + joined_address.offset;
    return joined_address.area == Area::scalars && displacement >= 0 && displacement < page_size;
}

void Layout::count_pages() {
    std::int64_t longest = 0;
    for (const Instruction& instruction : code_.instructions()) {
        longest += length(instruction, 2) + (has_operand(instruction) ? 4 : 0);
        if (has_data_operand(instruction)) {
            const Address origin = page_of(joined(instruction.address));
            pages_.try_emplace(key_of(origin), Page{origin});
        }
    }
    code_pages_ = static_cast<std::size_t>(longest / page_size) + 1;
    table_size_ = page_registers + code_pages_ + pages_.size();
    head_size_ = to_doubleword(save_area_size + 4 * static_cast<std::int64_t>(table_size_));
}

void Layout::choose_registers() {
    // No label can lie further on than it would if every operand in doubt needed a load.
    std::int64_t furthest = 0;
    for (const Instruction& instruction : code_.instructions()) {
        if (instruction.form == Instruction::Form::label) {
            labels_[static_cast<std::size_t>(instruction.address.offset)] = furthest;
        }
        furthest += length(instruction, 2);
        if (const Address address = joined(instruction.address); has_operand(instruction) && !is_direct(address)) {
            furthest += 4;
            if (address.area != Area::label) {
                pages_.at(key_of(page_of(address))).uses += 1ULL << (3U * instruction.depth);
            }
        }
    }
    code_registers_ = furthest < page_size ? 1 : 2;
    for (std::size_t label = 0; label < labels_.size(); ++label) {
        near_labels_[label] = labels_[label] < static_cast<std::int64_t>(code_registers_) * page_size;
    }

    std::vector<Page*> busiest;
    busiest.reserve(pages_.size());
    for (auto& [key, page] : pages_) {
        busiest.push_back(&page);
    }
    std::ranges::sort(busiest, [](const Page* one, const Page* other) {
        return std::pair(other->uses, key_of(one->origin)) < std::pair(one->uses, key_of(other->origin));
    });
    std::size_t slot = code_registers_;
    for (Page* page : busiest) {
        slot += slot == page_registers ? code_pages_ : 0;
        page->slot = slot++;
    }
}

bool Layout::needs_load(const Instruction& instruction, std::optional<PageKey>& loaded) const {
    if (!has_operand(instruction)) {
        return false;
    }
    const Address address = joined(instruction.address);
    if (address.area == Area::label) {
        const bool near = near_labels_[static_cast<std::size_t>(address.offset)];
        loaded = near ? loaded : std::nullopt;
        return !near;
    }
    const PageKey key = key_of(page_of(address));
    if (is_direct(address) || loaded == key || pages_.at(key).slot < page_registers) {
        return false;
    }
    loaded = key;
    return true;
}

void Layout::place_labels() {
    std::int64_t at = 0;
    std::optional<PageKey> loaded;
    loads_.reserve(code_.instructions().size());
    for (const Instruction& instruction : code_.instructions()) {
        if (instruction.form == Instruction::Form::label) {
            labels_[static_cast<std::size_t>(instruction.address.offset)] = at;
        }
        loads_.push_back(needs_load(instruction, loaded));
        at += length(instruction, at) + (loads_.back() ? 4 : 0);
        if (may_change_link(instruction)) {
            loaded.reset();
        }
    }
    save_area_ = to_doubleword(at);
}

std::int64_t Layout::location(Address address) const {
    address = joined(address);
    switch (address.area) {
    case Area::label:
        return labels_[static_cast<std::size_t>(address.offset)];
    case Area::save_area:
        return save_area_ + address.offset;
    case Area::scalars:
        return data_start() + address.offset;
    default:
        return address.offset;
    }
}

std::vector<Address> Layout::page_table() const {
    std::vector<Address> table(table_size_);
    for (std::size_t page = 0; page < code_registers_; ++page) {
        table[page] = Address::number(static_cast<std::int32_t>(page) * page_size);
    }
    for (std::size_t page = 0; page < code_pages_; ++page) {
        table[page_registers + page] = Address::number(static_cast<std::int32_t>(page) * page_size);
    }
    for (const auto& [key, page] : pages_) {
        table[page.slot] = page.origin;
    }
    return table;
}

Layout::Operand Layout::operand(std::size_t index) const {
    const Address address = joined(code_.instructions()[index].address);
    if (address.area == Area::none) {
        return {address.base, address.offset};
    }
    if (is_direct(address)) {
        return {reg::save_area, static_cast<std::int32_t>(head_size_ + address.offset)};
    }
    std::size_t slot = 0;
    std::int64_t displacement = 0;
    if (address.area == Area::label) {
        slot = static_cast<std::size_t>(location(address) / page_size) + (loads_[index] ? page_registers : 0);
        displacement = location(address) % page_size;
    } else {
        const Address origin = page_of(address);
        slot = pages_.at(key_of(origin)).slot;
        displacement = (std::int64_t{address.offset} - origin.offset) & (page_size - 1);
    }
    Operand result{slot < page_registers ? static_cast<Byte>(reg::first_page + slot) : reg::link,
                   static_cast<std::int32_t>(displacement)};
    if (loads_[index]) {
        result.load_from = save_area_size + 4 * static_cast<std::int32_t>(slot);
    }
    return result;
}

} // namespace glasshouse::language::fortran
