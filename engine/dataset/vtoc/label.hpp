#pragma once

// Track 0: the records that LOAD reads, and the volume label.

#include "engine/dataset/track_access.hpp"

#include <string>

namespace glasshouse::dataset {

struct VolumeLabel {
    std::string serial;
    media::RecordId vtoc;
};

struct IplRecords {
    Bytes ipl1; ///< record 1: a PSW and two CCWs, filled to 24 bytes
    Bytes ipl2; ///< record 2: more CCWs, filled to 144 bytes
    Bytes text; ///< record 4, with no key; empty if there is none

    bool operator==(const IplRecords&) const = default;
};

/// Nothing, if the pack has no standard label.
std::optional<VolumeLabel> read_label(TrackAccess& tracks);
/// Rewrites track 0, with IPL records that only load a wait PSW.
void write_label(TrackAccess& tracks, const VolumeLabel& label);

/// Both throw DataError on a pack with no label. Writing throws Error, and changes nothing, if they do not fit.
IplRecords read_ipl_records(TrackAccess& tracks);
void write_ipl_records(TrackAccess& tracks, const IplRecords& records);

} // namespace glasshouse::dataset
