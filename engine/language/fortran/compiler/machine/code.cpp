#include "engine/language/fortran/compiler/machine/code.hpp"

#include "engine/language/fortran/compiler/findings.hpp"

#include <algorithm>

namespace glasshouse::language::fortran {

namespace {

using Form = Instruction::Form;

constexpr std::size_t most_outside_names = 30000;

/// The operation code of the type's store, from which its other storage operations count.
int family_of(DataType type) {
    switch (type) {
    case DataType::integer2:
        return 0x40;
    case DataType::real8:
        return 0x60;
    case DataType::real4:
        return 0x70;
    default:
        return 0x50;
    }
}

} // namespace

Bytes word_bytes(std::int32_t value) {
    Bytes bytes(4);
    store32(bytes, 0, static_cast<std::uint32_t>(value));
    return bytes;
}

void Code::add(Form form, Byte first, int second, Address address, Byte other) {
    instructions_.push_back(
        {form, first, static_cast<Byte>(second), other, static_cast<Byte>(std::min(depth_, 6U)), statement_, address});
}

void Code::registers(Op op, Byte first, Byte second) {
    add(Form::registers, static_cast<Byte>(op), first << 4 | second);
}

void Code::storage(Op op, Byte first, Address operand) {
    add(Form::storage, static_cast<Byte>(op), first << 4, operand);
}

void Code::multiple(Op op, Byte first, Byte last, Address operand) {
    add(Form::storage, static_cast<Byte>(op), first << 4 | last, operand);
}

void Code::immediate(Op op, Address operand, Byte value) {
    add(Form::storage, static_cast<Byte>(op), value, operand);
}

void Code::registers(Verb verb, DataType type, Byte first, Byte second) {
    const int family = family_of(is_real(type) ? type : DataType::integer4) - 0x40;
    registers(static_cast<Op>(family + static_cast<int>(verb)), first, second);
}

void Code::storage(Verb verb, DataType type, Byte first, Address operand) {
    if (verb == Verb::load && type != DataType::integer2 && !instructions_.empty()) {
        const Instruction& last = instructions_.back();
        if (last.form == Form::storage && last.first == family_of(type) && last.second == first << 4 &&
            last.address == operand) {
            return; // It has just been stored from there.
        }
    }
    storage(static_cast<Op>(family_of(type) + static_cast<int>(verb)), first, operand);
}

void Code::store(DataType type, Byte from, Address to) {
    storage(type == DataType::logical1 ? Op::stc : static_cast<Op>(family_of(type)), from, to);
}

void Code::load_number(Byte into, std::int32_t value) {
    if (value == 0) {
        registers(Op::sr, into, into);
    } else if (value > 0 && value < 4096) {
        storage(Op::la, into, Address::number(value));
    } else {
        storage(Op::l, into, word(value));
    }
}

void Code::move_in(Address place, Byte from, int length) {
    add(Form::move_in, static_cast<Byte>(Op::mvc), length - 1, place, from);
}

void Code::move_out(Byte to, Address place, int length) {
    add(Form::move_out, static_cast<Byte>(Op::mvc), length - 1, place, to);
}

void Code::branch(Condition condition, Address label) {
    storage(Op::bc, static_cast<Byte>(condition), label);
}

Address Code::new_label() {
    return {Area::label, static_cast<std::int32_t>(labels_++)};
}

void Code::place(Address label) {
    while (!instructions_.empty() && instructions_.back().form == Form::storage &&
           instructions_.back().first == static_cast<Byte>(Op::bc) && instructions_.back().address == label) {
        instructions_.pop_back();
    }
    add(Form::label, 0, 0, label);
}

void Code::align_to_word() {
    add(Form::align, 0, 0);
}

void Code::inline_bytes(ByteView bytes) {
    for (std::size_t at = 0; at < bytes.size(); at += 2) {
        add(Form::halfword, bytes[at], at + 1 < bytes.size() ? bytes[at + 1] : 0);
    }
}

void Code::inline_address(Byte flags, Address target) {
    add(Form::address, flags, 0, target);
}

void Code::move_to_front(std::size_t start) {
    std::ranges::rotate(instructions_, instructions_.begin() + static_cast<std::ptrdiff_t>(start));
}

Address Code::reserve(Area area, std::int64_t size, int alignment, int skew) {
    std::int64_t& used = sizes_[area];
    const std::int64_t start = used + ((skew - used) & (alignment - 1));
    used = start + size;
    // An area that is too large is reported when the module is put together.
    return {area, static_cast<std::int32_t>(std::min(start, largest_area))};
}

void Code::initialize(Address place, ByteView bytes) {
    if (place.area >= Area::first_outside) {
        outside(place.area).initialized = true;
    }
    if (initial_bytes_.empty() || initial_bytes_.back().place + std::ssize(initial_bytes_.back().bytes) != place) {
        initial_bytes_.push_back({place, {}});
    }
    append(initial_bytes_.back().bytes, bytes);
}

Address Code::add_data(ByteView bytes, int alignment) {
    const Address place = reserve(Area::lists, std::ssize(bytes), alignment);
    initialize(place, bytes);
    return place;
}

Address Code::constant(const Bytes& bytes) {
    const auto [found, fresh] = constants_.try_emplace(bytes);
    if (fresh) {
        found->second = reserve(Area::scalars, std::ssize(bytes), std::min(static_cast<int>(bytes.size()), 8));
        initialize(found->second, bytes);
    }
    return found->second;
}

Address Code::word(std::int32_t value) {
    return constant(word_bytes(value));
}

void Code::set_address(Address place, Address target, Byte flags) {
    address_constants_.push_back({place, target, flags});
}

Address Code::address_of(Address target) {
    const auto [found, fresh] = addresses_.try_emplace({target.area, target.offset});
    if (fresh) {
        found->second = reserve(Area::scalars, 4, 4);
        set_address(found->second, target);
    }
    return found->second;
}

Address Code::outside(const std::string& name, bool common) {
    if (const auto found = outside_areas_.find({name, common}); found != outside_areas_.end()) {
        return {found->second};
    }
    if (outside_.size() == most_outside_names) {
        reject(Message::too_large, {}, "MORE THAN " + std::to_string(most_outside_names) + " EXTERNAL NAMES");
    }
    const auto area = static_cast<Area>(static_cast<std::size_t>(Area::first_outside) + outside_.size());
    outside_.push_back({name, common});
    outside_areas_[{name, common}] = area;
    return {area};
}

std::size_t Code::outside_index(Area area) {
    return static_cast<std::size_t>(area) - static_cast<std::size_t>(Area::first_outside);
}

std::int64_t Code::size_of_area(Area area) const {
    const auto found = sizes_.find(area);
    return found == sizes_.end() ? 0 : found->second;
}

} // namespace glasshouse::language::fortran
