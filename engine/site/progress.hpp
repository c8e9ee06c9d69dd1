#pragma once

// What the room tells front ends of its start-up and its lines.

#include "engine/site/floor.hpp"

namespace glasshouse::site {

class Station;
class Typewriter;

/// Without its terminals, the 1130 and the sample account.
view::Progress progress_of(const Floor& floor, bool load_pressed);
view::TerminalProgress progress_of(const Floor& floor, const Typewriter& terminal);
view::StationProgress progress_of(const Station& station);
view::LineList list_lines(const Floor& floor);

} // namespace glasshouse::site
