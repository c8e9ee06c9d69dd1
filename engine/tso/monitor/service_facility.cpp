#include "engine/tso/monitor/service_facility.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/io/input_stack.hpp"
#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/monitor/launch.hpp"
#include "engine/tso/parse/scan.hpp"

namespace glasshouse::tso {

namespace {

using Kind = Completion::Kind;

/// Figure 5-3.
enum class Code : s360::Word {
    done = 0,
    nonzero = 4,
    attention = 8,
    abend = 12,
    protected_storage = 16,
    wrong_list = 20
};

/// Figure 5-4.
enum class Reason : s360::Word {
    none = 0,
    list_length = 4,
    reserved_flags = 8,
    function_flag = 12,
    parameters_for_command = 16,
    dump_flag = 20,
    not_under_tso = 24,
    buffer_length = 28,
    protected_parameters = 32,
    wrong_parameters = 36,
    not_found = 40,
    syntax = 44,
    procedure_not_wanted = 48,
};

enum class Function : Byte { command = 1, program = 2, command_or_procedure = 5 };

constexpr std::size_t longest_buffer = 32762;
constexpr s360::Word not_set = 0xFFFFFFFF;

struct Request {
    Caller caller;
    /// Those of the flags, the buffer, its length, the three results and any parameters.
    std::vector<s360::Address> fields{};
    bool list_ends = false;
    std::string text{};
    CommandOptions options{};

    void answer(Code code, s360::Word returned, Reason reason = Reason::none, s360::Word abend = not_set) const {
        caller.storage().set_word(fields[3], returned);
        caller.storage().set_word(fields[4], code >= Code::abend ? static_cast<s360::Word>(reason) : not_set);
        caller.storage().set_word(fields[5], abend);
        caller.set_return_code(static_cast<s360::Word>(code));
    }

    void refuse(Reason reason) const { answer(Code::wrong_list, not_set, reason); }

    void report(const Completion& completion) const {
        const auto code = static_cast<s360::Word>(completion.code);
        switch (completion.kind) {
        case Kind::returned:
            answer(code == 0 ? Code::done : Code::nonzero, code);
            break;
        case Kind::abended:
            answer(Code::abend, not_set, Reason::none, os::completion_code(completion.abend));
            break;
        case Kind::interrupted:
            answer(Code::attention, not_set);
            break;
        default:
            refuse(completion.kind == Kind::not_found ? Reason::not_found : Reason::syntax);
        }
    }
};

bool in_region(const Caller& caller, s360::Address at, std::size_t length) {
    const os::Area region = caller.execution().region().whole();
    return region.holds(at) && (length == 0 || region.holds(at + (length - 1)));
}

Reason check_parameters(const Caller& caller, s360::Address list) {
    constexpr std::size_t most = 4;
    for (std::size_t index = 0; index < most; ++index) {
        const s360::Address entry = list + 4 * index;
        if (!in_region(caller, entry, 4) || !in_region(caller, caller.storage().address(entry), 2)) {
            return Reason::protected_parameters;
        }
        if (caller.storage().byte(entry) >= 0x80) {
            return Reason::none;
        }
    }
    return Reason::wrong_parameters;
}

Reason check(const Request& request) {
    const os::ProgramStorage& storage = request.caller.storage();
    const auto function = static_cast<Function>(storage.byte(request.fields[0] + 3));
    const s360::Word length = storage.word(request.fields[2]);
    if (storage.halfword(request.fields[0]) != 0) {
        return Reason::reserved_flags;
    }
    if (function != Function::command && function != Function::program && function != Function::command_or_procedure) {
        return Reason::function_flag;
    }
    if (function != Function::program && request.fields.size() == 7) {
        return Reason::parameters_for_command;
    }
    if (storage.byte(request.fields[0] + 2) > 1) {
        return Reason::dump_flag;
    }
    if (length == 0 || length > longest_buffer) {
        return Reason::buffer_length;
    }
    return request.fields.size() == 7 ? check_parameters(request.caller, request.fields[6]) : Reason::none;
}

void invoke_program(const Request& request, const std::string& name) {
    os::Execution& execution = request.caller.execution();
    os::Contents::Module* const module = os::services::find_module(execution, {name}, true);
    if (module == nullptr) {
        request.refuse(Reason::not_found);
        return;
    }
    const auto begin = [&]() -> os::Contents::Module& {
        if (request.fields.size() < 7) {
            const s360::Address list = execution.get_storage(8, os::Subpool{1});
            execution.storage().set_word(list, 0x80000000U | (list + 4).value());
            execution.storage().set_word(list + 4, 0);
            execution.reg(1) = list.value();
        }
        return *module;
    };
    os::ProgramTask& task = execution.attach(command_attachment(name, begin, request.fields.back().value()));
    await_subtask(request.caller, task, request.options, [request](const Completion& end) { request.report(end); });
}

void finish(const Request& request, std::size_t floor, const Completion& completion) {
    on_attention(request.caller, {});
    InputStack::of(request.caller).remove_floor(floor);
    request.report(completion);
}

/// Runs a line, and then whatever it has stacked.
void invoke_line(const Request& request, std::size_t floor, const std::string& line) {
    const Caller& caller = request.caller;
    run_command(caller, line, request.options, [request, floor](const Completion& completion) {
        if (completion.kind == Kind::interrupted || InputStack::of(request.caller).depth() <= floor) {
            finish(request, floor, completion);
            return;
        }
        record_completion(request.caller, completion);
        request.caller.next_command_above(floor, [request, floor, completion](const Reply& reply) {
            Request within = request;
            within.options = {.dump = request.options.dump};
            if (reply.outcome == Reply::Outcome::line) {
                invoke_line(within, floor, reply.text);
            } else if (completion.kind == Kind::abended) {
                finish(request, floor, completion);
            } else {
                // A procedure's EXIT leaves its code in the ECT.
                const s360::Word code = request.caller.storage().word(request.caller.environment_table());
                finish(request, floor, {Kind::returned, {}, static_cast<os::ConditionCode>(code & 0xFFFU)});
            }
        });
    });
}

void invoke(Request request) {
    const os::ProgramStorage& storage = request.caller.storage();
    const auto function = static_cast<Function>(storage.byte(request.fields[0] + 3));
    request.text = ebcdic::decode(storage.fetch(request.fields[1], storage.word(request.fields[2])));
    request.options = {function == Function::command_or_procedure, false, storage.byte(request.fields[0] + 2) == 1};
    const ScannedCommand scanned = scan_command(request.text);
    if (scanned.kind != ScannedCommand::Kind::valid) {
        request.refuse(Reason::syntax);
    } else if (scanned.implicit_exec && !request.options.procedures) {
        request.refuse(Reason::procedure_not_wanted);
    } else if (function == Function::program) {
        invoke_program(request, scanned.name);
    } else {
        const std::size_t floor = InputStack::of(request.caller).add_floor();
        on_attention(request.caller, [request, floor] { finish(request, floor, {Kind::interrupted}); });
        invoke_line(request, floor, request.text);
    }
}

} // namespace

void invoke_function(os::Execution& execution) {
    const bool under_tso = Environment::of(execution).active();
    // Outside TSO it must not build the blocks that would make it seem to be within.
    Request request{under_tso ? Caller(execution) : Caller(execution, {}, {})};
    const Caller& caller = request.caller;
    const s360::Address list = execution.address_in(1);
    while (!request.list_ends && request.fields.size() < 7 && in_region(caller, list + 4 * request.fields.size(), 4)) {
        const s360::Address entry = list + 4 * request.fields.size();
        request.fields.push_back(execution.storage().address(entry));
        request.list_ends = execution.storage().byte(entry) >= 0x80;
    }
    const auto usable = [&](std::size_t field, std::size_t length) {
        return field < request.fields.size() && in_region(caller, request.fields[field], length);
    };
    if (request.list_ends && request.fields.size() < 6) {
        if (usable(4, 4)) {
            execution.storage().set_word(request.fields[4], static_cast<s360::Word>(Reason::list_length));
        }
        caller.set_return_code(static_cast<s360::Word>(Code::wrong_list));
        return;
    }
    caller.set_return_code(static_cast<s360::Word>(Code::protected_storage));
    if (!usable(0, 4) || !usable(1, 1) || !usable(2, 4) || !usable(3, 4) || !usable(4, 4) || !usable(5, 4)) {
        return;
    }
    if (!request.list_ends || !under_tso) {
        request.refuse(request.list_ends ? Reason::not_under_tso : Reason::list_length);
    } else if (const Reason reason = check(request); reason != Reason::none) {
        request.refuse(reason);
    } else if (usable(1, execution.storage().word(request.fields[2]))) {
        invoke(request);
    }
}

} // namespace glasshouse::tso
