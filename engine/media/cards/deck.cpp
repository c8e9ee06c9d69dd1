#include "engine/media/cards/deck.hpp"

#include "engine/core/error.hpp"
#include "engine/core/saved_text.hpp"
#include "engine/core/text.hpp"
#include "engine/media/host_file.hpp"

#include <algorithm>
#include <cerrno>
#include <fmt/core.h>
#include <fstream>

namespace glasshouse::media {

namespace {

constexpr std::size_t binary_card_size = 2 * Card::width;
constexpr std::size_t longest_deck = 1'000'000;
constexpr std::size_t largest_deck_file = 256U << 20U;

bool is_control(char32_t character) {
    return character < 0x20 || (character >= 0x7F && character < 0xA0);
}

/// Text with a few faults still counts, so that they are reported by line and column.
bool looks_like_text(std::string_view contents) {
    const std::string_view sample = contents.substr(0, 8000);
    const std::u32string decoded = Utf8Decoder().decode(sample);
    const auto odd = static_cast<std::size_t>(std::ranges::count_if(decoded, [](char32_t character) {
        return character == U'\uFFFD' ||
               (is_control(character) && std::u32string_view(U"\n\r\t\f\x1A").find(character) == std::string::npos);
    }));
    // X'40', the EBCDIC blank, is @ in ASCII.
    const auto blanks = static_cast<std::size_t>(std::ranges::count(sample, '@'));
    if (sample.find_first_of("\r\n") == std::string_view::npos) {
        return blanks * 2 <= sample.size() && odd == 0;
    }
    // Windows-1252 may be far from UTF-8, but it has neither the zeros of binary cards nor EBCDIC's blanks.
    const bool like_no_cards = sample.find('\0') == std::string_view::npos && blanks * 20 < sample.size();
    return blanks * 2 <= sample.size() && odd * (like_no_cards ? 2 : 20) < sample.size();
}

bool looks_like_binary(std::string_view contents) {
    for (std::size_t at = 0; at < binary_card_size; at += 2) {
        if (at + 1 >= contents.size() || (contents[at] & 0x0F) != 0) {
            return false;
        }
    }
    // A blank EBCDIC card has its low bits clear too.
    return contents.substr(0, Card::width) != std::string(Card::width, '@');
}

void require_bounded(std::size_t cards, std::string_view name) {
    if (cards > longest_deck) {
        throw InputError(fmt::format("{}: it has {} cards, and a deck has at most {}", name, cards, longest_deck));
    }
}

Card text_card(std::string_view line, TextPlace place) {
    std::string text;
    for (const char character : room_line(line, place)) {
        if (character == '\t') {
            text.append(8 - text.size() % 8, ' ');
        } else if (text.size() >= Card::width && character != ' ') {
            place.column = text.size() + 1;
            throw place.fault("the line is longer than a card's 80 columns");
        } else {
            text += character;
        }
    }
    return Card::from_text(text);
}

Deck text_deck(std::string_view contents, std::string_view name) {
    const std::string plain = plain_utf8(contents, name);
    const auto ended = static_cast<std::size_t>(std::ranges::count(plain, '\n'));
    require_bounded(ended + (plain.empty() || plain.ends_with('\n') ? 0 : 1), name);
    Deck deck;
    deck.reserve(ended + 1);
    for (const std::string_view line : lines_of(plain)) {
        deck.push_back(text_card(line, {name, deck.size() + 1}));
    }
    return deck;
}

Card binary_card(ByteView bytes, std::string_view name, std::size_t card_number) {
    Card card;
    for (std::size_t column = 0; column < Card::width; ++column) {
        const unsigned word = boost::endian::load_little_u16(&bytes[2 * column]);
        if ((word & 0x0FU) != 0) {
            throw InputError(fmt::format("{}: card {}, column {}: holes outside the twelve rows; not a binary deck",
                                         name, card_number, column + 1));
        }
        card.columns[column] = static_cast<Punches>(word >> 4U);
    }
    return card;
}

} // namespace

std::optional<DeckFormat> deck_format_named(std::string_view name) {
    if (name == "text") {
        return DeckFormat::text;
    }
    if (name == "ebcdic") {
        return DeckFormat::ebcdic;
    }
    return name == "binary" ? std::optional(DeckFormat::binary) : std::nullopt;
}

DeckFormat guess_deck_format(std::string_view contents) {
    if (contents.size() < Card::width || is_wide_text(contents) || looks_like_text(contents)) {
        return DeckFormat::text;
    }
    return looks_like_binary(contents) ? DeckFormat::binary : DeckFormat::ebcdic;
}

Deck parse_deck(std::string_view contents, std::string_view name, std::optional<DeckFormat> format) {
    const DeckFormat chosen = format ? *format : guess_deck_format(contents);
    if (chosen == DeckFormat::text) {
        return text_deck(contents, name);
    }
    const bool binary = chosen == DeckFormat::binary;
    const std::size_t size = binary ? binary_card_size : Card::width;
    if (contents.size() % size != 0) {
        throw InputError(fmt::format("{}: {}card {} is cut short: it has {} bytes, and {} card has {}", name,
                                     format ? "" : "this is not text, and ", contents.size() / size + 1,
                                     contents.size() % size, binary ? "a binary" : "an EBCDIC", size));
    }
    require_bounded(contents.size() / size, name);
    const Bytes bytes(contents.begin(), contents.end());
    Deck deck;
    for (std::size_t at = 0; at < bytes.size(); at += size) {
        const ByteView card = ByteView(bytes).subspan(at, size);
        deck.push_back(binary ? binary_card(card, name, deck.size() + 1) : Card::from_ebcdic(card));
    }
    return deck;
}

Deck read_deck(const std::filesystem::path& file, std::optional<DeckFormat> format) {
    // A stream, so that a pipe serves too.
    std::ifstream stream(file, std::ios::binary);
    std::string contents;
    std::string piece(1U << 16U, '\0');
    while (stream && contents.size() <= largest_deck_file) {
        stream.read(piece.data(), static_cast<std::streamsize>(piece.size()));
        contents.append(piece, 0, static_cast<std::size_t>(stream.gcount()));
    }
    if (!stream.eof()) {
        throw InputError(fmt::format("{}: cannot read the deck: {}", file.string(),
                                     std::generic_category().message(stream ? EFBIG : errno)));
    }
    return parse_deck(contents, file.string(), format);
}

std::string format_card(const Card& card, DeckFormat format) {
    if (format == DeckFormat::ebcdic) {
        const Bytes codes = card.ebcdic();
        return {codes.begin(), codes.end()};
    }
    std::string text;
    if (format == DeckFormat::binary) {
        for (const Punches punches : card.columns) {
            text += static_cast<char>(punches << 4U);
            text += static_cast<char>(punches >> 4U);
        }
        return text;
    }
    text = card.text();
    std::ranges::replace_if(
        text, [](char c) { return is_control(static_cast<unsigned char>(c)); }, ' ');
    return to_utf8(trim_right(text)) + '\n';
}

void write_deck(const std::filesystem::path& file, const Deck& deck, DeckFormat format) {
    Bytes contents;
    for (const Card& card : deck) {
        const std::string piece = format_card(card, format);
        contents.insert(contents.end(), piece.begin(), piece.end());
    }
    HostFile(file, HostFile::Mode::create).write(0, contents);
}

} // namespace glasshouse::media
