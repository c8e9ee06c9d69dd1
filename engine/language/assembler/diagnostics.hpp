#pragma once

#include "engine/language/assembler/fault.hpp"

#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

namespace glasshouse::language::assembler {

/// As the listing counts statements, from 1. Zero stands for the assembly as a whole.
using StatementNumber = std::uint32_t;

struct Diagnostic {
    StatementNumber statement = 0;
    std::uint32_t line = 0; ///< the card of the source that is, or that led to, the statement
    std::string id;         ///< such as IEU024
    unsigned severity = 0;
    std::string text;
};

class Diagnostics {
public:
    static constexpr std::size_t most = 10'000;

    /// `operand` is the field that the fault's place may lie in. `severity` replaces the message's own.
    void report(StatementNumber statement, const Fault& fault, std::string_view operand = {},
                std::optional<unsigned> severity = {});

    bool flagged(StatementNumber statement) const { return flagged_.contains(statement); }
    std::size_t statements_flagged() const { return flagged_.size() - flagged_.count(0); }
    unsigned severity() const { return severity_; }
    /// Further ones then only flag their statements and raise the severity.
    bool full() const { return list_.size() >= most; }
    /// In the order of their statements.
    std::vector<Diagnostic> take();

private:
    std::vector<Diagnostic> list_;
    std::unordered_set<StatementNumber> flagged_;
    unsigned severity_ = 0;
};

} // namespace glasshouse::language::assembler
