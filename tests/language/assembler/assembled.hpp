#pragma once

#include "engine/language/assembler/assembler.hpp"

#include <gmock/gmock.h>
#include <map>

namespace glasshouse::language::assembler {

/// An assembly with its listing. END is supplied, and `members` stand before the supplied macros.
struct Assembled : Assembly {
    explicit Assembled(const std::string& source, const Options& options = {},
                       const std::map<std::string, std::string>& members = {});

    /// The text in hexadecimal, with a blank wherever it skips; or else the first diagnostic.
    std::string code() const;
    /// The text as characters; or else the first diagnostic.
    std::string characters() const;
    /// Such as "IEU024@3 IEU035@4".
    std::string messages() const;

    std::vector<std::string> listing;
    std::size_t calls = 0;
};

/// Each source with what it should give.
using Cases = std::vector<std::pair<std::string, std::string>>;

/// A card that is continued.
std::string continued(std::string_view text);

} // namespace glasshouse::language::assembler
