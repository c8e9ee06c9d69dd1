#include "engine/tso/parse/parser.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/parse/scan.hpp"

#include <utility>

namespace glasshouse::tso::parsing {

namespace {
constexpr std::size_t steps_in_a_turn = 256;
constexpr std::size_t deepest_field = 64;
constexpr std::size_t most_unprompted_lines = 4096;
} // namespace

Parser::Parser(const Syntax& syntax, std::string command, std::size_t offset, std::string prefix, Results& results)
    : prefix_(std::move(prefix)), results_(results) {
    push_input(std::move(command));
    input().move_to(offset);
    open_field({.operands = syntax.data(), .size = syntax.size()});
}

Need Parser::advance() {
    for (std::size_t count = 0; count < steps_in_a_turn && !need_; ++count) {
        if (fields_.empty()) {
            return {Need::Kind::nothing};
        }
        if (fields_.size() > deepest_field || unprompted_lines_ > most_unprompted_lines) {
            return {Need::Kind::endless};
        }
        step();
    }
    return std::exchange(need_, std::nullopt).value_or(Need{});
}

void Parser::reply(std::string line) {
    unprompted_lines_ = 0;
    if (awaited_ == Awaited::keyword) {
        push_input(std::move(line));
    } else if (awaited_ != Awaited::password) {
        operand_replied(std::move(line));
    } else if (skip_separators(line, 0) == line.size()) {
        field().entry.first.passwords.emplace_back();
    } else {
        push_input(std::move(line));
        input().skip_separators();
        take_password(input());
    }
}

void Parser::reject(bool explained, std::optional<std::vector<std::string>> second_level) {
    const Entry& entry = field().entry;
    operand_invalid(entry.last ? entry.first.typed + ':' + entry.last->typed : entry.first.typed, explained,
                    std::move(second_level));
}

void Parser::push_input(std::string line) {
    lines_.push_back(std::move(line));
    inputs_.emplace_back(lines_.back(), lines_.size() - 1, 0);
    ++unprompted_lines_;
}

bool Parser::more() {
    const bool listed = field().list == Field::List::own_parentheses;
    const std::size_t floor = listed ? field().list_floor : field().floor;
    const bool enclosed = listed || field().enclosed;
    for (;;) {
        input().skip_separators();
        const bool closing = enclosed && input().peek() == ')';
        if (!input().at_end() && !closing) {
            return true;
        }
        if (inputs_.size() <= floor) {
            return false;
        }
        // A reply cannot close what the command has opened.
        if (closing) {
            input().advance();
        } else {
            inputs_.pop_back();
        }
    }
}

void Parser::step() {
    switch (field().stage) {
    case Field::Stage::operand:
        return begin_operand();
    case Field::Stage::item:
        return next_item();
    case Field::Stage::supplied:
        return scan_supplied();
    case Field::Stage::passwords:
        return scan_passwords();
    case Field::Stage::stored:
        return end_entry();
    case Field::Stage::keywords:
        return next_keyword();
    case Field::Stage::defaults:
        return next_default();
    }
}

void Parser::open_field(Field opened) {
    opened.floor = inputs_.size();
    fields_.push_back(std::move(opened));
}

void Parser::close_field() {
    const Field closed = std::move(field());
    fields_.pop_back();
    if (closed.own_input) {
        inputs_.pop_back();
    } else if (closed.enclosed) {
        input().take(')');
    }
    if (closed.owner != nullptr && !closed.owner->inserted.empty()) {
        push_input(closed.owner->inserted);
    }
}

void Parser::ask(Awaited awaited, Need need) {
    awaited_ = awaited;
    need.kind = Need::Kind::reply;
    need_ = std::move(need);
}

} // namespace glasshouse::tso::parsing
