#include "engine/media/tapes/tape_format.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::media {

namespace {

using BlockKind = TapeBlock::Kind;

constexpr std::size_t longest_tape_block = 0xFFFFFF;

constexpr std::uint32_t simh_end_of_medium = 0xFFFFFFFF;
constexpr std::uint32_t simh_gap = 0xFFFFFFFE;
constexpr std::uint32_t simh_half_gap = 0xFFFEFFFF;
constexpr std::uint32_t simh_error_flag = 0x80000000;
/// Some 25 feet.
constexpr std::uint64_t longest_erased_gap = 240'000;

constexpr std::size_t aws_header_size = 6;
constexpr std::size_t aws_longest_segment = 0xFFFF;
constexpr Byte aws_first = 0x80;
constexpr Byte aws_mark = 0x40;
constexpr Byte aws_last = 0x20;
constexpr Byte aws_compressed = 0x03;

TapeBlock tape_damage(std::string cause) {
    return {.kind = BlockKind::damage, .cause = std::move(cause)};
}

TapeBlock tape_cut_short() {
    return tape_damage("the file ends in the middle of it");
}

std::optional<std::uint32_t> simh_word(const HostFile& file, std::uint64_t size, std::uint64_t offset) {
    if (offset + 4 > size) {
        return std::nullopt;
    }
    return boost::endian::load_little_u32(file.read(offset, 4).data());
}

TapeBlock read_simh_block(const HostFile& file, TapePlace& place) {
    const std::uint64_t size = file.size();
    const std::uint64_t gap_limit = place.offset + longest_erased_gap;
    auto word = simh_word(file, size, place.offset);
    while ((word == simh_gap || word == simh_half_gap) && place.offset < gap_limit) {
        place.offset += word == simh_gap ? 4U : 2U;
        word = simh_word(file, size, place.offset);
    }
    if (place.offset >= size || word == simh_end_of_medium) {
        return {};
    }
    if (!word) {
        return tape_cut_short();
    }
    const std::uint64_t start = place.offset + 4;
    place.offset = start;
    if (*word == 0) {
        return {.kind = BlockKind::mark};
    }
    const std::size_t length = *word & ~simh_error_flag;
    if (length > longest_tape_block) {
        return tape_damage("it does not begin with a length, as a block of a SIMH image does");
    }
    if (start + length + 4 > size) {
        return tape_cut_short();
    }
    // SIMH pads an odd block, but the E11 images that go by the same name do not.
    for (const std::uint64_t end : {start + length + length % 2, start + length}) {
        if (simh_word(file, size, end) == word) {
            place.offset = end + 4;
            return {.kind = *word == length ? BlockKind::data : BlockKind::bad_data, .data = file.read(start, length)};
        }
    }
    return tape_damage("the lengths before and after it differ");
}

TapeBlock read_aws_block(const HostFile& file, TapePlace& place) {
    const std::uint64_t size = file.size();
    if (place.offset >= size) {
        return {};
    }
    TapeBlock block{.kind = BlockKind::data};
    while (place.offset + aws_header_size <= size) {
        const Bytes header = file.read(place.offset, aws_header_size);
        const std::uint16_t length = boost::endian::load_little_u16(header.data());
        const Byte flags = header[4];
        const std::uint64_t start = place.offset + aws_header_size;
        place = {start + length, length};
        if ((flags & aws_mark) != 0 && length == 0 && block.data.empty()) {
            return {.kind = BlockKind::mark};
        }
        if (length == 0 || (flags & ~(aws_first | aws_last | aws_compressed)) != 0 ||
            ((flags & aws_first) != 0) != block.data.empty() || block.data.size() > longest_tape_block) {
            return tape_damage("it does not have the header of a block of an AWS image");
        }
        if ((flags & aws_compressed) != 0) {
            return tape_damage("it is compressed, as in a HET image");
        }
        if (place.offset > size) {
            break;
        }
        append(block.data, file.read(start, length));
        if ((flags & aws_last) != 0) {
            return block;
        }
    }
    return tape_cut_short();
}

Bytes frame_simh_block(ByteView data) {
    Bytes length(4);
    boost::endian::store_little_u32(length.data(), static_cast<std::uint32_t>(data.size()));
    Bytes framed = length;
    if (!data.empty()) {
        append(framed, data);
        framed.resize(framed.size() + data.size() % 2);
        append(framed, length);
    }
    return framed;
}

Bytes frame_aws_block(ByteView data, std::uint16_t& previous_length) {
    Bytes framed;
    Byte flags = data.empty() ? aws_mark : aws_first;
    do {
        const auto length = static_cast<std::uint16_t>(std::min(data.size(), aws_longest_segment));
        Bytes header(aws_header_size);
        boost::endian::store_little_u16(header.data(), length);
        boost::endian::store_little_u16(&header[2], previous_length);
        header[4] = length != 0 && length == data.size() ? flags | aws_last : flags;
        append(framed, header);
        append(framed, data.first(length));
        data = data.subspan(length);
        previous_length = length;
        flags = 0;
    } while (!data.empty());
    return framed;
}

} // namespace

std::optional<TapeFormat> tape_format_of(const std::filesystem::path& file) {
    const std::string ending = to_upper(file.extension().string());
    if (ending == ".TAP") {
        return TapeFormat::simh;
    }
    return ending == ".AWS" ? std::optional(TapeFormat::aws) : std::nullopt;
}

TapeBlock read_tape_block(const HostFile& file, TapeFormat format, TapePlace& place) {
    return format == TapeFormat::simh ? read_simh_block(file, place) : read_aws_block(file, place);
}

Bytes frame_tape_block(ByteView data, TapeFormat format, TapePlace& place) {
    Bytes framed = format == TapeFormat::simh ? frame_simh_block(data) : frame_aws_block(data, place.previous_length);
    place.offset += framed.size();
    return framed;
}

} // namespace glasshouse::media
