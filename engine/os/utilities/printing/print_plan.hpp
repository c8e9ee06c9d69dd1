#pragma once

// IEBPTPCH's control statements.

#include "engine/dataset/data_set.hpp"
#include "engine/os/utilities/control_statement.hpp"
#include "engine/os/utilities/record_edit.hpp"

#include <map>

namespace glasshouse::os {

/// A member, or with no name whatever is printed, and how its records are edited.
struct PrintPart {
    std::string member{};
    std::vector<RecordGroup> groups{};
};

struct PrintPlan {
    bool begun = false; ///< PRINT or PUNCH has been read
    bool punch = false;
    bool partitioned = false;
    dataset::ControlCharacters preformatted = dataset::ControlCharacters::none;
    FieldEdit::Conversion conversion = FieldEdit::Conversion::none;
    unsigned spacing = 1; ///< or the stacker
    unsigned start_after = 0;
    std::optional<unsigned> stop_after;
    unsigned skip = 1;
    unsigned first_page = 1;
    unsigned page_lines = 60;
    std::optional<unsigned> first_card_number;
    unsigned card_increment = 10;
    std::vector<std::string> titles;
    std::vector<PrintPart> parts;

    /// Throws UtilityFault or jcl::JclError.
    void read(const ControlStatement& statement);
    std::size_t width() const { return punch ? 80 : 120; }

private:
    void read_heading(const ControlStatement& statement);
    void read_title(const ControlOperands& operands);
    void read_member(const ControlOperands& operands);
    void read_record(const ControlOperands& operands);
    FieldEdit::Conversion conversion_in(const jcl::Operand& operand) const;
    void use_up(const std::string& limit);

    std::map<std::string, unsigned> allowed_;
};

} // namespace glasshouse::os
