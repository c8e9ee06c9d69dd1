#include "engine/media/images/staged_file.hpp"

#include "engine/media/ckd_file.hpp"
#include "engine/media/site_folder.hpp"

namespace glasshouse::media {

namespace fs = std::filesystem;

namespace {

fs::path ordinary_file(const fs::path& target) {
    std::error_code ignored;
    if (!target.has_filename() || (file_present(target) && !fs::is_regular_file(target, ignored))) {
        refuse_image(target, "cannot write: it is a folder or a device, not a file");
    }
    if (!file_present(resolved(target).parent_path())) {
        refuse_image(target, "cannot write: its folder does not exist");
    }
    return resolved(target);
}

} // namespace

StagedFile::StagedFile(const fs::path& target)
    : target_(ordinary_file(target)), partial_(target_.string() + ".partial"), file_(partial_, HostFile::Mode::reuse) {
    if (!file_.try_lock() || !file_.still_at_its_path()) {
        refuse_image(partial_, "the file is in use by another save or restore");
    }
    file_.resize(0);
}

StagedFile::~StagedFile() {
    if (file_.still_at_its_path()) {
        std::error_code ignored;
        fs::remove(partial_, ignored);
    }
}

void StagedFile::publish() {
    file_.sync();
    std::error_code ignored;
    if (const fs::file_status replaced = fs::status(target_, ignored); fs::exists(replaced)) {
        fs::permissions(partial_, replaced.permissions() | fs::perms::owner_write, ignored);
    }
    move_file(partial_, target_);
    file_.unlock();
}

} // namespace glasshouse::media
