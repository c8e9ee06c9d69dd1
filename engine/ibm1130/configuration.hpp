#pragma once

#include <cstdint>
#include <vector>

namespace glasshouse::ibm1130 {

/// Beside a 2501 stands a 1442 model 5, which only punches.
enum class ReaderModel { ibm1442_6, ibm1442_7, ibm2501 };
enum class PrinterModel { ibm1132, ibm1403 };

/// For each line of the form, the channels that are punched: bit n for channel n, from 1 to 12.
using CarriageTape = std::vector<std::uint16_t>;

/// 66 lines: channel 1 at the first, 2 to 8, 10 and 11 at every sixth after it, 12 at line 61 and 9 at line 63.
CarriageTape standard_carriage_tape();

struct Configuration {
    unsigned storage_words = 32768; ///< 8192, 16384 or 32768
    ReaderModel reader = ReaderModel::ibm1442_6;
    PrinterModel printer = PrinterModel::ibm1132;
    unsigned line_speed = 2400; ///< bits a second
    CarriageTape carriage_tape = standard_carriage_tape();
};

} // namespace glasshouse::ibm1130
