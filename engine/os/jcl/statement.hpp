#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace glasshouse::os::jcl {

/// What a card leaves for the next one to finish.
enum class Continuation { none, operands, quoted_text, comment };

/// The fields of one // card, in capitals except between apostrophes.
struct CardFields {
    std::string name;
    std::string operation;
    std::string operands;
    Continuation continuation = Continuation::none;
};

bool is_comment_card(std::string_view card);
bool is_null_card(std::string_view card);
/// A statement that starts with a card in lower case alone is taken as all capitals, even between apostrophes.
bool is_lower_case_card(std::string_view card);
/// Whether these fields are those of a command statement, which gives an operator's command.
bool is_command(std::string_view name, std::string_view operation);
/// Whether these operands of a DD statement start with * or DATA.
bool starts_in_stream_data(std::string_view operands);
/// Reads the first card of a statement, from `name_column` counted from 0: utilities' statements have no slashes.
CardFields first_card_fields(std::string_view card, std::size_t name_column = 2);
/// Nothing, if the card is not the continuation that is expected.
std::optional<CardFields> continuation_fields(std::string_view card, Continuation expected,
                                              std::size_t name_column = 2);

/// A statement with its continuations joined. A comment statement has only its card.
struct Statement {
    std::span<const std::string> cards;
    bool comment = false;
    std::string name{};
    std::string operation{};
    std::string operands{};
    bool unfinished = false; ///< a continuation did not come
};

/// The statements refer to `cards`, which holds no in-stream data.
std::vector<Statement> join_statements(std::span<const std::string> cards, std::size_t name_column = 2);

} // namespace glasshouse::os::jcl
