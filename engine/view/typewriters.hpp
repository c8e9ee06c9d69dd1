#pragma once

#include "engine/core/unit_address.hpp"

#include <array>
#include <optional>
#include <string>

namespace glasshouse::view {

/// The room has one typewriter of each model.
enum class TypewriterModel { console, ibm2741, teletype, ibm2740, ibm1050 };

/// As the patch panel names them.
constexpr std::array<std::pair<std::string_view, TypewriterModel>, 4> terminal_names{
    {{"2741", TypewriterModel::ibm2741},
     {"2740", TypewriterModel::ibm2740},
     {"1050", TypewriterModel::ibm1050},
     {"teletype", TypewriterModel::teletype}}};

constexpr std::optional<TypewriterModel> terminal_named(std::string_view wanted) {
    for (const auto& [name, model] : terminal_names) {
        if (name == wanted) {
            return model;
        }
    }
    return std::nullopt;
}

/// Keys struck on a typewriter, in UTF-8. They wait while its keyboard is locked, and none is lost.
/// '\n' is RETURN on a terminal and end-of-block on the console, which presses REQUEST first when needed;
/// '\b' and '\t' are those keys.
struct TypeText {
    TypewriterModel typewriter;
    std::string text;
};

/// The Teletype's BREAK is `attention`; its ORIG dials a free line, and its CLR hangs up.
/// The 2740 has `bid`, `end_of_block` and `end_of_transmission`; the 1050 has `request`, `cancel` and those two
/// endings.
enum class TypewriterKey { attention, request, cancel, originate, clear, bid, end_of_block, end_of_transmission };

struct PressKey {
    TypewriterModel typewriter;
    TypewriterKey key;
};

/// What a typewriter has put on its paper, in UTF-8. '\n' is a carrier return with a line feed, and '\b' moves
/// the carrier back so that the next character strikes over.
struct Printed {
    TypewriterModel typewriter;
    std::string text;
    bool keyed = false; ///< typed by the person at the keyboard

    bool operator==(const Printed&) const = default;
};

struct TypewriterState {
    TypewriterModel typewriter{};
    std::optional<UnitAddress> unit{}; ///< the line that it is on
    bool connected = false;            ///< the console has power, or a terminal's line has carrier
    bool proceed = false;              ///< the keyboard is unlocked
    bool request_pending = false;
    bool receiving = false;  ///< the computer has the line, and the printer is selected
    bool data_check = false; ///< the last block, in either direction, failed its check

    bool operator==(const TypewriterState&) const = default;
};

} // namespace glasshouse::view
