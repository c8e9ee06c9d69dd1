#include "engine/language/assembler/card_source.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::assembler {

std::optional<std::string> TextCards::next() {
    if (at_ >= text_.size()) {
        return std::nullopt;
    }
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    std::string card = text_.substr(at_, end - at_);
    at_ = end + 1;
    return card;
}

std::unique_ptr<CardSource> SuppliedMacros::open(std::string_view member) {
    const std::string name = fmt::format("system/SYS1.MACLIB/{}.mac", member);
    const auto found = std::ranges::find(all_resources(), name, &Resource::name);
    if (found == all_resources().end()) {
        return nullptr;
    }
    return std::make_unique<TextCards>(from_utf8(found->contents).value_or(""));
}

} // namespace glasshouse::language::assembler
