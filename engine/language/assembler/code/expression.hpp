#pragma once

#include "engine/language/assembler/code/program.hpp"
#include "engine/language/assembler/syntax.hpp"

#include <functional>

namespace glasshouse::language::assembler {

/// Works out the expressions of one statement. Calls throw Fault.
class Evaluator {
public:
    /// Only in the second pass may a symbol be one that a later statement defines.
    enum class Pass { attributes, first, second };

    Evaluator(Program& program, Pass pass, StatementNumber statement = 0)
        : program_(program), pass_(pass), statement_(statement) {}

    Value expression(Cursor& in);
    /// An absolute expression from `least` to `most`.
    std::int32_t absolute(Cursor& in, std::int32_t least, std::int32_t most, Message out_of_range,
                          Message relocatable = Message::relocatability);
    /// Notes the reference.
    Value symbol(Cursor& in);

    /// An undefined symbol has been reported and taken as zero, so that any others in the statement are found too.
    bool spoiled() const { return spoiled_; }

    /// What an asterisk means.
    Location location;
    std::uint32_t location_length = 1;
    /// Called for an asterisk before any section has begun.
    std::function<Location()> begin_section;
    /// Those that the first pass found in the statement, in order.
    std::array<const Literal*, 2> literals{};

private:
    Value product(Cursor& in);
    Value term(Cursor& in);
    Value counter(const Cursor& in);
    Value literal(Cursor& in);

    Program& program_;
    Pass pass_;
    StatementNumber statement_;
    unsigned depth_ = 0;
    bool spoiled_ = false;
};

} // namespace glasshouse::language::assembler
