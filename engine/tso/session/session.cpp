#include "engine/tso/session/session.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/tso/control_blocks.hpp"
#include "engine/tso/session/user_member.hpp"

namespace glasshouse::tso {

namespace {

/// A member for each user who has changed the profile; see docs/formats.md.
constexpr std::string_view profiles_name = "SYS1.UADS";

} // namespace

Bytes usual_profile(std::string_view userid) {
    constexpr std::size_t longest = upt::prefix_length - upt::prefix;
    Bytes profile(upt::size);
    store16(profile, 0, upt::size);
    profile[upt::switches] = upt::programmer_messages;
    ebcdic::store(profile, upt::prefix, longest, userid);
    profile[upt::prefix_length] = static_cast<Byte>(std::min(userid.size(), longest));
    return profile;
}

Session::Session(Users& users, const line::TerminalKind& kind, std::function<void()> wake)
    : Terminal(kind), users_(users), wake_(std::move(wake)) {}

bool Session::note(std::string_view line) {
    const bool accepted = settings().accepts_messages;
    if (accepted) {
        deliver(line);
    }
    return accepted;
}

void Session::deliver(std::string_view line) {
    put_notice(line);
    wake_();
}

void Session::begin(const std::string& userid, os::JobNumber job) {
    job_ = job;
    userid_ = userid;
    profile_ = usual_profile(userid);
    try {
        const auto blocks = read_user_member(users_.system().volumes(), profiles_name, userid);
        if (!blocks.empty() && blocks.front().size() == upt::size) {
            profile_ = blocks.front();
        }
    } catch (const dataset::DataError&) {
        put_line("YOUR PROFILE CANNOT BE READ, SO THE USUAL ONE IS USED");
    }
    follow_profile(profile_);
}

void Session::end() {
    userid_.clear();
    reset_settings();
    stopping_ = false;
}

void Session::keep_profile(ByteView profile) {
    profile_.assign(profile.begin(), profile.end());
    write_user_member(users_.system().volumes(), profiles_name, userid_, {&profile_, 1});
}

} // namespace glasshouse::tso
