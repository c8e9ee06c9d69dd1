#pragma once

#include "engine/language/assembler/macro/attributes.hpp"
#include "engine/language/assembler/macro/variables.hpp"
#include "engine/language/assembler/syntax.hpp"

namespace glasshouse::language::assembler {

/// Works out the expressions of conditional assembly, and substitutes for variable symbols. Calls throw Fault.
class Conditional {
public:
    Conditional(Scope& scope, const AttributeFinder& attributes) : scope_(scope), attributes_(attributes) {}

    std::int32_t arithmetic(Cursor& in);
    /// A 0, a 1, or a logical expression in parentheses.
    bool logical(Cursor& in) { return primary(in) != 0; }
    std::string character(Cursor& in);
    /// Appends a field of a model statement to `text`.
    void substitute(std::string_view field, std::string& text);
    /// A macro instruction's. They are set apart before substitution, so a variable symbol's commas divide nothing.
    std::vector<MacroOperand> macro_operands(std::string_view field);
    /// What the name field of a SET statement stands for.
    Variable::Element& target(std::string_view name_field, VariableKind kind);

    /// About how many characters it has handled.
    std::size_t effort() const { return effort_; }

private:
    /// The value of a variable symbol with its subscripts.
    struct Reference {
        VariableKind kind{};
        std::int32_t number = 0;
        std::string_view text{};

        bool numeric() const { return kind == VariableKind::arithmetic || kind == VariableKind::binary; }
    };

    Reference reference(Cursor& in);
    Reference operand_reference(Cursor& in, const Variable& variable);
    Variable::Element& element(Cursor& in, Variable& variable);
    void append_variable(Cursor& in, std::string& text);

    std::int32_t disjunction(Cursor& in);
    std::int32_t conjunction(Cursor& in);
    std::int32_t relation(Cursor& in);
    std::int32_t product(Cursor& in);
    std::int32_t primary(Cursor& in);
    std::int32_t variable_term(Cursor& in);
    std::int32_t numeric_attribute(Cursor& in);
    Attributes attributes_of(Cursor& in);
    void append_string(Cursor& in, std::string& text);

    Scope& scope_;
    const AttributeFinder& attributes_;
    unsigned depth_ = 0;
    std::size_t effort_ = 0;
};

} // namespace glasshouse::language::assembler
