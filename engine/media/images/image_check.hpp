#pragma once

#include "engine/media/ckd_file.hpp"

namespace glasshouse::media {

/// What a sound image has turned out to be.
struct ImageFacts {
    const Geometry* geometry = nullptr;
    unsigned cylinders = 0;
    /// Empty if it has no label.
    std::string serial{};
    bool has_vtoc = false;
};

/// The serial in the volume label of a pack's first track; empty if there is no label.
std::string serial_on(const Track& first_track);

/// A program may write any home address, so an odd one counts as damage only where no checksum vouches for the image.
enum class HomeAddresses { standard, any };

/// Checks a plain CKD image as it goes by. Each call throws InputError, naming `name` and the cause, if it is unsound.
class ImageCheck {
public:
    ImageCheck(std::filesystem::path name, ByteView header, HomeAddresses allowed);

    std::size_t cylinder_size() const { return facts_.geometry->heads * facts_.geometry->slot_size; }
    void add_cylinder(ByteView bytes);
    ImageFacts finish() const;

private:
    void add_track(TrackAddress address, const Track& track);

    std::filesystem::path name_;
    HomeAddresses allowed_;
    ImageFacts facts_;
    std::optional<RecordId> vtoc_;
    unsigned promised_cylinders_ = 1;
};

} // namespace glasshouse::media
