#pragma once

// Messages between users and from the operator, and those that are kept until a user logs on.

#include "engine/dataset/mounted_volumes.hpp"
#include "engine/tso/session/session.hpp"

#include <vector>

namespace glasshouse::tso {

/// A member for each user who has mail; see docs/formats.md.
constexpr std::string_view mail_name = "SYS1.BRODCAST";
constexpr std::size_t longest_message = 115;

/// Throws Error if there is no room.
void keep_mail(dataset::MountedVolumes& volumes, const std::string& userid, std::string_view message);
/// It is deleted. A fault of the data set comes as one more line.
std::vector<std::string> take_mail(dataset::MountedVolumes& volumes, const std::string& userid);

/// SEND 'text',USER=(userid,...) or ALL.
void send_from_operator(Users& users, std::string_view operands);

} // namespace glasshouse::tso
