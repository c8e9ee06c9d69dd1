#pragma once

// The FORTRAN library, as in IBM System/360 FORTRAN IV Library Subprograms (GC28-6818).

#include "engine/language/object/module.hpp"
#include "engine/os/execution/service_call.hpp"

namespace glasshouse::os::fortran {

/// What answers SVC 250.
std::unique_ptr<RunTimeLibrary> make_library();

/// The members of SYS1.FORTLIB, each named by its first section, with its other names as aliases.
std::vector<language::object::Module> library_modules();

} // namespace glasshouse::os::fortran
