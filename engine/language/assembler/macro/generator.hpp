#pragma once

#include "engine/language/assembler/code/layout.hpp"
#include "engine/language/assembler/macro/conditional.hpp"
#include "engine/language/assembler/options.hpp"

namespace glasshouse::language::assembler {

/// Interprets the open code and the macros that it calls, and hands the statements that result to the layout.
class Generator {
public:
    Generator(Source& source, Program& program, Layout& layout, MacroLibrary& library, const Options& options);

    bool done() const { return frames_.empty(); }
    /// Deals with one statement, and returns about how many short ones it was worth.
    std::size_t step();

private:
    struct Frame {
        Frame(const Routine& called, Scope::Globals& globals) : routine(called), scope(globals) {}

        const Routine& routine;
        Scope scope;
        std::size_t next = 0;
        std::int32_t branches_left = 4096;
    };

    bool in_macro() const { return frames_.size() > 1; }
    void interpret(const SourceStatement& statement, Conditional& conditional);
    void control(const SourceStatement& statement, Conditional& conditional);
    void branch(Cursor& in);
    void abandon_macros();
    void model(const SourceStatement& statement, Conditional& conditional);
    bool begin_reading_macro(std::string_view name);
    void call(const SourceStatement& statement, std::string_view mnemonic, Conditional& conditional);
    void generate(const SourceStatement& statement, std::string_view mnemonic, const Operation* operation,
                  Conditional& conditional);
    void list(const SourceStatement& statement);
    void emit(Statement statement);
    void report(const Fault& fault, const SourceStatement& statement);

    Source& source_;
    Program& program_;
    Layout& layout_;
    MacroLibrary& library_;
    const Options& options_;
    AttributeFinder attributes_;
    Scope::Globals globals_;
    std::deque<Frame> frames_;
    std::unique_ptr<CardSource> member_cards_;
    std::optional<Editor> member_editor_;
    std::unordered_set<std::string_view> sought_;
    unsigned calls_ = 0;
    std::uint32_t line_ = 0;
    /// Whether the open code's statement at hand is in the listing yet.
    bool listed_ = false;
};

} // namespace glasshouse::language::assembler
