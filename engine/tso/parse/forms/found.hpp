#pragma once

// One positional operand as it was found, with the place of each of its pieces.

#include "engine/tso/parse/syntax.hpp"

namespace glasshouse::tso::parsing {

struct Piece {
    std::string text{};
    bool present = false;
    bool quoted = false;
    /// Which line it is from: 0 is the command, and the rest are replies, defaults and insertions.
    std::size_t line = 0;
    /// Nothing, if the line does not hold it as it stands, but for its case.
    std::optional<std::size_t> offset{};
};

struct AddressForm {
    /// As the descriptor has them.
    enum class Base : std::uint8_t {
        absolute = 0x00,
        symbolic = 0x80,
        relative = 0x40,
        general_register = 0x20,
        long_register = 0x10,
        short_register = 0x08,
        entry = 0x04,
    };

    /// A displacement and the indirections after it. A change between % and ? begins one that has no sign.
    struct Step {
        char sign = 0;
        Piece digits{};
        bool decimal = false;
        std::size_t indirections = 0;
        bool wide = false;
    };

    Piece module{};
    Piece entry{};
    Base base = Base::absolute;
    /// The first has only the indirections of the base.
    std::vector<Step> steps{};
};

struct Found;

/// A constant, a variable or a statement number.
struct TermForm {
    enum class Kind { fixed, floating, characters, figurative, variable, statement };

    Kind kind = Kind::fixed;
    Piece program{};
    Piece verb{};
    Piece exponent{};
    Piece point{};
    bool negative = false;
    bool negative_exponent = false;
    std::vector<Piece> qualifiers{};
    std::vector<Found> subscripts;
};

struct Found {
    /// The string, name, digits, address string or line number.
    Piece text{};
    /// Or a job's identifier.
    Piece member{};
    std::vector<Piece> passwords{};
    /// The whole of it, in capitals unless it keeps its case.
    std::string typed{};
    /// A data set's name with the prefix, if it takes one.
    std::string qualified{};
    char type = 0;
    /// An integer's value; or which name was chosen, from 1.
    std::uint32_t number = 0;
    AddressForm address{};
    TermForm term{};
};

/// An operand, or one item of a list.
struct Entry {
    Found first{};
    /// The end of a range.
    std::optional<Found> last{};
};

} // namespace glasshouse::tso::parsing
