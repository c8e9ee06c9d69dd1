#include "engine/dataset/records/record_reader.hpp"

#include "engine/dataset/shown_name.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

DataError wrong_length(std::string_view name, Ttr block) {
    return DataError{fmt::format("{}: block {} of track {} does not suit the record format", shown(name), block.record,
                                 block.track)};
}

} // namespace

RecordReader::RecordReader(Volume& volume, std::string_view name, RecordPosition start, const Attributes& overrides)
    : volume_(&volume), name_(name), stamp_(volume.get(name).stamp),
      attributes_(overrides.filled_from(volume.get(name).attributes)), position_(start) {}

std::optional<ByteView> RecordReader::next() {
    while (rest_.empty()) {
        if (in_block_) {
            position_ = {{position_.block.track, position_.block.record + 1}, 0};
            in_block_ = false;
        }
        if (!load_block()) {
            return std::nullopt;
        }
        in_block_ = true;
        for (unsigned passed = 0; passed < position_.record && !rest_.empty(); ++passed) {
            take_record();
        }
    }
    const ByteView record = take_record();
    ++position_.record;
    return record;
}

std::vector<Bytes> RecordReader::read_all() {
    std::vector<Bytes> records;
    while (const auto record = next()) {
        records.emplace_back(record->begin(), record->end());
    }
    return records;
}

bool RecordReader::load_block() {
    Ttr& place = position_.block;
    while (!track_ || track_number_ != place.track || place.record >= track_->record_count()) {
        if (track_ && track_number_ == place.track) {
            position_ = {{place.track + 1, 1}, 0};
        }
        const DataSet* const data_set = volume_->find(name_);
        if (data_set == nullptr || data_set->stamp != stamp_) {
            throw DataError(fmt::format("{}: it was deleted or rewritten while it was being read", shown(name_)));
        }
        if (place.track >= data_set->tracks()) {
            return false;
        }
        track_ = volume_->read_track(*data_set, place.track);
        track_number_ = place.track;
    }
    const ByteView block = track_->record(place.record).data;
    if (block.empty()) {
        return false;
    }
    const bool variable = attributes_.format.kind == RecordKind::variable;
    if (variable && (block.size() < 4 || load16(block, 0) < 4 || load16(block, 0) > block.size())) {
        throw wrong_length(name_, place);
    }
    rest_ = variable ? block.first(load16(block, 0)).subspan(4) : block;
    return true;
}

ByteView RecordReader::take_record() {
    std::size_t size = rest_.size();
    std::size_t prefix = 0;
    if (attributes_.format.kind == RecordKind::variable) {
        prefix = 4;
        // The third byte is not zero in a segment of a spanned record.
        size = rest_.size() >= prefix && rest_[2] == 0 ? load16(rest_, 0) : 0;
    } else if (attributes_.format.kind == RecordKind::fixed && attributes_.record_length != 0) {
        size = attributes_.record_length;
    }
    if (size < prefix || size > rest_.size()) {
        throw wrong_length(name_, position_.block);
    }
    const ByteView record = rest_.first(size).subspan(prefix);
    rest_ = rest_.subspan(size);
    return record;
}

} // namespace glasshouse::dataset
