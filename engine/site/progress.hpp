#pragma once

// What the room tells front ends of its start-up and its lines.

#include "engine/site/floor.hpp"

namespace glasshouse::site {

class Typewriter;

/// Without its terminals, and without the sample account.
view::Progress progress_of(const Floor& floor, bool load_pressed);
view::TerminalProgress progress_of(const Floor& floor, const Typewriter& terminal);
view::LineList list_lines(const Floor& floor);

} // namespace glasshouse::site
