#include "engine/media/site_folder.hpp"

#include "engine/core/error.hpp"

#include <charconv>
#include <fmt/core.h>

namespace glasshouse::media {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view decided_restore = "restore.decided";
constexpr std::string_view outgoing_contents = "old";

void move_if_present(const fs::path& from, const fs::path& to) {
    std::error_code ignored;
    if (fs::exists(fs::symlink_status(from, ignored))) {
        move_file(from, to);
    }
}

// Each step is one rename, and what is left in the folder shows which steps remain.
std::optional<fs::path> finish_site_restore(const fs::path& site) {
    const fs::path incoming = site / decided_restore;
    const fs::path outgoing = incoming / outgoing_contents;
    if (file_present(incoming / "packs")) {
        move_if_present(site / "journal", outgoing / "journal");
    }
    for (const char* name : {"packs", "site.toml"}) {
        if (file_present(incoming / name)) {
            move_if_present(site / name, outgoing / name);
            move_file(incoming / name, site / name);
        }
    }
    std::error_code failure;
    std::optional<fs::path> kept;
    if (file_present(outgoing) && !fs::is_empty(outgoing, failure)) {
        kept = next_numbered(site / "kept-");
        move_file(outgoing, *kept);
    }
    fs::remove_all(incoming, failure);
    if (failure) {
        throw Error(fmt::format("{}: cannot remove: {}", incoming.string(), failure.message()));
    }
    HostFile::sync_folder_of(incoming);
    return kept;
}

} // namespace

bool file_present(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

fs::path resolved(const fs::path& path) {
    std::error_code failure;
    const fs::path whole = fs::absolute(path, failure);
    const fs::path real = fs::weakly_canonical(whole, failure);
    return failure ? whole : real;
}

void move_file(const fs::path& from, const fs::path& to) {
    std::error_code failure;
    fs::rename(from, to, failure);
    if (failure) {
        throw Error(fmt::format("{}: cannot create: {}", to.string(), failure.message()));
    }
    HostFile::sync_folder_of(to);
    if (from.parent_path() != to.parent_path()) {
        HostFile::sync_folder_of(from);
    }
}

fs::path next_numbered(const fs::path& stem) {
    const std::string start = stem.filename().string();
    std::uint64_t highest = 0;
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(resolved(stem).parent_path(), ignored)) {
        const std::string name = entry.path().filename().string();
        std::uint32_t number = 0;
        if (name.starts_with(start)) {
            std::from_chars(name.data() + start.size(), name.data() + name.size(), number);
        }
        highest = std::max<std::uint64_t>(highest, number);
    }
    while (file_present(stem.string() + std::to_string(highest + 1))) {
        ++highest;
    }
    return stem.string() + std::to_string(highest + 1);
}

std::optional<fs::path> site_of(const fs::path& file) {
    std::error_code ignored;
    for (const fs::path& path : {fs::absolute(file, ignored).lexically_normal(), resolved(file)}) {
        const fs::path site = path.parent_path().parent_path();
        if (path.parent_path().filename() == "packs" &&
            (file_present(site / "site.toml") || file_present(site / "lock") || file_present(site / "journal"))) {
            return resolved(site);
        }
    }
    return std::nullopt;
}

std::unique_ptr<HostFile> lock_site(const fs::path& site) {
    std::error_code ignored;
    if (!fs::is_directory(site, ignored)) {
        throw InputError(fmt::format("{}: there is no such site folder", site.string()));
    }
    auto lock = std::make_unique<HostFile>(site / "lock", HostFile::Mode::lock_file);
    if (!lock->try_lock()) {
        throw InputError(fmt::format("{}: the site is in use: another process holds {}; if that is the desktop, its "
                                     "File menu saves and restores",
                                     site.string(), (site / "lock").string()));
    }
    if (site_restore_pending(site)) {
        finish_site_restore(site);
    }
    return lock;
}

bool site_restore_pending(const fs::path& site) {
    return file_present(site / decided_restore);
}

std::optional<fs::path> replace_site_contents(const fs::path& site, const fs::path& staged) {
    std::error_code failure;
    fs::create_directory(staged / outgoing_contents, failure);
    if (failure) {
        throw Error(fmt::format("{}: cannot write: {}", staged.string(), failure.message()));
    }
    HostFile::sync_folder_of(staged / outgoing_contents);
    move_file(staged, site / decided_restore);
    return finish_site_restore(site);
}

} // namespace glasshouse::media
