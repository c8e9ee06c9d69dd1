#pragma once

// The reader, the punch, the printer and the tape drives. Files are named in the host's own bytes.

#include "engine/core/unit_address.hpp"

#include <array>
#include <string>
#include <variant>
#include <vector>

namespace glasshouse::view {

/// The most cards that can be put in the hopper, and that a front end need keep of any pile.
constexpr std::size_t most_cards = 50'000;

struct CardImage {
    static constexpr std::size_t columns = 80;

    /// Row 12 is 0x800, row 11 0x400, row 0 0x200, and so on to row 9, 0x001.
    std::array<std::uint16_t, columns> holes{};
    /// What an interpreter would print, in Latin-1; blank where a column has no character.
    std::array<char, columns> printed{};

    bool operator==(const CardImage&) const = default;
};

enum class UnitRecordMachine { reader, punch, printer, tapes };
enum class CardFormat { text, ebcdic, binary };
enum class TapeMotion { still, forward, backward, rewinding };

struct TapeState {
    UnitAddress unit;
    bool mounted = false;
    std::string file{};
    bool ring = false;
    bool threaded = false; ///< false once a program has unloaded it
    bool ready = false;
    bool selected = false;
    bool past_end_marker = false;
    TapeMotion motion = TapeMotion::still;
    double feet = 0; ///< from the load point
    std::size_t blocks_passed = 0;

    bool operator==(const TapeState&) const = default;
};

struct UnitRecordState {
    std::size_t cards_in_hopper = 0;
    std::vector<TapeState> tapes{};
    bool powered = false;
    std::size_t cards_read = 0; ///< since the reader was last emptied
    bool reader_ready = false;
    bool end_of_file = false;
    bool validity_check = false;
    bool printer_ready = false;
    /// Where the listing and the punched cards are also written.
    std::string printer_file{};
    std::string punch_file{};

    bool operator==(const UnitRecordState&) const = default;
};

/// Decks in any format, to go behind the cards in the hopper. If one is refused, none is put in.
struct LoadDecks {
    std::vector<std::string> files;
    bool end_of_file = true;
};

/// A deck that comes with the program, by its resource's name.
struct LoadSample {
    std::string resource;
    bool end_of_file = true;
};

/// Cards from the punch, for the reader.
struct CarryCards {
    std::vector<CardImage> cards;
};

/// Refused if the format cannot hold every hole.
struct SaveCards {
    std::vector<CardImage> cards;
    std::string file;
    CardFormat format = CardFormat::text;
    UnitRecordMachine from = UnitRecordMachine::punch;
};

enum class ReaderKey { start, stop, end_of_file, take_cards_out };
enum class PrinterKey { start, stop, carriage_space, carriage_restore };

/// Takes the place of the reel on the drive. Mounting the same file again changes its ring.
struct MountTape {
    UnitAddress unit;
    std::string file;
    bool ring = false;
    bool blank = false; ///< make the file, which must not exist
};

struct RewindTape {
    UnitAddress unit;
};

struct UnloadTape {
    UnitAddress unit;
};

/// The copy's format is that of its name.
struct CopyTape {
    UnitAddress unit;
    std::string file;
};

using UnitRecordCommand = std::variant<LoadDecks, LoadSample, CarryCards, SaveCards, ReaderKey, PrinterKey, MountTape,
                                       RewindTape, UnloadTape, CopyTape>;

/// What the 1403 has printed, in UTF-8: '\n' for each line spaced, '\r' before overprinting, '\f' for a new page.
struct LinesPrinted {
    std::string text;
    int form_lines = 66;
};

/// Cards that have gone into the hopper, behind any that were there.
struct CardsLoaded {
    std::vector<CardImage> cards;
    bool from_punch = false;
};

/// The reader's hopper and stacker are empty.
struct CardsTakenOut {};

struct CardsPunched {
    std::vector<CardImage> cards;
};

/// How a command ended, as a plain sentence in UTF-8.
struct UnitRecordReport {
    UnitRecordMachine machine;
    std::string text;
    bool refused = false;
};

using UnitRecordEvent = std::variant<LinesPrinted, CardsLoaded, CardsTakenOut, CardsPunched, UnitRecordReport>;

} // namespace glasshouse::view
