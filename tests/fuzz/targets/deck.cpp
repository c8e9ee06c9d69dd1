// A file as a user brings it, taken for a deck in each format and for site.toml.

#include "engine/media/cards/deck.hpp"

#include "engine/site/settings/settings.hpp"
#include "engine/site/settings/settings_text.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

using media::DeckFormat;

void read_as_deck(std::string_view contents, std::optional<DeckFormat> format) {
    media::Deck cards;
    if (!accepted([&] { cards = media::parse_deck(contents, "deck", format); })) {
        return;
    }
    std::string punched;
    for (const media::Card& card : cards) {
        punched += media::format_card(card, DeckFormat::binary);
        media::format_card(card, DeckFormat::text);
    }
    require(media::parse_deck(punched, "punched", DeckFormat::binary) == cards, "a punched deck reads the same");
}

} // namespace

void deck(std::string_view input) {
    read_as_deck(input, std::nullopt);
    read_as_deck(input, static_cast<DeckFormat>(input.size() % 3));
    if (accepted([&] { site::parse_settings(input, "site.toml"); })) {
        site::SettingsText text(input);
        if (accepted([&] { text.set("crje.outno=7"); })) {
            require(site::parse_settings(text.text(), "site.toml").crje.outno == 7, "a key that is set has that value");
        }
    }
    accepted([&] { site::Attachment::parse(input); });
}

} // namespace glasshouse::fuzz
