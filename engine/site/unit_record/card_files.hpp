#pragma once

// Decks on their way between files, the machines and the screen.

#include "engine/media/cards/deck.hpp"
#include "engine/view/unit_record.hpp"

namespace glasshouse::site {

view::CardImage image_of(const media::Card& card);
media::Deck deck_of(const std::vector<view::CardImage>& images);

/// As `media::read_deck`, but it neither waits on a pipe nor takes in more than a hopper holds.
media::Deck read_hopper_deck(const std::filesystem::path& file);
/// Throws InputError, with the card and the column, if the deck would not read back the same.
void save_deck(const media::Deck& deck, const std::filesystem::path& file, view::CardFormat format);

} // namespace glasshouse::site
