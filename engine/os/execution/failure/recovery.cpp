// What happens to a program that goes wrong: the SPIE, STAE and ESTAE exits, and otherwise its end.

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/execution.hpp"
#include "engine/os/execution/failure/later_instructions.hpp"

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

/// The system diagnostic work area. STAE's is the first part of ESTAE's.
namespace sdwa {
constexpr std::size_t completion = 4;
constexpr std::size_t psws = 8;
constexpr std::size_t registers = 24;
constexpr std::size_t module_name = 88;
constexpr std::size_t entry_point = 96;
constexpr std::size_t short_size = 104;
constexpr std::size_t retry_registers = 136;
constexpr std::size_t error_flags = 235;
constexpr std::size_t retry_address = 240;
constexpr std::size_t return_code = 252;
constexpr std::size_t retry_options = 253;
constexpr std::size_t extended_size = 512;

constexpr Byte clean_up_only = 0x80;
constexpr Byte load_registers = 0x08;
constexpr Byte free_area = 0x04;

std::size_t size(const AbendExit& exit) {
    return exit.extended ? extended_size : short_size;
}
} // namespace sdwa

void store_psw(ProgramStorage& storage, s360::Address at, const s360::Psw& psw) {
    boost::endian::store_big_u64(storage.change(at, 8).data(), psw.doubleword());
}

void fill_work_area(ProgramStorage& storage, s360::Address at, const AbendExit& exit, const ProgramTask& task,
                    s360::Word completion) {
    const auto bytes = storage.change(at, sdwa::size(exit));
    std::ranges::fill(bytes, 0);
    store32(bytes, 0, exit.parameter);
    store32(bytes, sdwa::completion, completion);
    store_psw(storage, at + sdwa::psws, task.state.psw);
    store_psw(storage, at + sdwa::psws + 8, task.state.psw);
    for (std::size_t number = 0; number < task.state.general.size(); ++number) {
        store32(bytes, sdwa::registers + 4 * number, task.state.general[number]);
    }
    if (const Contents::Module* const module = task.requests.back().module) {
        ebcdic::store(bytes, sdwa::module_name, 8, module->name);
        store32(bytes, sdwa::entry_point, module->entry.value());
    }
    if (exit.extended) {
        storage.store(at + sdwa::retry_registers, bytes.subspan(sdwa::registers, 64));
        bytes[sdwa::error_flags] = task.doomed ? sdwa::clean_up_only : 0;
    }
}

/// An exit's code and retry address: those that SETRP has put in its work area, or else those in its registers.
std::pair<s360::Word, s360::Address> exit_answer(const ProgramStorage& storage, std::optional<s360::Address> work_area,
                                                 const ProgramState& returned) {
    if (work_area && storage.byte(*work_area + sdwa::return_code) != 0) {
        return {storage.byte(*work_area + sdwa::return_code), storage.address(*work_area + sdwa::retry_address)};
    }
    return {returned.general[15], returned.address_in(0)};
}

/// The operator's and the system's limits are not for a program to overrule.
bool may_be_intercepted(AbendCode code) {
    return code.user || (code.value & 0xFFU) != 0x22;
}

/// Until OPEN, the word that GET, PUT, READ and WRITE branch through holds X'02' and the bits of MACRF.
bool called_through_closed_dcb(const ProgramState& state) {
    return state.general[15] >> 16U == 0x0200 && state.psw.address >= state.address_in(15) &&
           state.psw.address < Partitions::dynamic_area.start;
}

} // namespace

void Execution::program_check() {
    guard([this] {
        if (simulate_later_instruction(state(), *storage_) || take_interruption_exit()) {
            return;
        }
        if (ServiceCall call = library_call(); task().library && task().library->mend(call)) {
            if (call.ended) {
                task_returned(*call.ended);
            }
            return;
        }
        const std::uint16_t code = state().psw.interruption_code;
        throw Abend(
            {static_cast<std::uint16_t>(0x0C0 + code)},
            fmt::format("IEA950I PROGRAM INTERRUPTION, {} EXCEPTION{}", exception_names.at(code - 1U),
                        called_through_closed_dcb(state()) ? ", AFTER A CALL THROUGH A DCB THAT IS NOT OPEN" : ""));
    });
}

bool Execution::take_interruption_exit() {
    if (task().interruption_control == s360::Address() || task().interruption_depth ||
        (storage_->halfword(task().interruption_control + 4) & 0x8000U >> state().psw.interruption_code) == 0 ||
        storage_->address(task().interruption_control) == s360::Address()) {
        return false;
    }
    const s360::Address element = task().interruption_element;
    storage_->set_word(element, task().interruption_control.value());
    store_psw(*storage_, element + 4, state().psw);
    for (std::size_t index = 0; index < element_registers.size(); ++index) {
        storage_->set_word(element + 12 + 4 * index, reg(element_registers[index]));
    }
    call(storage_->address(task().interruption_control), [this, element](const ProgramState& returned) {
        state().general = returned.general;
        state().floating = returned.floating;
        for (std::size_t index = 0; index < element_registers.size(); ++index) {
            reg(element_registers[index]) = storage_->word(element + 12 + 4 * index);
        }
        // The exit chooses the right half of the PSW alone.
        state().psw = s360::Psw::from((state().psw.doubleword() & 0xFFFFFFFF00000000U) | storage_->word(element + 8));
    });
    task().interruption_depth = depth();
    reg(1) = element.value();
    return true;
}

s360::Address Execution::set_interruption_control(s360::Address control) {
    if (task().interruption_element == s360::Address()) {
        task().interruption_element = get_storage(element_size, Subpool::task);
        protected_storage_->set_word(task().control_block + tcb::interruption_element,
                                     task().interruption_element.value());
    }
    state().psw.program_mask = control == s360::Address() ? 0 : storage_->byte(control) & 0x0FU;
    storage_->set_word(task().interruption_element, control.value());
    return std::exchange(task().interruption_control, control);
}

void Execution::fail(const Abend& cause, bool dump) {
    ProgramTask& failing = task();
    if (failure_ || (failing.stage != ProgramTask::Stage::running && failing.parent != nullptr)) {
        return;
    }
    if (!ended_ && may_be_intercepted(cause.code()) && take_abend_exit(cause, dump)) {
        return;
    }
    // Too much output ends a user's command, and not the session.
    const bool commands_own = cause.code() == AbendCode{0x722} && step().job().options.terminal != nullptr;
    if (!ended_ && failing.parent != nullptr && (may_be_intercepted(cause.code()) || commands_own)) {
        failing.failure = cause;
        failing.dump_wanted = dump;
        failing.work = nullptr;
        failing.stage = ProgramTask::Stage::failing;
        failing.attached.watched && !failing.doomed ? task_.post() : let_fail(failing);
        return;
    }
    fail_step(cause, dump);
}

void Execution::fail_step(const Abend& cause, bool dump) {
    failure_ = cause;
    failed_ = task().stage == ProgramTask::Stage::running ? current_ : nullptr;
    dump_ = dump;
}

bool Execution::take_abend_exit(const Abend& cause, bool dump) {
    auto& exits = task().abend_exits;
    const auto newest = std::find_if(exits.rbegin(), exits.rend(), [](const AbendExit& each) { return !each.entered; });
    if (newest == exits.rend() || depth() >= most_requests) {
        return false;
    }
    newest->entered = true;
    const AbendExit exit = *newest;
    const s360::Word completion = (dump ? 0x80000000U : 0) | completion_code(cause.code());
    const std::size_t size = sdwa::size(exit);
    const auto area = region_->get(size + save_area_size, own(Subpool{0}));
    if (area) {
        fill_work_area(*storage_, *area, exit, task(), completion);
    }
    task().work = nullptr;
    call(exit.routine, [this, cause, dump, exit, area, size, completion](const ProgramState& returned) {
        const auto [code, retry_address] = exit_answer(*storage_, exit.extended ? area : std::nullopt, returned);
        const bool retrying = code == 4 && !task().doomed;
        if (area) {
            free_storage(retrying ? Area{*area + size, save_area_size} : Area{*area, size + save_area_size},
                         Subpool{0});
        }
        if (retrying) {
            retry(exit, retry_address, area.value_or(s360::Address()));
            return;
        }
        if (code == 16 && exit.inherited) {
            task().abend_exits.clear();
        }
        const s360::Word left = area && exit.extended ? storage_->word(*area + sdwa::completion) : completion;
        fail(left == completion ? cause : Abend(abend_code(left), cause.what()), left >> 31U != 0);
    });
    // 16 says that no I/O was under way, and 12 that there is no work area.
    reg(0) = area ? 16 : 12;
    reg(1) = area ? area->value() : completion;
    reg(2) = exit.parameter;
    reg(13) = area ? (*area + size).value() : reg(13);
    return true;
}

void Execution::retry(const AbendExit& exit, s360::Address routine, s360::Address work_area) {
    unwind(exit.depth);
    std::erase_if(task().abend_exits,
                  [](const AbendExit& each) { return each.entered && !each.extended && !each.inherited; });
    for (AbendExit& each : task().abend_exits) {
        each.entered = false;
    }
    timer().exit_returned();
    state().psw.address = routine;
    const bool has_area = work_area != s360::Address();
    reg(0) = has_area ? 0 : 12;
    reg(1) = has_area || !exit.extended ? work_area.value() : exit.parameter;
    reg(14) = stub::exit_routine.value();
    reg(15) = routine.value();

    const Byte options = has_area && exit.extended ? storage_->byte(work_area + sdwa::retry_options) : Byte{0};
    if ((options & sdwa::free_area) != 0) {
        free_storage({work_area, sdwa::extended_size}, Subpool{0});
        reg(0) = 20;
        reg(1) = exit.parameter;
    }
    for (std::size_t number = 0; (options & sdwa::load_registers) != 0 && number < 16; ++number) {
        reg(number) = storage_->word(work_area + sdwa::retry_registers + 4 * number);
    }
}

} // namespace glasshouse::os
