// DATA statements, and the values in type statements.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/analysis/node.hpp"
#include "engine/language/fortran/compiler/limits.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

Bytes hexadecimal_bytes(const std::string& digits, std::size_t size) {
    const std::string all = std::string(2 * size, '0') + digits;
    Bytes bytes;
    for (std::size_t at = all.size() - 2 * size; at < all.size(); at += 2) {
        bytes.push_back(static_cast<Byte>(parse_number(all.substr(at, 2), 16).value()));
    }
    return bytes;
}

class Initializer {
public:
    Initializer(Unit& unit, const std::vector<InitialValue>& values) : unit_(unit), values_(values) {}

    void fill(const std::vector<ListItem>& items) {
        for (const ListItem& item : items) {
            if (item.variable) {
                fill_variable(*item.variable);
            } else if (item.loop) {
                fill_loop(item);
            } else {
                fill(item.items);
            }
        }
    }

    void finish() {
        if (!exhausted()) {
            unit_.note(Message::size_warning, values_[next_].constant.position, "MORE CONSTANTS THAN VARIABLES");
        }
    }

private:
    bool exhausted() const { return next_ == values_.size(); }

    void count_term(Position where) const {
        if (++unit_.data_terms > limit::data_terms) {
            reject(Message::size, where, fmt::format("MORE THAN {} TERMS IN DATA LISTS", limit::data_terms));
        }
    }

    std::int64_t evaluate(const Expression& expression) const {
        using enum Expression::Kind;
        count_term(expression.position);
        const auto operand = [&](std::size_t index) { return evaluate(expression.operands[index]); };
        switch (expression.kind) {
        case integer:
            return constant_node(expression).value;
        case parentheses:
            return operand(0);
        case add:
            return static_cast<std::int32_t>(operand(0) + operand(1));
        case subtract:
            return static_cast<std::int32_t>(operand(0) - operand(1));
        case multiply:
            return static_cast<std::int32_t>(operand(0) * operand(1));
        default:
            if (expression.kind != name || !indexes_.contains(expression.text)) {
                reject(Message::subscript, expression.position, "AN INTEGER CONSTANT IS NEEDED");
            }
            return indexes_.at(expression.text);
        }
    }

    void fill_loop(const ListItem& item) {
        const LoopControl& loop = *item.loop;
        const std::int64_t last = evaluate(loop.last);
        const std::int64_t step = loop.step ? evaluate(*loop.step) : 1;
        std::int64_t index = evaluate(loop.first);
        // Each turn takes a constant, so even a step of 0 comes to an end.
        do {
            indexes_[loop.variable.text] = index;
            fill(item.items);
            index += step;
        } while (index <= last && !exhausted());
    }

    std::int64_t element_number(const Symbol& array, const Expression& reference) const {
        if (!array.is_array()) {
            reject(Message::undimensioned, reference.position, array.name + " IS NOT AN ARRAY");
        }
        if (reference.operands.size() != array.bounds.size() && reference.operands.size() != 1) {
            reject(Message::subscript, reference.position, "THE SUBSCRIPTS DO NOT SUIT " + array.name);
        }
        std::int64_t number = 0;
        std::int64_t stride = 1;
        for (std::size_t index = 0; index < reference.operands.size(); ++index) {
            number += (evaluate(reference.operands[index]) - 1) * stride;
            stride = std::min(stride * array.bounds[index].extent, Code::largest_area);
        }
        if (number < 0 || number >= array.elements()) {
            reject(Message::subscript, reference.position, "THE ELEMENT IS OUTSIDE " + array.name);
        }
        return number;
    }

    void fill_variable(const Expression& target) {
        count_term(target.position);
        Symbol& symbol = unit_.variable(name_of(target));
        if (symbol.dummy ||
            (symbol.address.area >= Area::first_outside && unit_.code.outside(symbol.address.area).name.empty())) {
            reject(Message::allocation, target.position, symbol.name + " IS AN ARGUMENT, OR IN BLANK COMMON");
        }
        if (unit_.kind == Unit::Kind::block_data && !symbol.in_common && !symbol.changed) {
            unit_.note(Message::block_data, target.position, symbol.name + " IS NOT IN COMMON");
        }
        symbol.changed = true;
        const bool whole = target.kind == Expression::Kind::name;
        std::int64_t at = whole ? 0 : element_number(symbol, target) * size_of(symbol.type);
        const std::int64_t end = whole ? symbol.size() : at + 1;
        while (at < end && !exhausted()) {
            const Bytes bytes = next_value(symbol.type, symbol.size() - at);
            unit_.initialized_bytes += std::ssize(bytes);
            if (unit_.initialized_bytes > limit::initialized_bytes) {
                reject(Message::size, target.position, "MORE DATA THAN STORAGE HOLDS");
            }
            unit_.code.initialize(symbol.address + at, bytes);
            at += std::ssize(bytes);
        }
    }

    /// A long literal runs on into the array's next elements, of which `room` bytes are left.
    Bytes next_value(DataType type, std::int64_t room) {
        const Expression& constant = values_[next_].constant;
        const bool first_use = used_ == 0;
        if (++used_ == values_[next_].count) {
            ++next_;
            used_ = 0;
        }
        const auto size = static_cast<std::size_t>(size_of(type));
        if (constant.kind == Expression::Kind::hexadecimal) {
            return hexadecimal_bytes(constant.text, size);
        }
        if (constant.kind == Expression::Kind::literal) {
            if (std::ssize(constant.text) > room && first_use) {
                unit_.note(Message::size_warning, constant.position, "THE LITERAL IS CUT TO FIT");
            }
            const std::size_t length = (constant.text.size() + size - 1) / size * size;
            return ebcdic::encode(padded(constant.text, std::min(length, static_cast<std::size_t>(room))));
        }
        Node value = constant_node(constant);
        if (is_logical(value.type) != is_logical(type)) {
            reject(Message::convert, constant.position, "THE CONSTANT DOES NOT SUIT THE VARIABLE'S TYPE");
        }
        return constant_bytes(converted(std::move(value), type));
    }

    Unit& unit_;
    const std::vector<InitialValue>& values_;
    std::size_t next_ = 0;
    std::uint32_t used_ = 0;
    std::map<std::string, std::int64_t> indexes_;
};

} // namespace

void initialize(Unit& unit, const std::vector<ListItem>& targets, const std::vector<InitialValue>& values) {
    Initializer initializer(unit, values);
    initializer.fill(targets);
    initializer.finish();
}

} // namespace glasshouse::language::fortran
