#pragma once

// Symbolic substitution, and the built-in functions.

#include "engine/tso/clist/expression.hpp"

#include <array>

namespace glasshouse::tso::clist {

struct Value {
    enum class Kind {
        ordinary,
        data,  ///< it was read, so an ampersand in it is no variable's
        string ///< nor is anything in it an operator
    };

    std::string text{};
    Kind kind = Kind::ordinary;
};

/// What substitution asks of a procedure.
class Symbols {
public:
    virtual ~Symbols() = default;

    /// The name is in capitals. One that has never been set is empty.
    virtual Value value_of(const std::string& name) const = 0;
    /// &SYSDSN.
    virtual std::string data_set_status(std::string_view name) const = 0;
};

inline constexpr std::array<std::string_view, 11> function_names{
    "DATATYPE", "EVAL", "LENGTH", "NRSTR", "STR", "SUBSTR", "SYSCAPS", "SYSDSN", "SYSINDEX", "SYSLC", "SYSNSUB"};
bool is_function(std::string_view name);

/// Values are themselves scanned, to the depth that &SYSSCAN gives. `work` is added to, by about the number of
/// characters handled. Throws Fault.
Expansion substitute(std::string_view text, const Symbols& symbols, std::size_t& work);

} // namespace glasshouse::tso::clist
