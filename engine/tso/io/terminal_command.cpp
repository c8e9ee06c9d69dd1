#include "engine/os/services/services.hpp"
#include "engine/tso/io/services.hpp"
#include "engine/tso/io/terminal_control.hpp"
#include "engine/tso/parse/parse.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

Syntax terminal_syntax() {
    using namespace operand;
    const auto is_pair = [](const Item& item) {
        return item.text.size() == 2 && is_on_keyboard(item.text[0]) && is_on_keyboard(item.text[1]);
    };
    return {
        choice(
            "pausing",
            {Name("LINES", {number("lines", "NUMBER OF LINES").prompt("NUMBER OF LINES").between(1, 255)}), "NOLINES"}),
        choice("timing",
               {Name("SECONDS", {number("seconds", "NUMBER OF SECONDS").prompt("NUMBER OF SECONDS").between(10, 2550)}),
                "NOSECONDS"}),
        choice("simulating",
               {Name("INPUT", {characters("input", "ATTENTION STRING").longest(4).prompt("ATTENTION STRING")}),
                "NOINPUT"}),
        choice("breaking", {"BREAK", "NOBREAK"}),
        choice("timeout", {"TIMEOUT", "NOTIMEOUT"}),
        keyword("LINESIZE", {number("size", "LINE SIZE").prompt("LINE SIZE").between(1, 255)}),
        choice("screen", {Name("CLEAR", {characters("clear", "CLEAR STRING")}), "NOCLEAR",
                          Name("SCRSIZE", {number("rows", "ROWS"), number("columns", "COLUMNS")})}),
        choice("translating", {Name("TRAN", {name("tables", "MEMBER NAME")}), "NOTRAN"}),
        choice("pairing", {Name("CHAR", {hexadecimal("pairs", "PAIR OF CHARACTERS")
                                             .prompt("PAIR OF CHARACTERS")
                                             .as_is()
                                             .list()
                                             .check(is_pair)}),
                           "NOCHAR"}),
    };
}

/// False if the tables are not to be found.
bool translate(const Invocation& command, std::optional<Translation>& translation, const Operands& operands) {
    if (operands.text("translating") == "NOTRAN") {
        translation.reset();
    } else if (const std::string& name = operands.text("tables"); !name.empty()) {
        const auto* const module = os::services::find_module(command.execution(), {name}, false);
        if (module == nullptr) {
            command.fail({fmt::format("IKJ56692I TRANSLATION TABLES {} NOT FOUND", name)});
            return false;
        }
        translation = read_translation(command.storage(), module->entry_for(name), name);
        command.execution().contents().tidy();
    }
    if (operands.text("pairing") == "CHAR") {
        translation = translation.value_or(Translation());
        for (const Item& pair : operands.list("pairs")) {
            translation->pairs[pair.text[0]] = pair.text[1];
        }
    } else if (operands.has("pairing") && translation) {
        translation->pairs.clear();
    }
    return true;
}

void set(const Invocation& command, Terminal& terminal, const Operands& operands) {
    TerminalSettings& settings = terminal.settings();
    if (!translate(command, settings.translation, operands)) {
        return;
    }
    if (operands.has("pausing")) {
        settings.lines_between_pauses = operands.text("pausing") == "LINES" ? operands.number("lines") : 0;
    }
    if (operands.has("timing")) {
        const unsigned tens = operands.text("timing") == "SECONDS" ? (operands.number("seconds") + 9) / 10 : 0;
        pause_every(command.environment(), std::chrono::seconds(10 * tens));
    }
    if (operands.has("simulating")) {
        settings.attention_text = operands.text("simulating") == "INPUT" ? operands.text("input") : "";
    }
    if (operands.has("breaking")) {
        settings.output_breaks_in = operands.text("breaking") == "BREAK";
    }
    if (operands.has("LINESIZE")) {
        settings.line_size = operands.number("size");
        settings.folds = true;
    }
    if (operands.has("timeout") && terminal.kind().type != line::TerminalType::ibm1050) {
        command.say(
            {fmt::format("IKJ56693I {} IS IGNORED, SINCE THE TERMINAL IS NOT A 1050", operands.text("timeout"))});
    }
    if (operands.has("screen")) {
        command.say(
            {fmt::format("IKJ56693I {} IS IGNORED, SINCE THE TERMINAL IS NOT A DISPLAY", operands.text("screen"))});
    }
}

} // namespace

void terminal_command(const Invocation& command) {
    static const Syntax syntax = terminal_syntax();
    parse(command, syntax, [command](const Operands& operands) {
        if (Terminal* const terminal = command.environment().terminal()) {
            set(command, *terminal, operands);
        } else {
            command.say({"IKJ56694I TERMINAL IS IGNORED IN A BATCH JOB"});
        }
    });
}

} // namespace glasshouse::tso
