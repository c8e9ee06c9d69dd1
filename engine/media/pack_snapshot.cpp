#include "engine/media/pack_snapshot.hpp"

#include "engine/core/error.hpp"

#include <fmt/core.h>

namespace glasshouse::media {

std::shared_ptr<PackSnapshot> PackSnapshot::of_file(const std::filesystem::path& file) {
    return std::make_shared<PackSnapshot>(file, CkdFile::open(file, Access::read_only));
}

Bytes PackSnapshot::read_cylinder(unsigned cylinder) const {
    const Geometry& shape = geometry();
    const unsigned first = shape.number({cylinder, 0});
    // The file comes first: a track is kept before it is overwritten, so whatever this read has caught is mended below.
    Bytes bytes = image_.file->read(ckd_offset(shape, first), shape.heads * shape.slot_size);
    const std::lock_guard guard(mutex_);
    if (withdrawn_) {
        throw Error(fmt::format("{}: the pack was taken off its drive before it had been saved", path_.string()));
    }
    for (auto each = kept_.lower_bound(first); each != kept_.end() && each->first < first + shape.heads; ++each) {
        std::copy_n(each->second->slot().data(), shape.slot_size, &bytes[(each->first - first) * shape.slot_size]);
    }
    return bytes;
}

void PackSnapshot::keep(unsigned track_number, TrackRef track) {
    const std::lock_guard guard(mutex_);
    kept_.insert({track_number, std::move(track)});
}

void PackSnapshot::withdraw() {
    const std::lock_guard guard(mutex_);
    withdrawn_ = true;
}

} // namespace glasshouse::media
