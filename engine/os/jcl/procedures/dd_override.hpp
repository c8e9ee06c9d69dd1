#pragma once

#include "engine/os/jcl/operand.hpp"

namespace glasshouse::os::jcl {

/// The operands of a procedure's DD statement once another has overridden it. The DCB's subparameters are merged,
/// and a parameter that cannot go with one of the overriding statement's is dropped.
std::vector<Operand> overridden_dd(std::span<const Operand> original, std::span<const Operand> changes);

} // namespace glasshouse::os::jcl
