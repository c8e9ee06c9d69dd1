#pragma once

#include "engine/core/time.hpp"
#include "engine/ibm1130/iocc.hpp"

#include <array>

namespace glasshouse::ibm1130 {

/// "GLASSHOUSE" in EBCDIC.
constexpr std::array<Word, 5> hook_signature{0xC7D3, 0xC1E2, 0xE2C8, 0xD6E4, 0xE2C5};

/// Software of ours that a resident stub calls, with an XIO to DeviceCode::hook. That device is absent until the stub
/// signs on: an initiate write that points to the signature and a word with the stub's version.
class Hook {
public:
    virtual ~Hook() = default;

    /// False refuses this version. The accumulator becomes 1 if the stub is accepted, and otherwise 0.
    virtual bool sign_on(Word version) = 0;
    /// Any later XIO to the device. The instruction address is already that of the next instruction.
    /// Returns the period time that the work stands for.
    virtual Duration call(const Iocc& iocc, Registers& registers, Storage& storage) = 0;
    /// RESET, PROGRAM LOAD or the loss of power has signed the stub off.
    virtual void reset() = 0;
};

} // namespace glasshouse::ibm1130
