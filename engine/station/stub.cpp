#include "engine/station/stub.hpp"

#include "engine/ibm1130/cold_start.hpp"
#include "engine/ibm1130/hook.hpp"
#include "engine/ibm1130/instruction.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::station {

using namespace ibm1130;

namespace {

constexpr unsigned mainline = interrupt_levels;
constexpr unsigned signature_word = 5;

// Each routine begins with its command, its call, a word for data and one for the accumulator.
constexpr unsigned call_offset = 2;
constexpr unsigned data_offset = 4;
constexpr unsigned saved_offset = 5;
constexpr unsigned code_offset = 6;
constexpr unsigned routine_at(unsigned level) {
    return 0xE0 + 34 * level;
}
constexpr unsigned wait_slot = routine_at(mainline) + code_offset + 16;

constexpr unsigned sign_on_command = 0x202;
constexpr unsigned sense_level_command = 0x204;
constexpr unsigned wait_constant = 0x206;
constexpr unsigned no_operation_constant = 0x207;
constexpr unsigned vector_constants = 0x208;
constexpr Word wait_instruction = short_instruction(Operation::wait, 0, 0);

// What a call leaves in the accumulator, and the conditions on which a long branch is taken for each.
constexpr Word nothing_more = 0;
constexpr Word do_command = 1;
constexpr Word other_exit = 0x8000;
constexpr unsigned if_zero = 0x18;
constexpr unsigned if_minus = 0x28;
constexpr unsigned unless_zero = 0x20;
constexpr unsigned branch_out = 0x40;

class Assembler {
public:
    explicit Assembler(media::Cartridge::Sector& sector) : sector_(sector) {}

    void origin(unsigned address) { next_ = address; }
    unsigned here() const { return next_; }
    void data(unsigned value) { sector_.at(next_++ - cold_start_origin) = word(value); }
    void put(Operation operation, unsigned address, unsigned modifiers = 0) {
        data(long_instruction(operation, 0, modifiers));
        data(address);
    }
    void command(const Iocc& iocc) {
        data(iocc.address);
        data(iocc.control_word());
    }
    void begin_routine(unsigned level) {
        origin(routine_at(level) + call_offset);
        command({0, DeviceCode::hook, Function::control, word(level)});
        origin(routine_at(level) + code_offset);
    }
    /// The two exits are given in words beyond its end.
    void command_loop(unsigned level, unsigned usual, unsigned other) {
        const unsigned start = next_;
        put(Operation::execute_io, routine_at(level) + call_offset);
        put(Operation::branch, start + 10 + usual, if_zero);
        put(Operation::branch, start + 10 + other, if_minus);
        put(Operation::execute_io, routine_at(level));
        put(Operation::branch, start);
    }

private:
    media::Cartridge::Sector& sector_;
    unsigned next_ = 0;
};

} // namespace

void write_stub(media::Cartridge::Sector& sector) {
    using enum Operation;
    std::fill(sector.begin() + signature_word, sector.end(), Word{0});
    *std::ranges::copy(hook_signature, sector.begin() + signature_word).out = stub_version;
    Assembler code(sector);
    for (unsigned level = 0; level < interrupt_levels; ++level) {
        const unsigned saved = routine_at(level) + saved_offset;
        const unsigned entry = routine_at(level) + code_offset;
        code.begin_routine(level);
        code.data(0);
        code.put(store, saved);
        // The mainline may be just about to wait, and would then sleep through this interrupt.
        code.put(load, no_operation_constant);
        code.put(store, wait_slot);
        code.put(execute_io, sense_level_command);
        code.command_loop(level, 0, 4);
        for (const unsigned leaving : {branch_out, 0U}) {
            code.put(load, saved);
            code.put(branch, entry, Instruction::indirect_bit | leaving);
        }
    }
    code.begin_routine(mainline);
    const unsigned top = code.here();
    code.put(load, wait_constant);
    code.put(store, wait_slot);
    code.command_loop(mainline, 2, 0);
    code.put(branch, top, branch_out);
    code.data(wait_instruction);
    code.put(branch, top);

    code.origin(cold_start_entry);
    for (unsigned level = 0; level < interrupt_levels; ++level) {
        code.put(load, vector_constants + level);
        code.put(store, first_interrupt_vector + level);
    }
    code.put(execute_io, sign_on_command);
    code.put(branch, top, unless_zero);
    code.data(wait_instruction);
    code.put(branch, cold_start_entry);

    code.origin(sign_on_command);
    code.command({cold_start_origin + signature_word, DeviceCode::hook, Function::initiate_write});
    code.command({0, DeviceCode{}, Function::sense_interrupt});
    code.data(wait_instruction);
    code.data(short_instruction(shift_left, 0, 0));
    for (unsigned level = 0; level < interrupt_levels; ++level) {
        code.data(routine_at(level) + code_offset);
    }
}

std::optional<Word> version_of_stub(const media::Cartridge::Sector& sector) {
    const bool ours = std::equal(hook_signature.begin(), hook_signature.end(), sector.begin() + signature_word);
    return ours ? std::optional(sector[signature_word + hook_signature.size()]) : std::nullopt;
}

void Stub::xio(DeviceCode device, Function function, Word modifier, Word operand, Then then) {
    routines_.at(current_).commands.push_back({{operand, device, function, modifier}, std::move(then)});
}

void Stub::call(const Iocc& iocc, Registers& registers, Storage& storage) {
    storage_ = &storage;
    current_ = std::min<unsigned>(iocc.modifier, mainline);
    Routine& routine = routines_.at(current_);
    const unsigned base = routine_at(current_);
    const bool was_resting = std::exchange(resting_, false);
    if (std::exchange(routine.under_way, false)) {
        const Command done = std::move(routine.commands.front());
        routine.commands.pop_front();
        if (done.then) {
            done.then(done.iocc.function == Function::read ? storage[base + data_offset] : registers.accumulator);
        }
    } else if (current_ != mainline) {
        program_.interrupt(current_, registers.accumulator);
    } else if (was_resting) {
        program_.started_by_hand();
    }
    if (current_ == mainline && routine.commands.empty()) {
        program_.advance();
    }
    if (routine.commands.empty()) {
        registers.accumulator = ending();
        return;
    }
    const Iocc& next = routine.commands.front().iocc;
    const bool one_word = next.function == Function::read || next.function == Function::write;
    storage[base + data_offset] = next.address;
    storage[base] = one_word ? word(base + data_offset) : next.address;
    storage[base + 1] = next.control_word();
    routine.under_way = true;
    registers.accumulator = do_command;
}

Word Stub::ending() {
    if (std::exchange(current_ == mainline ? leaving_ : routines_.at(current_).staying, false)) {
        return other_exit;
    }
    resting_ = current_ == mainline && storage()[wait_slot] == wait_instruction;
    return nothing_more;
}

} // namespace glasshouse::station
