#pragma once

// The System/360 instructions that LOAD brings in from the system pack. They take every interruption, do every
// I/O instruction and wait, and call the supervisor with DIAGNOSE to learn what to do next.

#include "engine/dataset/vtoc/label.hpp"
#include "engine/s360/address.hpp"

namespace glasshouse::os::stub {

/// The I2 field of the stub's DIAGNOSE instructions.
enum class Call : Byte {
    sign_on,  ///< the operand is the signature
    dispatch, ///< answered by a Reply in the condition code
    io_interruption,
    external_interruption,
    machine_check,
    io_started,           ///< the condition code is that of START I/O
    supervisor_call,      ///< answered by a Reply
    program_interruption, ///< answered by a Reply
};

enum class Reply : Byte { load_psw, more, start_io, halt_io };

/// The access methods' routines, in their order from `routines`. Each is an SVC and a return.
enum class Routine : Byte { get_or_put, put_back, end_block, read_or_write, check, after_error, note, point };

/// The PSW for `load_psw`: a wait, or a program's.
constexpr s360::Address next_psw{0x190};
/// An SVC 3, for programs to return to.
constexpr s360::Address exit_routine{0x280};
constexpr s360::Address routines{0x284};
constexpr s360::Address address_of(Routine routine) {
    return routines + 4 * static_cast<std::size_t>(routine);
}
/// The supervisor builds the communications vector table here.
constexpr s360::Address vector_table{0x500};

/// Holds the unit address for `start_io` and `halt_io`.
constexpr std::size_t unit_register = 2;
/// Storage from here up is not the stub's.
constexpr s360::Address end{0x800};

/// Our name and the version of this protocol. Until it is presented, DIAGNOSE does nothing.
Bytes signature();
/// Storage from address 0, as the build assembles it from resident_stub.asm. It starts with the IPL PSW.
ByteView assembled_text();
dataset::IplRecords ipl_records();

} // namespace glasshouse::os::stub
