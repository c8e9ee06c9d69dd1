#pragma once

#include "engine/language/assembler/code/constant.hpp"

namespace glasshouse::language::assembler {

/// The first pass: gives statements their places and symbols their values, and gathers literals into pools.
class Layout {
public:
    explicit Layout(Program& program) : program_(program) {}

    void add(const Statement& statement);
    /// Whether a pool is being laid out. No statement may be added meanwhile.
    bool pooling() const { return !pooling_.empty(); }
    void place_literal();
    /// Begins the last pool, at the end of the first control section.
    void begin_last_pool();
    /// Gives the sections their origins.
    void finish();

    /// &SYSECT.
    std::string_view section_name() const { return section_name_; }
    /// How many bytes of text there will be.
    std::uint64_t text_size() const { return text_size_; }

private:
    void place(PlacedStatement& statement, Evaluator& evaluator);
    Location here();
    void move_to(std::uint64_t offset);
    void reserve(PlacedStatement& statement, std::uint32_t boundary, std::uint64_t size, bool text);
    void define(std::string_view name, const Value& value);
    void define_here(const PlacedStatement& statement, std::uint32_t length);

    void place_instruction(PlacedStatement& statement, Evaluator& evaluator, std::uint32_t boundary,
                           std::uint32_t size);
    void place_data(PlacedStatement& statement, Evaluator& evaluator);
    void place_no_operations(PlacedStatement& statement, Evaluator& evaluator);
    void equate(PlacedStatement& statement, Evaluator& evaluator);
    void set_origin(PlacedStatement& statement, Evaluator& evaluator);
    void note_externals(const Constant& constant);
    const Literal* note_literal(std::string_view operand, Evaluator& evaluator);
    void begin_pool();
    void note_message(PlacedStatement& statement, Evaluator& evaluator);

    SectionId add_section(std::string_view name, SectionKind kind);
    void start(PlacedStatement& statement, Evaluator& evaluator);
    void enter_section(PlacedStatement& statement, SectionKind kind);
    SectionId unnamed_section(SectionKind kind);
    void define_external_dummy(const PlacedStatement& statement, Evaluator& evaluator);
    void declare_names(const PlacedStatement& statement);
    SectionId external(std::string_view name, SectionKind kind);

    Program& program_;
    SectionId current_ = SectionId::none;
    SectionId first_control_ = SectionId::none;
    std::unordered_map<SectionKind, SectionId> unnamed_;
    std::string_view section_name_;
    std::uint32_t first_origin_ = 0;
    std::uint64_t text_size_ = 0;
    std::unordered_map<std::string_view, const Literal*> pool_;
    std::size_t pooled_ = 0;
    std::deque<Literal*> pooling_;
    std::vector<std::string_view> pseudo_registers_;
};

} // namespace glasshouse::language::assembler
