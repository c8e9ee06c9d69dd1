#include "engine/media/images/saved_cartridge.hpp"

#include "engine/core/site_files.hpp"
#include "engine/media/cartridge.hpp"
#include "engine/media/images/saved_pack.hpp"
#include "engine/media/site_folder.hpp"

#include <fmt/core.h>

namespace glasshouse::media {

bool is_cartridge_name(const std::filesystem::path& file) {
    return (file.extension() == ".zst" ? file.stem() : file).extension() == ".dsk";
}

Bytes read_cartridge_image(const std::filesystem::path& file) {
    if (std::error_code ignored; !std::filesystem::is_regular_file(file, ignored)) {
        refuse_image(file, file_present(file) ? "it is a folder or a device" : "there is no such file");
    }
    // One byte more shows a file that is too long, and takes a sound one as far as its checksum.
    constexpr std::size_t enough = Cartridge::file_size + 1;
    Bytes image = HostFile(file, HostFile::Mode::read).read_start(enough);
    if (ZstdReader::recognizes(image)) {
        image = ZstdReader(file, {}).read(enough);
    }
    if (image.size() != Cartridge::file_size) {
        refuse_image(file, fmt::format("this is not an 1130 cartridge, which has {} bytes: it {}", Cartridge::file_size,
                                       image.size() == enough ? "has more" : "has fewer, and may have been cut short"));
    }
    return image;
}

void save_cartridge(ByteView image, const std::filesystem::path& file) {
    if (file.extension() != ".dsk") {
        ZstdWriter writer(file, image.size(), {});
        writer.write(image);
        writer.finish();
        return;
    }
    require_replaceable(file);
    StagedFile staged(file);
    require_unlocked(file);
    staged.file().write(0, image);
    staged.publish();
}

std::optional<std::filesystem::path> restore_cartridge(ByteView image, const std::filesystem::path& target) {
    if (target.extension() != ".dsk") {
        refuse_image(target, "a cartridge is restored to a file whose name ends in .dsk");
    }
    StagedFile staged(target);
    staged.file().write(0, image);
    return publish_keeping_replaced(staged, target);
}

} // namespace glasshouse::media
