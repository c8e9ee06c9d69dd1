// The files in which packs are kept. After P, S or J comes the damage to a plain pack, to a saved site or to a
// journal's unit. Anything else is a file as it stands, which may be a CCKD or a compressed image.

#include "engine/dataset/volume.hpp"
#include "engine/media/images/saved_pack.hpp"
#include "engine/media/journal_file.hpp"
#include "engine/media/pack_store.hpp"
#include "engine/site/keeping/staged_site.hpp"
#include "engine/site/keeping/tar.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

#include <boost/crc.hpp>
#include <cstring>
#include <fmt/core.h>
#include <numeric>

namespace glasshouse::fuzz {

namespace {

namespace fs = std::filesystem;
using site::TarMember;

constexpr std::string_view system_pack_name = "packs/SYSRES.ckd";

Bytes one_cylinder_image(const media::Geometry& geometry) {
    media::Pack small(geometry, 1);
    dataset::PackTracks tracks(small);
    dataset::Volume::initialize(tracks, "SYSRES", 1);
    Bytes image = media::ckd_header(geometry);
    for (unsigned head = 0; head < geometry.heads; ++head) {
        append(image, small.read({0, head})->slot());
    }
    return image;
}

const Bytes& sound_2311() {
    static const Bytes image = one_cylinder_image(media::ibm2311);
    return image;
}

void use_track(media::Track track) {
    for (std::size_t index = 0; index < track.record_count(); ++index) {
        const media::Record record = track.record(index);
        require(record.data.size() == load16(record.count, 6), "a record is as long as its count says");
        track.space_before(index);
    }
    const std::size_t balance = track.balance();
    require(balance == 0 || track.damaged() || track.append({}, {}, Bytes(balance)), "a track's balance can be used");
}

void try_plain_pack(std::string_view edits) {
    static const Specimen specimen(sound_2311());
    const fs::path folder = empty_folder();
    Bytes image = specimen.damaged(edits);
    if (edits.size() % 4 == 1) { // what is left over cuts the file short
        image.resize(image.size() * static_cast<Byte>(edits.back()) / 256);
    }
    write_bytes(folder / "pack.ckd", image);
    accepted([&] {
        media::LonePack lone(folder / "pack.ckd", media::Access::read_only);
        for (unsigned head = 0; head < lone.pack().geometry().heads; ++head) {
            use_track(*lone.pack().read({0, head}));
        }
    });
    if (accepted([&] { media::examine_image(folder / "pack.ckd"); })) {
        media::save_pack(*media::PackSnapshot::of_file(folder / "pack.ckd"), folder / "pack.ckd.zst");
        media::examine_image(folder / "pack.ckd.zst");
    }
}

/// The places of a saved site's two headers.
constexpr std::array<std::size_t, 2> tar_headers{0, 2 * TarMember::block_size};

Bytes sound_archive() {
    Bytes archive;
    const auto add = [&archive](std::string_view name, const Bytes& contents) {
        const TarMember member{std::string(name), contents.size()};
        append(archive, member.header({}));
        append(archive, contents);
        archive.resize(archive.size() + member.padding());
    };
    add("site.toml", bytes_of("[drives]\n230 = \"SYSRES\"\n"));
    add(system_pack_name, one_cylinder_image(media::ibm2314));
    archive.resize(archive.size() + 2 * TarMember::block_size);
    return archive;
}

void mend_checksum(std::span<Byte> header) {
    std::memset(&header[148], ' ', 8);
    const std::string sum = fmt::format("{:06o}", std::accumulate(header.begin(), header.end(), 0U));
    std::memcpy(&header[148], sum.c_str(), sum.size() + 1);
}

void try_saved_site(std::string_view edits) {
    static const Specimen specimen(sound_archive());
    Bytes archive = specimen.damaged(edits);
    for (const std::size_t at : tar_headers) {
        const auto header = std::span(archive).subspan(at, TarMember::block_size);
        mend_checksum(header);
        // Whatever faults the product has, a fuzzer must not name a file outside its folder.
        const auto member = TarMember::parse(header);
        if (member && (member->name.starts_with('/') || member->name.find("..") != std::string::npos)) {
            return;
        }
    }
    const fs::path folder = empty_folder();
    media::ZstdWriter writer(folder / "saved.site.tar.zst", archive.size(), {});
    writer.write(archive);
    writer.finish();
    if (!accepted([&] { site::StagedSite(folder / "saved.site.tar.zst", folder / "site").install(); })) {
        require(!edits.empty(), "the sound site is restored");
        require(!fs::exists(folder / "site"), "a refused restore leaves nothing behind");
    }
}

Bytes sound_journal_unit() {
    const media::Geometry& geometry = media::ibm2311;
    const media::Track before(geometry, media::TrackAddress{0, 5});
    media::Track after = before;
    after.append({{0, 5}, 1}, Bytes(4, 1), Bytes(8, 2));
    media::JournalUnit unit;
    unit.select({std::string(system_pack_name), geometry.device_code, 1});
    unit.add_changes(media::ckd_offset(geometry, 5), before, after);
    unit.add_changes(media::ckd_offset(geometry, 9), before, after);
    Bytes bytes;
    unit.append_to(bytes);
    return bytes;
}

void try_journal(std::string_view edits) {
    static const Specimen specimen(sound_journal_unit());
    Bytes unit = specimen.damaged(edits);
    boost::crc_32_type crc;
    crc.process_bytes(&unit[8], std::min<std::size_t>(load32(unit, 0), unit.size() - 8));
    store32(unit, 4, crc.checksum());

    const fs::path folder = empty_folder();
    media::JournalFile(folder / "journal").append(unit);
    accepted([&] {
        for (const media::JournalChanges& changes : media::read_journal(folder / "journal")) {
            if (changes.pack.name != system_pack_name) {
                return; // as above
            }
        }
        fs::create_directory(folder / "packs");
        write_bytes(folder / system_pack_name, sound_2311());
        media::PackStore(folder).close();
        require(fs::file_size(folder / system_pack_name) == sound_2311().size(), "a replay stays within its pack");
    });
}

} // namespace

void pack(std::string_view input) {
    if (input.starts_with('P')) {
        try_plain_pack(input.substr(1));
    } else if (input.starts_with('S')) {
        try_saved_site(input.substr(1));
    } else if (input.starts_with('J')) {
        try_journal(input.substr(1));
    } else {
        const fs::path file = empty_folder() / "image";
        write_bytes(file, bytes_of(input));
        accepted([&] { media::examine_image(file); });
    }
}

} // namespace glasshouse::fuzz
