#include "engine/site/keeping/staged_site.hpp"

#include "engine/core/text.hpp"
#include "engine/media/cartridge.hpp"
#include "engine/media/pack_store.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/keeping/pack_fit.hpp"
#include "engine/site/keeping/site_snapshot.hpp"
#include "engine/site/keeping/tar.hpp"
#include "engine/site/settings/settings.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace fs = std::filesystem;
using media::HostFile;

namespace {

constexpr std::uint64_t most_unpacked_bytes = 8ULL << 30U;
constexpr std::uint64_t longest_settings = 1U << 20U;

/// Writes what a saved site holds into an empty folder. Only names of the known shapes ever reach the host.
class SiteUnpacker {
public:
    SiteUnpacker(const fs::path& file, fs::path folder, const media::Progress& progress)
        : file_(file), folder_(std::move(folder)), reader_(file, progress) {}

    void unpack() {
        const Bytes end_of_archive(TarMember::block_size);
        for (Bytes block; (block = take(TarMember::block_size)) != end_of_archive;) {
            const auto member = TarMember::parse(block);
            if (!member) {
                refuse("the archive is corrupt: a file's header is unsound");
            }
            unpack_member(*member);
            take(member->padding());
        }
        // The checksum is at the very end.
        while (!counted(reader_.read(1U << 16U)).empty()) {
        }
        check_against_settings();
        HostFile::sync_folder_of(folder_ / "packs" / "any");
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const { media::refuse_image(file_, cause); }

    Bytes counted(Bytes bytes) {
        unpacked_ += bytes.size();
        if (unpacked_ > most_unpacked_bytes) {
            refuse("it unpacks to more than any site holds");
        }
        return bytes;
    }

    Bytes take(std::size_t count) {
        Bytes bytes = counted(reader_.read(count));
        if (bytes.size() < count) {
            refuse("the archive is truncated");
        }
        return bytes;
    }

    void unpack_member(const TarMember& member) {
        const fs::path given(member.name);
        const fs::path name = given.lexically_normal();
        if (given.is_absolute() || std::ranges::count(given, "..") > 0 || member.kind == TarMember::Kind::other) {
            refuse(fmt::format("it holds {}, which is not an ordinary file of a site", shown(name)));
        }
        std::uint64_t left = member.size;
        const auto contents = [&](std::size_t count) {
            Bytes bytes = take(std::min<std::uint64_t>(count, left));
            left -= bytes.size();
            return bytes;
        };
        const bool is_file = member.kind == TarMember::Kind::file;
        if (is_file && name == "journal") {
            refuse("it was made of a site that was running or had crashed; unpack it with tar, and open that site");
        }
        if (is_file && name == Settings::file_name) {
            unpack_settings(member.size);
        } else if (is_file && is_pack_name(name)) {
            HostFile copy(folder_ / name, HostFile::Mode::create);
            packs_[name] = media::copy_image(within(name), contents, &copy, media::HomeAddresses::any);
        } else if (is_file && is_site_cartridge_name(name)) {
            unpack_cartridge(name, member.size);
        } else {
            while (!contents(1U << 16U).empty()) {
            }
        }
    }

    void unpack_cartridge(const fs::path& name, std::uint64_t size) {
        if (size != media::Cartridge::file_size) {
            refuse(fmt::format("its {} is not of the size of an 1130 cartridge", shown(name)));
        }
        HostFile copy(folder_ / name, HostFile::Mode::create);
        copy.write(0, take(size));
        copy.sync();
    }

    void unpack_settings(std::uint64_t size) {
        if (size > longest_settings) {
            refuse("its site.toml is too long to be one");
        }
        const Bytes text = take(size);
        settings_ = parse_settings(std::string(text.begin(), text.end()), within(Settings::file_name));
        HostFile copy(folder_ / Settings::file_name, HostFile::Mode::create);
        copy.write(0, text);
        copy.sync();
    }

    void check_against_settings() const {
        if (!settings_ || !settings_->packs.contains(system_drive)) {
            refuse("not a saved site: it has no site.toml that names a system pack");
        }
        for (const auto& [unit, serial] : settings_->packs) {
            const fs::path name = pack_file({}, serial);
            if (!packs_.contains(name)) {
                refuse(fmt::format("it lacks {}, which its site.toml puts on {}", shown(name), unit.text()));
            }
            require_fit_for_drive(within(name), packs_.at(name), unit);
        }
    }

    static std::string shown(const fs::path& name) { return to_utf8(printable(name.string())); }
    std::string within(const fs::path& name) const { return fmt::format("{}: {}", file_.string(), shown(name)); }

    fs::path file_;
    fs::path folder_;
    media::ZstdReader reader_;
    std::uint64_t unpacked_ = 0;
    std::optional<Settings> settings_;
    std::map<fs::path, media::ImageFacts> packs_;
};

Bytes first_unpacked_block(const fs::path& file) {
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored)) {
        media::refuse_image(file, media::file_present(file) ? "it is a folder or a device" : "there is no such file");
    }
    return media::ZstdReader::recognizes(HostFile(file, HostFile::Mode::read).read_start(4))
               ? media::ZstdReader(file, {}).read(TarMember::block_size)
               : Bytes();
}

} // namespace

bool is_saved_site(const fs::path& file) {
    return TarMember::parse(first_unpacked_block(file)).has_value();
}

StagedSite::StagedSite(const fs::path& file, const fs::path& site, const media::Progress& progress)
    : site_(site), folder_(site / "restore.partial") {
    if (!is_saved_site(file)) {
        media::refuse_image(file, "not a saved site, which is a tar archive compressed with zstd");
    }
    try {
        claim_folder();
        SiteUnpacker(file, folder_, progress).unpack();
    } catch (const fs::filesystem_error& fault) {
        discard();
        throw Error(fmt::format("{}: cannot write: {}", site.string(), fault.code().message()));
    } catch (const std::exception&) {
        discard();
        throw;
    }
}

StagedSite::~StagedSite() {
    discard();
}

void StagedSite::claim_folder() {
    const auto has = [this](const fs::path& name) { return media::file_present(site_ / name); };
    if (media::file_present(site_) && !(fs::is_directory(site_) && fs::is_empty(site_)) && !has(Settings::file_name) &&
        !has("lock") && !has("packs") && !has(folder_.filename())) {
        media::refuse_image(site_, "it is neither a site nor an empty folder");
    }
    made_site_ = fs::create_directories(site_);
    fs::create_directory(folder_);
    auto claim = std::make_unique<HostFile>(folder_ / "lock", HostFile::Mode::lock_file);
    if (fs::is_symlink(folder_) || !claim->try_lock() || !claim->still_at_its_path()) {
        media::refuse_image(folder_, "the folder is in use by another restore");
    }
    claim_ = std::move(claim);
    // What a killed restore has left.
    fs::remove_all(folder_ / "packs");
    fs::remove(folder_ / Settings::file_name);
    fs::create_directory(folder_ / "packs");
}

void StagedSite::discard() {
    std::error_code ignored;
    if (claim_ && claim_->still_at_its_path()) {
        fs::remove_all(folder_, ignored);
    }
    if (made_site_) {
        fs::remove(site_, ignored); // only if it is empty
    }
}

std::optional<fs::path> StagedSite::install() {
    try {
        media::PackStore(site_).close();
    } catch (const InputError&) {
        // A journal that cannot be replayed is kept with the old packs. A site that is in use is refused below.
    }
    const auto lock = media::lock_site(site_);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(site_ / "packs", ignored)) {
        if (entry.is_regular_file(ignored)) {
            media::require_unlocked(entry.path());
        }
    }
    HostFile::sync_folder_of(media::resolved(site_));
    return media::replace_site_contents(site_, folder_);
}

} // namespace glasshouse::site
