// The dynamic allocation interface routine.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/allocations.hpp"
#include "engine/tso/allocation/catalog_names.hpp"
#include "engine/tso/allocation/services/dair_blocks.hpp"
#include "engine/tso/allocation/services/services.hpp"

#include <algorithm>
#include <bit>

namespace glasshouse::tso {

namespace {

using dair::Code;
using dair::Entry;
using os::jcl::DataSetStatus;
using os::jcl::DdDescription;
using os::jcl::DdKind;
using os::jcl::Disposition;
using os::jcl::SpaceRequest;
using Group = Allocations::Group;

constexpr Duration cost_of_a_request = std::chrono::microseconds(200);
constexpr std::size_t most_operations = 1000;
constexpr std::size_t name_buffer_size = 46;

/// The control byte of the blocks that allocate.
namespace control {
constexpr Byte tracks = 0x80;
constexpr Byte blocks = 0x40;
constexpr Byte release = 0x10;
constexpr Byte permanent = 0x08;
constexpr Byte dummy = 0x04;
constexpr Byte attribute_list = 0x02;
} // namespace control

/// The flags of entry codes X'00' and X'04'.
namespace found {
constexpr Byte permanent = 0x08;
constexpr Byte dynam = 0x04;
constexpr Byte cataloged = 0x04;
constexpr Byte allocated = 0x02;
constexpr Byte terminal = 0x01;
} // namespace found

/// The blocks of entry codes X'08' and X'24', and as far as `secondary` that of X'30'.
namespace field {
constexpr std::size_t unit = 20;
constexpr std::size_t serial = 28;
constexpr std::size_t block_length = 36;
constexpr std::size_t primary = 40;
constexpr std::size_t secondary = 44;
constexpr std::size_t directory = 48;
constexpr std::size_t member = 52;
constexpr std::size_t status = 68;
constexpr std::size_t normal = 69;
constexpr std::size_t abnormal = 70;
} // namespace field

/// DAIRACB.
namespace acb {
constexpr std::size_t expiry_year = 19;
constexpr std::size_t expiry_day = 20;
constexpr std::size_t key_length = 29;
constexpr std::size_t format = 36;
constexpr std::size_t block_size = 38;
constexpr std::size_t record_length = 40;
constexpr std::size_t size = 42;
} // namespace acb

/// One parameter block, and the doing of what it asks.
class Operation {
public:
    Operation(const Caller& caller, s360::Address start)
        : caller_(caller), storage_(caller.storage()), allocations_(Allocations::of(caller)), block_(caller, start),
          layout_(block_.layout()) {}

    /// Nothing is done unless the block can take the answer.
    Code perform();

private:
    Code dispatch();
    Code report(Reason reason) const;
    [[noreturn]] void refuse(Reason reason) const { throw Refusal(reason, "DATA SET", layout_.undone); }
    void set_flags(unsigned flags) const { storage_.set_halfword(block_.at(dair::flags), flags << 8U); }
    void set_organization(const Group& group, std::string_view name = {}) const;
    std::string required_dd_name(std::size_t offset) const;
    std::optional<unsigned> choice(std::size_t offset) const;
    Disposition disposition(std::size_t offset) const;

    Code test_allocation() const;
    Code test_catalog() const;
    Code list_qualifiers() const;
    DdDescription data_set_wanted() const;
    void allocate(DdDescription dd);
    void allocate_by_dd_name();
    void allocate_sysout();
    Code concatenate();
    void free();
    Code perform_list();
    Code mark_not_in_use();
    Code keep_attributes();

    Caller caller_;
    os::ProgramStorage& storage_;
    Allocations& allocations_;
    dair::Block block_;
    const dair::Layout& layout_;
};

Code perform_block(const Caller& caller, s360::Address start) {
    try {
        caller.execution().charge(cost_of_a_request);
        return Operation(caller, start).perform();
    } catch (const os::Abend&) {
        return Code::invalid_list;
    } catch (const Refusal&) {
        return Code::invalid_list;
    }
}

Code Operation::perform() {
    if (layout_.entry != Entry::mark_not_in_use) {
        storage_.change(block_.at(0), layout_.size);
    }
    if (layout_.has_allocation_error) {
        set_flags(0);
        storage_.set_halfword(block_.at(dair::allocation_error), 0);
    }
    if (layout_.has_catalog_error) {
        storage_.set_halfword(block_.at(dair::catalog_error), 0);
    }
    try {
        return dispatch();
    } catch (const Refusal& refusal) {
        return report(refusal.reason());
    } catch (const Error&) {
        return report(Reason::disk_error);
    }
}

/// Each entry code has only some of the return codes; the rest come as 12.
Code Operation::report(Reason reason) const {
    if (!layout_.has_allocation_error) {
        return Code::invalid_list;
    }
    storage_.set_halfword(block_.at(dair::allocation_error), static_cast<std::size_t>(reason));
    const Code code = dair::code_for(reason);
    if (code == Code::catalog_error && layout_.has_catalog_error) {
        storage_.set_halfword(block_.at(dair::catalog_error), static_cast<std::size_t>(reason) & 0xFFU);
    }
    switch (layout_.entry) {
    case Entry::concatenate:
    case Entry::deconcatenate:
    case Entry::attributes:
        return Code::allocation_error;
    case Entry::allocate_by_dd_name:
        return code <= Code::dd_name_unavailable || code == Code::denied ? code : Code::allocation_error;
    default:
        return code;
    }
}

Code Operation::dispatch() {
    switch (layout_.entry) {
    case Entry::test_allocation:
        return test_allocation();
    case Entry::test_catalog:
        return test_catalog();
    case Entry::qualifiers:
        return list_qualifiers();
    case Entry::list:
        return perform_list();
    case Entry::mark_not_in_use:
        return mark_not_in_use();
    case Entry::attributes:
        return keep_attributes();
    case Entry::allocate: {
        DdDescription dd = data_set_wanted();
        dd.name = block_.dd_name();
        allocate(std::move(dd));
        break;
    }
    case Entry::terminal: {
        DdDescription dd;
        dd.name = block_.dd_name();
        dd.kind = DdKind::terminal;
        allocate(std::move(dd));
        break;
    }
    case Entry::allocate_by_dd_name:
        allocate_by_dd_name();
        break;
    case Entry::sysout:
        allocate_sysout();
        break;
    case Entry::concatenate:
        return concatenate();
    case Entry::deconcatenate:
        if (const Group group = allocations_.table().find(required_dd_name(layout_.dd_name))) {
            allocations_.deconcatenate(group);
            break;
        }
        refuse(Reason::dd_name_not_found);
    case Entry::free:
        free();
        break;
    }
    return Code::done;
}

/// Of the part that has this name, or else of the first.
void Operation::set_organization(const Group& group, std::string_view name) const {
    const auto named = std::ranges::find_if(*group, [name](const auto& part) { return part.dd->data_set == name; });
    const os::DdAllocation& part = named != group->end() ? *named : group->front();
    const dataset::DataSet* const label = part.dd->kind == DdKind::data_set ? part.volume->find(part.name) : nullptr;
    const auto organization = label != nullptr ? label->attributes.organization : dataset::Organization::sequential;
    if (layout_.organization != 0) {
        storage_.set_byte(block_.at(layout_.organization),
                          static_cast<Byte>(static_cast<unsigned>(organization) >> 8U));
    }
}

std::string Operation::required_dd_name(std::size_t offset) const {
    std::string name = block_.text(offset);
    if (!is_name(name)) {
        refuse(name.empty() ? Reason::no_dd_name : Reason::wrong_dd_name);
    }
    return name;
}

/// Which one of the low four bits of a byte is on, counting from the right.
std::optional<unsigned> Operation::choice(std::size_t offset) const {
    const unsigned bits = block_.byte(offset);
    if (bits > 0x0F || std::popcount(bits) > 1) {
        refuse(Reason::wrong_disposition);
    }
    return bits == 0 ? std::nullopt : std::optional(static_cast<unsigned>(std::countr_zero(bits)));
}

Disposition Operation::disposition(std::size_t offset) const {
    constexpr std::array by_bit{Disposition::uncatalog, Disposition::catalog, Disposition::scratch, Disposition::keep};
    const auto bit = choice(offset);
    return bit ? by_bit.at(*bit) : Disposition::unstated;
}

Code Operation::test_allocation() const {
    const std::string name = block_.data_set_name();
    if (name.empty() && block_.dd_name().empty()) {
        return Code::invalid_list;
    }
    std::vector<Group> groups = allocations_.holding(name);
    if (const Group group = name.empty() ? allocations_.table().find(block_.dd_name()) : nullptr) {
        groups = {group};
    }
    unsigned flags = 0;
    storage_.set_byte(block_.at(layout_.organization), 0);
    for (const Group& group : groups) {
        const DdDescription& dd = *group->front().dd;
        if (dd.dynam) {
            flags |= found::dynam;
            continue;
        }
        flags |= found::allocated;
        flags |= allocations_.status(group->front()).tenure == Tenure::permanent ? found::permanent : 0U;
        flags |= dd.kind == DdKind::terminal ? found::terminal : 0U;
        set_organization(group, name);
    }
    set_flags(flags);
    return Code::done;
}

Code Operation::test_catalog() const {
    constexpr std::size_t syntax_error = 0x14;
    const std::string name = block_.data_set_name();
    if (name.empty()) {
        return Code::invalid_list;
    }
    const std::vector<Group> groups = allocations_.holding(name);
    const bool well_formed = dataset::is_data_set_name(name);
    storage_.set_byte(block_.at(layout_.organization), 0);
    if (!groups.empty()) {
        set_organization(groups.front(), name);
    }
    set_flags((groups.empty() ? 0U : found::allocated) |
              (well_formed && caller_.job().catalog.locate(name) ? found::cataloged : 0U));
    if (!well_formed && !name.starts_with('&')) {
        storage_.set_halfword(block_.at(dair::catalog_error), syntax_error);
        return Code::catalog_error;
    }
    return Code::done;
}

Code Operation::list_qualifiers() const {
    constexpr std::size_t return_area = 8;
    const std::string name = block_.data_set_name();
    const s360::Address area = block_.address(return_area);
    const std::size_t length = storage_.halfword(area);
    if (name.empty() || length == 0) {
        return Code::invalid_list;
    }
    storage_.change(area, length);
    Bytes qualifiers;
    for (const std::string& qualifier : next_qualifiers(caller_.job().catalog, name)) {
        append(qualifiers, ebcdic::encode(padded(qualifier, 8)));
    }
    if (qualifiers.empty()) {
        return Code::no_qualifiers;
    }
    const bool fits = qualifiers.size() <= length;
    qualifiers.resize(length);
    storage_.store(area, qualifiers);
    return fits ? Code::done : Code::area_exhausted;
}

DdDescription Operation::data_set_wanted() const {
    constexpr std::array by_bit{DataSetStatus::old, DataSetStatus::modify, DataSetStatus::fresh, DataSetStatus::shared};
    constexpr s360::Word quantity = 0xFFFFFF;
    DdDescription dd;
    dd.dcb.block_size = block_.control_has(control::attribute_list) ? 0 : block_.halfword(field::block_length + 2);
    if (block_.control_has(control::dummy)) {
        dd.kind = DdKind::dummy;
        return dd;
    }
    dd.data_set = block_.data_set_name();
    dd.member = block_.text(field::member);
    dd.unit = block_.text(field::unit);
    dd.serial = block_.text(field::serial, 6);
    dd.status = by_bit.at(choice(field::status).value_or(0));
    dd.normal = disposition(field::normal);
    dd.abnormal = disposition(field::abnormal);
    if (dd.data_set.empty() && dd.status != DataSetStatus::fresh && dd.status != DataSetStatus::modify) {
        refuse(Reason::wrong_disposition);
    }
    if (dd.normal == Disposition::unstated) {
        dd.normal = dd.status == DataSetStatus::fresh ? Disposition::scratch : Disposition::keep;
    }
    SpaceRequest space{.block_length = block_.halfword(field::block_length + 2),
                       .primary = block_.word(field::primary) & quantity,
                       .secondary = block_.word(field::secondary) & quantity,
                       .directory_blocks = block_.word(field::directory) & quantity,
                       .release = block_.control_has(control::release)};
    if (block_.control_has(control::blocks) && block_.control_has(control::tracks)) {
        space.unit = SpaceRequest::Unit::cylinders;
    } else if (block_.control_has(control::blocks) && space.block_length != 0) {
        space.unit = SpaceRequest::Unit::blocks;
    }
    dd.space = space;
    return dd;
}

void Operation::allocate(DdDescription dd) {
    if (block_.control_has(control::attribute_list)) {
        allocations_.take_attributes(block_.text(layout_.attribute_list), dd);
    }
    if (dd.kind == DdKind::data_set && dd.status != DataSetStatus::fresh && dd.serial.empty() && !dd.temporary()) {
        for (const Group& group : allocations_.holding(dd.data_set)) {
            if (deletes(*group->front().dd) && allocations_.status(group->front()).tenure != Tenure::permanent) {
                refuse(Reason::to_be_deleted);
            }
        }
    }
    const s360::Address buffer = layout_.name != 0 ? block_.address(layout_.name) : s360::Address();
    const bool wants_name = buffer != s360::Address() && dd.kind != DdKind::dummy && dd.data_set.empty() &&
                            storage_.halfword(buffer) == name_buffer_size - 2;
    if (wants_name) {
        storage_.change(buffer, name_buffer_size);
    }
    const Group group = allocations_.allocate(
        {std::move(dd)}, block_.control_has(control::permanent) ? Tenure::permanent : Tenure::reusable);
    storage_.store(block_.at(layout_.dd_name), ebcdic::encode(padded(group->front().dd->name, 8)));
    if (wants_name) {
        storage_.store(buffer + 2, ebcdic::encode(padded(group->front().name, name_buffer_size - 2)));
    }
    set_organization(group);
}

void Operation::allocate_by_dd_name() {
    constexpr unsigned is_dummy = 0x08;
    const Group group = allocations_.table().find(required_dd_name(layout_.dd_name));
    if (!group || group->front().dd->dynam) {
        allocate(data_set_wanted());
    } else if (group->front().dd->kind == DdKind::dummy) {
        set_flags(is_dummy);
    } else {
        allocations_.use(group);
        set_organization(group);
    }
}

void Operation::allocate_sysout() {
    constexpr std::size_t writer = 48;
    constexpr std::size_t form = 56;
    DdDescription dd;
    dd.name = block_.dd_name();
    dd.kind = block_.control_has(control::dummy) ? DdKind::dummy : DdKind::sysout;
    dd.sysout_class = caller_.job().job().message_class;
    dd.forms = block_.text(form, 4);
    if (!block_.text(writer).empty()) {
        refuse(Reason::wrong_writer);
    }
    if (!std::ranges::all_of(dd.forms, [](char c) { return is_letter(c) || is_digit(c); })) {
        refuse(Reason::wrong_form);
    }
    allocate(std::move(dd));
}

Code Operation::concatenate() {
    constexpr std::size_t count = 8;
    if (block_.halfword(count) < 2 || block_.halfword(count) > os::most_dd_statements) {
        return Code::invalid_list;
    }
    std::vector<Group> groups;
    for (std::size_t index = 0; index < block_.halfword(count); ++index) {
        groups.push_back(allocations_.table().find(required_dd_name(layout_.dd_name + 8 * index)));
        if (!groups.back()) {
            refuse(Reason::dd_name_not_found);
        }
    }
    allocations_.concatenate(groups);
    return Code::done;
}

void Operation::free() {
    constexpr std::size_t member = 20;
    constexpr std::size_t output_class = 28;
    constexpr std::size_t overriding = 30;
    constexpr Byte even_if_permanent = 0x10;
    const std::string name = block_.data_set_name();
    const std::string sysout = block_.text(output_class, 1);
    if (!sysout.empty() && !is_sysout_class(sysout)) {
        refuse(Reason::wrong_class);
    }
    const Allocations::Parting parting{disposition(overriding), sysout.empty() ? '\0' : sysout.front()};
    std::vector<Group> groups = allocations_.holding(name, block_.text(member));
    if (const Group group = name.empty() ? allocations_.table().find(required_dd_name(layout_.dd_name)) : nullptr) {
        groups = {group};
    } else if (groups.empty()) {
        refuse(name.empty() ? Reason::file_not_allocated : Reason::not_allocated);
    } else if (std::ranges::any_of(groups, [](const Group& each) { return each->size() > 1; })) {
        refuse(Reason::concatenated);
    }
    std::erase_if(groups, [&](const Group& group) {
        const bool stays =
            allocations_.status(group->front()).tenure == Tenure::permanent && !block_.control_has(even_if_permanent);
        if (stays) {
            allocations_.mark_not_in_use(group);
        }
        return stays;
    });
    try {
        allocations_.free_all(groups, parting);
    } catch (const Refusal& refusal) {
        if (refusal.reason() != Reason::not_disposed) {
            throw;
        }
        set_flags(dair::secondary_error);
        report(refusal.reason());
    }
}

Code Operation::perform_list() {
    constexpr std::size_t count = 2;
    constexpr std::size_t first = 8;
    storage_.set_word(block_.at(dair::failed_block), 0);
    const std::size_t operations = block_.halfword(count);
    if (operations > most_operations) {
        return Code::invalid_list;
    }
    for (std::size_t index = 0; index < operations; ++index) {
        const s360::Address each = block_.address(first + 4 * index);
        storage_.set_word(block_.at(dair::failed_block), each.value());
        if (const Entry entry{storage_.halfword(each)}; entry == Entry::qualifiers || entry == Entry::list) {
            continue;
        }
        if (const Code code = perform_block(caller_, each); code != Code::done) {
            return code;
        }
    }
    storage_.set_word(block_.at(dair::failed_block), 0);
    return Code::done;
}

Code Operation::mark_not_in_use() {
    constexpr std::size_t task = 4;
    switch (block_.halfword(dair::flags)) {
    case 0:
        allocations_.mark_not_in_use(block_.address(task));
        return Code::done;
    case 1:
        if (const Group group = allocations_.table().find(required_dd_name(layout_.dd_name))) {
            allocations_.mark_not_in_use(group);
        }
        return Code::done;
    case 2:
        allocations_.mark_lower_tasks_not_in_use();
        return Code::done;
    default:
        return Code::invalid_list;
    }
}

Code Operation::keep_attributes() {
    constexpr std::size_t operations = 6;
    constexpr std::size_t control_block = 16;
    constexpr Byte search = 0x80;
    constexpr Byte build = 0x40;
    constexpr Byte remove = 0x20;
    const unsigned asked = block_.byte(operations);
    const unsigned change = asked & (build | remove);
    if ((asked & (search | change)) == 0 || change == (build | remove)) {
        return Code::invalid_list;
    }
    const std::string name = required_dd_name(layout_.dd_name);
    const Group group = allocations_.table().find(name);
    const bool there = group && allocations_.status(group->front()).attribute_list;
    set_flags(there ? search : 0U);
    if (change == remove) {
        there ? allocations_.free(group) : refuse(Reason::file_not_allocated);
    } else if (change == build) {
        if (block_.address(control_block) == s360::Address()) {
            return Code::invalid_list;
        }
        const ByteView given = storage_.fetch(block_.address(control_block), acb::size);
        DdDescription dd;
        dd.dcb = {{},
                  dataset::RecordFormat::from_code(given[acb::format]),
                  load16(given, acb::record_length),
                  load16(given, acb::block_size),
                  given[acb::key_length]};
        if (const unsigned day = load16(given, acb::expiry_day); day != 0) {
            dd.expiry_date = given[acb::expiry_year] % 100U * 1000 + std::min(day, 366U);
        }
        allocations_.add_attribute_list(name, dd);
    }
    return Code::done;
}

} // namespace

void dynamic_allocation_interface(os::Execution& execution) {
    const s360::Address list = execution.address_in(1);
    Code code = Code::invalid_list;
    try {
        code = perform_block(dair::caller_of(execution, list), execution.storage().address(list + dair::list_block));
    } catch (const os::Abend&) {
        // The list itself is not in storage.
    }
    execution.reg(15) = static_cast<s360::Word>(code);
}

} // namespace glasshouse::tso
