#pragma once

// What a service written in C++ sees of the System/360 program that called it.

#include "engine/os/programs/step_program.hpp"
#include "engine/os/units/operator_replies.hpp"
#include "engine/s360/processor_state.hpp"

namespace glasshouse::os {

/// The processor as a program left it, and as it will get it back.
struct ProgramState {
    s360::Registers general{};
    s360::FloatingRegisters floating{};
    s360::Psw psw;

    s360::Address address_in(std::size_t general_register) const { return s360::Address(general[general_register]); }
};

struct Partition;

/// Main storage, with no more right to it than the program has. Calls throw Abend with 0C4 or 0C5.
class ProgramStorage {
public:
    /// Each call swaps the partition in, if it is out.
    ProgramStorage(s360::Storage& storage, Byte key, Partition& partition)
        : storage_(storage), key_(key), partition_(partition) {}

    ByteView fetch(s360::Address at, std::size_t length) const;
    std::span<Byte> change(s360::Address at, std::size_t length);

    Byte byte(s360::Address at) const { return fetch(at, 1)[0]; }
    std::uint16_t halfword(s360::Address at) const { return load16(fetch(at, 2), 0); }
    s360::Word word(s360::Address at) const { return load32(fetch(at, 4), 0); }
    /// The low three bytes of the word at `at`.
    s360::Address address(s360::Address at) const { return s360::Address(word(at)); }
    /// Without trailing blanks.
    std::string text(s360::Address at, std::size_t length) const;
    void store(s360::Address at, ByteView bytes);
    void set_byte(s360::Address at, Byte value) { change(at, 1)[0] = value; }
    void set_halfword(s360::Address at, std::size_t value) { store16(change(at, 2), 0, value); }
    void set_word(s360::Address at, s360::Word value) { store32(change(at, 4), 0, value); }
    /// Leaves the first byte of the word at `at`.
    void set_address(s360::Address at, s360::Address value) { store24(change(at + 1, 3), 0, value.value()); }

private:
    s360::Storage& storage_;
    Byte key_;
    Partition& partition_;
};

struct ServiceCall {
    ProgramState& program;
    ProgramStorage& storage;
    StepServices& step;
    /// Asks the operator. A service that waits for the answer is called again once it has come.
    std::function<std::shared_ptr<OperatorReplies::Question>(std::string text, OperatorReplies::Answer answer)> ask{};
    /// Set by a service that ends the step normally.
    std::optional<ConditionCode> ended{};
};

/// A language's library behind a supervisor call. A step makes one at its first call, and keeps it to its end.
class RunTimeLibrary {
public:
    virtual ~RunTimeLibrary() = default;

    /// The PSW points past the SVC. After `more` or `wait` it is called again, once others have had a turn.
    virtual WorkState serve(ServiceCall& call) = 0;
    /// A program interruption for which there is no SPIE exit; the PSW is the old one. True lets the program go on.
    virtual bool mend(ServiceCall& call) = 0;
    /// The step is ending, normally or not: writes out what is held.
    virtual void finish(ServiceCall& call) = 0;
};

} // namespace glasshouse::os
