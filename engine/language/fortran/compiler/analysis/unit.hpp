#pragma once

// What the compiler knows of one program unit.

#include "engine/language/fortran/compiler/findings.hpp"
#include "engine/language/fortran/compiler/machine/code.hpp"
#include "engine/language/fortran/tree.hpp"

#include <deque>
#include <set>
#include <unordered_map>

namespace glasshouse::language::fortran {

struct Symbol;

struct Bound {
    std::int32_t extent = 1;
    Symbol* variable = nullptr; ///< for an adjustable one
    Symbol* stride = nullptr;   ///< holds the bytes from one element to the next, after an adjustable bound
};

struct Symbol {
    /// A name stays `open` until a statement shows what it is.
    enum class Role : Byte { open, variable, procedure, statement_function, namelist };

    std::string name;
    Position position{};
    DataType type = DataType::integer4;
    Role role = Role::open;
    bool typed = false;    ///< by a type statement
    bool external = false; ///< by an EXTERNAL statement
    bool dummy = false;
    bool by_location = false;
    bool result = false; ///< the value of the function, or of one of its entries
    bool in_common = false;
    bool equivalenced = false;
    bool used = false;
    bool changed = false;
    std::vector<Bound> bounds{};
    /// Its storage; the word that locates a procedure; a statement function's code; a NAMELIST's table.
    Address address{};
    /// Of a dummy that is reached by location: the words that hold its address, and that of its element (0,0,...).
    Symbol* pointer = nullptr;
    Symbol* origin = nullptr;
    /// A statement function's arguments, or a NAMELIST's variables.
    std::vector<Symbol*> members{};

    bool is_array() const { return !bounds.empty(); }
    bool is_indirect() const { return dummy && (by_location || is_array()); }
    /// With each adjustable bound as 1, and no more than one past the largest area.
    std::int64_t elements() const;
    std::int64_t size() const { return elements() * size_of(type); }
};

struct StatementLabel {
    /// A statement that had an error may be referred to in any way.
    enum class Kind : Byte { undefined, executable, format, other, faulty };

    Kind kind = Kind::undefined;
    Address address{};
    Position position{}; ///< where it is defined, or else first referred to
    bool passed = false;

    void refer(const Label& label) { position = position.line == 0 ? label.position : position; }
};

struct Entry {
    Name name;
    Symbol* result = nullptr;
    std::vector<Symbol*> parameters{}; ///< without the asterisks
    Address start{};
    Address body{};
};

struct CommonBlock {
    Address address;
    std::vector<Symbol*> members{};
};

/// The options of a DEBUG statement. An empty set of names stands for all.
struct Debugging {
    std::int32_t unit = 6;
    bool trace = false;
    bool subtrace = false;
    std::optional<std::set<std::string>> subscripts;
    std::optional<std::set<std::string>> assignments;
    /// The statement numbers of the AT statements.
    std::set<std::uint32_t> packets;

    static bool covers(const std::optional<std::set<std::string>>& names, const Symbol& symbol) {
        return names && (names->empty() || names->contains(symbol.name));
    }
};

class Unit {
public:
    enum class Kind { main, subroutine, function, block_data };

    explicit Unit(const std::string& main_name);

    Symbol& symbol(const Name& name);
    /// The symbol as a variable or array, with its storage. Rejects a name that is something else.
    Symbol& variable(const Name& name);
    /// Gives a variable its storage, unless it has some.
    void place(Symbol& symbol);
    /// A variable that the source cannot name.
    Symbol& hidden(DataType type, std::string name = {});
    DataType implicit_type(std::string_view name) const;
    void set_implicit_type(char letter, DataType type) { implicit_[letter] = type; }
    /// The code of an executable statement. Rejects any other's number.
    Address branch_target(const Label& label);
    void note(Message message, Position where, std::string detail);
    const std::string& name() const { return entries.front().name.text; }

    Kind kind = Kind::main;
    std::vector<Entry> entries;
    std::deque<Symbol> symbols;
    /// While a statement function is read, its arguments hide the variables of the same names.
    std::vector<Symbol*> hiding;
    std::vector<Symbol*> dummy_arrays;
    std::map<std::uint32_t, StatementLabel> labels;
    std::map<std::string, CommonBlock> commons;
    std::vector<std::vector<Expression>> equivalences;
    Debugging debugging;
    Code code;
    std::vector<Finding> findings;
    // What counts towards the limits.
    std::size_t dummy_arguments = 0;
    std::int64_t initialized_bytes = 0;
    std::int64_t data_terms = 0;

private:
    std::unordered_map<std::string, Symbol*> names_;
    std::deque<Symbol> hidden_;
    std::map<char, DataType> implicit_;
};

DataType data_type(Type type);
bool is_executable(const Action& action);
/// The name in a variable, an element or a reference to a function.
Name name_of(const Expression& expression);

// specifications.cpp
/// The first pass over a statement: takes what it declares, and its number.
void declare(Unit& unit, const Statement& statement, bool first);
/// Takes only the number of a statement that had an error.
void declare_faulty(Unit& unit, const Statement& statement);

// allocation.cpp
/// Between the passes: settles the types, and gives storage to what is in COMMON, EQUIVALENCE or an array.
void allocate(Unit& unit);

// initial_values.cpp
void initialize(Unit& unit, const std::vector<ListItem>& targets, const std::vector<InitialValue>& values);

} // namespace glasshouse::language::fortran
