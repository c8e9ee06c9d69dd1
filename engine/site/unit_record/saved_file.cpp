#include "engine/site/unit_record/saved_file.hpp"

#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"
#include "engine/media/images/staged_file.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

void save_whole_file(const std::filesystem::path& file, const std::function<void(media::HostFile&)>& write) {
    using media::HostFile;
    if (std::error_code fault;
        std::filesystem::is_regular_file(file, fault) && !HostFile(file, HostFile::Mode::update).try_lock()) {
        throw InputError(fmt::format("{}: it is on a drive; choose another name", file.string()));
    }
    require_replaceable(file);
    media::StagedFile staged(file);
    write(staged.file());
    staged.publish();
}

} // namespace glasshouse::site
