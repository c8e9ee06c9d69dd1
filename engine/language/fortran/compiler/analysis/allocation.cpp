// Storage for COMMON, EQUIVALENCE and arrays. Nothing is padded: the library mends a reference that is out of line.

#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/analysis/unit.hpp"

#include <algorithm>

namespace glasshouse::language::fortran {

namespace {

/// Variables that EQUIVALENCE ties together, each with its distance from a common point.
class Ties {
public:
    using Group = std::vector<std::pair<Symbol*, std::int64_t>>;

    /// False if the two are tied at some other distance already.
    bool tie(Symbol& one, std::int64_t within_one, Symbol& other, std::int64_t within_other) {
        auto [into, point] = find(one);
        auto [from, other_point] = find(other);
        std::int64_t shift = point + within_one - other_point - within_other;
        if (into == from) {
            return shift == 0;
        }
        if (groups[into].size() < groups[from].size()) {
            std::swap(into, from);
            shift = -shift;
        }
        for (const auto& [symbol, distance] : groups[from]) {
            groups[into].emplace_back(symbol, distance + shift);
            places_[symbol] = {into, distance + shift};
        }
        groups[from].clear();
        return true;
    }

    std::vector<Group> groups;

private:
    std::pair<std::size_t, std::int64_t> find(Symbol& symbol) {
        const auto [place, fresh] = places_.try_emplace(&symbol, groups.size(), 0);
        if (fresh) {
            groups.push_back({{&symbol, 0}});
        }
        return place->second;
    }

    std::unordered_map<Symbol*, std::pair<std::size_t, std::int64_t>> places_;
};

void check_symbol(Unit& unit, Symbol& symbol) {
    if (symbol.dummy && (symbol.in_common || symbol.equivalenced || symbol.result)) {
        unit.note(Message::allocation, symbol.position, "THE ARGUMENT " + symbol.name + " CANNOT SHARE STORAGE");
    }
    if (symbol.result && (symbol.in_common || symbol.is_array())) {
        unit.note(Message::id_conflict, symbol.position, symbol.name + " IS THE NAME OF THE FUNCTION");
    }
    if (!symbol.dummy && symbol.size() > Code::largest_area) {
        unit.note(Message::size, symbol.position, symbol.name + " IS LARGER THAN ANY STORAGE");
    }
    bool adjusted = false;
    for (Bound& bound : symbol.bounds) {
        bound.stride = adjusted ? &unit.hidden(DataType::integer4) : nullptr;
        if (const Symbol* variable = bound.variable) {
            adjusted = true;
            if (!symbol.dummy || !is_integer(variable->type) || variable->is_array() ||
                !(variable->dummy || variable->in_common)) {
                unit.note(Message::dummy_dimension, symbol.position,
                          symbol.name + " MUST BE AN ARGUMENT, AND " + variable->name +
                              " AN INTEGER ARGUMENT OR IN COMMON");
            }
        }
    }
}

void allocate_commons(Unit& unit) {
    for (auto& [name, block] : unit.commons) {
        std::int64_t length = 0;
        for (Symbol* member : block.members) {
            if (!member->dummy) {
                member->address = block.address + std::min(length, Code::largest_area);
                length += member->size();
            }
        }
        if (length > Code::largest_area) {
            unit.note(Message::common_block, {}, "/" + name + "/ IS LARGER THAN ANY STORAGE");
        }
        unit.code.outside(block.address.area).length = length;
    }
}

/// One subscript counts through an array of any shape.
std::int64_t distance_within(Unit& unit, const Symbol& symbol, const Expression& item) {
    if (item.operands.size() > 1 ? item.operands.size() != symbol.bounds.size()
                                 : item.operands.size() > symbol.bounds.size()) {
        unit.note(Message::equivalence_definition, item.position, "THE SUBSCRIPTS DO NOT SUIT " + symbol.name);
        return 0;
    }
    std::int64_t distance = 0;
    std::int64_t stride = size_of(symbol.type);
    for (std::size_t index = 0; index < item.operands.size(); ++index) {
        distance += (std::int64_t{parse_number(item.operands[index].text).value()} - 1) * stride;
        stride = std::min(stride * symbol.bounds[index].extent, Code::largest_area);
    }
    return std::min(distance, Code::largest_area);
}

Ties gather_ties(Unit& unit) {
    Ties ties;
    for (const Entry& entry : unit.entries) {
        if (entry.result != nullptr) {
            entry.result->equivalenced = entry.result->equivalenced || unit.entries.size() > 1;
            ties.tie(*unit.entries.front().result, 0, *entry.result, 0);
        }
    }
    for (const std::vector<Expression>& group : unit.equivalences) {
        Symbol& first = unit.symbol(name_of(group.front()));
        const std::int64_t within_first = distance_within(unit, first, group.front());
        for (const Expression& item : std::span(group).subspan(1)) {
            Symbol& symbol = unit.symbol(name_of(item));
            if (!ties.tie(first, within_first, symbol, distance_within(unit, symbol, item))) {
                unit.note(Message::equivalence_allocation, item.position, symbol.name + " WOULD BE IN TWO PLACES");
            }
        }
    }
    return ties;
}

void allocate_in_common(Unit& unit, const Ties::Group& group, Address point) {
    std::int64_t& length = unit.code.outside(point.area).length;
    for (const auto& [symbol, distance] : group) {
        const std::int64_t offset = point.offset + distance;
        if (symbol->in_common && symbol->address != point + distance) {
            unit.note(Message::equivalence_allocation, symbol->position, symbol->name + " WOULD BE IN TWO PLACES");
        } else if (offset < 0 || offset + symbol->size() > Code::largest_area) {
            unit.note(Message::common_block, symbol->position, symbol->name + " WOULD LIE OUTSIDE ITS BLOCK");
        } else {
            symbol->address = point + distance;
            symbol->in_common = true;
            length = std::max(length, offset + symbol->size());
        }
    }
}

void allocate_group(Unit& unit, Ties::Group& group) {
    std::erase_if(group, [](const auto& member) { return member.first->dummy; });
    if (group.empty()) {
        return;
    }
    std::int64_t start = group.front().second;
    std::int64_t end = start;
    for (const auto& [symbol, distance] : group) {
        if (symbol->in_common) {
            allocate_in_common(unit, group, symbol->address + -distance);
            return;
        }
        start = std::min(start, distance);
        end = std::max(end, distance + symbol->size());
    }
    const auto strictest =
        std::ranges::max_element(group, {}, [](const auto& member) { return size_of(part_of(member.first->type)); });
    const Address place = unit.code.reserve(end - start > 16 ? Area::arrays : Area::scalars, end - start, 8,
                                            static_cast<int>((start - strictest->second) & 7));
    for (const auto& [symbol, distance] : group) {
        symbol->address = place + (distance - start);
    }
}

} // namespace

void allocate(Unit& unit) {
    for (Symbol& symbol : unit.symbols) {
        symbol.type = symbol.typed ? symbol.type : unit.implicit_type(symbol.name);
    }
    std::vector<Symbol*> arrays;
    for (Symbol& symbol : unit.symbols) {
        check_symbol(unit, symbol);
        if (symbol.is_array()) {
            arrays.push_back(&symbol);
        }
    }
    allocate_commons(unit);
    for (Ties::Group& group : gather_ties(unit).groups) {
        allocate_group(unit, group);
    }
    // Small arrays first, so that more of them are within one register's reach.
    std::ranges::stable_sort(arrays, {}, &Symbol::size);
    for (Symbol* array : arrays) {
        unit.place(*array);
        if (array->dummy) {
            unit.dummy_arrays.push_back(array);
        }
        for (const Bound& bound : array->bounds) {
            if (bound.variable != nullptr) {
                unit.place(*bound.variable);
                bound.variable->used = true;
            }
        }
    }
}

} // namespace glasshouse::language::fortran
