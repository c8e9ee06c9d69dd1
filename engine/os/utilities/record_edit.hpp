#pragma once

// The RECORD statement, which IEBGENER and IEBPTPCH share.

#include "engine/core/bytes.hpp"
#include "engine/os/jcl/operand.hpp"

#include <optional>

namespace glasshouse::os {

/// A FIELD operand. Places count from 0.
struct FieldEdit {
    enum class Conversion {
        none,
        unpack,
        pack,
        h_set,
        hexadecimal,
        signed_digits ///< packed decimal for the printer: digits, then a minus sign or a blank
    };

    std::size_t length = 80;
    std::size_t from = 0;
    std::optional<Bytes> literal;
    Conversion conversion = Conversion::none;
    std::size_t to = 0;

    /// Takes all but the conversion. Throws jcl::JclError.
    static FieldEdit from_operand(const jcl::Operand& operand);
    std::size_t output_length() const;
};

Bytes converted(Bytes value, FieldEdit::Conversion conversion);

/// A run of input records that are edited alike.
struct RecordGroup {
    std::string member; ///< if the group starts one
    std::vector<std::string> aliases;
    Bytes identifier; ///< marks the group's last record; without one it runs to the end
    std::size_t identifier_place = 0;
    std::vector<FieldEdit> fields;

    /// From IDENT. Throws jcl::JclError.
    void identify(const jcl::Operand& operand);
    bool ends_with(ByteView record) const;
    /// The fields on a ground of blanks, or the record itself if there are none.
    Bytes edit(ByteView record) const;
};

} // namespace glasshouse::os
