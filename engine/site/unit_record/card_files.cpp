#include "engine/site/unit_record/card_files.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/site/unit_record/saved_file.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace {

media::DeckFormat deck_format(view::CardFormat format) {
    if (format == view::CardFormat::text) {
        return media::DeckFormat::text;
    }
    return format == view::CardFormat::ebcdic ? media::DeckFormat::ebcdic : media::DeckFormat::binary;
}

} // namespace

view::CardImage image_of(const media::Card& card) {
    view::CardImage image{card.columns};
    std::ranges::replace_copy(printable(card.text()), image.printed.begin(), '\t', ' ');
    return image;
}

media::Deck deck_of(const std::vector<view::CardImage>& images) {
    media::Deck deck;
    deck.reserve(images.size());
    for (const view::CardImage& image : images) {
        deck.push_back({image.holes});
    }
    return deck;
}

media::Deck read_hopper_deck(const std::filesystem::path& file) {
    const media::HostFile input(file, media::HostFile::Mode::read);
    if (std::error_code fault; !std::filesystem::is_regular_file(file, fault)) {
        throw InputError(fmt::format("{}: a deck must be an ordinary file", file.string()));
    }
    const auto too_long = [&] {
        return InputError(fmt::format("{}: the hopper holds only {} cards", file.string(), view::most_cards));
    };
    // Room for a full hopper in UTF-16, with blanks past column 80.
    if (input.size() > view::most_cards * 4 * media::Card::width) {
        throw too_long();
    }
    const Bytes bytes = input.read(0, input.size());
    media::Deck deck = media::parse_deck(std::string(bytes.begin(), bytes.end()), file.string());
    if (deck.size() > view::most_cards) {
        throw too_long();
    }
    if (deck.empty()) {
        throw InputError(fmt::format("{}: the file is empty", file.string()));
    }
    return deck;
}

void save_deck(const media::Deck& deck, const std::filesystem::path& file, view::CardFormat format) {
    Bytes contents;
    std::size_t number = 0;
    for (const media::Card& card : deck) {
        ++number;
        const std::string piece = media::format_card(card, deck_format(format));
        const media::Card again = media::parse_deck(piece, file.string(), deck_format(format)).at(0);
        if (again != card) {
            const auto column = std::ranges::mismatch(card.columns, again.columns).in1 - card.columns.begin();
            throw InputError(fmt::format("{}: card {}, column {}: this form has no code for the holes; save the deck "
                                         "as column binary",
                                         file.string(), number, column + 1));
        }
        contents.insert(contents.end(), piece.begin(), piece.end());
    }
    save_whole_file(file, [&](media::HostFile& output) { output.write(0, contents); });
}

} // namespace glasshouse::site
