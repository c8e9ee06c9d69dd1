#include "engine/tso/debug/subject.hpp"

#include "engine/tso/debug/data_types.hpp"

#include <algorithm>

namespace glasshouse::tso::debug {

namespace {

constexpr std::array<Byte, 2> breakpoint_call{0x0A, 97};
constexpr std::size_t slot_length = 8;
constexpr std::size_t most_deferred = 1000;
constexpr Byte balr = 0x05;
constexpr Byte bal = 0x45;

/// These two cannot be done anywhere else, since they take their own address.
void branch_and_link(os::ProgramState& state, ByteView instruction) {
    const auto base = [&state](unsigned number) { return number == 0 ? 0 : state.general[number]; };
    const s360::Address next = state.psw.address + instruction.size();
    const unsigned second = instruction[1] & 0xFU;
    s360::Address target = second == 0 ? next : state.address_in(second);
    if (instruction[0] == bal) {
        const unsigned field = load16(instruction, 2);
        target = s360::Address(base(second) + base(field >> 12U) + (field & 0xFFFU));
    }
    state.psw.address = next;
    state.psw.instruction_length = static_cast<Byte>(instruction.size() / 2);
    state.general[instruction[1] >> 4U] = static_cast<s360::Word>(state.psw.doubleword());
    state.psw.address = target;
}

} // namespace

void take_breakpoint(os::Execution& execution) {
    Environment::of(execution).part<Subject>().supervisor_call();
}

std::optional<s360::Address> symbol_in(const os::Contents::Module& module, std::string_view name) {
    using language::object::SymbolKind;
    for (const language::object::Symbol& symbol : module.symbols) {
        if (symbol.name == name && (symbol.kind == SymbolKind::section || symbol.kind == SymbolKind::label ||
                                    symbol.kind == SymbolKind::common)) {
            return module.area.start + symbol.address;
        }
    }
    return std::nullopt;
}

void Subject::take(os::ProgramTask& root, os::ProgramTask& program) {
    owner_ = &execution_.task();
    root_ = &root;
    execution_.contents().brought_in = [this](const os::Contents::Module& module) { module_loaded(module); };
    halt();
    if (program.requests.empty()) {
        return;
    }
    // Its storage stays to be looked at, since the task does not end.
    os::ProgramTask::Return& on_return = program.requests.front().on_return;
    on_return = [this, generation = generation_, end_task = on_return](const os::ProgramState& last) {
        if (generation != generation_) {
            end_task(last);
            return;
        }
        execution_.state().psw.address = os::stub::exit_routine;
        stop_for({Stop::Cause::returned, &execution_.task(), {}, last.general[15]});
    };
}

void Subject::release() {
    remove_all();
    execution_.contents().brought_in = nullptr;
    owner_ = nullptr;
    root_ = nullptr;
    stop_.reset();
    ++generation_;
}

void Subject::task_ended(const os::ProgramTask& task) {
    if (&task == owner_) {
        release();
    }
}

bool Subject::includes(const os::ProgramTask& task) const {
    return root_ != nullptr && (&task == root_ || task.descends_from(*root_));
}

void Subject::halt() {
    root_->stopped = true;
    leave_slots();
}

void Subject::start() {
    stop_.reset();
    root_->stopped = false;
}

void Subject::stop_for(Stop stop) {
    stop_ = std::move(stop);
    root_->stopped = true;
    execution_.wake();
}

void Subject::leave_slots() {
    const auto leave = [this](s360::Address& address) {
        const s360::Address slot(address.value() / slot_length * slot_length);
        if (const auto found = slots_.find(slot); found != slots_.end()) {
            address = found->second + (address.value() - slot.value());
        }
    };
    for (os::ProgramTask* const task : execution_.tasks()) {
        leave(task->state.psw.address);
        for (os::ProgramTask::Request& request : task->requests) {
            leave(request.caller.psw.address);
        }
    }
}

void Subject::pass_breakpoint(os::ProgramTask& task) {
    const s360::Address at = task.state.psw.address;
    const auto found = breakpoints_.find(at);
    if (found == breakpoints_.end() || !in_place(at)) {
        return;
    }
    Breakpoint& breakpoint = found->second;
    Bytes instruction = read(at, instruction_length(breakpoint.covered[0]));
    if (instruction[0] == bal || instruction[0] == balr) {
        branch_and_link(task.state, instruction);
        return;
    }
    append(instruction, breakpoint_call);
    execution_.storage().store(breakpoint.slot, instruction);
    task.state.psw.address = breakpoint.slot;
}

os::ProgramTask::Return Subject::on_call_return(bool resume, bool at_breakpoint) {
    return [this, generation = generation_, resume, at_breakpoint](const os::ProgramState& returned) {
        if (generation != generation_) {
            return;
        }
        if (!resume) {
            stop_for({Stop::Cause::call_returned, &execution_.task(), {}, returned.general[15]});
        } else if (at_breakpoint) {
            pass_breakpoint(execution_.task());
        }
    };
}

void Subject::supervisor_call() {
    os::ProgramTask& task = execution_.task();
    const s360::Address at = task.state.psw.address - breakpoint_call.size();
    const s360::Address slot(at.value() / slot_length * slot_length);
    if (const auto passed = slots_.find(slot); passed != slots_.end()) {
        task.state.psw.address = passed->second + (at.value() - slot.value());
        return;
    }
    const auto found = breakpoints_.find(at);
    if (found == breakpoints_.end() || task.state.psw.instruction_length != 1) {
        throw os::Abend({0xF61}, "IKJ57095I SVC 97 IS NOT AT A BREAKPOINT, OR WAS THE SUBJECT OF AN EXECUTE");
    }
    task.state.psw.address = at;
    Breakpoint& breakpoint = found->second;
    if (includes(task) && ++breakpoint.passes >= breakpoint.terms.count) {
        breakpoint.passes = 0;
        stop_for({Stop::Cause::breakpoint, &task, breakpoint.terms});
    } else {
        pass_breakpoint(task);
    }
}

/// The program may have stored over it.
bool Subject::in_place(s360::Address at) const {
    return std::ranges::equal(execution_.storage().fetch(at, breakpoint_call.size()), breakpoint_call);
}

void Subject::plant(s360::Address at, BreakpointTerms terms) {
    remove(at, at);
    os::ProgramStorage& storage = execution_.storage();
    Breakpoint breakpoint{.terms = std::move(terms)};
    std::ranges::copy(storage.change(at, breakpoint.covered.size()), breakpoint.covered.begin());
    breakpoint.slot = execution_.get_storage(slot_length, os::Subpool::supervisor);
    storage.store(at, breakpoint_call);
    slots_[breakpoint.slot] = at;
    breakpoints_[at] = std::move(breakpoint);
}

void Subject::defer(Deferred breakpoint) {
    remove(breakpoint);
    if (deferred_.size() == most_deferred) {
        throw Error("IKJ57070I THERE ARE TOO MANY DEFERRED BREAKPOINTS");
    }
    for (const os::Contents::Module& module : execution_.contents().modules()) {
        plant_deferred(breakpoint, module);
    }
    deferred_.push_back(std::move(breakpoint));
}

void Subject::plant_deferred(const Deferred& breakpoint, const os::Contents::Module& module) {
    const auto section = module.name == breakpoint.module ? symbol_in(module, breakpoint.section) : std::nullopt;
    if (section && module.area.holds(*section + breakpoint.offset) && (*section + breakpoint.offset).aligned(2)) {
        plant(*section + breakpoint.offset, breakpoint.terms);
    }
}

void Subject::module_loaded(const os::Contents::Module& module) {
    // They were those of a module that has gone.
    for (auto each = breakpoints_.lower_bound(module.area.start);
         each != breakpoints_.end() && module.area.holds(each->first);) {
        each = forget(each);
    }
    for (const Deferred& breakpoint : deferred_) {
        plant_deferred(breakpoint, module);
    }
}

Subject::Breakpoints::iterator Subject::forget(Breakpoints::iterator breakpoint) {
    execution_.free_storage({breakpoint->second.slot, slot_length}, os::Subpool::supervisor);
    slots_.erase(breakpoint->second.slot);
    return breakpoints_.erase(breakpoint);
}

std::size_t Subject::remove(s360::Address first, s360::Address last) {
    std::size_t count = 0;
    for (auto each = breakpoints_.lower_bound(first); each != breakpoints_.end() && each->first <= last; ++count) {
        if (in_place(each->first)) {
            execution_.storage().store(each->first, each->second.covered);
        }
        each = forget(each);
    }
    return count;
}

std::size_t Subject::remove(const Deferred& breakpoint) {
    return std::erase_if(deferred_, [&breakpoint](const Deferred& each) { return each.same_place(breakpoint); });
}

void Subject::remove_all() {
    leave_slots();
    remove({}, s360::Address(0xFFFFFF));
    deferred_.clear();
}

Bytes Subject::read(s360::Address at, std::size_t length) const {
    const ByteView stored = execution_.storage().fetch(at, length);
    Bytes bytes(stored.begin(), stored.end());
    for (std::size_t index = 0; index < length && !breakpoints_.empty(); ++index) {
        const s360::Word address = (at + index).value();
        const auto found = breakpoints_.find(s360::Address(address & ~1U));
        if (found != breakpoints_.end() && in_place(found->first)) {
            bytes[index] = found->second.covered[address & 1U];
        }
    }
    return bytes;
}

void Subject::write(s360::Address at, ByteView bytes) {
    // All of it or none.
    execution_.storage().change(at, bytes.size());
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        const s360::Word address = (at + index).value();
        const auto found = breakpoints_.find(s360::Address(address & ~1U));
        if (found != breakpoints_.end() && in_place(found->first)) {
            found->second.covered[address & 1U] = bytes[index];
        } else {
            execution_.storage().set_byte(at + index, bytes[index]);
        }
    }
}

} // namespace glasshouse::tso::debug
