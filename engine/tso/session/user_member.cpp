#include "engine/tso/session/user_member.hpp"

#include "engine/core/error.hpp"
#include "engine/dataset/library.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

std::vector<Bytes> read_user_member(dataset::MountedVolumes& volumes, std::string_view library,
                                    const std::string& userid) {
    std::vector<Bytes> blocks;
    if (dataset::Volume* const volume = volumes.holding(library)) {
        const dataset::Library members(*volume, library);
        if (const auto member = members.find(userid)) {
            for (dataset::MemberBlock& block : members.read_blocks(*member)) {
                blocks.push_back(std::move(block.data));
            }
        }
    }
    return blocks;
}

void write_user_member(dataset::MountedVolumes& volumes, std::string_view library, const std::string& userid,
                       std::span<const Bytes> blocks) {
    dataset::Volume* const volume = volumes.holding(library);
    if (volume == nullptr) {
        throw Error(fmt::format("no mounted pack has {}", library));
    }
    dataset::Library members(*volume, library);
    const std::vector<dataset::Member> entries{{userid, {}, {}}};
    if (blocks.empty()) {
        members.remove(userid);
    } else if (members.stow(entries, blocks) != dataset::StowResult::stowed) {
        members.condense();
        if (members.stow(entries, blocks) != dataset::StowResult::stowed) {
            throw Error(fmt::format("{} is full", library));
        }
    }
}

} // namespace glasshouse::tso
