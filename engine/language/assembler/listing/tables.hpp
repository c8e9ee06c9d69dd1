#pragma once

// The parts of the listing that come before and after the program, an item at a time.

#include "engine/language/assembler/code/program.hpp"
#include "engine/language/assembler/listing/pages.hpp"

namespace glasshouse::language::assembler {

void begin_external_symbols(Pages& pages);
void list_external_symbol(Pages& pages, const object::Symbol& symbol);

void begin_relocations(Pages& pages);
void list_relocation(Pages& pages, const object::Relocation& relocation);

void begin_cross_reference(Pages& pages);
void list_references(Pages& pages, const Program& program, std::string_view name, Symbol& symbol);

void begin_diagnostics(Pages& pages);
void list_diagnostic(Pages& pages, const Diagnostic& diagnostic);

void list_summary(Pages& pages, const Diagnostics& diagnostics, std::size_t input_cards, std::size_t library_cards,
                  std::string_view options);

} // namespace glasshouse::language::assembler
