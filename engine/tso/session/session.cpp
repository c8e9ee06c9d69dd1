#include "engine/tso/session/session.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/tso/control_blocks.hpp"

namespace glasshouse::tso {

namespace {

/// A member for each user who has changed the profile; see docs/formats.md.
constexpr std::string_view profiles_name = "SYS1.UADS";
constexpr std::size_t record_length = 80;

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

void Session::deliver(std::string_view line) {
    put_line(line);
    wake_();
}

void Session::begin(const std::string& userid) {
    userid_ = userid;
    profile_ = usual_profile(userid);
    try {
        if (dataset::Volume* const volume = users_.system().locate(profiles_name)) {
            const dataset::Library library(*volume, profiles_name);
            const auto member = library.find(userid);
            const auto blocks = member ? library.read_blocks(*member) : std::vector<dataset::MemberBlock>{};
            if (!blocks.empty() && blocks.front().data.size() >= upt::size) {
                profile_.assign(blocks.front().data.begin(), blocks.front().data.begin() + upt::size);
            }
        }
    } catch (const dataset::DataError&) {
        put_line("YOUR PROFILE CANNOT BE READ, SO THE USUAL ONE IS USED");
    }
}

void Session::end() {
    userid_.clear();
    stopping_ = false;
}

void Session::keep_profile(ByteView profile) {
    profile_.assign(profile.begin(), profile.end());
    dataset::Volume* const volume = users_.system().locate(profiles_name);
    if (volume == nullptr) {
        throw Error("SYS1.UADS is not cataloged");
    }
    std::vector<Bytes> blocks{profile_};
    blocks.front().resize(record_length);
    const std::vector<dataset::Member> entries{{userid_, {}, {}}};
    dataset::Library library(*volume, profiles_name);
    if (library.stow(entries, blocks) != dataset::StowResult::stowed) {
        library.condense();
        if (library.stow(entries, blocks) != dataset::StowResult::stowed) {
            throw Error("SYS1.UADS is full");
        }
    }
}

} // namespace glasshouse::tso
