#pragma once

// Data set control blocks, as in IBM System/360 Operating System: System Control Blocks, GC28-6628.
// Offsets count from the start of the key.

#include "engine/dataset/data_set.hpp"
#include "engine/media/geometry.hpp"

#include <array>

namespace glasshouse::dataset {

constexpr std::size_t dscb_key_size = 44;
constexpr std::size_t dscb_data_size = 96;
using Dscb = std::array<Byte, dscb_key_size + dscb_data_size>;

/// The address of the next DSCB of a chain, in formats 1 and 5.
constexpr std::size_t dscb_chain_field = 135;

/// 1 to 6, or 0 for one that is free.
inline unsigned dscb_format(const Dscb& dscb) {
    return dscb[dscb_key_size] & 0x0FU;
}

media::RecordId load_record_id(ByteView bytes, std::size_t at);
void store_record_id(std::span<Byte> bytes, std::size_t at, media::RecordId id);

/// Nothing, if the ten-byte field is not in use. Throws DataError if it is no run of tracks on the pack.
std::optional<Extent> load_extent(const Dscb& dscb, std::size_t at, const media::Geometry& geometry,
                                  unsigned cylinders);
void store_extent(Dscb& dscb, std::size_t at, const media::Geometry& geometry, Extent extent, std::size_t sequence);

namespace format1 {

constexpr std::size_t extents_held = 3;

/// With no extents yet.
Dscb make(const DataSet& data_set, std::string_view serial, const media::Geometry& geometry);
DataSet decode(const Dscb& dscb, const Dscb* format3, const media::Geometry& geometry, unsigned cylinders);

void set_name(Dscb& dscb, std::string_view name);
void set_expiry(Dscb& dscb, OrdinalDate expires);
void set_attributes(Dscb& dscb, const Attributes& attributes);
void set_last_used(Dscb& dscb, Ttr last_used, std::size_t track_balance);
void set_directory_bytes(Dscb& dscb, std::size_t used_in_last_block);
/// `format3` is needed for more than three, and is written whole.
void set_extents(Dscb& dscb, Dscb* format3, const media::Geometry& geometry, std::span<const Extent> extents);

} // namespace format1

namespace format4 {

constexpr std::size_t last_format1_field = 45;
constexpr std::size_t free_dscbs_field = 50;
constexpr std::size_t indicators_field = 58;
constexpr Byte free_space_unlisted = 0x80;
constexpr std::size_t cylinders_field = 62;
constexpr std::size_t extent_field = 105;

Dscb make(const media::Geometry& geometry, unsigned cylinders, Extent vtoc);

} // namespace format4

namespace format5 {

constexpr std::size_t areas_held = 26;

Dscb make(const media::Geometry& geometry, std::span<const Extent> areas);
std::vector<Extent> decode(const Dscb& dscb, const media::Geometry& geometry);

} // namespace format5

} // namespace glasshouse::dataset
