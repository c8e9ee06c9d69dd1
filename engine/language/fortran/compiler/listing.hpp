#pragma once

#include "engine/language/fortran/compiler/analysis/unit.hpp"
#include "engine/language/fortran/compiler/compiler.hpp"
#include "engine/language/fortran/compiler/machine/object_code.hpp"

namespace glasshouse::language::fortran {

/// The pages of SYSPRINT.
class Listing {
public:
    Listing(CompilerFiles& files, const Options& options, DateTime now);

    void begin_unit(std::string name);
    void line(std::string_view text, bool spaced = false);
    /// `number` is 0 on a card that begins no statement. The findings are those of this card.
    void card(std::string_view text, std::uint32_t number, std::span<const Finding> findings);
    void code(const ObjectCode& object, std::size_t piece);
    void statistics(std::uint32_t statements, std::int64_t size, std::size_t diagnostics, unsigned severity);

private:
    CompilerFiles& files_;
    const Options& options_;
    std::string date_and_time_;
    std::string name_;
    unsigned page_ = 0;
    unsigned lines_left_ = 0;
};

/// The lines that the MAP option prints.
std::vector<std::string> storage_map(const Unit& unit, const Layout& layout);

} // namespace glasshouse::language::fortran
