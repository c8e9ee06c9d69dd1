#pragma once

// Saving and restoring an 1130 cartridge. An image is the bytes of its .dsk file.

#include "engine/core/bytes.hpp"

#include <filesystem>
#include <optional>

namespace glasshouse::media {

/// Whether it ends in .dsk or .dsk.zst.
bool is_cartridge_name(const std::filesystem::path& file);

/// Reads and checks the whole of a .dsk.zst or plain file, even one that is in a drive. Throws InputError with the
/// cause.
Bytes read_cartridge_image(const std::filesystem::path& file);

/// Writes a plain file if the name ends in .dsk, and otherwise a compressed one. It appears whole or not at all.
void save_cartridge(ByteView image, const std::filesystem::path& file);

/// Replaces a .dsk file in one step, and returns the name under which the old one is kept, if there was one.
/// Throws InputError if it is in a drive.
std::optional<std::filesystem::path> restore_cartridge(ByteView image, const std::filesystem::path& target);

} // namespace glasshouse::media
