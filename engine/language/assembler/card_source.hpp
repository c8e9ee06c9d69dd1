#pragma once

#include <memory>
#include <optional>
#include <string>

namespace glasshouse::language::assembler {

class CardSource {
public:
    virtual ~CardSource() = default;
    /// Nothing at the end, after which it is not called again.
    virtual std::optional<std::string> next() = 0;
};

/// Where macro definitions and COPY code are found.
class MacroLibrary {
public:
    virtual ~MacroLibrary() = default;
    /// Null if there is no such member. Several may be open at once.
    virtual std::unique_ptr<CardSource> open(std::string_view member) = 0;
};

/// A text with a card on each line.
class TextCards : public CardSource {
public:
    explicit TextCards(std::string text) : text_(std::move(text)) {}
    std::optional<std::string> next() override;

private:
    std::string text_;
    std::size_t at_ = 0;
};

/// The members of SYS1.MACLIB as we supply them.
class SuppliedMacros : public MacroLibrary {
public:
    std::unique_ptr<CardSource> open(std::string_view member) override;
};

} // namespace glasshouse::language::assembler
