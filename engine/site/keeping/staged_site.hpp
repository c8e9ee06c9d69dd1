#pragma once

#include "engine/media/images/saved_pack.hpp"

namespace glasshouse::site {

/// Whether a file starts as a saved site does.
bool is_saved_site(const std::filesystem::path& file);

/// A saved site, unpacked and checked in a folder within the site that it is to replace. Until `install`, nothing else
/// has changed, and the site may be running. It may be made on any thread.
class StagedSite {
public:
    /// `site` is a site, an empty folder, or one to be made. Throws InputError with the cause if the file is unsound.
    StagedSite(const std::filesystem::path& file, const std::filesystem::path& site,
               const media::Progress& progress = {});
    ~StagedSite();
    StagedSite(const StagedSite&) = delete;
    StagedSite& operator=(const StagedSite&) = delete;

    /// Takes the site, and replaces its settings and all its packs as one step. Returns the folder in which the old
    /// ones are kept, itself a site, if there were any.
    std::optional<std::filesystem::path> install();

private:
    void claim_folder();
    void discard();

    std::filesystem::path site_;
    std::filesystem::path folder_;
    bool made_site_ = false;
    std::unique_ptr<media::HostFile> claim_;
};

} // namespace glasshouse::site
