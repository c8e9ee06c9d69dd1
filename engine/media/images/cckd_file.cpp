#include "engine/media/images/cckd_file.hpp"

#include <algorithm>
#include <bzlib.h>
#include <fmt/core.h>
#include <zlib.h>

namespace glasshouse::media {

namespace {

constexpr std::size_t first_level_offset = 1024;
constexpr unsigned tracks_in_a_table = 256;
constexpr std::size_t table_entry_size = 8;
constexpr Byte big_endian_option = 0x02;

enum class TrackCompression : Byte { none, zlib, bzip2 };

/// The length of the result, or nothing if the data is unsound or does not fit.
std::optional<std::size_t> expand_track(TrackCompression compression, std::span<Byte> data, std::span<Byte> result) {
    if (compression == TrackCompression::none && data.size() <= result.size()) {
        std::copy_n(data.data(), data.size(), result.data());
        return data.size();
    }
    if (uLongf length = result.size();
        compression == TrackCompression::zlib && uncompress(result.data(), &length, data.data(), data.size()) == Z_OK) {
        return length;
    }
    if (auto length = static_cast<unsigned>(result.size());
        compression == TrackCompression::bzip2 &&
        BZ2_bzBuffToBuffDecompress(reinterpret_cast<char*>(result.data()), &length,
                                   reinterpret_cast<char*>(data.data()), static_cast<unsigned>(data.size()), 0,
                                   0) == BZ_OK) {
        return length;
    }
    return std::nullopt;
}

} // namespace

CckdFile::CckdFile(const std::filesystem::path& file)
    : path_(file), file_(file, HostFile::Mode::read), size_(file_.size()) {
    Bytes headers = fetch(0, first_level_offset);
    headers[4] = 'P'; // but for this letter, the first header is a plain file's
    geometry_ = &header_geometry(path_, headers);

    const ByteView second = ByteView(headers).subspan(ckd_header_size);
    big_endian_ = (second[3] & big_endian_option) != 0;
    cylinders_ = boost::endian::load_little_u32(&second[40]);
    null_format_ = second[44];
    if (big_endian_ && cylinders_ > Geometry::all_cylinders) {
        cylinders_ = load32(second, 40); // versions of Hercules differ over this one field
    }
    const std::size_t tables = (cylinders_ * geometry_->heads + tracks_in_a_table - 1) / tracks_in_a_table;
    if (cylinders_ == 0 || cylinders_ > Geometry::all_cylinders) {
        refuse_image(path_, fmt::format("it has {} cylinders, and a {} has from 1 to {}", cylinders_, geometry_->name,
                                        Geometry::all_cylinders));
    }
    if (number_in(second.subspan(4, 4)) != tables || number_in(second.subspan(8, 4)) != tracks_in_a_table) {
        refuse_image(path_, "the file is corrupt: its header does not match its tables");
    }
    if (const std::uint32_t stated = number_in(second.subspan(12, 4)); stated > size_) {
        refuse_image(path_, fmt::format("the file is truncated: it has {} of its {} bytes", size_, stated));
    }
    first_level_ = fetch(first_level_offset, 4 * tables);
}

bool CckdFile::recognizes(ByteView start_of_file) {
    return std::string(start_of_file.begin(), start_of_file.end()).starts_with("CKD_C370");
}

Bytes CckdFile::read_cylinder(unsigned cylinder) const {
    Bytes bytes;
    bytes.reserve(geometry_->heads * geometry_->slot_size);
    for (unsigned head = 0; head < geometry_->heads; ++head) {
        append(bytes, read_track({cylinder, head}));
    }
    return bytes;
}

Bytes CckdFile::fetch(std::uint64_t offset, std::size_t count) const {
    if (offset + count > size_) {
        refuse_image(path_, fmt::format("the file is truncated or corrupt: it has {} bytes, and needs {}", size_,
                                        offset + count));
    }
    return file_.read(offset, count);
}

std::uint32_t CckdFile::number_in(ByteView field) const {
    std::uint32_t number = 0;
    for (std::size_t at = 0; at < field.size(); ++at) {
        number = number << 8U | field[big_endian_ ? at : field.size() - 1 - at];
    }
    return number;
}

Bytes CckdFile::read_track(TrackAddress address) const {
    const std::size_t number = geometry_->number(address);
    const std::uint32_t table = number_in(ByteView(first_level_).subspan(number / tracks_in_a_table * 4, 4));
    if (table == 0) {
        return null_track(address, null_format_);
    }
    const Bytes entry = fetch(table + number % tracks_in_a_table * table_entry_size, table_entry_size);
    const std::uint32_t offset = number_in(ByteView(entry).first(4));
    const std::uint32_t length = number_in(ByteView(entry).subspan(4, 2));
    if (offset == 0) {
        return null_track(address, length);
    }
    if (length <= Track::home_address_size) {
        refuse_track(address, "has no contents");
    }
    // The home address is never compressed, and its flag byte says how the rest is.
    Bytes stored = fetch(offset, length);
    Bytes slot(geometry_->slot_size);
    std::copy_n(&stored[1], Track::home_address_size - 1, &slot[1]);
    if (!expand_track(TrackCompression{stored[0]}, std::span(stored).subspan(Track::home_address_size),
                      std::span(slot).subspan(Track::home_address_size))) {
        refuse_track(address, "cannot be decompressed");
    }
    return slot;
}

// Format 0 stands for a track with an end-of-file record, and format 1 for an empty one.
Bytes CckdFile::null_track(TrackAddress address, unsigned format) const {
    if (format > 1) {
        refuse_track(address, "is a null track of a kind that these drives cannot have");
    }
    Track track(*geometry_, address);
    if (format == 0) {
        track.append({address, 1}, {}, {});
    }
    return {track.slot().data(), track.slot().data() + track.slot().size()};
}

void CckdFile::refuse_track(TrackAddress address, std::string_view cause) const {
    refuse_image(path_,
                 fmt::format("the file is corrupt: cylinder {} head {} {}", address.cylinder, address.head, cause));
}

} // namespace glasshouse::media
