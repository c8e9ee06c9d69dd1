#include "engine/language/fortran/compiler/findings.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>
#include <map>

namespace glasshouse::language::fortran {

namespace {

constexpr unsigned warning_severity = 4;

struct MessageRow {
    unsigned severity = 0;
    std::string_view text;
};

const MessageRow& row_of(Message message) {
    static const auto rows = [] {
        std::map<Message, MessageRow> table;
        for (const auto& row : resource_table("language/fortran-compiler-messages.tsv")) {
            table[Message{parse_number(row.at(0)).value()}] = {parse_number(row.at(1)).value(), row.at(2)};
        }
        return table;
    }();
    return rows.at(message);
}

Message message_for(Fault fault) {
    switch (fault) {
    case Fault::long_name:
        return Message::name_length;
    case Fault::too_many_continuations:
        return Message::continuations;
    case Fault::label_range:
    case Fault::number_range:
    case Fault::literal_length:
    case Fault::type_length:
        return Message::size;
    case Fault::arithmetic_expected:
    case Fault::logical_expected:
        return Message::illegal_type;
    case Fault::too_many_subscripts:
        return Message::subscript;
    case Fault::not_conditional:
        return Message::illegal_statement;
    default:
        return Message::syntax;
    }
}

} // namespace

unsigned Finding::severity() const {
    return tolerated ? warning_severity : row_of(message).severity;
}

std::string Finding::text() const {
    return fmt::format("IEY{:03}I {}{}{}", static_cast<unsigned>(message), row_of(message).text,
                       detail.empty() ? "" : " - ", detail);
}

Finding finding_for(const Complaint& complaint) {
    return {message_for(complaint.fault), complaint.position, complaint.diagnostic.text};
}

void reject(Message message, Position where, std::string detail) {
    throw Rejection{{message, where, std::move(detail)}};
}

} // namespace glasshouse::language::fortran
