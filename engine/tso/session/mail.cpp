#include "engine/tso/session/mail.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jobs/queue/spool.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/tso/session/user_member.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

void keep_mail(dataset::MountedVolumes& volumes, const std::string& userid, std::string_view message) {
    constexpr std::size_t most_kept = 50;
    std::vector<Bytes> blocks = read_user_member(volumes, mail_name, userid);
    if (blocks.size() >= most_kept) {
        throw Error(fmt::format("{} messages are already waiting", most_kept));
    }
    blocks.push_back(ebcdic::encode(message));
    write_user_member(volumes, mail_name, userid, blocks);
}

std::vector<std::string> take_mail(dataset::MountedVolumes& volumes, const std::string& userid) {
    std::vector<std::string> messages;
    try {
        for (const Bytes& block : read_user_member(volumes, mail_name, userid)) {
            messages.push_back(ebcdic::decode(block));
        }
        if (!messages.empty()) {
            write_user_member(volumes, mail_name, userid, {});
        }
    } catch (const Error& fault) {
        messages.push_back("YOUR MAIL CANNOT BE READ - " + os::spool::printable(fault));
    }
    return messages;
}

void send_from_operator(Users& users, std::string_view operands) {
    os::OperatorConsole& console = users.system().console();
    const std::size_t close = operands.rfind('\'');
    const std::string_view rest = close == std::string_view::npos ? operands : operands.substr(close + 1);
    constexpr std::string_view to_users = ",USER=";
    if (!operands.starts_with('\'') || close < 2 || close > longest_message + 1 ||
        !(rest.empty() || rest == ",ALL" || rest.starts_with(to_users))) {
        console.write("IKJ023I THE FORM IS SEND 'TEXT',USER=(USERID,...) WITH AT MOST 115 CHARACTERS OF TEXT");
        return;
    }
    std::string names(rest.starts_with(to_users) ? rest.substr(to_users.size()) : "");
    std::erase_if(names, [](char c) { return c == '(' || c == ')'; });
    const std::vector<Session*> sessions = users.sessions();
    const std::vector<std::string_view> wanted = split(names, ',');
    for (Session* const session : sessions) {
        if (names.empty() || std::ranges::count(wanted, session->userid()) > 0) {
            session->deliver(fmt::format("{} OPER", operands.substr(1, close - 1)));
        }
    }
    for (const std::string_view name : wanted) {
        if (!name.empty() && std::ranges::count(sessions, name, &Session::userid) == 0) {
            console.write(fmt::format("IKJ024I USER {} IS NOT LOGGED ON", name));
        }
    }
}

} // namespace glasshouse::tso
