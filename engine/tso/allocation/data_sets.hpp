#pragma once

// Cataloged data sets, for our own commands. Each call is over when it returns, keeps to the user's authority and to
// others' reservations, and throws Refusal with a message for the user: see `attempt`.

#include "engine/dataset/qualified_name.hpp"
#include "engine/tso/allocation/refusal.hpp"
#include "engine/tso/parse/syntax.hpp"

namespace glasshouse::tso {

using dataset::QualifiedName;

/// A parsed name with the prefix and a descriptive qualifier such as ASM. The qualifier is not added to a name that
/// was quoted, that ends with it already, or that is cataloged only without it.
QualifiedName qualified(const Caller& caller, const Item& typed, std::string_view descriptive = {});
/// A.B, or A.B(MEMBER).
std::string shown(const QualifiedName& name);

struct FoundDataSet {
    dataset::Volume* volume = nullptr;
    /// Good until a data set is scratched, renamed or written.
    const dataset::DataSet* label = nullptr;

    bool partitioned() const { return label->attributes.organization == dataset::Organization::partitioned; }
};

/// Nothing if it is not cataloged.
std::optional<FoundDataSet> find_data_set(const Caller& caller, std::string_view name);
/// Whether the data set is cataloged, and has the member if one is named.
bool exists(const Caller& caller, const QualifiedName& name);
FoundDataSet data_set_to_read(const Caller& caller, std::string_view name);
/// `undone` is for the message. With `shared`, for a library's members, others may have it for reading.
FoundDataSet data_set_to_change(const Caller& caller, std::string_view name, std::string_view undone,
                                os::Control control = os::Control::exclusive, bool even_if_unexpired = false);

struct Text {
    dataset::Attributes attributes;
    /// Whole records, with any line numbers, control characters and trailing blanks.
    std::vector<std::string> lines;
};

Text read_lines(const Caller& caller, const QualifiedName& name);
/// Replaces a sequential data set or a member, whole or not at all. A data set that is not there is made and
/// cataloged, and one that is full is condensed or enlarged. `text.attributes` count only where the label has none.
void write_lines(const Caller& caller, const QualifiedName& name, const Text& text);

/// RECFM=FB, LRECL=80.
inline constexpr dataset::Attributes card_images{dataset::Organization::sequential, dataset::format_fb, 80, 3120};

/// Makes and catalogs it, with room to grow. `attributes.organization` says whether it is a library.
FoundDataSet create_data_set(const Caller& caller, const std::string& name, const dataset::Attributes& attributes);
/// Does what it can, by condensing or enlarging a library that nobody else has, to let it take one more member of so
/// many tracks.
void make_room(const Caller& caller, const std::string& library, unsigned tracks);

} // namespace glasshouse::tso
