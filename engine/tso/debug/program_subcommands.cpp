// The subcommands that concern the program's modules and its region.

#include "engine/core/text.hpp"
#include "engine/tso/debug/test_command.hpp"
#include "engine/tso/debug/tester.hpp"

#include <fmt/core.h>

namespace glasshouse::tso::debug {

namespace {

constexpr std::size_t most_loads = 255;

os::ProgramTask& task_at(Tester& tester, s360::Address control_block) {
    for (os::ProgramTask* const task : tester.execution().tasks()) {
        if (task->control_block == control_block && tester.subject().includes(*task)) {
            return *task;
        }
    }
    throw Error("IKJ57060I " + absolute(control_block) + " IS NOT THE TCB OF A TASK UNDER TEST");
}

void qualify(Tester& tester, const Operands& operands) {
    Places& places = tester.places();
    const s360::Address base = places.address_of(operands.text("address"));
    if (operands.has("task")) {
        places.set_task(task_at(tester, places.address_of(operands.text("task"))));
    }
    places.set_base(base);
}

void where(Tester& tester, const Operands& operands) {
    const Places& places = tester.places();
    const s360::Address address =
        operands.has("address") ? places.address_of(operands.text("address")) : places.task().state.psw.address;
    const std::string location = places.location(address);
    tester.caller().put(location.empty() ? absolute(address) + " IS NOT WITHIN A MODULE"
                                         : fmt::format("{} LOCATED AT {} UNDER TCB LOCATED AT {}", absolute(address),
                                                       location, absolute(places.task().control_block)));
}

os::Subpool subpool_of(const Operands& operands) {
    return static_cast<os::Subpool>(operands.number("subpool"));
}

void get_main(Tester& tester, const Operands& operands) {
    s360::Address address;
    tester.as_program(
        [&] { address = tester.execution().get_storage(operands.number("length"), subpool_of(operands)); });
    if (operands.has("symbol")) {
        tester.places().equate(operands.text("symbol"), {.address = address});
    }
    tester.caller().put(fmt::format("{} BYTES ARE LOCATED AT {}", operands.number("length"), absolute(address)));
}

void free_main(Tester& tester, const Operands& operands) {
    const os::Area area{tester.places().address_of(operands.text("address")), operands.number("length")};
    tester.as_program([&] {
        if (!area.start.aligned(8) || !tester.execution().free_storage(area, subpool_of(operands))) {
            throw Error(fmt::format("IKJ57061I THE PROGRAM DOES NOT HAVE {} BYTES AT {} IN SUBPOOL {}", area.length,
                                    absolute(area.start), operands.number("subpool")));
        }
    });
}

void load(Tester& tester, const Operands& operands) {
    os::ProgramTask& task = tester.living_task();
    if (task.loaded.size() >= most_loads) {
        throw Error("IKJ57062I THE PROGRAM HAS TOO MANY MODULES LOADED");
    }
    os::Contents::Module& module =
        tester.execution().contents().bring_in(fetch_program(tester.caller(), operands.item("program")));
    ++module.loads;
    task.loaded.push_back(&module);
}

void delete_module(Tester& tester, const Operands& operands) {
    auto& loaded = tester.living_task().loaded;
    const auto found = std::ranges::find(loaded, operands.text("module"), &os::Contents::Module::name);
    if (found == loaded.end()) {
        throw Error("IKJ57063I MODULE " + operands.text("module") + " HAS NOT BEEN LOADED");
    }
    os::Contents::Module& module = **found;
    if (--module.loads == 0 && module.calls == 0) {
        tester.subject().remove(module.area.start, module.area.end() - 1);
    }
    loaded.erase(found);
    tester.execution().contents().tidy();
}

std::string module_line(const os::Contents::Module& module) {
    return printable(fmt::format("{:8}  LENGTH {:06X}  LOCATED AT {}", module.name, module.area.length,
                                 absolute(module.area.start)));
}

void map_task(Tester& tester, const os::ProgramTask& task, std::vector<std::string>& lines) {
    lines.push_back("UNDER TCB AT " + absolute(task.control_block));
    for (const os::ProgramTask::Request& request : task.requests) {
        lines.push_back(request.module != nullptr ? "  ACTIVE PRB  " + module_line(*request.module)
                                                  : "  ACTIVE IRB  AN EXIT OR A CALLED ROUTINE");
    }
    for (const os::Contents::Module* const module : task.loaded) {
        lines.push_back("  LOADED      " + module_line(*module));
    }
    for (const os::Region::Piece& piece : tester.execution().region().in_use()) {
        if (os::subpool_owner(piece.subpool) == task.number) {
            lines.push_back(fmt::format("  SUBPOOL {:<3}           LENGTH {:06X}  LOCATED AT {}",
                                        os::subpool_number(piece.subpool), piece.area.length,
                                        absolute(piece.area.start)));
        }
    }
}

void list_map(Tester& tester, const Operands& operands) {
    const os::Region& region = tester.execution().region();
    std::vector<std::string> lines{fmt::format("REGION SIZE {}K AT {}  LARGEST FREE AREA {} BYTES",
                                               region.whole().length / 1024, absolute(region.whole().start),
                                               region.largest_free())};
    for (const os::ProgramTask* const task : tester.execution().tasks()) {
        if (tester.subject().includes(*task)) {
            map_task(tester, *task, lines);
        }
    }
    tester.list(operands, std::move(lines));
}

} // namespace

std::vector<Subcommand> program_subcommands() {
    using namespace operand;
    const Operand length = integer("length", "LENGTH").prompt("NUMBER OF BYTES").between(1, 0xFFFFF8);
    const Operand subpool = keyword("SP", {integer("subpool", "SUBPOOL").prompt("SUBPOOL").between(0, 127)});
    return {
        {{"QUALIFY", "Q"},
         {address_operand("address").prompt("ADDRESS"),
          keyword("TCB", {address_operand("task").prompt("TCB ADDRESS")})},
         qualify},
        {{"WHERE", "W"}, {address_operand("address")}, where},
        {{"GETMAIN", "GET"},
         {length, subpool, keyword("EQUATE", {name("symbol", "SYMBOL").prompt("SYMBOL")}),
          keyword("LOC", {choice("place", {"BELOW", "ANY", "RES"})})},
         get_main},
        {{"FREEMAIN", "FREE"}, {length, address_operand("address").prompt("ADDRESS"), subpool}, free_main},
        {{"LOAD"}, {data_set("program").prompt("PROGRAM NAME")}, load},
        {{"DELETE", "DEL", "D"}, {name("module", "MODULE NAME").prompt("MODULE NAME")}, delete_module},
        {{"LISTMAP"}, {print_keyword()}, list_map},
    };
}

} // namespace glasshouse::tso::debug
