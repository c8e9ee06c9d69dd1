#include "engine/core/site_files.hpp"

#include "engine/core/error.hpp"

#include <fmt/core.h>
#include <fstream>

namespace glasshouse {

namespace {

namespace fs = std::filesystem;

bool is_site(const fs::path& folder) {
    std::error_code ignored;
    return fs::exists(folder / "site.toml", ignored);
}

/// Both the name as it was given and where its links lead.
std::array<fs::path, 2> spellings(const fs::path& file) {
    std::error_code ignored;
    const fs::path whole = fs::absolute(file, ignored);
    return {whole.lexically_normal(), fs::weakly_canonical(whole, ignored)};
}

[[noreturn]] void refuse_site_name(const fs::path& file) {
    throw InputError(fmt::format("{}: this name belongs to a site's own files; save under another", file.string()));
}

} // namespace

void require_not_site_record(const fs::path& file) {
    for (const fs::path& path : spellings(file)) {
        const fs::path name = path.filename();
        if ((name == "site.toml" || name == "journal" || name == "lock") && is_site(path.parent_path())) {
            refuse_site_name(file);
        }
    }
}

void require_replaceable(const fs::path& file) {
    require_not_site_record(file);
    for (const fs::path& path : spellings(file)) {
        const fs::path folder = path.parent_path();
        if ((path.extension() == ".ckd" || path.extension() == ".dsk") && folder.filename() == "packs" &&
            is_site(folder.parent_path())) {
            refuse_site_name(file);
        }
    }
    std::string start(4, '\0');
    if (std::error_code ignored; fs::is_regular_file(file, ignored) &&
                                 std::ifstream(file, std::ios::binary).read(start.data(), 4) && start == "CKD_") {
        throw InputError(
            fmt::format("{}: this is a pack, which a save never replaces; save under another name", file.string()));
    }
}

} // namespace glasshouse
