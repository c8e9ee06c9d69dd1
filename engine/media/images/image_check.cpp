#include "engine/media/images/image_check.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::media {

namespace {

/// Empty unless the track has that record, with that length.
ByteView data_of_length(const Track& track, unsigned record, std::size_t length) {
    const auto index = track.find(record);
    return index && track.record(*index).data.size() == length ? track.record(*index).data : ByteView();
}

ByteView label_data(const Track& first_track) {
    const ByteView data = data_of_length(first_track, 3, 80);
    return !data.empty() && ebcdic::decode(data.first(4)) == "VOL1" ? data : ByteView();
}

} // namespace

std::string serial_on(const Track& first_track) {
    const ByteView label = label_data(first_track);
    return label.empty() ? "" : std::string(trim_right(printable(ebcdic::decode(label.subspan(4, 6)))));
}

ImageCheck::ImageCheck(std::filesystem::path name, ByteView header, HomeAddresses allowed)
    : name_(std::move(name)), allowed_(allowed), facts_{&header_geometry(name_, header)} {}

void ImageCheck::add_cylinder(ByteView bytes) {
    const Geometry& geometry = *facts_.geometry;
    if (facts_.cylinders == Geometry::all_cylinders) {
        refuse_image(name_, fmt::format("it goes on beyond the {} cylinders that a {} has at most",
                                        Geometry::all_cylinders, geometry.name));
    }
    if (bytes.size() < cylinder_size()) {
        refuse_image(name_, fmt::format("the pack is truncated: it ends within cylinder {}", facts_.cylinders));
    }
    for (unsigned head = 0; head < geometry.heads; ++head) {
        const Byte* const slot = &bytes[head * geometry.slot_size];
        add_track({facts_.cylinders, head}, Track(geometry, Bytes(slot, slot + geometry.slot_size)));
    }
    ++facts_.cylinders;
}

void ImageCheck::add_track(TrackAddress address, const Track& track) {
    const ByteView home = track.home_address();
    if (track.damaged() ||
        (allowed_ == HomeAddresses::standard && TrackAddress{load16(home, 1), load16(home, 3)} != address)) {
        refuse_image(name_, fmt::format("the pack is corrupt: cylinder {} head {} {}", address.cylinder, address.head,
                                        track.damaged() ? "has no end" : "has another track's home address"));
    }
    if (const ByteView label = address == TrackAddress{} ? label_data(track) : ByteView(); !label.empty()) {
        facts_.serial = serial_on(track);
        vtoc_ = {{load16(label, 11), load16(label, 13)}, label[15]};
        // A file that is cut between two cylinders is a legal short pack, unless its label or VTOC knows better.
        if (vtoc_->track.cylinder < Geometry::primary_cylinders) {
            promised_cylinders_ = vtoc_->track.cylinder + 1;
        }
    }
    if (vtoc_ && vtoc_->track == address) {
        if (const ByteView format4 = data_of_length(track, vtoc_->record, 96); !format4.empty() && format4[0] == 0xF4) {
            facts_.has_vtoc = true;
            promised_cylinders_ = std::min<unsigned>(load16(format4, 18), Geometry::primary_cylinders);
        }
    }
}

ImageFacts ImageCheck::finish() const {
    if (facts_.cylinders < promised_cylinders_) {
        refuse_image(name_, fmt::format("the pack is truncated: it has {} cylinders, and should have at least {}",
                                        facts_.cylinders, promised_cylinders_));
    }
    return facts_;
}

} // namespace glasshouse::media
