#pragma once

// Expressions with their names looked up and their types settled.

#include "engine/language/fortran/compiler/analysis/unit.hpp"

namespace glasshouse::language::fortran {

/// A part of an element's address: an integer variable times a factor, and times a stride if there is one.
struct Term {
    const Symbol* variable = nullptr;
    std::int32_t factor = 1;
    const Symbol* stride = nullptr;

    bool operator==(const Term&) const = default;
};

struct Node {
    enum class Kind : Byte {
        constant,
        literal,
        /// A variable or an element: `value` bytes from `symbol`, plus the terms, plus any operand.
        place,
        procedure, ///< as an argument
        call,
        local_call, ///< of a statement function
        convert,

        negate,
        absolute,
        truncate,
        power, ///< to the positive `value`
        add,
        subtract,
        multiply,
        divide,
        remainder,
        maximum,
        minimum,
        sign,
        difference,

        make_complex,
        imaginary_part,
        conjugate,

        compare, ///< true on the Condition in `value`
        logical_not,
        logical_and,
        logical_or,
    };

    Kind kind = Kind::constant;
    DataType type = DataType::integer4;
    /// Whether it needs all the floating-point registers, as a call or complex arithmetic does.
    bool calls = false;
    std::int32_t value = 0;
    Symbol* symbol = nullptr;
    std::uint64_t real = 0; ///< a constant, as the long floating-point number
    std::uint64_t imaginary = 0;
    std::string text{}; ///< a literal, or the library routine that a call with no symbol names
    std::vector<Term> terms{};
    std::vector<Node> operands{};
};

// nodes.cpp
Node integer_node(std::int64_t value);
Node literal_node(std::string text);
/// A scalar, or the start of an array.
Node place_node(Symbol& symbol);
Node operation(Node::Kind kind, DataType type, Node operand);
Node operation(Node::Kind kind, DataType type, Node left, Node right);
Node library_call(std::string name, DataType type, std::vector<Node> arguments);
/// Between arithmetic types, or between logical ones. A literal's characters become the value's bytes.
Node converted(Node node, DataType type);
/// Halfword integers and one-byte logical values are worked on as words.
DataType working_type(DataType type);
/// How a constant lies in storage.
Bytes constant_bytes(const Node& constant);
/// The number of an array's elements.
Node element_count(const Symbol& array);

// typing.cpp. These reject what has no meaning.
Node constant_node(const Expression& expression);
/// Any expression, in its working type.
Node value_node(Unit& unit, const Expression& expression);
Node arithmetic_node(Unit& unit, const Expression& expression);
Node logical_node(Unit& unit, const Expression& expression);
/// An arithmetic value, truncated to an integer.
Node index_node(Unit& unit, const Expression& expression);
/// A value to be given to a variable of this type.
Node assigned_node(Unit& unit, const Expression& expression, DataType type);
/// A variable, an element or a whole array.
Node variable_node(Unit& unit, const Expression& expression);
Node argument_node(Unit& unit, const Expression& expression);
/// The symbol as a subprogram, with the word that locates it.
Symbol& procedure_symbol(Unit& unit, const Name& name);

// subscripts.cpp
Node element_node(Unit& unit, Symbol& array, const Expression& reference);

// functions.cpp
Node function_node(Unit& unit, const Expression& reference);

} // namespace glasshouse::language::fortran
