#include "tests/language/assembler/assembled.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::language::assembler {

namespace {

class TestMembers : public SuppliedMacros {
public:
    explicit TestMembers(const std::map<std::string, std::string>& members) : members_(members) {}

    std::unique_ptr<CardSource> open(std::string_view member) override {
        const auto found = members_.find(std::string(member));
        return found == members_.end() ? SuppliedMacros::open(member) : std::make_unique<TextCards>(found->second);
    }

private:
    const std::map<std::string, std::string>& members_;
};

} // namespace

Assembled::Assembled(const std::string& source, const Options& options,
                     const std::map<std::string, std::string>& members) {
    TextCards cards(source + "\n         END");
    TestMembers library(members);
    Assembler assembler(cards, library, options, [this](std::string_view line) { listing.emplace_back(line); });
    while (assembler.advance()) {
        ++calls;
    }
    static_cast<Assembly&>(*this) = std::move(assembler.result());
}

std::string Assembled::code() const {
    if (!diagnostics.empty()) {
        return diagnostics.front().id + " " + diagnostics.front().text;
    }
    std::string digits;
    for (const object::Text& text : module.text) {
        digits += ' ';
        for (const Byte byte : text.bytes) {
            digits += fmt::format("{:02X}", byte);
        }
    }
    return std::string(trim(digits));
}

std::string Assembled::characters() const {
    return diagnostics.empty() && !module.text.empty() ? ebcdic::decode(module.text.front().bytes) : code();
}

std::string Assembled::messages() const {
    std::string all;
    for (const Diagnostic& diagnostic : diagnostics) {
        all += fmt::format(" {}@{}", diagnostic.id, diagnostic.statement);
    }
    return std::string(trim(all));
}

std::string continued(std::string_view text) {
    return padded(text, 71) + "X\n";
}

} // namespace glasshouse::language::assembler
