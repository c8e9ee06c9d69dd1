#include "engine/os/fortran/routines.hpp"

#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

using s360::ProgramException;

constexpr std::uint64_t floating_sign = 1ULL << 63U;

bool is_floating(Byte operation) {
    return (operation & 0xA0U) == 0x20U;
}

/// The length of an RX instruction's operand, if it must lie on a boundary.
std::size_t aligned_length(Byte operation) {
    if (operation == 0x40 || (operation >= 0x48 && operation <= 0x4C)) {
        return 2;
    }
    if (operation >> 4U == 6) {
        return 8;
    }
    return operation >> 4U == 5 || operation >> 4U == 7 ? 4 : 0;
}

std::string interruption_text(const Monitor& monitor, std::string_view kind) {
    return fmt::format("IBCOM - PROGRAM INTERRUPT (P) - {} PSW IS {:016X}", kind,
                       monitor.call.program.psw.doubleword());
}

/// The result becomes zero, or the largest number of its sign.
void mend_arithmetic(Monitor& monitor, s360::Address instruction, ProgramException exception) {
    std::uint64_t spare = 0;
    std::uint64_t& result = is_floating(monitor.storage.byte(instruction))
                                ? monitor.call.program.floating[monitor.storage.byte(instruction + 1) >> 5U & 3U]
                                : spare;
    const auto report = [&](unsigned number, std::string_view kind) {
        monitor.error(number, interruption_text(monitor, kind) +
                                  (&result == &spare ? "" : fmt::format("   REGISTER CONTAINED {:016X}", result)));
    };
    if (exception == ProgramException::exponent_underflow) {
        monitor.state.exponent_state = 3;
        report(208, "UNDERFLOW");
        result = 0;
    } else if (exception == ProgramException::exponent_overflow) {
        monitor.state.exponent_state = 1;
        report(207, "OVERFLOW");
        result |= ~floating_sign;
    } else {
        monitor.state.divide_check = true;
        report(209, "DIVIDE CHECK");
        result = (result >> 32U & 0xFFFFFFU) == 0 ? 0 : result | ~floating_sign;
    }
}

} // namespace

bool Interruptions::mend(Monitor& monitor) {
    const s360::Psw& psw = monitor.call.program.psw;
    const s360::Address instruction = psw.address - std::size_t{2} * psw.instruction_length;
    const auto exception = static_cast<ProgramException>(psw.interruption_code);
    if (exception == ProgramException::fixed_point_divide || exception == ProgramException::floating_point_divide ||
        exception == ProgramException::exponent_overflow || exception == ProgramException::exponent_underflow) {
        mend_arithmetic(monitor, instruction, exception);
        return true;
    }
    if (exception == ProgramException::specification && psw.instruction_length == 2 && realign(monitor, instruction)) {
        return true;
    }
    monitor.print(fmt::format("0IHC210I {}", interruption_text(monitor, "OLD")));
    monitor.traceback();
    return false;
}

// COMMON and EQUIVALENCE can put a variable off its boundary. A copy of the instruction is given a copy of it.
bool Interruptions::realign(Monitor& monitor, s360::Address instruction) {
    ProgramState& program = monitor.call.program;
    ProgramStorage& storage = monitor.storage;
    const s360::Address ibcom = monitor.state.ibcom;
    if (ibcom == s360::Address() || realignment_ || !s360::Storage::contains(instruction, 4)) {
        return false;
    }
    const s360::Word word = storage.word(instruction);
    const auto operation = static_cast<Byte>(word >> 24U);
    const auto part = [&](unsigned shift) {
        return (word >> shift & 0xFU) == 0 ? 0 : program.general[word >> shift & 0xFU];
    };
    const s360::Address operand(part(16) + part(12) + (word & 0xFFFU));
    const std::size_t length = aligned_length(operation);
    if (length == 0 || operand.aligned(static_cast<s360::Word>(length)) || !s360::Storage::contains(operand, length)) {
        return false;
    }
    monitor.error(210, interruption_text(monitor, "ALIGNMENT"));
    const s360::Word borrowed = (word >> 20U & 0xFU) < 8 ? 10 : 2;
    realignment_ = {program.psw.address, borrowed, program.general[borrowed], operand,
                    (operation & 0xFU) == 0 ? length : 0};
    storage.store(ibcom + operand_offset, storage.fetch(operand, length));
    storage.set_word(ibcom + instruction_offset, (word & 0xFFF00000U) | borrowed << 12U | operand_offset);
    program.general[borrowed] = ibcom.value();
    program.psw.address = ibcom + instruction_offset;
    return true;
}

void Interruptions::resume(Monitor& monitor) {
    if (!realignment_) {
        throw Abend({0x0C1}, "IHC230I IBCOM - THE PROGRAM HAS BRANCHED INTO THE LIBRARY'S DATA");
    }
    const Realignment done = *realignment_;
    realignment_.reset();
    monitor.call.program.general[done.borrowed_register] = done.borrowed_value;
    monitor.call.program.psw.address = done.resume_at;
    monitor.storage.store(done.operand,
                          monitor.storage.fetch(monitor.state.ibcom + operand_offset, done.stored_length));
}

} // namespace glasshouse::os::fortran
