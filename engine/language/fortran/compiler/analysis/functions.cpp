// References to functions: those that are compiled in line, the library's, statement functions and the user's own.

#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/analysis/node.hpp"

#include <array>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

/// A function that FORTRAN supplies. Those of kind `call` are in the library.
struct Supplied {
    Node::Kind kind;
    DataType argument;
    DataType result;
    std::string_view names;
};

const Supplied* find_supplied(std::string_view name) {
    using enum Node::Kind;
    using enum DataType;
    static constexpr auto table = std::to_array<Supplied>({
        {call, real4, real4, "EXP ALOG ALOG10 ARSIN ARCOS ATAN ATAN2 SIN COS TAN COTAN SQRT TANH SINH COSH ERF ERFC"},
        {call, real4, real4, "GAMMA ALGAMA"},
        {call, real8, real8, "DEXP DLOG DLOG10 DARSIN DARCOS DATAN DATAN2 DSIN DCOS DTAN DCOTAN DSQRT DTANH DSINH"},
        {call, real8, real8, "DCOSH DERF DERFC DGAMMA DLGAMA"},
        {call, complex8, complex8, "CEXP CLOG CSIN CCOS CSQRT"},
        {call, complex16, complex16, "CDEXP CDLOG CDSIN CDCOS CDSQRT"},
        {call, complex8, real4, "CABS"},
        {call, complex16, real8, "CDABS"},
        {absolute, integer4, integer4, "IABS"},
        {absolute, real4, real4, "ABS"},
        {absolute, real8, real8, "DABS"},
        {truncate, real4, real4, "AINT"},
        {truncate, real8, real8, "DINT"},
        {remainder, integer4, integer4, "MOD"},
        {remainder, real4, real4, "AMOD"},
        {remainder, real8, real8, "DMOD"},
        {sign, integer4, integer4, "ISIGN"},
        {sign, real4, real4, "SIGN"},
        {sign, real8, real8, "DSIGN"},
        {difference, integer4, integer4, "IDIM"},
        {difference, real4, real4, "DIM"},
        {maximum, integer4, integer4, "MAX0"},
        {maximum, integer4, real4, "AMAX0"},
        {maximum, real4, integer4, "MAX1"},
        {maximum, real4, real4, "AMAX1"},
        {maximum, real8, real8, "DMAX1"},
        {minimum, integer4, integer4, "MIN0"},
        {minimum, integer4, real4, "AMIN0"},
        {minimum, real4, integer4, "MIN1"},
        {minimum, real4, real4, "AMIN1"},
        {minimum, real8, real8, "DMIN1"},
        {convert, integer4, real4, "FLOAT"},
        {convert, integer4, real8, "DFLOAT"},
        {convert, real4, integer4, "IFIX INT"},
        {convert, real4, integer2, "HFIX"},
        {convert, real8, integer4, "IDINT"},
        {convert, real8, real4, "SNGL"},
        {convert, real4, real8, "DBLE"},
        {convert, complex8, real4, "REAL"},
        {imaginary_part, complex8, real4, "AIMAG"},
        {make_complex, real4, complex8, "CMPLX"},
        {make_complex, real8, complex16, "DCMPLX"},
        {conjugate, complex8, complex8, "CONJG"},
        {conjugate, complex16, complex16, "DCONJG"},
    });
    static const auto by_name = [] {
        std::unordered_map<std::string_view, const Supplied*> index;
        for (const Supplied& row : table) {
            for (const std::string_view each : split(row.names, ' ')) {
                index[each] = &row;
            }
        }
        return index;
    }();
    const auto found = by_name.find(name);
    return found == by_name.end() ? nullptr : found->second;
}

void require_arguments(const Expression& reference, std::size_t count, bool or_more = false) {
    if (reference.operands.size() < count || (reference.operands.size() > count && !or_more)) {
        reject(Message::argument_count, reference.position,
               fmt::format("{} TAKES {}{}", reference.text, count, or_more ? " OR MORE" : ""));
    }
}

/// Only a warning, because the user's own function of that name may replace the library's.
void check_library_arguments(Unit& unit, const Expression& reference) {
    const std::size_t count = reference.text.ends_with("ATAN2") ? 2 : 1;
    if (reference.operands.size() != count) {
        unit.findings.push_back({Message::argument_count, reference.position,
                                 fmt::format("THE LIBRARY'S {} TAKES {}", reference.text, count), true});
    }
}

Node inline_function(Unit& unit, const Expression& reference, const Supplied& function) {
    using enum Node::Kind;
    const Node::Kind kind = function.kind;
    const bool one =
        kind == absolute || kind == truncate || kind == convert || kind == imaginary_part || kind == conjugate;
    require_arguments(reference, one ? 1 : 2, kind == maximum || kind == minimum);
    Node node = arithmetic_node(unit, reference.operands.front());
    if (kind == convert) {
        return converted(std::move(node), function.result);
    }
    node = converted(std::move(node), function.argument);
    if (one) {
        return operation(kind, function.result, std::move(node));
    }
    for (const Expression& next : std::span(reference.operands).subspan(1)) {
        node = operation(kind, kind == make_complex ? function.result : function.argument, std::move(node),
                         converted(arithmetic_node(unit, next), function.argument));
    }
    return converted(std::move(node), function.result);
}

Node statement_function_call(Unit& unit, const Expression& reference, Symbol& function) {
    require_arguments(reference, function.members.size());
    Node node{.kind = Node::Kind::local_call, .type = working_type(function.type), .calls = true, .symbol = &function};
    for (std::size_t index = 0; index < function.members.size(); ++index) {
        node.operands.push_back(assigned_node(unit, reference.operands[index], function.members[index]->type));
    }
    return node;
}

} // namespace

Node function_node(Unit& unit, const Expression& reference) {
    Symbol& symbol = unit.symbol(name_of(reference));
    if (symbol.role == Symbol::Role::statement_function) {
        return statement_function_call(unit, reference, symbol);
    }
    // IMPLICIT does not touch a supplied function. A type statement that disagrees makes the name the user's own.
    const Supplied* supplied = symbol.dummy ? nullptr : find_supplied(symbol.name);
    // DINT came after G level, so a program may have given the name to something else.
    if (supplied != nullptr && ((symbol.typed && symbol.type != supplied->result) ||
                                (symbol.name == "DINT" && reference.operands.size() > 1))) {
        supplied = nullptr;
    }
    if (supplied != nullptr && supplied->kind != Node::Kind::call) {
        if (!symbol.external) {
            return inline_function(unit, reference, *supplied);
        }
        supplied = nullptr;
    }
    if (supplied != nullptr && !symbol.external) {
        check_library_arguments(unit, reference);
    }
    Node node{.kind = Node::Kind::call,
              .type = supplied != nullptr ? supplied->result : symbol.type,
              .calls = true,
              .symbol = &procedure_symbol(unit, name_of(reference))};
    for (const Expression& argument : reference.operands) {
        node.operands.push_back(argument_node(unit, argument));
    }
    return node;
}

} // namespace glasshouse::language::fortran
