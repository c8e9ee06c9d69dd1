#include "engine/tso/clist/exec.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/clist/procedure.hpp"
#include "engine/tso/clist/words.hpp"
#include "engine/tso/io/data_set_source.hpp"
#include "engine/tso/io/lasting_files.hpp"
#include "engine/tso/parse/parse.hpp"
#include "engine/tso/parse/scan.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using clist::Parameter;
using clist::Procedure;

constexpr std::size_t most_lines = 20'000;
constexpr std::size_t most_characters = std::size_t{1024} * 1024;

struct Request {
    std::string name;
    std::string values{};
    bool implicit = false;
    bool listed = false;
    bool prompts = false;
};

dataset::RecordReader open_named(const Caller& caller, QualifiedName& name) {
    const FoundDataSet found = data_set_to_read(caller, name.data_set);
    if (!found.partitioned() && name.member.empty()) {
        return {*found.volume, name.data_set};
    }
    if (!found.partitioned()) {
        throw Refusal(Reason::not_partitioned, "DATA SET " + name.data_set, "USED");
    }
    name.member = name.member.empty() ? "TEMPNAME" : name.member;
    const dataset::Library library(*found.volume, name.data_set);
    const auto member = library.find(name.member);
    if (!member) {
        throw Refusal({fmt::format("IKJ56533I MEMBER {} NOT IN DATA SET {}", name.member, name.data_set)});
    }
    return library.open(*member);
}

std::vector<std::string> lines_of(dataset::RecordReader& reader) {
    std::vector<std::string> lines;
    std::size_t characters = 0;
    while (const auto record = reader.next()) {
        lines.push_back(unnumbered_text(*record, reader.attributes()));
        characters += lines.back().size();
        if (lines.size() > most_lines || characters > most_characters) {
            throw Error(fmt::format("IT HAS MORE THAN {} LINES OR {} CHARACTERS", most_lines, most_characters));
        }
    }
    return lines;
}

Syntax syntax_of(const std::vector<Parameter>& parameters) {
    using namespace operand;
    Syntax syntax;
    for (const Parameter& each : parameters) {
        const std::string value = "&" + each.name;
        if (each.kind == Parameter::Kind::positional) {
            syntax.push_back(word(value, "POSITIONAL PARAMETER").prompt("POSITIONAL PARAMETER " + each.name));
        } else if (each.kind == Parameter::Kind::flag) {
            syntax.push_back(keyword(Name(each.name)));
        } else {
            syntax.push_back(keyword(each.name, {characters(value, "VALUE")}));
        }
    }
    return syntax;
}

std::string value_of(const Parameter& parameter, const Operands& operands) {
    if (parameter.kind == Parameter::Kind::flag) {
        return operands.has(parameter.name) ? parameter.name : "";
    }
    const bool defaulted = parameter.kind == Parameter::Kind::keyword && !operands.has(parameter.name);
    return defaulted ? parameter.default_value : operands.text("&" + parameter.name);
}

void refuse(const Invocation& command, const Request& request, std::string_view cause) {
    command.fail({fmt::format("IKJ56530I {} CANNOT BE RUN - {}", request.name, cause)});
}

void stack(const Invocation& command, const Request& request, clist::Program program, const Operands& operands) {
    const auto cause = failure_of([&] {
        const auto procedure = std::make_shared<Procedure>(command, request.name, std::move(program));
        procedure->variables().set_control("SYSICMD", request.implicit ? request.name : "");
        procedure->variables().set_control("SYSLIST", request.listed ? "ON" : "OFF");
        procedure->variables().set_control("SYSPROMPT", request.prompts ? "ON" : "OFF");
        for (const Parameter& each : procedure->program().parameters.value_or(std::vector<Parameter>())) {
            procedure->assign(each.name, {value_of(each, operands)});
        }
        if (!InputStack::of(command).push(procedure)) {
            throw Error(fmt::format("THE INPUT STACK ALREADY HAS {} ELEMENTS", InputStack::most_sources));
        }
    });
    if (cause) {
        refuse(command, request, *cause);
    }
}

void run(const Invocation& command, const Request& request, dataset::RecordReader& reader) {
    clist::Program program;
    if (const auto cause = failure_of([&] { program = clist::compile(lines_of(reader)); })) {
        refuse(command, request, *cause);
        return;
    }
    if (!program.parameters) {
        if (skip_separators(request.values, 0) < request.values.size()) {
            command.say({fmt::format("IKJ56529I {} HAS NO PROC STATEMENT, SO ITS VALUES ARE IGNORED", request.name)});
        }
        stack(command, request, std::move(program), {});
        return;
    }
    const Syntax syntax = syntax_of(*program.parameters);
    parse(Invocation(command, {request.values}), syntax,
          [command, request, program = std::move(program)](const Operands& operands) {
              stack(command, request, program, operands);
          });
}

void run_implicitly(const Invocation& command) {
    const ScannedCommand scanned = scan_command(command.buffer().text);
    const Request request{scanned.name, command.buffer().text.substr(scanned.offset), true};
    std::optional<dataset::RecordReader> reader;
    if (const auto cause = failure_of([&] { reader = find_member(command.execution(), "SYSPROC", scanned.name); })) {
        refuse(command, request, *cause);
    } else if (!reader) {
        command.fail({fmt::format("IKJ56500I COMMAND {} NOT FOUND", scanned.name)});
    } else {
        run(command, request, *reader);
    }
}

} // namespace

bool find_procedure(const Caller& caller, std::string_view name) {
    bool found = false;
    // EXEC will say what is wrong with SYSPROC.
    return failure_of([&] { found = find_member(caller.execution(), "SYSPROC", name).has_value(); }) || found;
}

std::int32_t last_return_code(const Caller& caller) {
    const s360::Word word = caller.storage().word(caller.environment_table() + ect::return_code);
    return (word >> 24U & ect::abended) != 0 ? 12 : static_cast<std::int32_t>(word & 0xFFFFFFU);
}

void exec_command(const Invocation& command) {
    using namespace operand;
    if (command.buffer().offset == 0) {
        run_implicitly(command);
        return;
    }
    static const Syntax syntax{data_set("procedure").prompt("NAME OF COMMAND PROCEDURE"), quoted("values"),
                               choice("listing", {"LIST", "NOLIST"}), choice("prompting", {"PROMPT", "NOPROMPT"})};
    parse(command, syntax, [command](const Operands& operands) {
        QualifiedName name;
        std::optional<dataset::RecordReader> reader;
        if (attempt(command, [&] {
                name = qualified(command, operands.item("procedure"), "CLIST");
                reader = open_named(command, name);
            })) {
            run(command,
                {shown(name), operands.text("values"), false, operands.text("listing") == "LIST",
                 operands.text("prompting") == "PROMPT"},
                *reader);
        }
    });
}

void end_command(const Invocation& command) {
    InputStack::of(command).delete_procedure();
}

void when_command(const Invocation& command) {
    const std::string_view operands = trim(command.buffer().operands());
    const clist::Keyword test(operands);
    const std::int32_t code = last_return_code(command);
    bool met = false;
    if (trim(test.name) != "SYSRC" || failure_of([&] { met = clist::code_meets(code, test.value); })) {
        command.fail({"IKJ56531I WHEN NEEDS SYSRC(OPERATOR NUMBER)"});
        return;
    }
    // Another WHEN may follow.
    command.set_return_code(static_cast<s360::Word>(code));
    if (!met) {
        return;
    }
    InputStack::of(command).delete_procedure();
    const std::size_t end = std::min(clist::closing_parenthesis(operands, operands.find('(')) + 1, operands.size());
    const std::string action(trim(operands.substr(end)));
    if (!action.empty() && to_upper(action) != "END") {
        clist::Program program;
        program.statements.push_back({clist::Verb::command, action, action, 1});
        stack(command, {.name = "WHEN", .prompts = true}, std::move(program), {});
    }
}

} // namespace glasshouse::tso
