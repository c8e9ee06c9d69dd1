#include "engine/os/jcl/card_scanner.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jcl/operand.hpp"

namespace glasshouse::os::jcl {

namespace {
constexpr std::size_t longest_data_operands = 1000;
} // namespace

std::optional<std::string> job_statement_name(std::string_view card) {
    if (!card.starts_with("//") || is_comment_card(card)) {
        return std::nullopt;
    }
    const CardFields fields = first_card_fields(card);
    return fields.operation == "JOB" ? std::optional(fields.name) : std::nullopt;
}

void CardScanner::note_delimiter() {
    delimiter_ = "/*";
    if (expected_ == Continuation::operands || operands_.find("DLM=") == std::string::npos) {
        return;
    }
    try {
        for (const Operand& operand : parse_operands(operands_)) {
            delimiter_ = operand.keyword == "DLM" ? delimiter_in(operand) : delimiter_;
        }
    } catch (const JclError&) {
        // The interpreter meets the same fault, and reports it.
    }
}

bool CardScanner::is_delimiter(std::string_view card) const {
    if (data_ == Data::none) {
        return card.starts_with("/*");
    }
    return lower_case_ ? to_upper(card.substr(0, 2)) == to_upper(delimiter_) : card.starts_with(delimiter_);
}

CardKind CardScanner::scan(std::string_view card) {
    if (expected_ != Continuation::none) {
        if (is_comment_card(card)) {
            return CardKind::statement;
        }
        if (const auto fields = continuation_fields(card, expected_)) {
            expected_ = fields->continuation;
            if (data_ != Data::none && operands_.size() < longest_data_operands) {
                operands_ += fields->operands;
                note_delimiter();
            }
            return CardKind::statement;
        }
        expected_ = Continuation::none;
        data_ = Data::none;
    }
    if (is_delimiter(card)) {
        data_ = Data::none;
        return CardKind::delimiter;
    }
    if (data_ == Data::until_delimiter || !card.starts_with("//")) {
        return CardKind::data;
    }

    data_ = Data::none;
    if (is_null_card(card)) {
        return CardKind::null;
    }
    if (is_comment_card(card)) {
        return CardKind::statement;
    }
    const CardFields fields = first_card_fields(card);
    expected_ = fields.continuation;
    lower_case_ = is_lower_case_card(card);
    if (fields.operation == "DD" && starts_in_stream_data(fields.operands)) {
        data_ = fields.operands[0] == '*' ? Data::until_statement : Data::until_delimiter;
        operands_ = fields.operands;
        note_delimiter();
    }
    return fields.operation == "JOB" ? CardKind::job : CardKind::statement;
}

} // namespace glasshouse::os::jcl
