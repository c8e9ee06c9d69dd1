#include "engine/os/supervisor/system_pack.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/vtoc/label.hpp"

namespace glasshouse::os {

bool is_system_pack(dataset::TrackAccess& tracks) {
    return ebcdic::decode(dataset::read_ipl_records(tracks).text).find("GLASSHOUSE V") != std::string::npos;
}

} // namespace glasshouse::os
