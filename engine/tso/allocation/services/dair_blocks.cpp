#include "engine/tso/allocation/services/dair_blocks.hpp"

#include "engine/tso/environment.hpp"

#include <algorithm>

namespace glasshouse::tso::dair {

namespace {

constexpr std::array layouts{
    Layout{Entry::test_allocation, 20, 4, 8, 16, 0, 19, false, false, "FOUND"},
    Layout{Entry::test_catalog, 16, 8, 0, 12, 0, 15, false, true, "FOUND"},
    Layout{Entry::allocate, 76, 8, 12, 71, 76, 75, true, true},
    Layout{Entry::concatenate, 12, 0, 12, 0, 0, 0, true, false, "CONCATENATED"},
    Layout{Entry::deconcatenate, 16, 0, 8, 0, 0, 0, true, false, "DECONCATENATED"},
    Layout{Entry::qualifiers, 13, 4, 0, 12, 0, 0, false, false, "FOUND"},
    Layout{Entry::free, 32, 8, 12, 31, 0, 0, true, true, "FREED"},
    Layout{Entry::terminal, 16, 0, 8, 7, 16, 0, true, false},
    Layout{Entry::allocate_by_dd_name, 76, 8, 12, 71, 76, 75, true, true},
    Layout{Entry::list, 8},
    Layout{Entry::mark_not_in_use, 4, 0, 8, 0, 0, 0, false, false, "MARKED"},
    Layout{Entry::sysout, 64, 8, 12, 63, 64, 0, true, false},
    Layout{Entry::attributes, 16, 0, 8, 0, 0, 0, true, false, "CREATED OR FREED"},
};

constexpr std::array<std::pair<Reason, Code>, 13> own_codes{{
    {Reason::not_cataloged, Code::catalog_error},
    {Reason::catalog_conflict, Code::catalog_error},
    {Reason::catalog_full, Code::catalog_error},
    {Reason::table_full, Code::no_entries},
    {Reason::over_limit, Code::no_entries},
    {Reason::dd_name_in_use, Code::dd_name_unavailable},
    {Reason::concatenated, Code::concatenated},
    {Reason::not_allocated, Code::not_allocated},
    {Reason::file_not_allocated, Code::not_allocated},
    {Reason::no_attribute_list, Code::not_allocated},
    {Reason::allocated_already, Code::cannot_be_new},
    {Reason::to_be_deleted, Code::to_be_deleted},
    {Reason::not_authorized, Code::denied},
}};

constexpr Byte add_prefix = 0x20;
constexpr std::size_t longest_name = 44;

} // namespace

Code code_for(Reason reason) {
    const auto* const found = std::ranges::find(own_codes, reason, &std::pair<Reason, Code>::first);
    return found == own_codes.end() ? Code::allocation_error : found->second;
}

Reason reason_for(Code code) {
    const auto* const found = std::ranges::find(own_codes, code, &std::pair<Reason, Code>::second);
    return found == own_codes.end() ? Reason::none : found->first;
}

Block::Block(const Caller& caller, s360::Address start)
    : caller_(caller), start_(start), layout_(std::ranges::find(layouts, Entry{halfword(0)}, &Layout::entry)) {
    if (layout_ == layouts.end()) {
        throw Refusal({"IKJ56231I INVALID DAIR ENTRY CODE"});
    }
}

std::string Block::text(std::size_t offset, std::size_t length) const {
    const bool zeros = std::ranges::all_of(caller_.storage().fetch(at(offset), length), [](Byte b) { return b == 0; });
    return zeros ? std::string() : caller_.storage().text(at(offset), length);
}

std::string Block::data_set_name() const {
    const s360::Address buffer = layout_->name != 0 ? address(layout_->name) : s360::Address();
    if (buffer == s360::Address()) {
        return {};
    }
    const std::size_t length = caller_.storage().halfword(buffer);
    if (length > longest_name) {
        throw Refusal(Reason::name_too_long, "DATA SET", layout_->undone);
    }
    std::string name = caller_.storage().text(buffer + 2, length);
    if (name.starts_with('&')) {
        return name.starts_with("&&") ? name : '&' + name;
    }
    const std::string prefix = control_has(add_prefix) && !name.empty() ? caller_.prefix() : std::string();
    return prefix.empty() ? name : prefix + '.' + name;
}

Caller caller_of(os::Execution& execution, s360::Address list) {
    const os::ProgramStorage& storage = execution.storage();
    const auto given = [&](std::size_t offset, s360::Address own) {
        return storage.address(list + offset) == s360::Address() ? own : storage.address(list + offset);
    };
    Environment& environment = Environment::of(execution);
    return {execution, given(0, environment.profile_table()), given(4, environment.environment_table()),
            storage.address(list + 8)};
}

} // namespace glasshouse::tso::dair
