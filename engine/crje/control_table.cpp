#include "engine/crje/control_table.hpp"

#include "engine/os/supervisor/system.hpp"

#include <algorithm>

namespace glasshouse::crje {

namespace {
/// Messages for users who are logged on do not count toward the installation's limit, but have these.
constexpr std::size_t most_for_an_active_user = 250;
constexpr std::size_t most_in_all = 2000;

/// Nor do the ones that tell what became of an interrupted session.
bool is_recovery_news(const Message& news) {
    static const std::array kinds{message(Msg::line_error),
                                  message(Msg::active_saved),
                                  message(Msg::recovery_out_of_space),
                                  message(Msg::recovery_library_error),
                                  message(Msg::data_truncated),
                                  message(Msg::active_kept)};
    return std::ranges::count(kinds, news) > 0;
}
} // namespace

ControlTable::ControlTable(os::System& the_system, Options the_options, dataset::Volume& library_volume,
                           dataset::Volume& active_volume)
    : system(the_system), options(std::move(the_options)), library(library_volume), accounts(library),
      active_area(active_volume), delayed(library), broadcasts(library),
      jobs(system, library, [this](const std::string& userid, const Message& news) { notify(userid, news); }) {
    for (const auto& install : options.exits) {
        install(exits, system);
    }
}

DateTime ControlTable::now() const {
    return system.now();
}

void ControlTable::tell_operator(Msg number, Inserts inserts) {
    system.console().write(message(number, inserts).with_id());
}

bool ControlTable::post(const std::string& userid, const Message& message) {
    const auto for_inactive = static_cast<std::size_t>(std::ranges::count_if(delayed.all(), [&](const auto& entry) {
        return !active_users.contains(entry.userid) && !is_recovery_news(entry.message);
    }));
    const bool room = active_users.contains(userid) ? delayed.count_for(userid) < most_for_an_active_user
                                                    : for_inactive < options.delayed_messages;
    if (!room || delayed.all().size() >= most_in_all) {
        tell_operator(Msg::message_limit);
        return false;
    }
    delayed.add(userid, message);
    return true;
}

void ControlTable::notify(const std::string& userid, const Message& news) {
    const conversation::Account* account = accounts.find(userid);
    if (account != nullptr && !post(userid, news)) {
        conversation::Account changed = *account;
        changed.message_lost = true;
        accounts.store(changed);
    }
}

void ControlTable::post_once(const std::string& userid, Msg number) {
    delayed.remove(userid, message(number));
    delayed.add(userid, message(number));
}

void ControlTable::put_away(ActiveFile& file) {
    if (libraries_leaving) {
        return;
    }
    if (file.empty() || (!file.heading().kept && save_as_recovered(file))) {
        active_area.release(file);
        return;
    }
    conversation::Heading heading = file.heading();
    heading.kept = true;
    file.set_heading(heading);
}

bool ControlTable::save_as_recovered(ActiveFile& file) {
    const std::string userid = file.heading().owner;
    try {
        auto own = UserLibrary::open(system.volumes(), userid);
        if (!own) {
            return !file.heading().changed;
        }
        // A copy that holds nothing new is not worth the work that an earlier ACTIVE may hold.
        if (!file.heading().changed && own->find(recovered_name)) {
            return true;
        }
        DirectoryEntry entry = file.entry();
        entry.created = entry.modified = ordinal_date(now());
        entry.times_read = 0;
        const Lines lines = file.lines();
        if (own->save(recovered_name, entry, lines) != dataset::StowResult::stowed) {
            post_once(userid, Msg::recovery_out_of_space);
            return !file.heading().changed;
        }
        post_once(userid, Msg::active_saved);
        if (own->truncates(lines)) {
            post_once(userid, Msg::data_truncated);
        }
        return true;
    } catch (const dataset::DataError&) {
        tell_operator(Msg::library_error, {userid, userid});
        post_once(userid, Msg::recovery_library_error);
        return false;
    }
}

ActiveFile* ControlTable::kept_file(std::string_view userid) {
    ActiveFile* latest = nullptr;
    for (ActiveFile* file : active_area.files()) {
        if (file->heading().kept && file->heading().owner == userid) {
            latest = file;
        }
    }
    return latest;
}

} // namespace glasshouse::crje
