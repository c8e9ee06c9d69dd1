#pragma once

#include <string>

namespace glasshouse::station {

/// How far the 1130's software has come, for those who guide its operator or stand in for one.
struct Status {
    enum class Stage { not_loaded, monitor, awaiting_rjstart, signed_on };

    Stage stage = Stage::not_loaded;
    /// The message whose reply is awaited, as in "J51 LINE ERROR OCR="; otherwise empty.
    std::string question{};
    /// Signed on, the deck has ended (null statement, RJEND or last card), and every card of it is acknowledged.
    bool input_sent = false;
    /// No output is arriving, and all that has come is on paper, cards or disk.
    bool output_done = true;
    /// The central system has refused input (J23), and the reader has not been started again.
    bool input_aborted = false;
    /// Data sets received for the printer, the punch or the user exit, since PROGRAM LOAD.
    unsigned data_sets = 0;

    bool operator==(const Status&) const = default;
};

} // namespace glasshouse::station
