#include "engine/site/keeping/tar.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/core.h>
#include <numeric>

namespace glasshouse::site {

namespace {

constexpr std::size_t tar_mode_at = 100;
constexpr std::size_t tar_size_at = 124;
constexpr std::size_t tar_checksum_at = 148;
constexpr std::size_t tar_type_at = 156;
constexpr std::size_t tar_magic_at = 257;
constexpr std::size_t tar_prefix_at = 345;

/// The checksum's own field counts as blanks.
unsigned tar_checksum(ByteView block) {
    const ByteView own = block.subspan(tar_checksum_at, 8);
    return std::accumulate(block.begin(), block.end(), 8U * ' ') - std::accumulate(own.begin(), own.end(), 0U);
}

std::string tar_text(ByteView field) {
    return {field.begin(), std::ranges::find(field, 0)};
}

std::optional<std::uint64_t> tar_number(ByteView field) {
    std::string text = tar_text(field);
    std::erase(text, ' ');
    std::uint64_t number = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number, 8);
    return fault == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

} // namespace

Bytes TarMember::header(std::chrono::sys_seconds modified) const {
    Bytes block(block_size);
    const auto put = [&block](std::size_t at, std::string_view text) { std::ranges::copy(text, &block[at]); };
    put(0, std::string_view(name).substr(0, longest_name));
    // Mode, owner, group, size and time, each ended by a zero byte.
    const auto seconds = std::clamp<std::int64_t>(modified.time_since_epoch().count(), 0, 077777777777);
    put(tar_mode_at, fmt::format("0000644{0}0000000{0}0000000{0}{1:011o}{0}{2:011o}", '\0', size, seconds));
    put(tar_type_at, "0");
    put(tar_magic_at, "ustar");
    put(tar_magic_at + 6, "00");
    put(tar_checksum_at, fmt::format("{:06o}{} ", tar_checksum(block), '\0'));
    return block;
}

std::optional<TarMember> TarMember::parse(ByteView block) {
    if (block.size() != block_size || tar_number(block.subspan(tar_checksum_at, 8)) != tar_checksum(block)) {
        return std::nullopt;
    }
    const std::string magic = tar_text(block.subspan(tar_magic_at, 6));
    const auto size = tar_number(block.subspan(tar_size_at, 12));
    if (!size || !magic.starts_with("ustar")) {
        return std::nullopt;
    }
    TarMember member{tar_text(block.first(longest_name)), *size};
    // GNU tar, whose magic ends with a blank, has other uses for the prefix field.
    if (const std::string prefix = tar_text(block.subspan(tar_prefix_at, 155)); magic == "ustar" && !prefix.empty()) {
        member.name = prefix + '/' + member.name;
    }
    if (const auto type = static_cast<char>(block[tar_type_at]); type != '0' && type != '\0') {
        member.kind = type == '5' || type == 'x' || type == 'g' ? Kind::remark : Kind::other;
    }
    return member;
}

} // namespace glasshouse::site
