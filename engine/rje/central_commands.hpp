#pragma once

#include "engine/rje/central_site.hpp"
#include "engine/rje/line_service.hpp"
#include "engine/rje/statement.hpp"

namespace glasshouse::rje {

/// SHOW, MSG, BRDCST, CENOUT or USERID, from the operator. Throws Refusal.
void obey_central(CentralSite& site, const LineServices& lines, const Statement& command);

} // namespace glasshouse::rje
