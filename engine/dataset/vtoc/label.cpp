#include "engine/dataset/vtoc/label.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/vtoc/dscb.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

constexpr std::size_t ipl1_size = 24;
constexpr std::size_t ipl2_size = 144;
constexpr std::size_t label_size = 80;

Bytes record_data(const media::Track& track, unsigned number) {
    const auto index = track.find(number);
    if (!index) {
        return {};
    }
    const ByteView data = track.record(*index).data;
    return {data.begin(), data.end()};
}

bool is_label(ByteView data) {
    return data.size() >= label_size && ebcdic::load(data, 0, 4) == "VOL1";
}

media::TrackRef labelled_track(TrackAccess& tracks) {
    media::TrackRef track = tracks.read({});
    if (!is_label(record_data(*track, 3))) {
        throw DataError("the pack has no volume label");
    }
    return track;
}

void write_track_zero(TrackAccess& tracks, IplRecords records, ByteView label) {
    const bool short_enough = records.ipl1.size() <= ipl1_size && records.ipl2.size() <= ipl2_size;
    records.ipl1.resize(ipl1_size);
    records.ipl2.resize(ipl2_size);
    media::Track track(tracks.geometry(), media::TrackAddress{});
    track.append({{}, 1}, ebcdic::encode("IPL1"), records.ipl1);
    track.append({{}, 2}, ebcdic::encode("IPL2"), records.ipl2);
    track.append({{}, 3}, ebcdic::encode("VOL1"), label);
    if (!short_enough || (!records.text.empty() && !track.append({{}, 4}, {}, records.text))) {
        throw Error(fmt::format("track 0 has room for IPL records of {}, {} and {} bytes, and no more", ipl1_size,
                                ipl2_size, track.balance()));
    }
    tracks.write({}, std::move(track));
}

} // namespace

std::optional<VolumeLabel> read_label(TrackAccess& tracks) {
    const Bytes data = record_data(*tracks.read({}), 3);
    if (!is_label(data)) {
        return std::nullopt;
    }
    return VolumeLabel{ebcdic::load(data, 4, 6), load_record_id(data, 11)};
}

void write_label(TrackAccess& tracks, const VolumeLabel& label) {
    Bytes data(label_size, ebcdic::blank);
    ebcdic::store(data, 0, 4, "VOL1");
    ebcdic::store(data, 4, 6, label.serial);
    ebcdic::store(data, 10, 1, "0");
    store_record_id(data, 11, label.vtoc);
    ebcdic::store(data, 41, 10, "GLASSHOUSE");
    const Bytes wait_psw_and_no_operation{0, 0x06, 0, 0, 0, 0, 0, 0x0F, 0x03, 0, 0, 0, 0, 0, 0, 0x01};
    write_track_zero(tracks, {wait_psw_and_no_operation, {}, {}}, data);
}

IplRecords read_ipl_records(TrackAccess& tracks) {
    const media::TrackRef track = labelled_track(tracks);
    return {record_data(*track, 1), record_data(*track, 2), record_data(*track, 4)};
}

void write_ipl_records(TrackAccess& tracks, const IplRecords& records) {
    write_track_zero(tracks, records, record_data(*labelled_track(tracks), 3));
}

} // namespace glasshouse::dataset
