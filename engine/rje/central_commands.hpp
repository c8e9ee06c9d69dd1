#pragma once

#include "engine/rje/stations/line_task.hpp"

#include <list>

namespace glasshouse::rje {

/// SHOW, MSG, BRDCST, CENOUT or USERID, from the operator. Throws Refusal.
void obey_central(CentralSite& site, const std::list<LineTask>& lines, const Statement& command);

} // namespace glasshouse::rje
