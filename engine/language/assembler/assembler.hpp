#pragma once

// The assembler of OS Assembler Language (GC28-6514) and the Assembler (F) Programmer's Guide (GC26-3756).

#include "engine/language/assembler/card_source.hpp"
#include "engine/language/assembler/diagnostics.hpp"
#include "engine/language/assembler/options.hpp"
#include "engine/language/object/module.hpp"

#include <functional>

namespace glasshouse::language::assembler {

struct Assembly {
    object::Module module;
    /// The module on cards, with those of PUNCH and REPRO.
    std::vector<Bytes> deck;
    /// In the order of their statements.
    std::vector<Diagnostic> diagnostics;
    /// The highest severity code.
    unsigned severity = 0;
};

/// Takes a line of the listing: an ASA control character and at most 120 more.
using LinePrinter = std::function<void(std::string_view)>;

/// One assembly, done a piece at a time.
class Assembler {
public:
    /// `source` and `library` must outlast it. With no `printer` there is no listing.
    Assembler(CardSource& source, MacroLibrary& library, Options options, LinePrinter printer);
    ~Assembler();

    /// Works for about a millisecond. False once the assembly is complete.
    bool advance();
    Assembly& result();

private:
    class Phases;
    std::unique_ptr<Phases> phases_;
};

/// Assembles a text with a card on each line, with the macros that we supply in SYS1.MACLIB.
Assembly assemble(std::string_view source, const Options& options = {}, const LinePrinter& printer = {});

} // namespace glasshouse::language::assembler
