#include "engine/media/cartridge.hpp"

#include "engine/core/error.hpp"
#include "engine/media/images/staged_file.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::media {

namespace {

constexpr std::size_t cartridge_sector_bytes = std::size_t{Cartridge::sector_words} * 2;
constexpr std::uint16_t no_defective_cylinder = 0x0658;
constexpr std::size_t identifier_word = 4;

Bytes bytes_of_sector(const Cartridge::Sector& sector) {
    Bytes bytes(cartridge_sector_bytes);
    for (std::size_t place = 0; place < sector.size(); ++place) {
        boost::endian::store_little_u16(&bytes[2 * place], sector[place]);
    }
    return bytes;
}

void require_cartridge(const HostFile& file, const std::filesystem::path& path) {
    const Bytes start = file.read_start(5);
    const std::string mark(start.begin(), start.end());
    std::string cause;
    if (mark == "CKD_P" || mark == "CKD_C") {
        cause = "it is a System/360 pack";
    } else if (mark == "\2112315") {
        cause = "it is a Virtual 2315 file, whose header of 365 bytes must be removed";
    } else if (file.size() != Cartridge::file_size) {
        cause = fmt::format("it has {} bytes, and a cartridge has {}{}", file.size(), Cartridge::file_size,
                            file.size() < Cartridge::file_size ? "; it may have been cut short" : "");
    } else {
        return;
    }
    throw InputError(fmt::format("{}: this is not an 1130 cartridge: {}", path.string(), cause));
}

} // namespace

Cartridge::Cartridge(std::uint16_t identifier) : sectors_(sectors) {
    for (unsigned number = 0; number < sectors; ++number) {
        sectors_[number][0] = static_cast<std::uint16_t>(number);
    }
    std::fill_n(sectors_[0].begin() + 1, 3, no_defective_cylinder);
    sectors_[0][identifier_word] = identifier;
}

Cartridge::Cartridge(const std::filesystem::path& file)
    : path_(file), file_(std::make_unique<HostFile>(file, HostFile::Mode::update)), sectors_(sectors) {
    if (!file_->try_lock()) {
        throw InputError(fmt::format("{}: the cartridge is in use", file.string()));
    }
    require_cartridge(*file_, file);
    const Bytes bytes = file_->read(0, file_size);
    const Byte* next = bytes.data();
    for (Sector& sector : sectors_) {
        for (std::uint16_t& word : sector) {
            word = boost::endian::load_little_u16(next);
            next += 2;
        }
    }
}

void Cartridge::save_as(const std::filesystem::path& file) const {
    Bytes bytes;
    bytes.reserve(file_size);
    for (const Sector& sector : sectors_) {
        append(bytes, bytes_of_sector(sector));
    }
    require_unlocked(file);
    StagedFile staged(file);
    staged.file().write(0, bytes);
    staged.publish();
}

void Cartridge::write(unsigned sector, const Sector& words) {
    Sector& kept = sectors_.at(sector);
    if (file_) {
        file_->write(sector * cartridge_sector_bytes, bytes_of_sector(words));
        needs_flush_ = true;
    }
    kept = words;
}

void Cartridge::flush() {
    if (needs_flush_) {
        file_->sync();
        needs_flush_ = false;
    }
}

std::optional<std::uint16_t> Cartridge::identifier() const {
    return sectors_[1][0] == 1 && sectors_[0][0] == 0 ? std::optional(sectors_[0][identifier_word]) : std::nullopt;
}

} // namespace glasshouse::media
