#pragma once

#include <string>

namespace glasshouse::test {

/// A main program and `routines` random subroutines, whose results do not depend on the machine.
/// Each line that they print begins with | if it is exact, or with ~ if it holds only inexact real numbers.
std::string random_fortran_program(unsigned seed, unsigned routines);

} // namespace glasshouse::test
