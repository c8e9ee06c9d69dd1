#include "engine/site/generation/new_site.hpp"

#include "engine/conversation/accounts.hpp"
#include "engine/conversation/active_area.hpp"
#include "engine/conversation/user_library.hpp"
#include "engine/core/resources.hpp"
#include "engine/crje/message_files.hpp"
#include "engine/os/jobs/queue/job_queue.hpp"
#include "engine/os/supervisor/resident_stub.hpp"
#include "engine/site/generation/system_libraries.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/site/settings/settings_text.hpp"

#include <algorithm>
#include <fstream>
#include <list>

namespace glasshouse::site {

namespace {

using conversation::UserLibrary;

struct NewUser {
    std::string userid;
    std::string password;
};

std::vector<NewUser> parse_users(const std::vector<std::string>& specifications, unsigned most) {
    std::vector<NewUser> users;
    for (const std::string& specification : specifications) {
        const auto parts = split(specification, '/');
        const NewUser user{to_upper(parts.front()), to_upper(parts.back())};
        if (parts.size() != 2 || !is_name(user.userid) || !is_name(user.password)) {
            throw InputError(fmt::format(
                "--user {}: expected ID/PASSWORD, each 1 to 8 letters and digits, the first a letter", parts.front()));
        }
        if (std::ranges::count(users, user.userid, &NewUser::userid) > 0) {
            throw InputError(fmt::format("--user {}: this userid is given twice", user.userid));
        }
        users.push_back(user);
    }
    if (users.size() > most) {
        throw InputError(fmt::format("--user: there are {} users, and crje.users allows {}", users.size(), most));
    }
    return users;
}

void add_sample_jobs(UserLibrary library, OrdinalDate today) {
    for (const Resource& file : all_resources()) {
        const std::filesystem::path path(file.name);
        if (path.parent_path() != "samples" || path.extension() != ".jcl") {
            continue;
        }
        conversation::Lines lines;
        for (const std::string_view card : split(file.contents.substr(0, file.contents.size() - 1), '\n')) {
            lines.push_back({{}, std::string(card)});
        }
        number_lines(lines, conversation::LineNumber(10), 10);
        library.save(path.stem().string(), {.created = today, .modified = today}, lines);
    }
}

/// System generation: builds the packs in memory.
class Generation {
public:
    Generation(const Settings& settings, OrdinalDate today) : settings_(settings), today_(today) {
        add_pack(small_drive, "WORK11", 9);
        dataset::Volume& system = add_pack(system_drive, "SYSRES", 19);
        dataset::Volume& work = add_pack(work_drive, "WORK14", os::work_vtoc_tracks);
        add_library_pack();
        dataset::write_ipl_records(system.tracks(), os::stub::ipl_records());
        os::create_system_data_sets(system, work, today);

        catalog_.emplace(system);
        conversation::SystemLibrary::create(system, today);
        conversation::ActiveArea::create(system, settings.active_tracks, today);
        catalog_->add(conversation::SystemLibrary::data_set_name, system);
        catalog_->add(conversation::ActiveArea::data_set_name, system);
        if (const auto faults = install_system_libraries(system, today); !faults.empty()) {
            throw InputError(faults.front());
        }
        library_.emplace(system);
        crje::write_system_messages(*library_);
        accounts_.emplace(*library_);
    }

    UserLibrary add_user(const NewUser& user) {
        while (!UserLibrary::create(volumes_, *catalog_, user.userid, settings_.crje.library_tracks, today_)) {
            if (packs_.back().unit == last_library_drive) {
                throw InputError(
                    fmt::format("--user {}: the six library packs are full; lower crje.library_tracks", user.userid));
            }
            add_library_pack();
        }
        accounts_->store({user.userid, conversation::PasswordHash::of(user.password)});
        return UserLibrary::open(volumes_, user.userid).value();
    }

    /// site.toml comes last, so that a folder which has one is whole.
    void write(const std::filesystem::path& folder, SettingsText text) {
        std::filesystem::create_directories(folder / "packs");
        for (NewPack& each : packs_) {
            const std::string& serial = volumes_.at(each.unit)->serial();
            each.pack.save_as(pack_file(folder, serial));
            text.set(fmt::format("drives.{}={}", each.unit.text(), serial));
        }
        const std::filesystem::path file = folder / Settings::file_name;
        if (!(std::ofstream(file, std::ios::binary) << text.text() << std::flush)) {
            throw InputError(fmt::format("{}: it cannot be written", file.string()));
        }
    }

private:
    struct NewPack {
        explicit NewPack(UnitAddress drive) : unit(drive), pack(*drive_kind(drive)) {}

        UnitAddress unit;
        media::Pack pack;
        dataset::PackTracks tracks{pack};
    };

    dataset::Volume& add_pack(UnitAddress unit, std::string_view serial, unsigned vtoc_tracks) {
        dataset::PackTracks& tracks = packs_.emplace_back(unit).tracks;
        dataset::Volume::initialize(tracks, serial, vtoc_tracks);
        return volumes_.mount(unit, tracks);
    }

    void add_library_pack() {
        const UnitAddress unit(packs_.back().unit.value() + 1);
        add_pack(unit, fmt::format("{}{:03}", UserLibrary::serial_prefix, unit.value() - work_drive.value()), 39);
    }

    const Settings& settings_;
    OrdinalDate today_;
    std::list<NewPack> packs_;
    dataset::MountedVolumes volumes_;
    std::optional<dataset::Catalog> catalog_;
    std::optional<conversation::SystemLibrary> library_;
    std::optional<conversation::Accounts> accounts_;
};

void write_or_undo(Generation& generation, const std::filesystem::path& folder, const SettingsText& text) {
    std::error_code ignored;
    const bool existed = std::filesystem::exists(folder, ignored);
    const auto undo = [&] {
        std::filesystem::remove_all(folder / "packs", ignored);
        std::filesystem::remove(folder / Settings::file_name, ignored);
        if (!existed) {
            std::filesystem::remove(folder, ignored);
        }
    };
    try {
        generation.write(folder, text);
    } catch (const std::filesystem::filesystem_error& fault) {
        undo();
        throw InputError(fmt::format("{}: {}", folder.string(), fault.code().message()));
    } catch (const Error&) {
        undo();
        throw;
    }
}

} // namespace

void create_site(const std::filesystem::path& folder, const NewSite& wanted, DateTime now) {
    std::error_code ignored;
    if (std::filesystem::exists(folder, ignored) &&
        !(std::filesystem::is_directory(folder, ignored) && std::filesystem::is_empty(folder, ignored))) {
        throw InputError(fmt::format("{}: it exists already, and is not an empty folder", folder.string()));
    }
    SettingsText text;
    for (const std::string& assignment : wanted.settings) {
        text.set(assignment);
    }
    const Settings settings = parse_settings(text.text(), std::string(Settings::file_name));
    const std::vector<NewUser> users = parse_users(wanted.users, settings.crje.users);

    Generation generation(settings, ordinal_date(now));
    for (const NewUser& user : users) {
        generation.add_user(user);
    }
    if (users.empty()) {
        add_sample_jobs(generation.add_user({std::string(sample_userid), std::string(sample_password)}),
                        ordinal_date(now));
    }
    write_or_undo(generation, folder, text);
}

} // namespace glasshouse::site
