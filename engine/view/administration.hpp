#pragma once

// The site's users and lines. Text is UTF-8.

#include "engine/core/unit_address.hpp"

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace glasshouse::view {

struct ReadUsers {};

struct AddUser {
    std::string userid;
    std::string password;
};

struct SetPassword {
    std::string userid;
    std::string password;
};

/// The library stays, and is the user's again if the userid is added back.
struct RemoveUser {
    std::string userid;
};

/// Each is answered by a UserList, and an order by a UserOutcome before it.
using UserCommand = std::variant<ReadUsers, AddUser, SetPassword, RemoveUser>;

struct UserEntry {
    std::string userid;
    std::string library_pack{}; ///< empty if no mounted pack has the library
    std::optional<UnitAddress> logged_on_at{};

    bool operator==(const UserEntry&) const = default;
};

struct UserList {
    std::vector<UserEntry> users{};
    std::string fault{};

    bool operator==(const UserList&) const = default;
};

struct UserOutcome {
    std::string text;
    bool refused = false;
};

/// Answered by a LineList.
struct ReadLines {};

/// A line as site.toml describes it, in that file's words.
struct LineSetup {
    std::string type = "ascii";
    std::string code = "ebcd";
    bool interrupt = true;
    bool dial = true;

    bool operator==(const LineSetup&) const = default;
};

struct LineEntry {
    enum class Service { none, switched_off, free, calling, in_use };

    UnitAddress unit;
    LineSetup setup{};
    Service service = Service::none;
    std::string userid{};
    bool multileaving = false;

    bool operator==(const LineEntry&) const = default;
};

struct LineList {
    std::vector<LineEntry> lines{};

    bool operator==(const LineList&) const = default;
};

} // namespace glasshouse::view
