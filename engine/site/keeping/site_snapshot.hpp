#pragma once

#include "engine/media/images/saved_pack.hpp"

#include <set>

namespace glasshouse::site {

/// A site's settings and all the packs and cartridges in its folder, from one moment.
class SiteSnapshot {
public:
    /// Take it on the engine's thread, with the packs that are on drives; the caller holds the site.
    /// Throws InputError if a pack is missing or unusable.
    SiteSnapshot(const std::filesystem::path& site, const std::vector<media::Pack*>& mounted);

    /// The packs that are on its drives but not in its packs folder, and so are not saved.
    const std::set<std::filesystem::path>& left_out() const { return left_out_; }
    /// Writes NAME.site.tar.zst, whole or not at all. It may be called on any thread.
    void save(const std::filesystem::path& file, const media::Progress& progress = {}) const;

private:
    std::filesystem::path site_;
    std::set<std::filesystem::path> left_out_;
    Bytes settings_;
    std::map<std::string, std::shared_ptr<media::PackSnapshot>> packs_; ///< by their names in the archive
    std::map<std::string, Bytes> cartridges_;
};

/// Saves a site that is not running, and holds it meanwhile. Returns the packs that were left out.
std::set<std::filesystem::path> save_site(const std::filesystem::path& site, const std::filesystem::path& file);

/// Whether a saved site takes this path, relative to the site, for a pack.
bool is_pack_name(const std::filesystem::path& name);
bool is_site_cartridge_name(const std::filesystem::path& name);

} // namespace glasshouse::site
