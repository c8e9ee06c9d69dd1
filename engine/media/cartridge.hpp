#pragma once

#include "engine/media/host_file.hpp"

#include <array>
#include <memory>
#include <optional>
#include <vector>

namespace glasshouse::media {

/// A 2315 disk cartridge of the 1130. Its file (.dsk) is its sectors in order, each word with the low byte first.
class Cartridge {
public:
    static constexpr unsigned cylinders = 203;
    static constexpr unsigned heads = 2;
    static constexpr unsigned sectors_in_track = 4;
    static constexpr unsigned sectors_in_cylinder = heads * sectors_in_track;
    static constexpr unsigned sectors = cylinders * sectors_in_cylinder;
    static constexpr unsigned sector_words = 321;
    static constexpr std::size_t file_size = std::size_t{sectors} * sector_words * 2;

    /// By convention its first word is its own number.
    using Sector = std::array<std::uint16_t, sector_words>;

    /// One that has no file, initialised: sectors are numbered, and sector 0 has the identifier and no bad cylinder.
    explicit Cartridge(std::uint16_t identifier);
    /// Holds the file until it is destroyed. Throws InputError, with the cause, if it is no cartridge or is in use.
    explicit Cartridge(const std::filesystem::path& file);

    /// Writes a copy, which appears whole or not at all, and replaces any file of that name.
    void save_as(const std::filesystem::path& file) const;

    const Sector& read(unsigned sector) const { return sectors_.at(sector); }
    /// Goes to the file at once. Throws Error if that fails, and then the sector is as it was.
    void write(unsigned sector, const Sector& words);
    bool needs_flush() const { return needs_flush_; }
    /// Returns once all that was written would survive a power cut.
    void flush();

    /// Empty if it has none.
    const std::filesystem::path& file() const { return path_; }
    /// Nothing, if it has not been initialised.
    std::optional<std::uint16_t> identifier() const;

private:
    std::filesystem::path path_;
    std::unique_ptr<HostFile> file_;
    std::vector<Sector> sectors_;
    bool needs_flush_ = false;
};

} // namespace glasshouse::media
