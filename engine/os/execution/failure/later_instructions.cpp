#include "engine/os/execution/failure/later_instructions.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

constexpr Byte compare_under_mask = 0xBD;
constexpr Byte store_under_mask = 0xBE;
constexpr Byte insert_under_mask = 0xBF;

Byte sign_code(ByteView inserted) {
    if (std::ranges::all_of(inserted, [](Byte byte) { return byte == 0; })) {
        return 0;
    }
    return inserted.front() >= 0x80 ? 1 : 2;
}

} // namespace

bool simulate_later_instruction(ProgramState& program, ProgramStorage& storage) {
    if (program.psw.interruption_code != static_cast<std::uint16_t>(s360::ProgramException::operation) ||
        program.psw.instruction_length != 2) {
        return false;
    }
    const ByteView text = storage.fetch(program.psw.address - 4, 4);
    const Byte operation = text[0];
    if (operation < compare_under_mask || operation > insert_under_mask) {
        return false;
    }
    s360::Word& value = program.general[text[1] >> 4U];
    const unsigned base = text[2] >> 4U;
    const s360::Address at((base == 0 ? 0 : program.general[base]) + (load16(text, 2) & 0xFFFU));
    std::vector<unsigned> shifts;
    Bytes chosen;
    for (unsigned bit = 4; bit-- > 0;) {
        if ((text[1] >> bit & 1U) != 0) {
            shifts.push_back(8 * bit);
            chosen.push_back(static_cast<Byte>(value >> shifts.back()));
        }
    }
    const ByteView field = storage.fetch(at, chosen.size());
    if (operation == store_under_mask) {
        storage.store(at, chosen);
    } else if (operation == insert_under_mask) {
        for (std::size_t index = 0; index < field.size(); ++index) {
            value = (value & ~(0xFFU << shifts[index])) | s360::Word{field[index]} << shifts[index];
        }
        program.psw.condition_code = sign_code(field);
    } else if (std::ranges::equal(chosen, field)) {
        program.psw.condition_code = 0;
    } else {
        program.psw.condition_code = std::ranges::lexicographical_compare(chosen, field) ? 1 : 2;
    }
    return true;
}

} // namespace glasshouse::os
