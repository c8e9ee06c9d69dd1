#pragma once

#include "engine/view/room.hpp"

#include <QString>

namespace glasshouse::panels {

/// One jack of the patch panel, and all that is known of it.
struct Jack {
    enum class Kind { console, line, dial_line, terminal };
    enum class Light { dark, on_line, testing, fault };

    QString name{};
    Kind kind = Kind::line;
    /// The terminal that it is, or is set up for: "2741", "2740", "1050", "ascii" or "bsc".
    QString type{};
    /// Its own, or that of its range; for a terminal that is plugged into a line, the line's.
    std::optional<view::PlugEntry> plug{};
    /// The line that an on-screen terminal is on now.
    QString line{};
    QString userid{};
    Light light = Light::dark;
    bool multileaving = false;

    bool is_line() const { return kind == Kind::line || kind == Kind::dial_line; }
    bool typewriter() const { return type != "ascii" && !synchronous(); }
    bool synchronous() const { return type == "bsc"; }
    /// The name on its card.
    QString legend() const;
    /// The on-screen terminal that suits it.
    QString terminal() const;
    QString title() const;
    /// What it is plugged into and how that is going, in sentences.
    QString state() const;

    bool operator==(const Jack&) const = default;
};

/// The console, the lines, the on-screen terminals and the work stations' adapters, in that order.
std::vector<Jack> jacks_of(const view::LineList& lines, const std::vector<view::PlugEntry>& plugs,
                           const std::vector<view::TypewriterState>& typewriters);

/// Null if there is none.
const Jack* jack_named(const std::vector<Jack>& jacks, const QString& name);

/// The event, if it is of this kind.
template <class Kind>
const Kind* patch_event(const view::Event& event) {
    return std::get_if<Kind>(std::get_if<view::PatchEvent>(&event));
}

} // namespace glasshouse::panels
