#pragma once

#include "engine/core/bytes.hpp"

#include <array>
#include <optional>
#include <string_view>

namespace glasshouse::line {

enum class CodeSet { pttc_ebcd, pttc_bcd, correspondence };
/// As site.toml has them.
constexpr std::array<std::string_view, 3> code_set_names{"ebcd", "bcd", "corres"};

/// Line codes that are the same in every code set.
namespace control {
constexpr Byte space = 0x01;
constexpr Byte circle_d = 0x16; ///< starts text; within text it is a graphic
constexpr Byte circle_c = 0x1F; ///< ends a transmission
constexpr Byte circle_b = 0x3D; ///< ends a block; the LRC follows
constexpr Byte circle_y = 0x76; ///< yes; within text it is a graphic
constexpr Byte circle_n = 0x40; ///< no; within text it is a graphic
constexpr Byte upper_case = 0x1C;
constexpr Byte lower_case = 0x7C;
constexpr Byte new_line = 0x5B;
constexpr Byte backspace = 0x5D;
constexpr Byte idle = 0x5E;
constexpr Byte tab = 0x7A;
} // namespace control

/// A type element: the room's characters against storage bytes, which are line codes with a shift bit.
class TypewriterCode {
public:
    static constexpr Byte shift_bit = 0x80;

    static const TypewriterCode& of(CodeSet set);

    /// Nothing, for a character that is not on the element. Blank, '\n', '\b' and '\t' are on all of them.
    std::optional<Byte> encode(char character) const { return codes_[static_cast<Byte>(character)]; }
    /// Nothing, for a code that neither prints nor moves the carrier.
    std::optional<char> decode(Byte storage_byte) const { return characters_[storage_byte]; }

private:
    explicit TypewriterCode(CodeSet set);
    void define(Byte code, char lower, char upper);

    std::array<std::optional<Byte>, 256> codes_;
    std::array<std::optional<char>, 256> characters_;
};

} // namespace glasshouse::line
