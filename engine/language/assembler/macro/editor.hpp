#pragma once

#include "engine/language/assembler/macro/statement_reader.hpp"

namespace glasshouse::language::assembler {

struct Parameter {
    std::string_view name;                            ///< without its ampersand
    std::optional<std::string_view> standard_value{}; ///< for a keyword
};

/// A macro definition, or the open code.
struct Routine {
    std::string_view name;
    std::string_view name_parameter;
    std::vector<Parameter> parameters;
    std::deque<SourceStatement> body;
    std::unordered_map<std::string_view, std::size_t> sequence_symbols;
    /// Why a library's member is no use as a macro.
    std::optional<Fault> fault;
};

/// All that has been read.
struct Source {
    OperationTable operations;
    Routine open_code;
    std::unordered_map<std::string_view, Routine> macros;
    /// The statement of the open code that defines each symbol.
    std::unordered_map<std::string_view, const SourceStatement*> definitions;
    std::size_t input_cards = 0;
    std::size_t library_cards = 0;
};

/// Reads the input, or one macro from the library, a statement at a time, with what it copies.
class Editor {
public:
    /// `member` is empty for the input.
    Editor(Source& source, TextStore& store, MacroLibrary& library, CardSource& cards, std::string_view member);

    bool done() const { return done_; }
    /// Returns the number of cards that it read.
    std::size_t step();

private:
    struct Level {
        std::unique_ptr<CardSource> cards;
        std::unique_ptr<StatementReader> reader;
    };
    enum class Place { open_code, prototype, body };

    void end_of_cards();
    void edit(SourceStatement& statement);
    void edit_open_code(SourceStatement& statement);
    void edit_prototype(SourceStatement& statement);
    void edit_body(SourceStatement& statement);
    void end_definition();
    void copy(const SourceStatement& statement);
    void define_synonym(const SourceStatement& statement);
    void note_definitions(const SourceStatement& statement);

    Source& source_;
    TextStore& store_;
    MacroLibrary& library_;
    std::string_view member_;
    std::vector<Level> levels_;
    Place place_ = Place::open_code;
    Routine definition_;
    unsigned inner_definitions_ = 0;
    bool reproducing_ = false;
    bool done_ = false;
};

} // namespace glasshouse::language::assembler
