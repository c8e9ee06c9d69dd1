#include "engine/tso/debug/places.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/parse/forms/forms.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::debug {

namespace {

using Base = parsing::AddressForm::Base;

constexpr std::size_t most_symbols = 10'000;

Error invalid_address(std::string_view operand) {
    return Error{"IKJ56711I INVALID ADDRESS, " + printable(operand)};
}

parsing::Found scanned(std::string_view operand) {
    parsing::Cursor cursor(operand, 0, 0);
    parsing::Found found;
    if (parsing::scan_address(cursor, true, found) != parsing::Match::found || !cursor.at_line_end()) {
        throw invalid_address(operand);
    }
    return found;
}

std::uint32_t displacement(const parsing::Piece& digits, bool decimal = false) {
    const std::uint32_t value = parse_number(digits.text, decimal ? 10 : 16).value_or(0);
    if (value != s360::Address(value).value()) {
        throw Error("IKJ57031I " + digits.text + " IS TOO LARGE, AS ADDRESSES HAVE 24 BITS");
    }
    return value;
}

Place::Kind register_kind(Base base) {
    if (base == Base::general_register) {
        return Place::Kind::general;
    }
    return base == Base::long_register ? Place::Kind::long_floating : Place::Kind::short_floating;
}

Bytes register_bytes(const os::ProgramState& state, const Place& place) {
    Bytes bytes(8);
    const std::uint64_t value = place.kind == Place::Kind::general ? std::uint64_t{state.general[place.number]} << 32U
                                                                   : state.floating[place.number / 2];
    boost::endian::store_big_u64(bytes.data(), value);
    return bytes;
}

} // namespace

std::string absolute(s360::Address address) {
    return fmt::format("{:X}.", address.value());
}

Place Place::next_register() const {
    return {kind, {}, kind == Kind::general ? (number + 1) % 16 : (number + 2) % 8};
}

Place Places::find(std::string_view operand) const {
    const parsing::Found found = scanned(operand);
    const parsing::AddressForm& form = found.address;
    const s360::Address origin = form.entry.present ? entry(form.module.text, form.entry.text) : base_;
    Place place{.address = origin};
    if (form.base == Base::absolute || form.base == Base::relative) {
        place.address = (form.base == Base::relative ? origin : s360::Address()) + displacement(found.text);
    } else if (form.base == Base::symbolic) {
        place = symbol(found.text.text);
    } else if (form.base != Base::entry) {
        place = {register_kind(form.base), {}, parse_number(found.text.text).value_or(0)};
    }
    for (const parsing::AddressForm::Step& step : form.steps) {
        if (step.sign != 0) {
            if (!place.in_storage()) {
                throw invalid_address(operand);
            }
            const std::uint32_t amount = displacement(step.digits, step.decimal);
            place = {.address = step.sign == '+' ? place.address + amount : place.address - amount};
        }
        for (std::size_t level = 0; level < step.indirections; ++level) {
            place = {.address = s360::Address(load32(read(place, 4), 0))};
        }
    }
    return place;
}

s360::Address Places::address_of(std::string_view operand) const {
    const Place place = find(operand);
    if (!place.in_storage()) {
        throw Error(fmt::format("IKJ57032I {} IS A REGISTER, AND AN ADDRESS IN STORAGE IS NEEDED", operand));
    }
    return place.address;
}

std::optional<Subject::Deferred> Places::deferred(std::string_view operand) {
    const parsing::Found found = scanned(operand);
    const parsing::AddressForm& form = found.address;
    if (!form.module.present || form.base == Base::symbolic || form.steps.size() > 1 ||
        form.steps.front().indirections > 0) {
        return std::nullopt;
    }
    return Subject::Deferred{form.module.text, form.entry.text, displacement(found.text)};
}

const os::Contents::Module* Places::module_named(std::string_view name) const {
    const os::Contents::Module* const own = execution_.contents().holding(base_);
    if (own != nullptr && (name.empty() || own->name == name)) {
        return own;
    }
    const auto& modules = execution_.contents().modules();
    const auto found = std::ranges::find(modules, name, &os::Contents::Module::name);
    return found == modules.end() ? nullptr : &*found;
}

Place Places::symbol(const std::string& name) const {
    if (const auto found = symbols_.find(name); found != symbols_.end()) {
        return found->second;
    }
    const os::Contents::Module* const own = module_named({});
    if (const auto address = own != nullptr ? symbol_in(*own, name) : std::nullopt) {
        return {.address = *address};
    }
    if (const os::Contents::Module* const module = module_named(name)) {
        return {.address = module->entry};
    }
    for (const os::Contents::Module& module : execution_.contents().modules()) {
        if (const auto address = symbol_in(module, name)) {
            return {.address = *address};
        }
    }
    throw Error(fmt::format("IKJ57033I SYMBOL {} NOT FOUND, IT IS NO SECTION, ENTRY, MODULE OR EQUATE", name));
}

s360::Address Places::entry(const std::string& module_name, const std::string& name) const {
    const os::Contents::Module* const module = module_named(module_name);
    if (module == nullptr) {
        throw Error(module_name.empty() ? "IKJ57034I NO MODULE IS QUALIFIED"
                                        : "IKJ57034I MODULE " + module_name + " IS NOT IN STORAGE");
    }
    const auto address = symbol_in(*module, name);
    if (!address) {
        throw Error(fmt::format("IKJ57035I MODULE {} HAS NO SECTION OR ENTRY {}", module->name, name));
    }
    return *address;
}

Bytes Places::read(Place from, std::size_t length) const {
    if (from.in_storage()) {
        return subject_.read(from.address, length);
    }
    Bytes bytes;
    for (; bytes.size() < length; from = from.next_register()) {
        append(bytes, ByteView(register_bytes(task_->state, from)).first(from.register_length()));
    }
    bytes.resize(length);
    return bytes;
}

void Places::write(Place to, ByteView bytes) const {
    if (to.in_storage()) {
        subject_.write(to.address, bytes);
        return;
    }
    for (; !bytes.empty(); to = to.next_register()) {
        Bytes value = register_bytes(task_->state, to);
        const ByteView part = bytes.first(std::min(bytes.size(), to.register_length()));
        std::ranges::copy(part, value.begin());
        bytes = bytes.subspan(part.size());
        if (to.kind == Place::Kind::general) {
            task_->state.general[to.number] = load32(value, 0);
        } else {
            task_->state.floating[to.number / 2] = boost::endian::load_big_u64(value.data());
        }
    }
}

void Places::equate(const std::string& symbol, Place place) {
    if (symbols_.size() == most_symbols && !symbols_.contains(symbol)) {
        throw Error("IKJ57036I THE SYMBOL TABLE IS FULL");
    }
    symbols_[symbol] = place;
}

bool Places::drop(std::string_view symbol) {
    return symbols_.erase(std::string(symbol)) > 0;
}

Places::Section Places::section_at(s360::Address address) const {
    using language::object::SymbolKind;
    const os::Contents::Module* const module = execution_.contents().holding(address);
    if (module == nullptr) {
        return {};
    }
    for (const language::object::Symbol& symbol : module->symbols) {
        const os::Area area{module->area.start + symbol.address, symbol.length};
        if ((symbol.kind == SymbolKind::section || symbol.kind == SymbolKind::private_code ||
             symbol.kind == SymbolKind::common) &&
            area.holds(address)) {
            return {module, symbol.name, area.start};
        }
    }
    return {module, {}, module->area.start};
}

void Places::follow(s360::Address address) {
    if (const Section section = section_at(address);
        section.module != nullptr && section.module != execution_.contents().holding(base_)) {
        base_ = section.start;
    }
}

std::string Places::label(s360::Address address) const {
    const Section section = section_at(address);
    const bool relative = section.module != nullptr && address >= base_ && section.start == section_at(base_).start;
    return relative ? fmt::format("+{:X}", address.value() - base_.value()) : absolute(address);
}

std::string Places::location(s360::Address address) const {
    const Section section = section_at(address);
    if (section.module == nullptr) {
        return {};
    }
    return printable(fmt::format("+{:X} IN {}{}{}", address.value() - section.start.value(), section.module->name,
                                 section.name.empty() ? "" : ".", section.name));
}

} // namespace glasshouse::tso::debug
