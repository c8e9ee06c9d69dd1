#pragma once

// What is on our cartridge; docs/formats.md has the layout.

#include "engine/ibm1130/configuration.hpp"
#include "engine/station/stub.hpp"

#include <string>

namespace glasshouse::station {

/// The 320 words that follow a sector's address.
using SectorData = std::array<Word, media::Cartridge::sector_words - 1>;
constexpr std::size_t sector_bytes = 640;
/// A disk block is 20 words.
constexpr std::size_t disk_block_bytes = 40;

// A disk address is xaaa in hexadecimal: the logical drive, and the sector.
constexpr Word dcom_sector = 1;
constexpr Word rjcon_sector = 2;
constexpr Word first_free_sector = 8;
constexpr Word usable_sectors = 1600;
std::optional<Word> parse_disk_address(std::string_view text);

/// Two to a word, filled out with zeros.
SectorData sector_of(ByteView bytes);
Bytes bytes_of(const SectorData& data);

namespace dcom {
constexpr std::size_t version = 0;
constexpr std::size_t reader = 1;
constexpr std::size_t printer = 2;
constexpr Word ibm1442 = 1;
constexpr Word ibm2501 = 2;
constexpr Word ibm1132 = 1;
constexpr Word ibm1403 = 2;
} // namespace dcom

enum class LineKind : Word { leased, switched, multipoint };

/// The message codes of appendix D.
enum class Message : Word {
    disk_error = 1,
    establish_connection,
    punched_output,
    proceed,
    rjstart_missing,
    data_invalid,
    invalid_input,
    input_aborted,
    line_error,
    disk_error_input,
    disk_error_output,
    end_of_disk_area,
    card_reader_error,
};

/// The sector that describes the line and the user exit's area, and holds the messages.
struct Rjcon {
    SectorData words{};

    /// A leased line, and no area.
    static Rjcon standard();

    LineKind line() const { return static_cast<LineKind>(words[0] & 3U); }
    Byte polling() const { return static_cast<Byte>(words[1] >> 8U); }
    Byte selection() const { return static_cast<Byte>(words[2] >> 8U); }
    /// Zero if there is no area.
    Word first_exit_sector() const { return words[4]; }
    Word last_exit_sector() const { return words[5]; }
    std::string text(Message message) const;

    /// Obeys RJE00's card. False, with nothing changed, if it is invalid.
    bool generate(std::string_view card);
};

/// Puts our software on an empty cartridge, or brings ours up to date and its DCOM into line with the machine.
/// A cartridge with any other cold start program is left alone.
void install(media::Cartridge& cartridge, const ibm1130::Configuration& configuration);

} // namespace glasshouse::station
