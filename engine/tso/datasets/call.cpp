#include "engine/tso/datasets/call.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/execution/resident_routines.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/datasets/common.hpp"
#include "engine/tso/monitor/commands.hpp"

#include <fmt/core.h>

namespace glasshouse::tso::datasets {

namespace {

constexpr std::size_t longest_parm = 100;
constexpr std::string_view system_library = "SYS1.LINKLIB";

/// So that a program can talk to its user with no ALLOCATE first. In a batch job its output is printed.
void lend_terminal(const Caller& caller) {
    for (const std::string_view name : {"SYSPRINT", "FT06F001", "SYSIN", "FT05F001"}) {
        const bool input = name == "SYSIN" || name == "FT05F001";
        if (!caller.job().dd_table.find(name) && (!input || caller.environment().terminal() != nullptr)) {
            os::jcl::DdDescription dd;
            dd.name = name;
            dd.kind = os::jcl::DdKind::terminal;
            Allocations::of(caller).allocate({dd}, Tenure::task);
        }
    }
}

std::optional<os::FoundProgram> fetch(os::Execution& execution, const std::string& library, const std::string& member) {
    try {
        auto program = os::find_program(
            library.empty() ? os::services::search_order(execution) : execution.step().libraries(library), member);
        if (program && program->data.attributes.only_loadable) {
            throw Refusal({fmt::format("IKJ79154I MODULE {} IS ONLY LOADABLE", member)});
        }
        if (!program && library.empty() && os::make_system_program(member)) {
            return os::resident_program(member);
        }
        return program;
    } catch (const os::Abend& cause) {
        throw Refusal({cause.what()});
    }
}

/// As the initiator passes a PARM field.
s360::Address store_parameter(os::Execution& execution, const std::string& parm) {
    const s360::Address list = execution.get_storage(8 + longest_parm, os::Subpool{1});
    execution.storage().set_word(list, 0x80000000U | (list + 6).value());
    execution.storage().set_halfword(list + 6, parm.size());
    execution.storage().store(list + 8, ebcdic::encode(padded(parm, longest_parm)));
    return list;
}

void call_named(const Caller& caller, const Operands& operands) {
    const Item& typed = operands.item("program");
    QualifiedName name = qualified(caller, typed, "LOAD");
    name.member = name.member.empty() ? "TEMPNAME" : name.member;
    const bool built_in =
        name.data_set == system_library && !exists(caller, name) && os::make_system_program(name.member);
    if (typed.text == "*" || built_in) {
        call_program(caller, {}, name.member, operands);
        return;
    }
    const std::string library = tso::allocate(caller, {name.data_set});
    if (!exists(caller, name)) {
        throw Refusal({fmt::format("IKJ79154I MEMBER {} NOT IN DATA SET {}", name.member, name.data_set)});
    }
    call_program(caller, library, name.member, operands);
}

} // namespace

Operand parameter_string() {
    return operand::quoted("parm").as_is().check([](const Item& item) { return item.text.size() <= longest_parm; });
}

void call_program(const Caller& caller, const std::string& library, const std::string& member,
                  const Operands& operands) {
    os::Execution& execution = caller.execution();
    const std::optional<os::FoundProgram> program = fetch(execution, library, member);
    if (!program) {
        throw Refusal({fmt::format("IKJ79154I PROGRAM {} NOT FOUND", member)});
    }
    lend_terminal(caller);
    const std::string parm = operands.has("ASIS") ? operands.text("parm") : to_upper(operands.text("parm"));
    os::Attachment attachment = command_attachment(
        member,
        [&execution, found = *program]() -> os::Contents::Module& { return execution.contents().bring_in(found); },
        store_parameter(execution, parm).value());
    attachment.library = library;
    run_program(caller, std::move(attachment),
                [caller](os::ConditionCode code) { caller.set_return_code(static_cast<s360::Word>(code)); });
}

void call(const Invocation& command) {
    using namespace operand;
    static const Syntax syntax{data_set_pattern("program").prompt("DATA SET NAME"), parameter_string(),
                               choice("case", {"CAPS", "ASIS"})};
    parse(command, syntax,
          [command](const Operands& operands) { attempt(command, [&] { call_named(command, operands); }); });
}

} // namespace glasshouse::tso::datasets
