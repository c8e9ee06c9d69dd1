#pragma once

// Text into and out of a volume, and new packs: what the `pack` commands and the pack view share.

#include "engine/dataset/qualified_name.hpp"
#include "engine/dataset/volume.hpp"
#include "engine/media/cards/deck.hpp"

namespace glasshouse::dataset {

/// Folds to capitals. Throws InputError unless it is DSNAME or DSNAME(MEMBER).
QualifiedName parse_qualified_name(std::string_view given);
/// PS, PO, DA, or two hyphens.
std::string_view organization_code(Organization organization);
/// A UTF-8 line for each data set; or, given a library's name, for each of its members.
std::vector<std::string> list_contents(Volume& volume, std::string_view library = {});

/// Of a sequential data set or a member. Throws Error if there is none such.
std::vector<Bytes> read_records(Volume& volume, const QualifiedName& name);
/// A UTF-8 line a record, without trailing blanks.
std::string records_as_text(std::span<const Bytes> records);

/// Writes or replaces a sequential data set or a member, and creates a missing data set or library (FB 80).
/// Throws Error, which calls the cards `source`, and then leaves the volume's contents as they were.
void put_cards(Volume& volume, const QualifiedName& name, const media::Deck& cards, std::string_view source,
               OrdinalDate today);

/// Writes the file of a pack with a label and an empty VTOC. Throws InputError for a device other than "2311" and
/// "2314", a bad serial, or a file that exists.
void create_pack(const std::filesystem::path& file, std::string_view device, std::string_view serial);

} // namespace glasshouse::dataset
