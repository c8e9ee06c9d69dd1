#pragma once

#include "engine/dataset/track_access.hpp"

namespace glasshouse::os {

/// Whether a labelled pack's IPL text is our resident stub, of this release or another.
bool is_system_pack(dataset::TrackAccess& tracks);

} // namespace glasshouse::os
