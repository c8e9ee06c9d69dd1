#include "engine/media/pack.hpp"

#include "engine/core/error.hpp"
#include "engine/media/pack_snapshot.hpp"

#include <fmt/core.h>

namespace glasshouse::media {

namespace {

constexpr std::size_t cached_tracks = 512;

/// The slot without the zeros that follow its end marker, which a new file gets as a hole.
ByteView occupied_part(const Track& track) {
    if (track.record_count() == 0) {
        return track.slot();
    }
    const ByteView last = track.record(track.record_count() - 1).data;
    const auto end = static_cast<std::size_t>(last.data() - track.slot().data()) + last.size();
    return track.slot().first(end + Track::count_size);
}

} // namespace

Pack::Pack(const Geometry& geometry, unsigned cylinders) : geometry_(&geometry), cylinders_(cylinders) {
    if (cylinders == 0 || cylinders > Geometry::all_cylinders) {
        throw InputError(fmt::format("a {} pack cannot have {} cylinders", geometry.name, cylinders));
    }
}

Pack::Pack(const std::filesystem::path& file, Access access) : access_(access), path_(file) {
    CkdFile opened = CkdFile::open(file, access);
    geometry_ = opened.geometry;
    cylinders_ = opened.cylinders;
    file_ = std::move(opened.file);
}

void Pack::create(const std::filesystem::path& file, const Geometry& geometry, unsigned cylinders) {
    Pack(geometry, cylinders).save_as(file);
}

void Pack::save_as(const std::filesystem::path& file) {
    std::error_code failure;
    if (std::filesystem::exists(file, failure)) {
        throw InputError(fmt::format("{}: the file already exists", file.string()));
    }
    const std::filesystem::path partial = file.string() + ".partial";
    try {
        HostFile image(partial, HostFile::Mode::create);
        const unsigned tracks = cylinders_ * geometry_->heads;
        image.resize(ckd_offset(*geometry_, tracks));
        image.write(0, ckd_header(*geometry_));
        for (unsigned number = 0; number < tracks; ++number) {
            const auto found = cache_.find(number);
            const TrackRef track =
                found != cache_.end() ? found->second.current : std::make_shared<Track>(load(number));
            image.write(ckd_offset(*geometry_, number), occupied_part(*track));
        }
        image.sync();
        std::filesystem::rename(partial, file, failure);
        if (failure) {
            throw Error(fmt::format("{}: cannot create: {}", file.string(), failure.message()));
        }
    } catch (const Error&) {
        std::filesystem::remove(partial, failure);
        throw;
    }
    HostFile::sync_folder_of(file);
}

bool Pack::contains(TrackAddress address) const {
    return address.cylinder < cylinders_ && address.head < geometry_->heads;
}

TrackRef Pack::read(TrackAddress address) {
    return cached(address).current;
}

void Pack::write(TrackAddress address, Track track) {
    if (read_only()) {
        throw Error(fmt::format("{}: the pack is read-only", path_.string()));
    }
    Cached& entry = cached(address);
    if (entry.current == entry.committed) {
        uncommitted_.push_back(geometry_->number(address));
    }
    entry.current = std::make_shared<Track>(std::move(track));
}

std::shared_ptr<PackSnapshot> Pack::snapshot() {
    auto taken = std::make_shared<PackSnapshot>(path_, CkdFile{file_, geometry_, cylinders_});
    for (const auto& [number, entry] : cache_) {
        if (entry.committed != entry.stored) {
            taken->keep(number, entry.committed);
        }
    }
    std::erase_if(snapshots_, [](const auto& each) { return each.expired(); });
    snapshots_.push_back(taken);
    return taken;
}

void Pack::keep_for_snapshots(unsigned number, const TrackRef& track) {
    for (const auto& each : snapshots_) {
        if (const auto taken = each.lock()) {
            taken->keep(number, track);
        }
    }
}

void Pack::let_go() {
    for (const auto& each : snapshots_) {
        if (const auto taken = each.lock()) {
            taken->withdraw();
        }
    }
    file_->unlock();
}

Pack::Cached& Pack::cached(TrackAddress address) {
    if (!contains(address)) {
        throw Error(fmt::format("{}: there is no cylinder {} head {}", file_ ? path_.string() : "pack",
                                address.cylinder, address.head));
    }
    const unsigned number = geometry_->number(address);
    if (const auto found = cache_.find(number); found != cache_.end()) {
        return found->second;
    }
    forget_old_tracks();
    const TrackRef track = std::make_shared<Track>(load(number));
    load_order_.push_back(number);
    return cache_[number] = {track, track, track};
}

Track Pack::load(unsigned number) const {
    if (!file_) {
        return {*geometry_, geometry_->address(number)};
    }
    return {*geometry_, file_->read(ckd_offset(*geometry_, number), geometry_->slot_size)};
}

// A track that the file does not yet have must stay. Looking at a few each time keeps the cost even.
void Pack::forget_old_tracks() {
    for (int looked = 0; looked < 4 && cache_.size() >= cached_tracks; ++looked) {
        const auto oldest = cache_.find(load_order_.front());
        load_order_.pop_front();
        if (oldest->second.current == oldest->second.stored) {
            cache_.erase(oldest);
        } else {
            load_order_.push_back(oldest->first);
        }
    }
}

} // namespace glasshouse::media
