#pragma once

namespace glasshouse::os {
class Execution;
}

namespace glasshouse::tso {

/// IKJSCAN.
void scan_service(os::Execution& execution);
/// IKJPARS.
void parse_service(os::Execution& execution);

} // namespace glasshouse::tso
