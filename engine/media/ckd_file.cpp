#include "engine/media/ckd_file.hpp"

#include "engine/core/error.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::media {

namespace {

constexpr std::string_view plain_signature = "CKD_P370";

std::string foreign_device(Byte code) {
    const std::map<Byte, std::string_view> names{{0x05, "2305"}, {0x30, "3330"}, {0x40, "3340"}, {0x45, "9345"},
                                                 {0x50, "3350"}, {0x75, "3375"}, {0x80, "3380"}, {0x90, "3390"}};
    const auto found = names.find(code);
    return found == names.end() ? fmt::format("device of type X'{:02X}'", code) : std::string(found->second);
}

/// What a file that is no plain CKD image seems to be.
std::string foreign_file(std::string_view start) {
    const std::map<std::string_view, std::string_view> archives{
        {"\x1F\x8B", "gzip"}, {"PK\x03\x04", "zip"}, {"BZh", "bzip2"}, {"\xFD\x37zXZ", "xz"}, {"7z\xBC\xAF", "7z"}};
    for (const auto& [signature, name] : archives) {
        if (start.starts_with(signature)) {
            return fmt::format("this is a {} file; unpack it, and use the pack that is in it", name);
        }
    }
    if (start.starts_with("CKD_C370") || start.starts_with(zstd_signature)) {
        return "this is a compressed image; restore it to get a plain CKD file, which can be mounted";
    }
    if (start.starts_with("FBA_") || (start.size() > 512 && start.substr(512).starts_with("\xE5\xD6\xD3\xF1"))) {
        return "this is a fixed-block (FBA) disk, not a pack for a 2311 or 2314";
    }
    if (start.starts_with("CKD_S")) {
        return "this is a Hercules shadow file, which holds only changes; merge it into its base file first";
    }
    if (start.starts_with("CKD_C064") || start.starts_with("CKD_P064")) {
        return "this is a 64-bit Hercules image; convert it to CKD or CCKD first";
    }
    if (start.size() > 257 && start.substr(257).starts_with("ustar")) {
        return "this is an archive, such as a saved site, and not a single pack";
    }
    return "not a disk pack: it does not start as a Hercules CKD file does";
}

} // namespace

void refuse_image(const std::filesystem::path& path, std::string_view cause) {
    throw InputError(fmt::format("{}: {}", path.string(), cause));
}

const Geometry& header_geometry(const std::filesystem::path& path, ByteView header) {
    const std::string start(header.begin(), header.end());
    if (!start.starts_with(plain_signature) && !plain_signature.starts_with(start)) {
        refuse_image(path, foreign_file(start));
    }
    if (header.size() < ckd_header_size) {
        refuse_image(path, fmt::format("the pack is truncated: it has only {} bytes", header.size()));
    }
    if (header[16] != ibm2311.device_code && header[16] != ibm2314.device_code) {
        refuse_image(path, fmt::format("this is a pack for a {}, not for a 2311 or 2314", foreign_device(header[16])));
    }
    const Geometry& geometry = header[16] == ibm2311.device_code ? ibm2311 : ibm2314;
    if (!std::ranges::equal(header.first(18), ByteView(ckd_header(geometry)).first(18))) {
        refuse_image(path, fmt::format("the header does not describe a one-file {} pack", geometry.name));
    }
    return geometry;
}

CkdFile CkdFile::open(const std::filesystem::path& path, Access access) {
    std::error_code ignored;
    const auto type = std::filesystem::status(path, ignored).type();
    if (type == std::filesystem::file_type::not_found) {
        refuse_image(path, "the pack is missing: no such file");
    }
    if (type == std::filesystem::file_type::directory) {
        refuse_image(path, "not a disk pack: it is a folder");
    }
    auto file =
        std::make_shared<HostFile>(path, access == Access::read_only ? HostFile::Mode::read : HostFile::Mode::update);
    if (!file->try_lock()) {
        refuse_image(path, "the pack is in use, on another drive or by another process");
    }
    const std::uint64_t size = file->size();
    const Geometry& geometry = header_geometry(path, file->read_start(telling_size));
    const std::uint64_t cylinder_size = geometry.heads * geometry.slot_size;
    const std::uint64_t cylinders = (size - ckd_header_size) / cylinder_size;
    if (cylinders == 0 || (size - ckd_header_size) % cylinder_size != 0) {
        refuse_image(path, fmt::format("the pack is truncated: it ends within cylinder {}", cylinders));
    }
    if (cylinders > Geometry::all_cylinders) {
        refuse_image(path, fmt::format("it has {} cylinders, and a {} has at most {}", cylinders, geometry.name,
                                       Geometry::all_cylinders));
    }
    return {std::move(file), &geometry, static_cast<unsigned>(cylinders)};
}

Bytes ckd_header(const Geometry& geometry) {
    Bytes header(plain_signature.begin(), plain_signature.end());
    header.resize(ckd_header_size);
    boost::endian::store_little_u32(&header[8], geometry.heads);
    boost::endian::store_little_u32(&header[12], static_cast<std::uint32_t>(geometry.slot_size));
    header[16] = geometry.device_code;
    return header;
}

} // namespace glasshouse::media
