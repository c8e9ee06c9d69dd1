#pragma once

// The service routines for data sets, as programs call them.

#include "engine/os/execution/execution.hpp"

namespace glasshouse::tso {

/// IKJDAIR.
void dynamic_allocation_interface(os::Execution& execution);
/// IKJEFF18, DAIRFAIL.
void explain_allocation_failure(os::Execution& execution);
/// IKJEHCIR.
void catalog_information(os::Execution& execution);
/// IKJEHDEF.
void default_data_set_name(os::Execution& execution);

} // namespace glasshouse::tso
