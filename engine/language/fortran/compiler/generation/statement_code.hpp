#pragma once

// The parts of the second pass that have files of their own.

#include "engine/language/fortran/compiler/generation/evaluator.hpp"

namespace glasshouse::language::fortran {

/// A DO, or an implied one, whose range is being translated.
class Loop {
public:
    /// Makes the code that comes before the range.
    Loop(Unit& unit, Evaluator& evaluator, const LoopControl& control);
    void close(Unit& unit, Evaluator& evaluator) const;

private:
    Node variable_;
    Node last_;
    Node step_;
    Address top_;
};

/// The value of a variable that must be an integer.
Node integer_variable(Unit& unit, const Name& name);
/// An integer constant or variable.
Node integer_operand(Unit& unit, const Expression& expression);

/// Calls to IBCOM#.
class IoCode {
public:
    IoCode(Unit& unit, Evaluator& evaluator) : unit_(unit), code_(unit.code), evaluator_(evaluator) {}

    void transfer(const InputOutput& statement);
    void define_files(const DefineFile& statement);
    void display(const Display& statement);
    /// STOP and PAUSE.
    void announce(IoEntry entry, std::string_view text);
    void initialize();

private:
    struct UnitWord {
        Byte flags = 0;
        Address address;
    };

    void load_entry();
    void enter(IoEntry entry);
    /// Makes the code that must come before the call, which includes loading any record number.
    UnitWord unit_word(const InputOutput& statement);
    void add_exits(const InputOutput& statement);
    Address labelled_format(const Label& label);
    void transfer_list(const std::vector<ListItem>& items, bool formatted, bool reading);
    void transfer_variable(const Expression& variable, bool formatted, bool reading);
    Address namelist_table(const Name& name, const std::vector<Symbol*>& members);

    Unit& unit_;
    Code& code_;
    Evaluator& evaluator_;
    unsigned displays_ = 0;
};

/// The code at a unit's entries and its returns.
class Linkage {
public:
    Linkage(Unit& unit, Evaluator& evaluator);

    /// RETURN, or RETURN i.
    void leave(const std::optional<Node>& index);
    /// Makes the prologues and epilogues, now that the use of each argument is known.
    void finish();

private:
    void prologue(const Entry& entry, Address epilogue);
    void receive_arguments(const Entry& entry);
    void locate_array(Symbol& array);
    void epilogue(const Entry& entry);
    void trace(std::string text);

    Unit& unit_;
    Code& code_;
    Evaluator& evaluator_;
    Address exit_;
    /// With several entries, the word that locates the epilogue of the one that was called.
    Address chosen_exit_;
};

} // namespace glasshouse::language::fortran
