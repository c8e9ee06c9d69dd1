#pragma once

#include "engine/language/assembler/macro/editor.hpp"

namespace glasshouse::language::assembler {

enum class VariableKind { arithmetic, binary, character, parameter, system, operand_list };

struct Variable {
    struct Element {
        std::int32_t number = 0;
        std::string text{};
    };

    VariableKind kind = VariableKind::parameter;
    Element value{};
    std::size_t dimension = 0;
    /// As many as have been reached.
    std::vector<Element> elements{};
    /// What a declaration of a global stands for.
    Variable* global = nullptr;
    const SourceStatement* declaration = nullptr;
};

struct MacroOperand {
    std::string keyword; ///< empty if it is positional
    std::string value;
};

/// The variable symbols that one macro instruction, or the open code, can see. Calls throw Fault.
class Scope {
public:
    /// What all scopes share.
    struct Globals {
        std::unordered_map<std::string_view, Variable> variables;
        std::size_t global_elements = 0;
        std::size_t local_elements = 0;
    };

    explicit Scope(Globals& globals) : globals_(globals) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { globals_.local_elements -= elements_; }

    /// By its name, without the ampersand.
    Variable& find(std::string_view name);
    void define(std::string_view name, VariableKind kind, std::string_view text);
    /// A GBLx or LCLx statement.
    void declare(const SourceStatement& statement);
    /// Gives the parameters their values from a macro instruction. What is wrong but can be passed over is returned.
    std::optional<Fault> bind(const Routine& macro, std::string_view name, std::vector<MacroOperand> operands);

    /// &SYSLIST: the name field and then the positional operands.
    const std::vector<std::string>& operands() const { return operands_; }

private:
    void declare_one(std::string_view name, Variable variable, bool global);

    Globals& globals_;
    std::unordered_map<std::string_view, Variable> variables_;
    std::vector<std::string> operands_;
    std::size_t elements_ = 0;
};

} // namespace glasshouse::language::assembler
