#include "engine/language/assembler/diagnostics.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <map>

namespace glasshouse::language::assembler {

namespace {

struct MessageRow {
    std::string_view id;
    unsigned severity = 0;
    std::string_view text;
};

const MessageRow& message_row(Message message) {
    static const auto rows = [] {
        std::map<Message, MessageRow> all;
        for (const auto& row : resource_table("language/assembler-messages.tsv")) {
            all[Message{parse_number(row[0].substr(3)).value()}] = {row[0], parse_number(row[1]).value(), row[2]};
        }
        return all;
    }();
    return rows.at(message);
}

constexpr std::size_t longest_detail = 80;

} // namespace

void Diagnostics::report(StatementNumber statement, const Fault& fault, std::string_view operand,
                         std::optional<unsigned> severity) {
    const MessageRow& row = message_row(fault.message);
    flagged_.insert(statement);
    severity_ = std::max(severity_, severity.value_or(row.severity));
    if (full() && fault.message != Message::terminated) {
        return;
    }
    std::string text;
    const std::less_equal<> ordered;
    if (!operand.empty() && ordered(operand.data(), fault.near) &&
        ordered(fault.near, operand.data() + operand.size())) {
        text = fmt::format("NEAR OPERAND COLUMN {:3}--", fault.near - operand.data() + 1);
    }
    text += row.text;
    if (!fault.detail.empty()) {
        text += " - " + printable(fault.detail.substr(0, longest_detail));
    }
    if (list_.empty() || list_.back().statement != statement || list_.back().text != text) {
        list_.push_back({statement, 0, std::string(row.id), severity.value_or(row.severity), std::move(text)});
    }
}

std::vector<Diagnostic> Diagnostics::take() {
    std::ranges::stable_sort(list_, {}, &Diagnostic::statement);
    return std::move(list_);
}

} // namespace glasshouse::language::assembler
