#pragma once

// A data set as EDIT sees it: numbered lines, and how they are to go back into records.

#include "engine/conversation/line_editing.hpp"
#include "engine/conversation/line_number.hpp"
#include "engine/tso/allocation/data_sets.hpp"

namespace glasshouse::tso {

using conversation::LineNumber;
using conversation::LineRange;
using conversation::Lines;
using conversation::NumberedLine;

constexpr std::uint32_t usual_increment = 10;
inline constexpr std::array data_set_types{"ASM", "CLIST", "CNTL", "COBOL", "DATA", "FORT", "PLI", "TEXT"};

struct Form {
    QualifiedName name;
    std::string type = "DATA";
    /// The records hold the line numbers: in their last eight places if they are fixed, or else their first.
    bool numbered = true;
    bool capitals = true;
    dataset::Attributes attributes = card_images;

    /// The places that a user can fill.
    std::size_t width() const;
    conversation::TabStops usual_tabs() const;
};

struct Document {
    Form form;
    Lines lines{};
};

// These throw Refusal.

/// It is taken as numbered if `form` says so and every record has a number greater than the last.
Document read_document(const Caller& caller, Form form);
std::vector<std::string> records_of(const Document& document);
void write_document(const Caller& caller, const Document& document);

} // namespace glasshouse::tso
