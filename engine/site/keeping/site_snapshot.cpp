#include "engine/site/keeping/site_snapshot.hpp"

#include "engine/media/cartridge.hpp"
#include "engine/media/images/saved_cartridge.hpp"
#include "engine/media/pack_store.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/keeping/tar.hpp"
#include "engine/site/settings/settings.hpp"

#include <algorithm>

namespace glasshouse::site {

namespace fs = std::filesystem;

SiteSnapshot::SiteSnapshot(const fs::path& site, const std::vector<media::Pack*>& mounted) : site_(site) {
    const Settings wanted = read_settings(site);
    std::set<fs::path> files;
    for (const auto& [unit, serial] : wanted.packs) {
        files.insert(pack_file(site, serial));
    }
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(site / "packs", ignored)) {
        if (is_pack_name("packs" / entry.path().filename())) {
            files.insert(entry.path());
        } else if (const fs::path name = "packs" / entry.path().filename(); is_site_cartridge_name(name)) {
            // The drive writes straight to the file, on this thread.
            if (entry.file_size(ignored) == media::Cartridge::file_size &&
                name.string().size() <= TarMember::longest_name) {
                cartridges_[name.string()] = media::read_cartridge_image(entry.path());
            } else {
                left_out_.insert(entry.path());
            }
        }
    }
    for (const auto& [unit, file] : wanted.pack_files) {
        left_out_.insert(media::resolved(site / file));
    }
    for (const media::Pack* pack : mounted) {
        left_out_.insert(media::resolved(pack->path()));
    }
    for (const fs::path& file : files) {
        left_out_.erase(media::resolved(file));
        const std::string name = "packs/" + file.filename().string();
        if (name.size() > TarMember::longest_name) {
            media::refuse_image(file, "the name is too long for a saved site");
        }
        const auto live = std::ranges::find_if(
            mounted, [&](const media::Pack* pack) { return fs::equivalent(pack->path(), file, ignored); });
        packs_[name] = live != mounted.end() ? (*live)->snapshot() : media::PackSnapshot::of_file(file);
    }
    const media::HostFile settings(site / Settings::file_name, media::HostFile::Mode::read);
    settings_ = settings.read(0, settings.size());
}

void SiteSnapshot::save(const fs::path& file, const media::Progress& progress) const {
    const TarMember settings{std::string(Settings::file_name), settings_.size()};
    const Bytes end_of_archive(2 * TarMember::block_size);
    std::uint64_t size = TarMember::block_size + settings.size + settings.padding() + end_of_archive.size();
    for (const auto& [name, pack] : packs_) {
        size += TarMember::block_size + pack->file_size(); // a CKD file is whole blocks
    }
    for (const auto& [name, image] : cartridges_) {
        size += TarMember::block_size + image.size() + TarMember{name, image.size()}.padding();
    }

    media::ZstdWriter writer(file, size, progress);
    const auto begin_member = [&](const TarMember& member) {
        std::error_code failure;
        const fs::file_time_type modified = fs::last_write_time(site_ / member.name, failure);
        writer.write(member.header(
            failure ? std::chrono::sys_seconds()
                    : std::chrono::floor<std::chrono::seconds>(std::chrono::file_clock::to_sys(modified))));
    };
    begin_member(settings);
    writer.write(settings_);
    writer.write(Bytes(settings.padding()));
    for (const auto& [name, pack] : packs_) {
        begin_member({name, pack->file_size()});
        media::write_image(*pack, writer);
    }
    for (const auto& [name, image] : cartridges_) {
        const TarMember cartridge{name, image.size()};
        begin_member(cartridge);
        writer.write(image);
        writer.write(Bytes(cartridge.padding()));
    }
    writer.write(end_of_archive);
    writer.finish();
}

std::set<fs::path> save_site(const fs::path& site, const fs::path& file) {
    read_settings(site); // so that a folder which is no site gets no lock file
    const media::PackStore held(site);
    const SiteSnapshot whole(site, {});
    whole.save(file);
    return whole.left_out();
}

bool is_site_cartridge_name(const fs::path& name) {
    return name.extension() == ".dsk" && is_pack_name(fs::path(name).replace_extension(".ckd"));
}

bool is_pack_name(const fs::path& name) {
    return name.parent_path() == "packs" && name.extension() == ".ckd" && !name.filename().string().starts_with('.');
}

} // namespace glasshouse::site
