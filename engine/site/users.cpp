#include "engine/site/users.hpp"

#include "engine/core/overloaded.hpp"
#include "engine/crje/control_table.hpp"
#include "engine/crje/crje.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/rje/tables.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "engine/site/generation/new_site.hpp"

#include <list>

namespace glasshouse::site {

using conversation::Account;
using conversation::Accounts;
using conversation::PasswordHash;
using conversation::SystemLibrary;
using conversation::UserLibrary;

struct Users::Books {
    dataset::MountedVolumes& volumes;
    dataset::Catalog& catalog;
    Accounts& accounts;
    crje::DelayedMessages& messages;
    const crje::ControlTable* running = nullptr;

    std::optional<UnitAddress> line_of(const std::string& userid) const {
        if (running == nullptr || !running->active_users.contains(userid)) {
            return std::nullopt;
        }
        return running->active_users.at(userid).line;
    }

    Account account(const std::string& userid) const {
        const Account* found = accounts.find(userid);
        if (found == nullptr) {
            throw InputError(fmt::format("There is no user {}.", userid));
        }
        return *found;
    }
};

namespace {

std::string required_name(std::string_view typed, std::string_view what) {
    std::string name = to_upper(typed);
    if (!is_name(name)) {
        throw InputError(fmt::format("A {} is 1 to 8 letters and digits, the first a letter.", what));
    }
    return name;
}

} // namespace

void Users::with_books(const std::function<void(Books&)>& work) {
    const auto open = [&](dataset::MountedVolumes& volumes, dataset::Catalog& catalog) {
        dataset::Volume* holder = volumes.holding(SystemLibrary::data_set_name);
        if (holder == nullptr) {
            throw Error(fmt::format("No mounted pack has {}, where the accounts are.", SystemLibrary::data_set_name));
        }
        SystemLibrary library(*holder);
        Accounts accounts(library);
        crje::DelayedMessages messages(library);
        Books books{volumes, catalog, accounts, messages};
        work(books);
    };
    os::System* system = floor_.supervisor->system();
    if (crje::Running* crje = crje::running(system)) {
        crje::ControlTable& control = crje->control();
        Books books{system->volumes(), system->catalog(), control.accounts, control.delayed, &control};
        work(books);
        return;
    }
    if (system != nullptr) {
        open(system->volumes(), system->catalog());
        return;
    }
    std::list<dataset::PackTracks> tracks;
    dataset::MountedVolumes volumes;
    for (const auto& [unit, pack] : disks_.packs()) {
        try {
            volumes.mount(unit, tracks.emplace_back(*pack));
        } catch (const Error&) {
            tracks.pop_back(); // another system's pack
        }
    }
    dataset::Volume* residence = volumes.holding(SystemLibrary::data_set_name);
    if (residence == nullptr) {
        throw Error("The system's pack, which has the accounts, is not on a drive.");
    }
    dataset::Catalog catalog(*residence);
    open(volumes, catalog);
}

void Users::apply(const view::UserCommand& command) {
    if (!std::holds_alternative<view::ReadUsers>(command)) {
        view::UserOutcome outcome;
        try {
            with_books([&](Books& books) {
                outcome.text =
                    std::visit(Overloaded{[](const view::ReadUsers&) { return std::string(); },
                                          [&](const view::AddUser& order) { return add(books, order); },
                                          [&](const view::SetPassword& order) { return set_password(books, order); },
                                          [&](const view::RemoveUser& order) { return remove(books, order); }},
                               command);
            });
            floor_.store.flush_now();
        } catch (const Error& fault) {
            outcome = {fault.what(), true};
        }
        floor_.events.emplace_back(outcome);
    }
    try {
        with_books([&](Books& books) { floor_.events.emplace_back(list(books)); });
    } catch (const Error& fault) {
        floor_.events.emplace_back(view::UserList{.fault = fault.what()});
    }
}

view::UserList Users::list(Books& books) {
    view::UserList all;
    for (const auto& [userid, account] : books.accounts.all()) {
        const dataset::Volume* holder = books.volumes.holding(UserLibrary::data_set_name(userid));
        all.users.push_back({userid, holder == nullptr ? "" : holder->serial(), books.line_of(userid)});
    }
    return all;
}

std::string Users::add(Books& books, const view::AddUser& order) const {
    const std::string userid = required_name(order.userid, "userid");
    const std::string password = required_name(order.password, "password");
    const crje::Options& options = floor_.settings.crje;
    if (books.accounts.find(userid) != nullptr) {
        throw InputError(fmt::format("There is a user {} already.", userid));
    }
    if (books.accounts.all().size() >= options.users) {
        throw InputError(fmt::format("The site has {} users, which is all that crje.users allows.", options.users));
    }
    const bool had_library = books.volumes.holding(UserLibrary::data_set_name(userid)) != nullptr;
    if (!had_library && !UserLibrary::create(books.volumes, books.catalog, userid, options.library_tracks,
                                             ordinal_date(floor_.clock.date_time()))) {
        throw InputError(
            fmt::format("No library pack has room for {}. Make a new 2314 pack whose serial begins with {}.", userid,
                        UserLibrary::serial_prefix));
    }
    books.accounts.store({userid, PasswordHash::of(password)});
    return fmt::format("{} can log on, and has {} library.", userid, had_library ? "the earlier" : "an empty");
}

std::string Users::set_password(Books& books, const view::SetPassword& order) {
    Account account = books.account(order.userid);
    account.password = PasswordHash::of(required_name(order.password, "password"));
    books.accounts.store(account);
    return fmt::format("{} has the new password.", account.userid);
}

std::string Users::remove(Books& books, const view::RemoveUser& order) {
    const std::string userid = books.account(order.userid).userid;
    if (const auto line = books.line_of(userid)) {
        throw InputError(fmt::format("{} is logged on at line {}, and must log off first.", userid, line->text()));
    }
    books.accounts.remove(userid);
    books.messages.remove_all(userid);
    return fmt::format("{} can no longer log on. The library {} is kept.", userid, UserLibrary::data_set_name(userid));
}

std::string Users::open_remote() {
    std::set<std::string> guarded;
    try {
        with_books([&](Books& books) {
            if (dataset::Volume* holder = books.volumes.holding(rje::Tables::data_set_name)) {
                const rje::Tables tables(*holder);
                for (const auto& [name, key] : tables.users) {
                    guarded.insert(name);
                }
            }
        });
    } catch (const Error&) {
        return {}; // this is some other system's room
    }
    for (const auto& [name, station] : floor_.settings.rje.stations) {
        if (floor_.settings.rje.is_multileaving_station(name) && !guarded.contains(name)) {
            return name;
        }
    }
    return {};
}

bool Users::has_sample_key() {
    bool found = true;
    try {
        with_books([&](Books& books) {
            if (dataset::Volume* holder = books.volumes.holding(rje::Tables::data_set_name)) {
                const rje::Tables tables(*holder);
                const auto sample = tables.users.find(rje::sample_user);
                found = sample != tables.users.end() && sample->second.matches(rje::sample_user);
            }
        });
    } catch (const Error&) {
        return false; // this is some other system's room
    }
    return found;
}

bool Users::has_sample_password() {
    bool found = false;
    try {
        with_books([&](Books& books) {
            const Account* sample = books.accounts.find(sample_userid);
            if (sample != nullptr && !std::ranges::equal(sample->password.bytes(), tried_hash_)) {
                tried_hash_.assign(sample->password.bytes().begin(), sample->password.bytes().end());
                tried_is_sample_ = sample->password.matches(sample_password);
            }
            found = sample != nullptr && tried_is_sample_;
        });
    } catch (const Error&) {
        return false; // there are no accounts
    }
    return found;
}

} // namespace glasshouse::site
