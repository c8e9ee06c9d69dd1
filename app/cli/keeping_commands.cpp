#include "app/cli/keeping_commands.hpp"

#include "engine/media/images/saved_cartridge.hpp"
#include "engine/media/pack_store.hpp"
#include "engine/site/keeping/pack_fit.hpp"
#include "engine/site/keeping/site_snapshot.hpp"
#include "engine/site/keeping/staged_site.hpp"

#include <iostream>

namespace glasshouse::app {

void pack_save(const std::filesystem::path& image, const std::filesystem::path& file) {
    if (media::is_cartridge_name(image)) {
        media::HostFile held(image, media::HostFile::Mode::read);
        if (!held.try_lock()) {
            media::refuse_image(image, "the cartridge is in use");
        }
        media::save_cartridge(media::read_cartridge_image(image), file);
        return;
    }
    media::LonePack source(image, media::Access::read_only);
    media::save_pack(*source.pack().snapshot(), file);
    source.close();
}

void pack_restore(const std::filesystem::path& saved, const std::filesystem::path& target) {
    if (media::is_cartridge_name(saved) || media::is_cartridge_name(target)) {
        if (const auto kept = media::restore_cartridge(media::read_cartridge_image(saved), target)) {
            std::cout << "The cartridge that was replaced is kept as " << kept->string() << '\n';
        }
        return;
    }
    media::StagedPack staged(saved, target);
    site::require_fit_to_replace(saved, staged.facts(), target);
    if (const auto kept = staged.install()) {
        std::cout << "The pack that was replaced is kept as " << kept->string() << '\n';
    }
}

void site_save(const std::filesystem::path& site, const std::filesystem::path& file) {
    for (const std::filesystem::path& pack : site::save_site(site, file)) {
        std::cerr << pack.string() << " is not in the site's packs folder, so it has not been saved\n";
    }
}

void site_restore(const std::filesystem::path& file, const std::filesystem::path& site) {
    if (const auto kept = site::StagedSite(file, site).install()) {
        std::cout << "The settings and packs that were replaced are kept in " << kept->string() << '\n';
    }
}

} // namespace glasshouse::app
