// What happens to a program that goes wrong: the SPIE and STAE exits, and otherwise its end.

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/execution/execution.hpp"
#include "engine/os/execution/failure/later_instructions.hpp"
#include "engine/os/supervisor/resident_stub.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

constexpr std::array exception_names{"OPERATION",
                                     "PRIVILEGED OPERATION",
                                     "EXECUTE",
                                     "PROTECTION",
                                     "ADDRESSING",
                                     "SPECIFICATION",
                                     "DATA",
                                     "FIXED-POINT OVERFLOW",
                                     "FIXED-POINT DIVIDE",
                                     "DECIMAL OVERFLOW",
                                     "DECIMAL DIVIDE",
                                     "EXPONENT OVERFLOW",
                                     "EXPONENT UNDERFLOW",
                                     "SIGNIFICANCE",
                                     "FLOATING-POINT DIVIDE"};
/// The registers that a program interruption element holds, from its twelfth byte.
constexpr std::array<std::size_t, 5> element_registers{14, 15, 0, 1, 2};
constexpr std::size_t element_size = 32;
constexpr std::size_t work_area_size = 104;

void store_psw(ProgramStorage& storage, s360::Address at, const s360::Psw& psw) {
    boost::endian::store_big_u64(storage.change(at, 8).data(), psw.doubleword());
}

/// The operator's and the system's limits are not for a program to overrule.
bool may_be_intercepted(AbendCode code) {
    return code.user || (code.value & 0xFFU) != 0x22;
}

/// Until OPEN, the word that GET, PUT, READ and WRITE branch through holds X'02' and the bits of MACRF.
bool called_through_closed_dcb(const ProgramState& state) {
    return state.general[15] >> 16U == 0x0200 && state.psw.address >= state.address_in(15) &&
           state.psw.address < ProgramDispatcher::dynamic_area.start;
}

} // namespace

void Execution::program_check() {
    guard([this] {
        if (simulate_later_instruction(state_, *storage_) || take_interruption_exit()) {
            return;
        }
        if (ServiceCall call = library_call(); library_ && library_->mend(call)) {
            ended_ = call.ended;
            return;
        }
        const std::uint16_t code = state_.psw.interruption_code;
        throw Abend(
            {static_cast<std::uint16_t>(0x0C0 + code)},
            fmt::format("IEA950I PROGRAM INTERRUPTION, {} EXCEPTION{}", exception_names.at(code - 1U),
                        called_through_closed_dcb(state_) ? ", AFTER A CALL THROUGH A DCB THAT IS NOT OPEN" : ""));
    });
}

bool Execution::take_interruption_exit() {
    if (interruption_control_ == s360::Address() || interruption_depth_ ||
        (storage_->halfword(interruption_control_ + 4) & 0x8000U >> state_.psw.interruption_code) == 0 ||
        storage_->address(interruption_control_) == s360::Address()) {
        return false;
    }
    const s360::Address element = interruption_element_;
    storage_->set_word(element, interruption_control_.value());
    store_psw(*storage_, element + 4, state_.psw);
    for (std::size_t index = 0; index < element_registers.size(); ++index) {
        storage_->set_word(element + 12 + 4 * index, reg(element_registers[index]));
    }
    call(storage_->address(interruption_control_), [this, element](const ProgramState& returned) {
        state_.general = returned.general;
        state_.floating = returned.floating;
        for (std::size_t index = 0; index < element_registers.size(); ++index) {
            reg(element_registers[index]) = storage_->word(element + 12 + 4 * index);
        }
        // The exit chooses the right half of the PSW alone.
        state_.psw = s360::Psw::from((state_.psw.doubleword() & 0xFFFFFFFF00000000U) | storage_->word(element + 8));
    });
    interruption_depth_ = depth();
    reg(1) = element.value();
    return true;
}

s360::Address Execution::set_interruption_control(s360::Address control) {
    if (interruption_element_ == s360::Address()) {
        interruption_element_ = get_storage(element_size, Subpool::supervisor);
        programs_.storage().set_word(task_control_block() + tcb::interruption_element, interruption_element_.value());
    }
    state_.psw.program_mask = control == s360::Address() ? 0 : storage_->byte(control) & 0x0FU;
    storage_->set_word(interruption_element_, control.value());
    return std::exchange(interruption_control_, control);
}

void Execution::fail(const Abend& cause, bool dump) {
    if (!failure_ && (ended_ || !take_abend_exit(cause, dump))) {
        failure_ = cause;
        dump_ = dump;
    }
}

bool Execution::take_abend_exit(const Abend& cause, bool dump) {
    if (abend_exits.empty() || !may_be_intercepted(cause.code()) || depth() >= most_requests) {
        return false;
    }
    const AbendExit exit = abend_exits.back();
    abend_exits.pop_back();
    const AbendCode code = cause.code();
    const s360::Word completion = (dump ? 0x80000000U : 0) | (code.user ? code.value : s360::Word{code.value} << 12U);
    const auto area = region_->get(work_area_size + 72, Subpool{0});
    if (area) {
        const auto bytes = storage_->change(*area, work_area_size);
        std::ranges::fill(bytes, 0);
        store32(bytes, 0, exit.parameter);
        store32(bytes, 4, completion);
        store_psw(*storage_, *area + 8, state_.psw);
        store_psw(*storage_, *area + 16, state_.psw);
        for (std::size_t number = 0; number < state_.general.size(); ++number) {
            store32(bytes, 24 + 4 * number, reg(number));
        }
        if (const Contents::Module* const module = requests_.back().module) {
            ebcdic::store(bytes, 88, 8, module->name);
            store32(bytes, 96, module->entry.value());
        }
    }
    work_ = nullptr;
    call(exit.routine, [this, cause, dump, exit, area](const ProgramState& returned) {
        if (area) {
            region_->free({*area + work_area_size, 72}, Subpool{0});
        }
        if (returned.general[15] == 4) {
            retry(exit, returned.address_in(0), area.value_or(s360::Address()));
        } else {
            fail(cause, dump);
        }
    });
    // 16 says that no I/O was under way, and 12 that there is no work area.
    reg(0) = area ? 16 : 12;
    reg(1) = area ? area->value() : completion;
    reg(2) = exit.parameter;
    reg(13) = area ? (*area + work_area_size).value() : reg(13);
    return true;
}

void Execution::retry(const AbendExit& exit, s360::Address routine, s360::Address work_area) {
    while (depth() > exit.depth) {
        drop_request();
    }
    work_ = nullptr;
    timer_.exit_returned();
    state_.psw.address = routine;
    reg(0) = work_area == s360::Address() ? 12 : 0;
    reg(1) = work_area.value();
    reg(14) = stub::exit_routine.value();
    reg(15) = routine.value();
}

} // namespace glasshouse::os
