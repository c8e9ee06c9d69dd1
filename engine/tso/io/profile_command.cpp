#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/io/services.hpp"
#include "engine/tso/io/terminal_control.hpp"
#include "engine/tso/parse/parse.hpp"
#include "engine/tso/session/session.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

constexpr Byte none = 0xFF;
constexpr Byte backspace = 0x16;
constexpr Byte cancel = 0x18;
constexpr std::size_t longest_prefix = upt::prefix_length - upt::prefix;

struct Switch {
    std::string_view name;
    Byte bit;
    /// The bit stands for the keyword with NO.
    bool negative;
};

constexpr std::array switches{
    Switch{"PROMPT", upt::no_prompt, true},    Switch{"INTERCOM", upt::no_intercom, true},
    Switch{"PAUSE", upt::pause, false},        Switch{"MSGID", upt::message_ids, false},
    Switch{"MODE", upt::mode_messages, false}, Switch{"WTPMSG", upt::programmer_messages, false},
};

/// Not one without which the profile could never be changed back.
bool can_delete(std::string_view text) {
    return text.size() == 1 && is_on_keyboard(text[0]) && std::isalnum(static_cast<Byte>(text[0])) == 0 &&
           std::string_view(" \t,*()").find(text[0]) == std::string_view::npos;
}

Syntax profile_syntax() {
    using namespace operand;
    const auto character = [](const Item& item) { return item.text == "BS" || can_delete(item.text); };
    const auto line = [](const Item& item) {
        return item.text == "ATTN" || item.text == "CTLX" || can_delete(item.text);
    };
    Syntax syntax{
        choice("char", {Name("CHAR", {characters("character", "CHARACTER").prompt("CHARACTER OR BS").check(character)}),
                        "NOCHAR"}),
        choice("line", {Name("LINE", {characters("eraser", "CHARACTER").prompt("CHARACTER, ATTN OR CTLX").check(line)}),
                        "NOLINE"}),
        choice("prefixing",
               {Name("PREFIX", {name("prefix", "PREFIX").longest(longest_prefix).prompt("PREFIX")}), "NOPREFIX"}),
        keyword("LIST")};
    for (const Switch& each : switches) {
        const std::string word(each.name);
        syntax.push_back(choice("switch " + word, {Name(word), Name("NO" + word)}));
    }
    return syntax;
}

void set_bit(Byte& byte, Byte bit, bool on) {
    byte = static_cast<Byte>(on ? byte | bit : byte & ~bit);
}

Byte code_of(const std::string& text) {
    static const std::map<std::string_view, Byte> named{
        {"", none}, {"BS", backspace}, {"CTLX", cancel}, {"ATTN", none}};
    const auto found = named.find(text);
    return found != named.end() ? found->second : ebcdic::encode(text[0]);
}

/// False if there was nothing to change.
bool change(Bytes& profile, const Operands& operands) {
    bool changed = operands.has("char") || operands.has("line") || operands.has("prefixing");
    for (const Switch& each : switches) {
        const std::string& chosen = operands.text(fmt::format("switch {}", each.name));
        if (!chosen.empty()) {
            set_bit(profile[upt::switches], each.bit, (chosen == each.name) != each.negative);
            changed = true;
        }
    }
    if (operands.has("char")) {
        profile[upt::character_delete] = code_of(operands.text("char") == "CHAR" ? operands.text("character") : "");
    }
    if (operands.has("line")) {
        const std::string eraser = operands.text("line") == "LINE" ? operands.text("eraser") : "";
        profile[upt::line_delete] = code_of(eraser);
        set_bit(profile[upt::switches], upt::attention_deletes_line, eraser == "ATTN");
    }
    if (operands.has("prefixing")) {
        const std::string prefix = operands.text("prefixing") == "PREFIX" ? operands.text("prefix") : "";
        ebcdic::store(profile, upt::prefix, longest_prefix, prefix);
        profile[upt::prefix_length] = static_cast<Byte>(prefix.size());
    }
    return changed;
}

std::string shown(std::string_view keyword, Byte code) {
    static const std::map<Byte, std::string> named{{0, "0"}, {backspace, "BS"}, {cancel, "CTLX"}};
    const auto found = named.find(code);
    return code == none ? fmt::format("NO{}", keyword)
                        : fmt::format("{}({})", keyword,
                                      found != named.end() ? found->second : std::string(1, ebcdic::decode(code)));
}

void list(const Invocation& command, const Bytes& profile) {
    const bool attention = (profile[upt::switches] & upt::attention_deletes_line) != 0;
    std::string line = fmt::format("IKJ56688I {} {}", shown("CHAR", profile[upt::character_delete]),
                                   attention ? "LINE(ATTN)" : shown("LINE", profile[upt::line_delete]));
    for (const Switch& each : switches) {
        line +=
            fmt::format(" {}{}", ((profile[upt::switches] & each.bit) != 0) == each.negative ? "NO" : "", each.name);
    }
    command.say({line + (command.prefix().empty() ? " NOPREFIX" : " PREFIX(" + command.prefix() + ")")});
    if (profile[upt::character_delete] == 0 && profile[upt::line_delete] == 0) {
        command.say({"IKJ56689I DEFAULT LINE/CHARACTER DELETE CHARACTERS IN EFFECT FOR THIS TERMINAL"});
    }
}

void keep(const Invocation& command, Session& session, const Bytes& profile, const Operands& operands) {
    // What a program has set by STCC or STCOM stays, unless the user speaks of it.
    const TerminalSettings before = session.settings();
    session.follow_profile(profile);
    TerminalSettings& settings = session.settings();
    settings.accepts_messages = operands.has("switch INTERCOM") ? settings.accepts_messages : before.accepts_messages;
    settings.character_delete = operands.has("char") ? settings.character_delete : before.character_delete;
    settings.line_delete = operands.has("line") ? settings.line_delete : before.line_delete;
    try {
        session.keep_profile(profile);
    } catch (const Error& cause) {
        command.say({"IKJ56690I THE PROFILE HAS BEEN CHANGED FOR THIS SESSION ONLY - " +
                     to_upper(os::spool::printable(cause))});
        command.set_return_code(4);
    }
}

} // namespace

void profile_command(const Invocation& command) {
    static const Syntax syntax = profile_syntax();
    parse(command, syntax, [command](const Operands& operands) {
        const ByteView table = command.storage().fetch(command.profile_table(), upt::size);
        Bytes profile(table.begin(), table.end());
        const bool changed = change(profile, operands);
        const Byte eraser = profile[upt::line_delete];
        if (eraser == profile[upt::character_delete] && eraser != 0 && eraser != none) {
            command.fail({"IKJ56691I ONE CHARACTER CANNOT DELETE BOTH A CHARACTER AND A LINE"});
            return;
        }
        command.storage().store(command.profile_table(), profile);
        if (Session* const session = command.environment().session(); changed && session != nullptr) {
            keep(command, *session, profile, operands);
        }
        if (!changed || operands.has("LIST")) {
            list(command, profile);
        }
    });
}

} // namespace glasshouse::tso
