// The subcommands that stop the program and start it: AT, OFF, GO, RUN, CALL and END.

#include "engine/core/text.hpp"
#include "engine/tso/debug/data_types.hpp"
#include "engine/tso/debug/tester.hpp"

#include <algorithm>

namespace glasshouse::tso::debug {

namespace {

constexpr std::size_t most_in_a_range = 4096;

/// They are parted by the semicolons that are not within quotes or parentheses.
std::vector<std::string> subcommands_in(std::string_view list) {
    std::vector<std::string> lines(1);
    bool quoted = false;
    int depth = 0;
    for (const char c : list) {
        quoted = quoted != (c == '\'');
        depth += !quoted && c == '(' ? 1 : 0;
        depth -= !quoted && c == ')' ? 1 : 0;
        if (c == ';' && !quoted && depth == 0) {
            lines.emplace_back();
        } else {
            lines.back() += c;
        }
    }
    std::erase_if(lines, [](const std::string& line) { return trim(line).empty(); });
    return lines;
}

std::pair<s360::Address, s360::Address> range_of(const Places& places, const Item& item) {
    const s360::Address first = places.address_of(item.text);
    const s360::Address last = item.last.empty() ? first : places.address_of(item.last);
    if (last < first) {
        throw Error("IKJ57040I THE RANGE " + item.text + ':' + item.last + " ENDS BEFORE IT BEGINS");
    }
    return {first, last};
}

/// Every instruction of the range, each with its name.
void find_instructions(Tester& tester, const Item& item, std::map<s360::Address, std::string>& found) {
    const auto [first, last] = range_of(tester.places(), item);
    for (s360::Address at = first; at <= last;) {
        const std::string label = at == first ? item.text : tester.places().label(at);
        if (!tester.execution().region().whole().holds(at)) {
            throw Error("IKJ57041I NO BREAKPOINT WAS SET, AS " + label + " IS NOT IN THE REGION");
        }
        const Byte operation = tester.subject().read(at, 1).front();
        if (!at.aligned(2) || !is_instruction(operation)) {
            throw Error("IKJ57042I NO BREAKPOINT WAS SET, AS THERE IS NO INSTRUCTION AT " + label);
        }
        if (found.size() == most_in_a_range) {
            throw Error("IKJ57043I NO BREAKPOINT WAS SET, AS THERE WOULD BE TOO MANY");
        }
        found[at] = label;
        at = at + instruction_length(operation);
    }
}

void at(Tester& tester, const Operands& operands) {
    BreakpointTerms terms{.subcommands = subcommands_in(operands.text("subcommands")),
                          .count = operands.number("count", 1),
                          .notify = !operands.has("NONOTIFY"),
                          .title = operands.text("title")};
    std::map<s360::Address, std::string> instructions;
    for (const Item& item : operands.list("address")) {
        if (!operands.has("DEFER")) {
            find_instructions(tester, item, instructions);
            continue;
        }
        auto deferred = item.last.empty() ? Places::deferred(item.text) : std::nullopt;
        if (!deferred) {
            throw Error("IKJ57044I A DEFERRED BREAKPOINT IS WRITTEN MODULE.SECTION.+OFFSET, NOT " + item.text);
        }
        deferred->terms = terms;
        deferred->terms.label = item.text;
        tester.subject().defer(std::move(*deferred));
    }
    for (const auto& [address, label] : instructions) {
        terms.label = label;
        tester.subject().plant(address, terms);
    }
}

void off(Tester& tester, const Operands& operands) {
    if (!operands.has("address")) {
        tester.subject().remove_all();
    }
    for (const Item& item : operands.list("address")) {
        const auto deferred = item.last.empty() ? Places::deferred(item.text) : std::nullopt;
        std::size_t removed = deferred ? tester.subject().remove(*deferred) : 0;
        const auto& modules = tester.execution().contents().modules();
        if (removed == 0 || std::ranges::count(modules, deferred->module, &os::Contents::Module::name) > 0) {
            const auto [first, last] = range_of(tester.places(), item);
            removed += tester.subject().remove(first, last);
        }
        if (removed == 0) {
            tester.caller().say(
                {"IKJ57045I THERE IS NO BREAKPOINT AT " + item.text + (item.last.empty() ? "" : ":") + item.last});
        }
    }
}

std::optional<s360::Address> address_if_given(Tester& tester, const Operands& operands, std::string_view name) {
    return operands.has(name) ? std::optional(tester.places().address_of(operands.text(name))) : std::nullopt;
}

void go(Tester& tester, const Operands& operands) {
    tester.aim(address_if_given(tester, operands, "address"));
    tester.go();
}

void run(Tester& tester, const Operands& operands) {
    tester.aim(address_if_given(tester, operands, "address"));
    tester.run();
}

void call(Tester& tester, const Operands& operands) {
    os::Execution& execution = tester.execution();
    const s360::Address routine = tester.places().address_of(operands.text("address"));
    const auto return_point = address_if_given(tester, operands, "return");
    Bytes list(4 * operands.list("parameters").size());
    for (std::size_t at = 0; at < list.size(); at += 4) {
        const bool marked = operands.has("VL") && at + 4 == list.size();
        store32(list, at,
                tester.places().address_of(operands.list("parameters")[at / 4].text).value() |
                    (marked ? 1U << 31U : 0));
    }
    tester.as_program([&] {
        s360::Address list_at;
        if (return_point) {
            list_at = list.empty() ? list_at : execution.get_storage(list.size(), os::Subpool{0});
            tester.aim(routine);
            execution.reg(14) = return_point->value();
            execution.reg(15) = routine.value();
        } else {
            list_at = execution.call_exit(
                routine, tester.subject().on_call_return(operands.has("RESUME"), tester.at_breakpoint()), list.size());
            tester.aim({});
        }
        if (!list.empty()) {
            execution.storage().store(list_at, list);
            execution.reg(1) = list_at.value();
        }
    });
    tester.go();
}

} // namespace

std::vector<Subcommand> control_subcommands() {
    using namespace operand;
    return {
        {{"AT"},
         {address_operand("address").list().range().prompt("ADDRESS"), parenthesized("subcommands"),
          keyword("COUNT", {integer("count", "COUNT").prompt("COUNT").between(1, 65535)}),
          choice("deferral", {"DEFER", "NODEFER"}), choice("notice", {"NOTIFY", "NONOTIFY"}),
          keyword("TITLE", {characters("title", "TITLE").prompt("TITLE").longest(50)})},
         at},
        {{"OFF"}, {address_operand("address").list().range()}, off},
        {{"GO"}, {address_operand("address")}, go},
        {{"RUN", "R"}, {address_operand("address")}, run},
        {{"CALL"},
         {address_operand("address").prompt("ADDRESS"),
          keyword("PARM", {address_operand("parameters").list().prompt("ADDRESS OF A PARAMETER")}), keyword("VL"),
          choice("after", {"RESUME", Name("RETURN", {address_operand("return").prompt("RETURN ADDRESS")})})},
         call},
        {{"END"}, {}, [](Tester& tester, const Operands& /*operands*/) { tester.end(); }},
    };
}

} // namespace glasshouse::tso::debug
