#include "engine/tso/commands/send.hpp"

#include "engine/core/text.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/parse/parse.hpp"
#include "engine/tso/session/logon.hpp"
#include "engine/tso/session/mail.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

Session* session_of(const Caller& caller, const std::string& userid) {
    Users* const users = caller.environment().users();
    const std::vector<Session*> sessions = users == nullptr ? std::vector<Session*>{} : users->sessions();
    const auto found = std::ranges::find(sessions, userid, &Session::userid);
    return found == sessions.end() ? nullptr : *found;
}

/// Gives what has gone wrong, if anything has.
std::string send_to(const Caller& caller, const std::string& userid, const std::string& text,
                    const Operands& operands) {
    dataset::MountedVolumes& volumes = caller.job().queue.volumes();
    Session* const session = operands.has("SAVE") ? nullptr : session_of(caller, userid);
    if (session != nullptr && !session->backed_up() && session->note(text)) {
        return {};
    }
    try {
        if (!find_account(volumes, userid)) {
            return fmt::format("USER {} IS NOT KNOWN", userid);
        }
        if (operands.has("SAVE") || operands.has("LOGON")) {
            keep_mail(volumes, userid, text);
            return {};
        }
    } catch (const Error& fault) {
        return fmt::format("NOTHING MORE CAN BE KEPT FOR {} - {}", userid, os::spool::printable(fault));
    }
    return fmt::format("USER {} IS {}", userid, session == nullptr ? "NOT LOGGED ON" : "NOT ACCEPTING MESSAGES");
}

} // namespace

void send_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{
        quoted("text")
            .prompt("TEXT OF THE MESSAGE")
            .check([](const Item& text) { return text.text.size() <= longest_message; })
            .help("A MESSAGE HAS AT MOST 115 CHARACTERS, IN APOSTROPHES"),
        choice("to", {Name("USER", {name("users", "USERID").prompt("USERID").or_asterisk().list()}),
                      Name("OPERATOR", {number("route", "ROUTING CODE")}), Name("CN", {number("console", "CONSOLE")})}),
        choice("when", {"NOW", "LOGON", "SAVE"}), choice("waiting", {"WAIT", "NOWAIT"})};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        const std::string& own = invocation.environment().userid();
        const std::string text = fmt::format("{} {}", printable(operands.text("text")), own);
        if (!operands.has("USER")) {
            os::services::count_console_message(invocation.execution());
            invocation.execution().programs().console().write("IKJ55020I " + text);
        }
        for (const Item& user : operands.list("users")) {
            const std::string fault = send_to(invocation, user.text == "*" ? own : user.text, text, operands);
            if (!fault.empty()) {
                invocation.say({fmt::format("IKJ55072I {}, MESSAGE CANCELLED", fault)});
                invocation.set_return_code(12);
            }
        }
    });
}

void list_mail_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{choice("mail", {"MAIL", "NOMAIL"}), choice("notices", {"NOTICES", "NONOTICES"})};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        const std::string& userid = invocation.environment().userid();
        const auto messages = operands.has("NOMAIL") || userid.empty()
                                  ? std::vector<std::string>{}
                                  : take_mail(invocation.job().queue.volumes(), userid);
        for (const std::string& message : messages) {
            invocation.put(message);
        }
        if (messages.empty()) {
            invocation.say({"IKJ56951I NO BROADCAST MESSAGES"});
        }
    });
}

} // namespace glasshouse::tso
