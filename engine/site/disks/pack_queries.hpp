#pragma once

// What the pack view asks of a pack. Each reads the pack directly, and answers trouble with a `fault`.

#include "engine/dataset/data_set.hpp"
#include "engine/media/pack.hpp"
#include "engine/view/disks.hpp"

namespace glasshouse::site {

view::PackContents answer(const view::ReadPack& query, media::Pack& pack);
view::VtocContents answer(const view::ReadVtoc& query, media::Pack& pack);
view::LibraryContents answer(const view::ReadLibrary& query, media::Pack& pack);
view::TextContents answer(const view::ReadText& query, media::Pack& pack);
view::TrackContents answer(const view::ReadTrack& query, media::Pack& pack);

/// In UTF-8; empty if the pack has no label.
std::string serial_of(media::Pack& pack);

} // namespace glasshouse::site
