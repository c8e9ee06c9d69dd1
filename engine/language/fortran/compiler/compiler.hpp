#pragma once

// FORTRAN IV at G level (IEYFORT), as in the Programmer's Guide (GC28-6817).

#include "engine/core/bytes.hpp"
#include "engine/core/time.hpp"
#include "engine/language/fortran/compiler/options.hpp"

#include <memory>
#include <optional>

namespace glasshouse::language::fortran {

class CompilerFiles {
public:
    virtual ~CompilerFiles() = default;
    virtual std::optional<std::string> read_card() = 0;
    /// The line begins with an ASA control character, and has at most `Compiler::line_length` characters.
    virtual void print(std::string_view line) = 0;
    /// A card of an object deck.
    virtual void punch(ByteView card) = 0;
};

class Compiler {
public:
    static constexpr unsigned line_length = 120;

    Compiler(CompilerFiles& files, Options options, DateTime now);
    ~Compiler();

    /// Does a bounded piece of work. False when there is no more.
    bool work();
    /// The highest severity of any diagnostic.
    unsigned return_code() const;

private:
    class Passes;
    std::unique_ptr<Passes> passes_;
};

} // namespace glasshouse::language::fortran
