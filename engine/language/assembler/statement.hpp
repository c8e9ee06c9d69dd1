#pragma once

#include "engine/language/assembler/operations.hpp"

#include <deque>
#include <string>

namespace glasshouse::language::assembler {

constexpr std::size_t card_width = 80;

/// Keeps text for the whole assembly, so that all else can hold views of it.
class TextStore {
public:
    std::string_view keep(std::string text) {
        size_ += text.size();
        return texts_.emplace_back(std::move(text));
    }
    std::size_t size() const { return size_; }

private:
    std::deque<std::string> texts_;
    std::size_t size_ = 0;
};

/// A statement, as read or as generated.
struct Statement {
    /// Its cards end to end, or its generated text.
    std::string_view image{};
    std::string_view name{};
    std::string_view operand{};
    /// Null if there is nothing to assemble.
    const Operation* operation = nullptr;
    std::uint32_t line = 0;
    bool generated = false;
    bool from_macro = false;

    bool is(Directive directive) const { return operation != nullptr && operation->directive == directive; }
};

} // namespace glasshouse::language::assembler
