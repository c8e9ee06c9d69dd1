#include "engine/media/images/saved_pack.hpp"

#include "engine/core/site_files.hpp"
#include "engine/media/images/cckd_file.hpp"
#include "engine/media/pack_store.hpp"
#include "engine/media/site_folder.hpp"

#include <cstring>

namespace glasshouse::media {

namespace fs = std::filesystem;

namespace {

/// The zeros of an empty track are left as a hole, as in a new pack.
void write_cylinder(HostFile& file, std::uint64_t offset, ByteView cylinder, std::size_t slot_size) {
    constexpr std::size_t short_track = 64;
    for (std::size_t at = 0; at < cylinder.size(); at += slot_size) {
        const ByteView slot = cylinder.subspan(at, slot_size);
        const ByteView rest = slot.subspan(short_track);
        const bool zeros = rest[0] == 0 && std::memcmp(rest.data(), &rest[1], rest.size() - 1) == 0;
        file.write(offset + at, zeros ? slot.first(short_track) : slot);
    }
}

ImageFacts copy_cckd(const fs::path& file, HostFile* copy, const Progress& progress) {
    const CckdFile image(file);
    std::optional<unsigned> next;
    const auto header_then_cylinders = [&](std::size_t /*count*/) {
        if (!next) {
            next = 0;
            return ckd_header(image.geometry());
        }
        progress.reached(*next, image.cylinders());
        return *next < image.cylinders() ? image.read_cylinder((*next)++) : Bytes();
    };
    return copy_image(file, header_then_cylinders, copy, HomeAddresses::standard);
}

ImageFacts copy_any_image(const fs::path& file, HostFile* copy, const Progress& progress) {
    std::error_code ignored;
    if (!fs::is_regular_file(file, ignored)) {
        refuse_image(file,
                     file_present(file) ? "not a disk pack: it is a folder or a device" : "there is no such file");
    }
    const Bytes start = HostFile(file, HostFile::Mode::read).read_start(telling_size);
    if (CckdFile::recognizes(start)) {
        return copy_cckd(file, copy, progress);
    }
    if (ZstdReader::recognizes(start)) {
        ZstdReader reader(file, progress);
        return copy_image(file, std::bind_front(&ZstdReader::read, &reader), copy, HomeAddresses::any);
    }
    header_geometry(file, start);
    recover_pack(file);
    const CkdFile plain = CkdFile::open(file, Access::read_only);
    const std::uint64_t size = plain.file->size();
    std::uint64_t offset = 0;
    const auto next_bytes = [&](std::size_t count) {
        progress.reached(offset, size);
        Bytes bytes = plain.file->read(offset, std::min<std::uint64_t>(count, size - offset));
        offset += bytes.size();
        return bytes;
    };
    return copy_image(file, next_bytes, copy, HomeAddresses::standard);
}

const fs::path& replaceable_by_a_pack(const fs::path& target) {
    require_not_site_record(target);
    std::error_code ignored;
    if (fs::is_regular_file(target, ignored) &&
        ZstdReader::recognizes(HostFile(target, HostFile::Mode::read).read_start(telling_size))) {
        refuse_image(target, "this is a saved copy, not a pack to restore over; name the saved copy first");
    }
    // An interrupted restore of the whole site would carry the new file off with the old packs.
    if (const auto site = site_of(target); site && site_restore_pending(*site)) {
        lock_site(*site);
    }
    return target;
}

/// For a file system that has no hard links.
void copy_whole(const fs::path& from, const fs::path& to) {
    constexpr std::uint64_t piece = 1U << 20U;
    const HostFile source(from, HostFile::Mode::read);
    StagedFile copy(to);
    for (std::uint64_t offset = 0; offset < source.size(); offset += piece) {
        copy.file().write(offset, source.read(offset, std::min(piece, source.size() - offset)));
    }
    copy.publish();
}

/// Gives the file a second name, so that its first is never without a pack.
fs::path keep_replaced(const fs::path& file) {
    const std::string stem = file.string() + ".kept-";
    std::error_code failure;
    for (const fs::directory_entry& entry : fs::directory_iterator(file.parent_path(), failure)) {
        if (entry.path().string().starts_with(stem) && !entry.is_symlink(failure) &&
            fs::equivalent(entry.path(), file, failure)) {
            return entry.path(); // from a try that was killed at just this point
        }
    }
    fs::path kept = next_numbered(stem);
    fs::create_hard_link(file, kept, failure);
    if (failure) {
        copy_whole(file, kept);
    }
    HostFile::sync_folder_of(kept);
    return kept;
}

} // namespace

void save_pack(const PackSnapshot& pack, const fs::path& file, const Progress& progress) {
    ZstdWriter writer(file, pack.file_size(), progress);
    write_image(pack, writer);
    writer.finish();
}

void write_image(const PackSnapshot& pack, ZstdWriter& writer) {
    const Bytes header = pack.header();
    ImageCheck check(pack.path(), header, HomeAddresses::any);
    writer.write(header);
    for (unsigned cylinder = 0; cylinder < pack.cylinders(); ++cylinder) {
        const Bytes bytes = pack.read_cylinder(cylinder);
        check.add_cylinder(bytes);
        writer.write(bytes);
    }
    check.finish();
}

ImageFacts examine_image(const fs::path& file, const Progress& progress) {
    return copy_any_image(file, nullptr, progress);
}

ImageFacts copy_image(const fs::path& name, const ByteSource& source, HostFile* copy, HomeAddresses allowed) {
    const Bytes header = source(ckd_header_size);
    if (CckdFile::recognizes(header)) {
        refuse_image(name, "this is a CCKD image that has been compressed again; unpack it first");
    }
    ImageCheck check(name, header, allowed);
    const std::size_t slot_size = header_geometry(name, header).slot_size;
    std::uint64_t size = header.size();
    for (Bytes cylinder; !(cylinder = source(check.cylinder_size())).empty(); size += cylinder.size()) {
        check.add_cylinder(cylinder);
        if (copy != nullptr) {
            write_cylinder(*copy, size, cylinder, slot_size);
        }
    }
    ImageFacts facts = check.finish();
    if (copy != nullptr) {
        copy->write(0, header);
        copy->resize(size);
        copy->sync();
    }
    return facts;
}

StagedPack::StagedPack(const fs::path& image, const fs::path& target, const Progress& progress)
    : target_(target), staged_(replaceable_by_a_pack(target)) {
    facts_ = copy_any_image(image, &staged_.file(), progress);
}

std::optional<fs::path> StagedPack::install() {
    const auto held = PackStore::hold_to_replace(target_);
    return install_in_held_site();
}

std::optional<fs::path> StagedPack::install_in_held_site() {
    return publish_keeping_replaced(staged_, target_);
}

std::optional<fs::path> publish_keeping_replaced(StagedFile& staged, const fs::path& name) {
    if (!file_present(staged.target())) {
        staged.publish();
        return std::nullopt;
    }
    HostFile replaced(staged.target(), HostFile::Mode::lock_file);
    if (!replaced.try_lock()) {
        refuse_image(name, "the pack is in use, on a drive or by another process");
    }
    const fs::path kept = keep_replaced(staged.target());
    staged.publish();
    return kept;
}

} // namespace glasshouse::media
