#include "engine/language/assembler/macro/statement_reader.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/assembler/syntax.hpp"

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t most_cards_a_statement = 250;

std::size_t after_blanks(std::string_view text, std::size_t at) {
    return std::min(text.find_first_not_of(' ', at), text.size());
}

std::string_view field_at(std::string_view text, std::size_t at) {
    return text.substr(at, text.find(' ', at) - at);
}

/// Zero for each that is not a number.
std::vector<std::size_t> column_numbers(std::string_view operand) {
    std::vector<std::size_t> numbers;
    for (const std::string_view text : split_operands(operand)) {
        numbers.push_back(parse_number(text).value_or(0));
    }
    return numbers;
}

} // namespace

const std::string* StatementReader::look_ahead() {
    if (!ahead_ && !ended_) {
        ahead_ = cards_.next();
        ended_ = !ahead_;
        if (ahead_) {
            ahead_->resize(card_width, ' ');
        }
    }
    return ahead_ ? &*ahead_ : nullptr;
}

void StatementReader::take_card(std::string& image, SourceStatement& statement) {
    if (sequence_end_ > 0) {
        const std::string field = ahead_->substr(sequence_begin_, sequence_end_ - sequence_begin_);
        Bytes sequence = ebcdic::encode(field);
        if (!std::ranges::lexicographical_compare(last_sequence_, sequence)) {
            statement.flag({Message::sequence, field});
        }
        last_sequence_ = std::move(sequence);
    }
    if (image.empty()) {
        image = std::move(*ahead_);
        statement.line = count_ + 1;
    } else {
        image += *ahead_;
    }
    ahead_.reset();
    ++count_;
}

void StatementReader::take_continuations(std::string& image, SourceStatement& statement) {
    while (continue_ && image[image.size() - card_width + end_] != ' ') {
        const std::string* card = look_ahead();
        const bool indented = card != nullptr && after_blanks(*card, begin_) >= *continue_;
        // A box of asterisks that runs into the continuation column does not swallow the next statement.
        if (!indented && statement.comment) {
            return;
        }
        if (!indented || image.size() >= most_cards_a_statement * card_width) {
            statement.flag({Message::continuation});
            return;
        }
        take_card(image, statement);
    }
}

std::optional<SourceStatement> StatementReader::next_card() {
    if (look_ahead() == nullptr) {
        return std::nullopt;
    }
    SourceStatement statement;
    std::string image;
    take_card(image, statement);
    statement.image = store_.keep(std::move(image));
    statement.comment = true;
    return statement;
}

std::optional<SourceStatement> StatementReader::next() {
    if (look_ahead() == nullptr) {
        return std::nullopt;
    }
    SourceStatement statement;
    std::string image;
    take_card(image, statement);
    statement.comment =
        image[begin_] == '*' || image.compare(begin_, 2, ".*") == 0 || after_blanks(image, begin_) >= end_;
    take_continuations(image, statement);
    statement.image = store_.keep(std::move(image));

    std::string_view text = statement.image.substr(begin_, end_ - begin_);
    if (statement.image.size() > card_width) {
        std::string joined(text);
        for (std::size_t card = card_width; card < statement.image.size(); card += card_width) {
            joined += statement.image.substr(card + *continue_, end_ - *continue_);
        }
        text = store_.keep(std::move(joined));
    }
    if (statement.comment) {
        statement.remarks = trim_right(text);
    } else {
        find_fields(text, statement);
    }
    return statement;
}

void StatementReader::find_fields(std::string_view text, SourceStatement& statement) {
    const auto column = [&](std::size_t at) { return static_cast<std::uint8_t>(at < end_ - begin_ ? at : 0); };
    statement.name = field_at(text, 0);
    std::size_t at = after_blanks(text, statement.name.size());
    statement.columns[0] = column(at);
    statement.mnemonic = field_at(text, at);
    statement.operation = operations_.find(statement.mnemonic);
    at = after_blanks(text, at + statement.mnemonic.size());
    statement.columns[1] = column(at);
    at = after_blanks(text, find_operand(text, at, statement));
    statement.columns[2] = column(at);
    statement.remarks = trim_right(text.substr(at, end_ - begin_));
}

/// Returns where it ends. After a comma and a blank it goes on at the next card, if there is one.
std::size_t StatementReader::find_operand(std::string_view text, std::size_t at, SourceStatement& statement) {
    Enclosure enclosure{.conditional =
                            statement.operation != nullptr && is_conditional(statement.operation->directive)};
    std::string earlier;
    std::size_t start = at;
    std::size_t next_card = end_ - begin_;
    while (at < text.size()) {
        if (text[at] != ' ' || enclosure.quoted || (enclosure.conditional && enclosure.depth > 0)) {
            enclosure.pass(text, at++);
            continue;
        }
        while (next_card <= at) {
            next_card += end_ - *continue_;
        }
        if (at == start || text[at - 1] != ',' || next_card >= text.size()) {
            break;
        }
        earlier += text.substr(start, at - start);
        start = at = after_blanks(text, next_card);
    }
    const std::string_view last = trim_right(text.substr(start, at - start));
    statement.operand = earlier.empty() ? last : store_.keep(earlier.append(last));
    return at;
}

void StatementReader::set_columns(std::string_view operand) {
    const std::vector<std::size_t> numbers = column_numbers(operand);
    const std::size_t begin = numbers.empty() ? 0 : numbers[0];
    const std::size_t end = numbers.size() > 1 ? numbers[1] : 71;
    const std::size_t resume = numbers.size() > 2 ? numbers[2] : 16;
    const bool continues = numbers.size() != 2 && end != card_width;
    if (numbers.size() > 3 || begin < 1 || begin > 40 || end < 41 || end > card_width || end < begin + 5 ||
        (continues && (resume <= begin || resume > 40))) {
        throw Fault{Message::invalid_ictl};
    }
    begin_ = begin - 1;
    end_ = end;
    continue_ = continues ? std::optional(resume - 1) : std::nullopt;
}

void StatementReader::set_sequence_field(std::string_view operand) {
    sequence_end_ = 0;
    last_sequence_.clear();
    if (operand.empty() || operand == ",") {
        return;
    }
    const std::vector<std::size_t> numbers = column_numbers(operand);
    if (numbers.size() != 2 || numbers[0] < 1 || numbers[0] > numbers[1] || numbers[1] > card_width ||
        (numbers[1] > begin_ && numbers[0] <= end_)) {
        throw Fault{Message::iseq_range};
    }
    sequence_begin_ = numbers[0] - 1;
    sequence_end_ = numbers[1];
}

} // namespace glasshouse::language::assembler
