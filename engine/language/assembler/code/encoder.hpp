#pragma once

#include "engine/language/assembler/code/base_registers.hpp"
#include "engine/language/assembler/code/constant.hpp"
#include "engine/language/assembler/options.hpp"

namespace glasshouse::language::assembler {

/// What a statement came to, for the listing.
struct Encoded {
    std::optional<std::uint32_t> location;
    Bytes code;
    std::array<std::optional<std::uint32_t>, 2> addresses;
};

/// The second pass: makes the object module.
class Encoder {
public:
    /// Makes the external symbol dictionary.
    Encoder(Program& program, const Options& options);

    /// Statements come in order. The result is good until the next call.
    const Encoded& encode(StatementNumber number);

    object::Module& module() { return module_; }
    /// The module on cards, with those of PUNCH and REPRO.
    std::vector<Bytes> deck() const;

private:
    void list_external_symbols();
    std::optional<object::Symbol> entry_symbol(std::string_view name, StatementNumber number);
    void dispatch(Cursor& in, Evaluator& evaluator);
    void end(Cursor& in, Evaluator& evaluator);
    void punch(std::string_view text);
    void add_text();
    void warn(const Fault& fault);

    void instruction(Cursor& in, Evaluator& evaluator);
    StorageOperand storage(Cursor& in, Evaluator& evaluator, StorageOperand::Extra extra, std::size_t at);

    void constants(Cursor& in, Evaluator& evaluator);
    std::uint64_t constant(const Constant& constant, std::uint64_t position, Evaluator& evaluator);
    Bytes address_constant(const Constant& constant, std::string_view text, std::uint32_t offset, Evaluator& evaluator);
    void relocate(const Value& value, std::uint32_t offset, std::uint32_t length, const char* near);
    void add_relocation(object::EsdId target, std::uint32_t offset, std::uint32_t length, object::ConstantKind kind,
                        bool negative = false);
    void channel_command(Cursor& in, Evaluator& evaluator);

    Program& program_;
    const Options& options_;
    object::Module module_;
    BaseRegisters bases_;
    const PlacedStatement* statement_ = nullptr;
    StatementNumber number_ = 0;
    Encoded encoded_;
    std::vector<Bytes> cards_before_;
    std::vector<Bytes> cards_within_;
    bool relocatable_y_ = false;
};

} // namespace glasshouse::language::assembler
