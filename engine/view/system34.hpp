#pragma once

// The System/34 work station: its display station, printer and disk. Text is UTF-8.

#include "engine/view/unit_record.hpp"

namespace glasshouse::view {

/// Its own pack, in the site's packs folder.
constexpr std::string_view system34_serial = "S34DSK";

enum class System34Key { power_on, power_off, cancel_program };

/// A line for the console: a command, an answer to a halt, or input for the program that is running.
struct System34Line {
    std::string text;
    bool command_key = false; ///< entered with command key 1
};

/// A value for each field of the formatted display. A secret field with no value keeps the one that it has.
struct System34Fields {
    std::vector<std::string> values;
};

/// Copies a host's text file to the disk. It is refused if the label is taken.
struct System34Import {
    std::string file;
    std::string label;
    bool member = false;
};

/// Decks wait until MRJE can send them. Of PrinterKey, only start and stop do anything.
struct System34Command {
    std::variant<System34Key, System34Line, System34Fields, System34Import, LoadDecks, LoadSample, PrinterKey> order;
};

/// A line that rolls up the screen.
struct System34Shown {
    std::string text;
};

/// A report on decks or an import is for the reader.
struct System34Event {
    std::variant<System34Shown, LinesPrinted, UnitRecordReport> news;
};

struct System34Field {
    std::string caption;
    std::string hint;
    std::size_t width = 0;
    std::string value{}; ///< always empty if it is secret
    bool secret = false;
    bool wrong = false; ///< in reverse image

    bool operator==(const System34Field&) const = default;
};

struct System34State {
    bool powered = false;
    std::string program{}; ///< empty at the command prompt
    std::string prompt{};  ///< what the input line is for
    std::vector<std::string> status{};
    std::string halt{};  ///< the message that the input line must answer, if there is one
    unsigned alarms = 0; ///< counts each sounding
    /// The formatted display, which has the whole screen while it has fields.
    std::string form_title{};
    std::vector<System34Field> fields{};
    std::string form_error{};

    std::size_t decks_waiting = 0;
    bool printer_ready = false;
    std::string printer_file{};
    bool terminal_ready = false;
    bool carrier = false;
    bool sending = false;
    bool receiving = false;

    bool operator==(const System34State&) const = default;
};

} // namespace glasshouse::view
