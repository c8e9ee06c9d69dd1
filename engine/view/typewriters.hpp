#pragma once

#include "engine/core/unit_address.hpp"

#include <optional>
#include <string>

namespace glasshouse::view {

/// The room has one typewriter of each model.
enum class TypewriterModel { console, ibm2741, teletype };

/// Keys struck on a typewriter, in UTF-8. They wait while its keyboard is locked, and none is lost.
/// '\n' is RETURN on a terminal and end-of-block on the console, which presses REQUEST first when needed;
/// '\b' and '\t' are those keys.
struct TypeText {
    TypewriterModel typewriter;
    std::string text;
};

/// The Teletype's BREAK is `attention`; its ORIG dials a free line, and its CLR hangs up.
enum class TypewriterKey { attention, request, cancel, originate, clear };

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

    bool operator==(const TypewriterState&) const = default;
};

} // namespace glasshouse::view
