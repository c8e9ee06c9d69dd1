#pragma once

// The 1130: its console, card machines, printer and disk drive. Text is UTF-8.

#include "engine/view/disks.hpp"
#include "engine/view/model50.hpp"
#include "engine/view/unit_record.hpp"

#include <optional>

namespace glasshouse::view {

/// The 1130 has no unit addresses; this one, its disk's device code, stands for the drive.
constexpr UnitAddress ibm1130_drive{0x004};

enum class Ibm1130Button {
    power_on,
    power_off,
    emergency_pull,
    program_start,
    program_stop,
    immediate_stop,
    reset,
    load_iar,
    program_load,
    alarm_off,
};

/// Clockwise: SS, SMC, INT RUN, RUN, SI, DISP, LOAD.
enum class Ibm1130Mode { single_step, single_cycle, interrupt_run, run, single_instruction, display, load };

struct Ibm1130Switches {
    Ibm1130Mode mode = Ibm1130Mode::run;
    std::uint16_t entry = 0; ///< switch 0 is 0x8000
    bool console = false;    ///< CONSOLE/KEYBOARD is at CONSOLE
    bool lamp_test = false;

    bool operator==(const Ibm1130Switches&) const = default;
};

/// Every row is from left to right.
struct Ibm1130Lamps {
    using Register = std::array<LampShare, 16>; ///< bits 0 to 15; an address has no bit 0

    Register instruction_address{};
    Register storage_address{};
    Register storage_buffer{};
    Register arithmetic_factor{};
    Register accumulator{};
    Register extension{};

    std::array<LampShare, 8> clock{}; ///< T0 to T7
    std::array<LampShare, 7> cycle{}; ///< I1 I2 IX IA E1 E2 E3
    LampShare x7 = 0;                 ///< the cycle-steal clock is at rest
    LampShare wait = 0;
    std::array<LampShare, 2> parity{};  ///< P1 P2
    std::array<LampShare, 6> control{}; ///< ADD AC SC AS TC ZR
    std::array<LampShare, 8> adapter{}; ///< RDY ABL REC TSM BFR CLK DI CP

    std::array<LampShare, 5> operation{};
    std::array<LampShare, 5> tags{};             ///< F5 T6 T7 M8 M9
    std::array<LampShare, 3> index{};            ///< 1 2 3
    std::array<LampShare, 6> interrupt_levels{}; ///< 0 to 5
    std::array<LampShare, 6> cycle_count{};      ///< 32 16 8 4 2 1
    LampShare carry = 0;
    LampShare overflow = 0;
    /// For the lamps that nothing else lights: the engineer's eight, and PARITY CHECK.
    LampShare lamp_test = 0;

    LampShare power = 0;
    LampShare disk_unlock = 0;
    LampShare file_ready = 0;
    LampShare run = 0;
    LampShare parity_check = 0;
    LampShare keyboard_select = 0;
    LampShare forms_check = 0;

    bool operator==(const Ibm1130Lamps&) const = default;
};

/// Keys struck. They wait until a program selects the keyboard. '\n' is EOF and '\b' the backspace key.
struct Ibm1130Typing {
    std::string text;
};

/// REST KB forgets the keys that are waiting.
enum class Ibm1130Key { interrupt_request, end_of_field, erase_field, backspace, restore_keyboard };

/// Blank cards for the 1442's hopper, behind any that are there.
struct LoadBlankCards {
    std::size_t count = 0;
};

/// Our cold start card, in front of the cards in the reader's hopper.
struct LoadColdStartCard {};

/// Takes the place of the cartridge in the drive. With no file it is the site's own.
struct MountCartridge {
    std::filesystem::path file{};
    bool blank = false; ///< make the file, which must not exist
};

struct UnloadCartridge {};

/// The printer's paper runs out, or more is put in.
struct SetPaper {
    bool loaded = true;
};

/// ReaderKey::end_of_file does nothing, as these readers have no such key.
struct Ibm1130Command {
    std::variant<Ibm1130Button, Ibm1130Switches, Ibm1130Typing, Ibm1130Key, LoadDecks, LoadSample, CarryCards,
                 SaveCards, LoadBlankCards, LoadColdStartCard, ReaderKey, PrinterKey, SetPaper, MountCartridge,
                 UnloadCartridge>
        order;
};

/// What the console printer has typed, in one colour. '\n' is a carrier return with a line feed, and '\b' a backspace.
struct Ibm1130Typed {
    std::string text;
    bool red = false;

    bool operator==(const Ibm1130Typed&) const = default;
};

/// CardsPunched are the cards that reach a stacker with new holes. A DiskOutcome answers an order for the drive.
struct Ibm1130Event {
    std::variant<Ibm1130Typed, LinesPrinted, CardsLoaded, CardsTakenOut, CardsPunched, UnitRecordReport, DiskOutcome>
        news;
};

struct Ibm1130State {
    Ibm1130Lamps lamps{};
    Ibm1130Switches switches{};
    unsigned storage_words = 0;
    std::string reader{};  ///< "1442-6", "1442-7" or "2501"; a 1442-5 punch stands beside the last
    std::string printer{}; ///< "1132" or "1403"
    /// `validity_check` is a read check. There are no tapes.
    UnitRecordState unit_record{};
    std::size_t cards_in_punch_hopper = 0; ///< of the 1442-5
    std::array<std::size_t, 2> cards_in_stackers{};
    bool out_of_paper = false;
    bool alarm = false;
    /// Its device is "2315" and its serial the cartridge's identifier.
    DriveState disk{ibm1130_drive};
    std::string cartridge_file{};

    bool operator==(const Ibm1130State&) const = default;
};

} // namespace glasshouse::view
