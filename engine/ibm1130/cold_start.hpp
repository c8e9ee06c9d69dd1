#pragma once

#include "engine/ibm1130/storage.hpp"
#include "engine/media/cards/card.hpp"

namespace glasshouse::ibm1130 {

/// Where the cold start card puts the 321 words of sector 0, and where it enters them, as the Disk Monitor expects.
constexpr Word cold_start_origin = 0x00D1;
constexpr Word cold_start_entry = 0x01E0;

/// Our own. It leaves the arm at home, no interrupt active, and the drive's device code in word 3.
/// If the drive is not ready or the read fails, it waits, and PROGRAM START tries again.
media::Card cold_start_card();

} // namespace glasshouse::ibm1130
