// The subcommands that show, name and change storage and registers.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/debug/data_types.hpp"
#include "engine/tso/debug/tester.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::debug {

namespace {

/// What the operands say, and otherwise what the symbol has.
Attributes attributes_of(const Operands& operands, Attributes attributes) {
    if (operands.has("type")) {
        attributes.length = attributes.type == operands.text("type").front() ? attributes.length : std::nullopt;
        attributes.type = operands.text("type").front();
    }
    if (operands.has("length")) {
        attributes.length = operands.number("length");
    }
    if (operands.has("multiple")) {
        attributes.multiple = operands.number("multiple");
    }
    if (const char type = attributes.type.value_or('X'); attributes.length.value_or(1) > longest_length(type)) {
        throw Error(fmt::format("IKJ57050I THE LENGTH OF TYPE {} IS {} AT MOST", type, longest_length(type)));
    }
    return attributes;
}

/// The lines for one address or range of LIST.
class StorageLines {
public:
    StorageLines(const Places& places, const Item& item, const Place& first, const Attributes& attributes)
        : places_(&places), at_(first.address), type_(attributes.type.value_or('X')),
          length_(attributes.length.value_or(default_length(type_))), name_(item.text) {
        const bool run_together = (type_ == 'X' || type_ == 'C') && !attributes.multiple;
        if (!item.last.empty()) {
            const s360::Address last = places.address_of(item.last);
            if (last < at_) {
                throw Error("IKJ57040I THE RANGE " + item.text + ':' + item.last + " ENDS BEFORE IT BEGINS");
            }
            bytes_left_ = last.value() - at_.value() + 1;
            if (run_together && !attributes.length) {
                length_ = bytes_left_;
            }
        } else if (type_ == 'I' && attributes.length && !attributes.multiple) {
            bytes_left_ = length_;
        } else {
            items_left_ = attributes.multiple.value_or(1);
        }
    }

    std::optional<std::string> next() {
        if (unshown_ == 0) {
            if (bytes_left_ == 0 || items_left_ == 0) {
                return std::nullopt;
            }
            unshown_ = type_ == 'I' ? instruction_length(places_->read({.address = at_}, 1).front()) : length_;
            bytes_left_ -= std::min(bytes_left_, unshown_);
            --items_left_;
        }
        const std::size_t length = std::min(unshown_, bytes_in_a_line());
        const std::string value = show_value(type_, places_->read({.address = at_}, length));
        const std::string label = name_.empty() ? places_->label(at_) : std::exchange(name_, {});
        at_ = at_ + length;
        unshown_ -= length;
        return fmt::format("{:8}  {}", label, value);
    }

private:
    std::size_t bytes_in_a_line() const {
        if (type_ == 'B') {
            return 4;
        }
        return type_ == 'C' ? 48 : 16;
    }

    const Places* places_;
    s360::Address at_;
    char type_;
    std::size_t length_;
    /// For the first line.
    std::string name_;
    std::size_t bytes_left_ = std::numeric_limits<std::size_t>::max();
    std::size_t items_left_ = std::numeric_limits<std::size_t>::max();
    /// Of an item that takes more than a line.
    std::size_t unshown_ = 0;
};

std::deque<std::string> register_lines(const Places& places, const Item& item, Place each,
                                       const Attributes& attributes) {
    const Place last = item.last.empty() ? each : places.find(item.last);
    if (last.kind != each.kind) {
        throw Error("IKJ57051I THE ENDS OF " + item.text + ':' + item.last + " ARE NOT OF ONE KIND");
    }
    const std::size_t length = each.register_length();
    const bool general = each.kind == Place::Kind::general;
    const char floating = length == 8 ? 'D' : 'E';
    const char type = attributes.type.value_or(general ? 'X' : floating);
    if (type == 'I') {
        throw Error("IKJ57052I A REGISTER CANNOT BE LISTED AS AN INSTRUCTION");
    }
    const std::size_t in_a_line = general && type == 'X' ? 4 : 1;
    std::deque<std::string> lines;
    for (std::size_t count = 0;; each = each.next_register()) {
        const Bytes bytes = places.read(each, length);
        std::string& line = count % in_a_line == 0 ? lines.emplace_back() : lines.back().append("  ");
        line += fmt::format("{:2}{}  {}", each.number, general ? 'R' : floating,
                            show_value(type, ByteView(bytes).last(std::min(length, longest_length(type)))));
        ++count;
        if (item.last.empty() ? count == attributes.multiple.value_or(1) : each.number == last.number) {
            return lines;
        }
    }
}

void list(Tester& tester, const Operands& operands) {
    tester.list(operands,
                [&places = tester.places(), operands, next = std::size_t{0}, storage = std::optional<StorageLines>(),
                 registers = std::deque<std::string>()]() mutable -> std::optional<std::string> {
                    for (;;) {
                        if (!registers.empty()) {
                            std::string line = std::move(registers.front());
                            registers.pop_front();
                            return line;
                        }
                        if (auto line = storage ? storage->next() : std::nullopt) {
                            return line;
                        }
                        if (next == operands.list("address").size()) {
                            return std::nullopt;
                        }
                        const Item& item = operands.list("address")[next++];
                        const Place first = places.find(item.text);
                        const Attributes attributes = attributes_of(operands, first.attributes);
                        if (first.in_storage()) {
                            storage.emplace(places, item, first, attributes);
                        } else {
                            registers = register_lines(places, item, first, attributes);
                        }
                    }
                });
}

Bytes value_of(const Places& places, const Item& value) {
    if (value.type == 'A' || value.type == 'V' || value.type == 'Y') {
        const auto number = parse_number(value.text);
        const s360::Word address = number ? *number : places.address_of(value.text).value();
        Bytes bytes(4);
        store32(bytes, 0, address);
        if (value.type != 'Y' || address <= 0xFFFF) {
            return {bytes.end() - static_cast<std::ptrdiff_t>(default_length(value.type)), bytes.end()};
        }
    } else if (auto bytes = make_value(value.type, value.text)) {
        return *bytes;
    }
    throw Error(printable(fmt::format("IKJ56713I INVALID VALUE, {}'{}'", value.type, value.text)));
}

/// Numbers lie at the right of a general register, and all else at the left of any.
void fill_registers(Bytes& bytes, char type, const Place& place) {
    const std::size_t lacking =
        (place.register_length() - bytes.size() % place.register_length()) % place.register_length();
    if (type == 'C' || place.kind != Place::Kind::general) {
        bytes.insert(bytes.end(), lacking, type == 'C' ? ebcdic::blank : Byte{0});
    } else {
        const Byte fill = type == 'H' && (bytes.front() & 0x80U) != 0 ? 0xFF : 0;
        bytes.insert(bytes.begin(), lacking, fill);
    }
}

/// COPY, AND and OR.
template <Byte (*combine)(Byte from, Byte to)>
void move(Tester& tester, const Operands& operands) {
    const Places& places = tester.places();
    const std::size_t length = operands.number("length", 4);
    Bytes from(4);
    if (operands.has("POINTER")) {
        if (length > from.size()) {
            throw Error("IKJ57053I THE LENGTH OF A POINTER IS 4 AT MOST");
        }
        store32(from, 0, places.address_of(operands.text("from")).value());
        from.erase(from.begin(), from.end() - static_cast<std::ptrdiff_t>(length));
    } else {
        from = places.read(places.find(operands.text("from")), length);
    }
    const Place to = places.find(operands.text("to"));
    Bytes result = places.read(to, length);
    std::ranges::transform(from, result, result.begin(), combine);
    places.write(to, result);
}

Byte copied(Byte from, Byte /*to*/) {
    return from;
}

Byte both(Byte from, Byte to) {
    return from & to;
}

Byte either(Byte from, Byte to) {
    return from | to;
}

void equate(Tester& tester, const Operands& operands) {
    Place place = tester.places().find(operands.text("address"));
    place.attributes = attributes_of(operands, place.attributes);
    tester.places().equate(operands.text("symbol"), place);
}

void drop(Tester& tester, const Operands& operands) {
    if (!operands.has("symbol")) {
        tester.places().drop_all();
    }
    for (const Item& symbol : operands.list("symbol")) {
        if (!tester.places().drop(symbol.text)) {
            tester.caller().say({"IKJ57054I SYMBOL " + symbol.text + " HAS NOT BEEN EQUATED"});
        }
    }
}

Syntax with_attributes(Syntax syntax) {
    using namespace operand;
    std::vector<Name> types;
    for (const char type : data_types) {
        types.emplace_back(std::string(1, type));
    }
    syntax.push_back(choice("type", std::move(types)));
    syntax.push_back(keyword("LENGTH", {integer("length", "LENGTH").prompt("LENGTH").between(1, 256)}));
    syntax.push_back(keyword("MULTIPLE", {integer("multiple", "MULTIPLE").prompt("MULTIPLE").between(1, 256)}));
    return syntax;
}

} // namespace

const Syntax& assignment_syntax() {
    static const Syntax syntax{operand::value("value").list().prompt("VALUE")};
    return syntax;
}

void assign(Tester& tester, std::string_view address, const Operands& operands) {
    const Place place = tester.places().find(address);
    Bytes all;
    for (const Item& value : operands.list("value")) {
        Bytes bytes = value_of(tester.places(), value);
        if (!place.in_storage()) {
            fill_registers(bytes, value.type, place);
        }
        append(all, bytes);
    }
    tester.places().write(place, all);
}

std::vector<Subcommand> data_subcommands() {
    using namespace operand;
    const Syntax moving{address_operand("from").prompt("FIRST ADDRESS"), address_operand("to").prompt("SECOND ADDRESS"),
                        keyword("LENGTH", {integer("length", "LENGTH").prompt("LENGTH").between(1, 65535)}),
                        choice("pointer", {"POINTER", "NOPOINTER"})};
    return {
        {{"LIST", "L"},
         with_attributes({address_operand("address").list().range().prompt("ADDRESS"), print_keyword()}),
         list},
        {{"COPY", "C"}, moving, move<copied>},
        {{"AND"}, moving, move<both>},
        {{"OR"}, moving, move<either>},
        {{"EQUATE", "EQ"},
         with_attributes({name("symbol", "SYMBOL").prompt("SYMBOL"), address_operand("address").prompt("ADDRESS")}),
         equate},
        {{"DROP"}, {name("symbol", "SYMBOL").list()}, drop},
    };
}

} // namespace glasshouse::tso::debug
