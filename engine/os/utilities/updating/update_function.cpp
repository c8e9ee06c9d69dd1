#include "engine/os/utilities/updating/update_function.hpp"

#include "engine/core/text.hpp"

namespace glasshouse::os {

namespace {

/// ddl: the first column, and the length.
SequenceField sequence_field_in(const jcl::Operand& operand) {
    const unsigned value = jcl::number_in(operand, "SEQFLD", 11, 801);
    const SequenceField field{value / 10 - 1, value % 10};
    if (field.length == 0 || field.length > 8 || field.column + field.length > 80) {
        jcl::reject("IEF632I FORMAT ERROR", "SEQFLD");
    }
    return field;
}

std::uint32_t hexadecimal_in(const jcl::Operand& operand, std::size_t most_digits) {
    const auto value = parse_number(operand.text, 16);
    if (!value || operand.text.size() > most_digits) {
        jcl::reject("IEF632I FORMAT ERROR", operand.keyword);
    }
    return *value;
}

} // namespace

UpdateFunction::UpdateFunction(const ControlStatement& statement) : operation(statement.operation) {
    const ControlOperands operands(statement, "NAME LIST SEQFLD NEW MEMBER COLUMN UPDATE LEVEL SOURCE SSI");
    old_name = operands.member("NAME");
    new_name = operands.has("MEMBER") ? operands.member("MEMBER") : old_name;
    operands.choice("NEW", {"PO", "PS"});
    list_all = operands.choice("LIST", {"ALL", "NO"}) == "ALL";
    if (reads_old_master()) {
        const bool stays = !operands.choice("UPDATE", {"INPLACE"}).empty();
        options.kind = stays ? MasterUpdate::Kind::in_place : MasterUpdate::Kind::change;
    }
    if (operands.has("SEQFLD")) {
        const auto fields = operands.get("SEQFLD").items();
        options.old_field = sequence_field_in(fields.front());
        options.new_field = sequence_field_in(fields.back());
    }
    options.first_column = operands.number("COLUMN", 1, 80).value_or(1) - 1;
    if (operands.has("SSI")) {
        status_index.resize(4);
        store32(status_index, 0, hexadecimal_in(operands.get("SSI"), 8));
    }
    if (operands.has("LEVEL")) {
        level = static_cast<Byte>(hexadecimal_in(operands.get("LEVEL"), 2));
    }
    if (const auto source = operands.number("SOURCE", 0, 1)) {
        by_ibm = *source == 1;
    }
}

bool UpdateFunction::is_function(std::string_view operation) {
    return operation == "ADD" || operation == "REPL" || operation == "CHANGE" || operation == "REPRO";
}

Bytes UpdateFunction::user_data(Bytes old) const {
    constexpr Byte changed_locally = 0x20;
    if (!status_index.empty()) {
        return status_index;
    }
    if (level || by_ibm) {
        old.resize(std::max<std::size_t>(old.size(), 4));
        old[0] = level.value_or(old[0]);
        old[1] = static_cast<Byte>(by_ibm.value_or(true) ? old[1] : old[1] | changed_locally);
    }
    return old;
}

} // namespace glasshouse::os
