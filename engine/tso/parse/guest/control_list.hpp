#pragma once

#include "engine/core/bytes.hpp"
#include "engine/core/error.hpp"
#include "engine/tso/parse/syntax.hpp"

#include <deque>

namespace glasshouse::tso::parsing {

/// The entries of IKJTERM, IKJOPER and IKJRSVWD do not fit together.
class ConflictingEntries : public Error {
public:
    using Error::Error;
};

/// A program's parameter control list (PCL), as the parse macros build it.
class ControlList {
public:
    /// Throws Error if it is malformed.
    explicit ControlList(ByteView bytes);
    ControlList(const ControlList&) = delete;
    ControlList& operator=(const ControlList&) = delete;

    const Syntax& syntax() const { return fields_.front(); }
    std::size_t descriptor_list_length() const { return descriptor_list_length_; }
    /// Takes what a validity exit has changed, as far as that leaves the entries where and what they were.
    void refresh(ByteView bytes);

private:
    Bytes bytes_;
    std::size_t descriptor_list_length_ = 0;
    /// The command's, then the subfields'. Names point at them without owning them, as they may form a ring.
    std::deque<Syntax> fields_;
};

/// Second-level messages as an entry has them, from their halfword of length. Throws Error if they are malformed.
std::vector<std::string> read_second_level(ByteView bytes);

} // namespace glasshouse::tso::parsing
