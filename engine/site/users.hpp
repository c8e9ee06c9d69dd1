#pragma once

#include "engine/site/floor.hpp"

namespace glasshouse::site {

class DiskDrives;

/// Keeps the accounts for a front end, whether CRJE, the system alone, or nothing is running.
class Users {
public:
    Users(Floor& floor, const DiskDrives& disks) : floor_(floor), disks_(disks) {}

    /// Answers with events, and throws nothing.
    void apply(const view::UserCommand& command);
    /// Whether the sample account is there, with its sample password.
    bool has_sample_password();
    /// The same for RJE, whose first start makes it.
    bool has_sample_key();
    std::string open_remote();

private:
    struct Books;

    /// Throws Error if the packs do not hold the accounts.
    void with_books(const std::function<void(Books&)>& work);
    static view::UserList list(Books& books);
    std::string add(Books& books, const view::AddUser& order) const;
    static std::string set_password(Books& books, const view::SetPassword& order);
    static std::string remove(Books& books, const view::RemoveUser& order);

    Floor& floor_;
    const DiskDrives& disks_;
    /// Trying a password is slow by design, so the answer is kept for the hash that was tried.
    Bytes tried_hash_;
    bool tried_is_sample_ = false;
};

} // namespace glasshouse::site
