#include "engine/dataset/records/block_file.hpp"

#include "engine/dataset/shown_name.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

AllocateResult BlockFile::create(Volume& volume, std::string_view name, unsigned block_size, unsigned tracks,
                                 OrdinalDate today) {
    const unsigned per_track = volume.geometry().records_per_track(0, block_size);
    if (block_size == 0 || per_track == 0) {
        throw InputError(fmt::format("{}: a {} track cannot hold a block of {} bytes", shown(name),
                                     volume.geometry().name, block_size));
    }
    const AllocateResult result =
        volume.allocate(name, {Organization::direct, format_f, block_size, block_size}, {tracks}, today);
    if (result != AllocateResult::allocated) {
        return result;
    }
    const DataSet& data_set = volume.get(name);
    const Bytes zeros(block_size);
    std::size_t balance = 0;
    for (unsigned relative = 0; relative < data_set.tracks(); ++relative) {
        const media::TrackAddress address = volume.address_of(data_set, relative);
        media::Track track(volume.geometry(), address);
        for (unsigned record = 1; record <= per_track; ++record) {
            track.append({address, record}, {}, zeros);
        }
        balance = track.balance();
        volume.write_track(data_set, relative, std::move(track));
    }
    volume.set_last_used(name, {data_set.tracks() - 1, per_track}, balance);
    return result;
}

BlockFile::BlockFile(Volume& volume, std::string_view name) : volume_(&volume), name_(name) {
    const DataSet& data_set = volume.get(name);
    block_size_ = data_set.attributes.block_size;
    blocks_per_track_ = volume.geometry().records_per_track(0, block_size_);
    block_count_ = blocks_per_track_ * data_set.tracks();
    if (data_set.attributes.organization != Organization::direct || block_size_ == 0 || block_count_ == 0) {
        throw DataError(fmt::format("{}: it is not a direct data set of fixed-length blocks", shown(name)));
    }
}

media::TrackRef BlockFile::formatted_track(unsigned track) const {
    media::TrackRef found = volume_->read_track(volume_->get(name_), track);
    bool sound = found->record_count() == blocks_per_track_ + 1;
    for (std::size_t index = 1; sound && index < found->record_count(); ++index) {
        sound = found->record(index).data.size() == block_size_;
    }
    if (!sound) {
        throw DataError(fmt::format("{}: track {} is not formatted", shown(name_), track));
    }
    return found;
}

Bytes BlockFile::read(BlockNumber number) const {
    const auto index = static_cast<std::uint32_t>(number);
    const media::TrackRef track = formatted_track(index / blocks_per_track_);
    const ByteView data = track->record(index % blocks_per_track_ + 1).data;
    return {data.begin(), data.end()};
}

std::vector<Bytes> BlockFile::read_track(unsigned track) const {
    const media::TrackRef found = formatted_track(track);
    std::vector<Bytes> blocks;
    for (std::size_t index = 1; index < found->record_count(); ++index) {
        const ByteView data = found->record(index).data;
        blocks.emplace_back(data.begin(), data.end());
    }
    return blocks;
}

void BlockFile::write(BlockNumber number, ByteView data) {
    if (data.size() > block_size_) {
        throw Error(fmt::format("{}: {} bytes do not fit a block of {}", shown(name_), data.size(), block_size_));
    }
    const auto index = static_cast<std::uint32_t>(number);
    media::Track track = *formatted_track(index / blocks_per_track_);
    track.update_data(index % blocks_per_track_ + 1, data);
    volume_->write_track(volume_->get(name_), index / blocks_per_track_, std::move(track));
}

} // namespace glasshouse::dataset
