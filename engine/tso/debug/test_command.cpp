#include "engine/tso/debug/test_command.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/linkage/linker.hpp"
#include "engine/language/linkage/listing.hpp"
#include "engine/language/object/deck_reader.hpp"
#include "engine/tso/allocation/allocations.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/debug/tester.hpp"
#include "engine/tso/monitor/launch.hpp"
#include "engine/tso/parse/scan.hpp"

namespace glasshouse::tso::debug {

namespace {

constexpr std::size_t longest_parameter = 100;
const char* const unnamed = "TEMPNAME";

QualifiedName library_member(const Caller& caller, const Item& typed) {
    QualifiedName name = qualified(caller, typed, "LOAD");
    name.member = name.member.empty() ? unnamed : name.member;
    return name;
}

/// Links the object decks of a data set, with no automatic call.
os::FoundProgram link_objects(const Caller& caller, const Item& typed) {
    using language::object::DeckReader;
    const QualifiedName name = qualified(caller, typed, "OBJ");
    language::linkage::Linker linker;
    DeckReader deck;
    for (const std::string& line : read_lines(caller, name).lines) {
        Bytes card = ebcdic::encode(line);
        card.resize(80, ebcdic::blank);
        const auto result = DeckReader::is_object_card(card) ? deck.add(card) : DeckReader::Result::taken;
        if (result == DeckReader::Result::invalid) {
            linker.complain(language::linkage::Complaint::invalid_card);
        } else if (result == DeckReader::Result::ended) {
            linker.add(deck.take());
        }
    }
    if (linker.empty()) {
        throw Refusal({"IKJ57011I " + shown(name) + " HOLDS NO OBJECT MODULE"});
    }
    const language::linkage::Linked linked = linker.finish();
    for (const std::string& line : language::linkage::problem_lines(linker.problems())) {
        caller.put(std::string_view(line).substr(std::min<std::size_t>(1, line.size())));
    }
    if (linker.severity() > 2) {
        throw Refusal({"IKJ57012I " + shown(name) + " CANNOT BE LOADED"});
    }
    return {name.member.empty() ? unnamed : name.member, linked.module, {{}, linked.module.length, linked.entry}};
}

s360::Address build_parm(os::Execution& execution, const std::string& parm) {
    const s360::Address list = execution.get_storage(8 + longest_parameter, os::Subpool{1});
    execution.storage().set_word(list, 0x80000000U | (list + 6).value());
    execution.storage().set_halfword(list + 6, parm.size());
    execution.storage().store(list + 8, ebcdic::encode(parm));
    return list;
}

s360::Address build_command(const Caller& caller, const std::string& name, const std::string& operands) {
    const std::string line = operands.empty() ? name : name + ' ' + operands;
    const ScannedCommand scanned = scan_command(line);
    Byte& switches = caller.storage().change(caller.environment_table() + ect::switches, 1).front();
    switches = static_cast<Byte>(scanned.has_operands ? switches & ~ect::no_operands : switches | ect::no_operands);
    return build_parameter_list(caller, {line, scanned.offset});
}

os::ProgramTask& attach_program(const Caller& caller, const Operands& operands) {
    os::Execution& execution = caller.execution();
    const Item& typed = operands.item("program");
    const bool object = operands.has("OBJECT");
    const os::FoundProgram program = object ? link_objects(caller, typed) : fetch_program(caller, typed);
    const auto begin = [&]() -> os::Contents::Module& {
        const std::string& parameters = operands.text("parameters");
        execution.reg(1) =
            (operands.has("CP") ? build_command(caller, program.name, parameters) : build_parm(execution, parameters))
                .value();
        return execution.contents().bring_in(program);
    };
    os::Attachment attachment = command_attachment(program.name, begin, 0);
    if (!object) {
        attachment.library = allocate(caller, {library_member(caller, typed).data_set, {}});
    }
    os::ProgramTask& task = execution.attach(std::move(attachment));
    if (task.failure) {
        const Message why{task.failure->what()};
        execution.detach(task);
        throw Refusal(why);
    }
    return task;
}

void test_program(const Caller& caller, const Operands& operands) {
    os::ProgramTask* task = nullptr;
    try {
        if (!attempt(caller, [&] { task = &attach_program(caller, operands); })) {
            return;
        }
    } catch (const os::Abend& cause) {
        caller.fail({cause.what()});
        return;
    }
    std::make_shared<Tester>(caller, *task, *task)->begin();
}

} // namespace

os::FoundProgram fetch_program(const Caller& caller, const Item& name) {
    const QualifiedName member = library_member(caller, name);
    const FoundDataSet found = data_set_to_read(caller, member.data_set);
    if (!found.partitioned()) {
        throw Refusal({"IKJ57013I DATA SET " + member.data_set + " IS NOT A LOAD LIBRARY"});
    }
    const std::array libraries{dataset::Library(*found.volume, member.data_set)};
    auto program = os::find_program(libraries, member.member);
    if (!program) {
        throw Refusal({"IKJ57014I MEMBER " + member.member + " NOT IN DATA SET " + member.data_set});
    }
    return std::move(*program);
}

void test(const Invocation& command) {
    using namespace operand;
    if (command.environment().part<Subject>().taken()) {
        command.fail({"IKJ57010I TEST IS ALREADY IN USE"});
        return;
    }
    if (os::ProgramTask* const held = held_task(command)) {
        os::ProgramTask* root = held;
        while (root->parent != command.execution().task().parent && root->parent != nullptr) {
            root = root->parent;
        }
        if (root->parent != nullptr) {
            std::make_shared<Tester>(command, *root, *held)->begin();
            return;
        }
    }
    static const Syntax syntax{data_set("program").prompt("PROGRAM NAME"),
                               quoted("parameters").longest(longest_parameter), choice("form", {"LOAD", "OBJECT"}),
                               choice("kind", {"CP", "NOCP"})};
    parse(command, syntax, [command](const Operands& operands) { test_program(command, operands); });
}

} // namespace glasshouse::tso::debug
