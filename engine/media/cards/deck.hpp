#pragma once

#include "engine/media/cards/card.hpp"

#include <filesystem>
#include <vector>

namespace glasshouse::media {

using Deck = std::vector<Card>;

enum class DeckFormat {
    text,   ///< UTF-8, a line a card
    ebcdic, ///< 80 bytes a card
    binary  ///< 160 bytes a card: each column a little-endian word, with row 12 in the top bit
};

/// From "text", "ebcdic" or "binary".
std::optional<DeckFormat> deck_format_named(std::string_view name);
DeckFormat guess_deck_format(std::string_view contents);

/// Guesses the format if none is given. Throws InputError with `name`, and the line and column at fault.
Deck parse_deck(std::string_view contents, std::string_view name, std::optional<DeckFormat> format = std::nullopt);
Deck read_deck(const std::filesystem::path& file, std::optional<DeckFormat> format = std::nullopt);

/// What one card adds to a deck file. In text, a column with no printable character becomes a blank.
std::string format_card(const Card& card, DeckFormat format);
void write_deck(const std::filesystem::path& file, const Deck& deck, DeckFormat format);

} // namespace glasshouse::media
