#include "engine/os/lines/terminal_test.hpp"

#include "engine/core/text.hpp"
#include "engine/line/typewriters/blocks.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

enum class TerminalTest : unsigned { message_switching = 1, tilt, rotate, twist, stored_compare, all_characters };

constexpr std::string_view test_request_mark = "99999";
constexpr std::string_view stored_message = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
/// The B and A bits tilt the type element, and the other four rotate it.
constexpr unsigned tilts = 4;
constexpr unsigned rotations = 16;

std::string identity_of(const line::TerminalKind& kind) {
    if (kind.type == line::TerminalType::ibm1050) {
        return {'2', kind.address};
    }
    return kind.type == line::TerminalType::ibm2740 ? "4" : "5";
}

/// Takes so many characters from the front, passing over blanks.
std::string take_field(std::string_view& text, std::size_t length) {
    std::string field;
    for (; field.size() < length && !text.empty(); text.remove_prefix(1)) {
        field.append(text.front() == ' ' ? 0 : 1, text.front());
    }
    return to_upper(field);
}

/// Empty where the code is not a graphic.
std::string graphic_at(const line::TypewriterCode& code, unsigned tilt, unsigned rotation, bool upper) {
    const auto bits = static_cast<Byte>(tilt << 5U | rotation << 1U);
    const auto character = code.decode(
        static_cast<Byte>(bits | (line::odd_parity(bits) ? 0U : 1U) | (upper ? line::TypewriterCode::shift_bit : 0U)));
    return character && static_cast<Byte>(*character) > ' ' ? std::string(1, *character) : "";
}

/// Every graphic once, in the order that works one motion of the element hardest.
std::string element_pattern(TerminalTest test, const line::TypewriterCode& code) {
    std::string lower;
    std::string upper;
    for (unsigned place = 0; place < tilts * rotations; ++place) {
        const unsigned tilt = test == TerminalTest::tilt ? place % tilts : place / rotations;
        const unsigned rotation = test == TerminalTest::tilt ? place / tilts : place % rotations;
        lower += graphic_at(code, tilt, rotation, false);
        (test == TerminalTest::twist ? lower : upper) += graphic_at(code, tilt, rotation, true);
    }
    return lower + (test == TerminalTest::all_characters ? "\n" : "") + upper;
}

std::string comparison(std::string_view text) {
    const std::string given = to_upper(text);
    const auto difference = std::ranges::mismatch(given, stored_message).in1;
    if (!given.empty() && difference == given.end()) {
        return "CMP VLD";
    }
    return fmt::format("CMP INV AT {} {}", difference - given.begin() + 1, text);
}

} // namespace

std::optional<std::string> terminal_test_reply(std::string_view typed, const line::TerminalKind& kind) {
    const std::string request = apply_backspaces(typed);
    if (!kind.typewriter() || typed.ends_with('\b') || !request.starts_with(test_request_mark)) {
        return std::nullopt;
    }
    std::string_view rest = std::string_view(request).substr(test_request_mark.size());
    const auto test = static_cast<TerminalTest>(parse_number(take_field(rest, 2)).value_or(0));
    const std::string identity = identity_of(kind);
    if (take_field(rest, identity.size()) != identity || test < TerminalTest::message_switching ||
        test > TerminalTest::all_characters) {
        return fmt::format("INVALID TEST REQUEST, ENTER 99999 NN {} WITH NN FROM 01 TO 06\n", identity);
    }
    if (test == TerminalTest::message_switching) {
        return std::string(trim(rest)) + '\n';
    }
    if (test == TerminalTest::stored_compare) {
        return comparison(trim(rest)) + '\n';
    }
    return element_pattern(test, line::TypewriterCode::of(kind.code)) + '\n';
}

} // namespace glasshouse::os
