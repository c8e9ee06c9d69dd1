#pragma once

// Saving and restoring one pack. None of this touches the engine, so it may run on any thread. An image that is
// truncated, corrupt or foreign gives InputError, which names the file and the cause.

#include "engine/media/images/image_check.hpp"
#include "engine/media/images/zstd_file.hpp"
#include "engine/media/pack_snapshot.hpp"

namespace glasshouse::media {

/// Writes NAME.ckd.zst. A pack too damaged to be restored is refused, so that it never replaces a good save.
void save_pack(const PackSnapshot& pack, const std::filesystem::path& file, const Progress& progress = {});
/// Adds the pack's CKD file to a longer stream.
void write_image(const PackSnapshot& pack, ZstdWriter& writer);

/// Reads and checks the whole of a .ckd.zst, plain CKD or CCKD file.
ImageFacts examine_image(const std::filesystem::path& file, const Progress& progress = {});

/// Gives the next bytes of a stream: as many as are asked for, or fewer at its end.
using ByteSource = std::function<Bytes(std::size_t)>;
/// Checks a plain CKD image, known to the user as `name`, and writes it to an empty file if there is one.
ImageFacts copy_image(const std::filesystem::path& name, const ByteSource& source, HostFile* copy,
                      HomeAddresses allowed);

/// Publishes a pack or a cartridge, known to the user as `name`. Returns the name under which the file that it replaces
/// is kept, if there was one. Throws InputError if that is in use.
std::optional<std::filesystem::path> publish_keeping_replaced(StagedFile& staged, const std::filesystem::path& name);

/// A checked copy of an image, which waits beside the pack that it is to replace. Until `install`, nothing has changed.
class StagedPack {
public:
    /// Takes what `examine_image` takes. The target need not exist, and may still be in use.
    StagedPack(const std::filesystem::path& image, const std::filesystem::path& target, const Progress& progress = {});

    const ImageFacts& facts() const { return facts_; }
    /// Takes the target's site, if it has one, and then does as `install_in_held_site`.
    std::optional<std::filesystem::path> install();
    /// Replaces the target in one step, and returns the name under which the old file is kept, if there was one.
    /// The caller holds the site, whose journal has no changes for the target.
    std::optional<std::filesystem::path> install_in_held_site();

private:
    std::filesystem::path target_;
    StagedFile staged_;
    ImageFacts facts_;
};

} // namespace glasshouse::media
