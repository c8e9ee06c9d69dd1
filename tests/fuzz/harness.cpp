#include "tests/fuzz/harness.hpp"

#include "engine/core/text.hpp"
#include "tests/support/scratch_folder.hpp"

#include <algorithm>
#include <cstring>

namespace glasshouse::fuzz {

void require(bool kept, std::string_view promise) {
    if (!kept) {
        throw std::logic_error("a promise is broken: " + std::string(promise));
    }
}

Byte take_byte(std::string_view& input) {
    if (input.empty()) {
        return 0;
    }
    const auto first = static_cast<Byte>(input.front());
    input.remove_prefix(1);
    return first;
}

Bytes bytes_of(std::string_view text) {
    const auto* first = reinterpret_cast<const Byte*>(text.data());
    return {first, first + text.size()};
}

std::vector<std::string> cards_of(std::string_view input) {
    constexpr std::size_t width = 80;
    std::vector<std::string> cards;
    for (const std::string_view line : split(input, '\n')) {
        for (std::size_t at = 0; at == 0 || at < line.size(); at += width) {
            cards.emplace_back(line.substr(at, width));
        }
    }
    return cards;
}

std::vector<language::SourceLine> numbered_lines_of(std::string_view input) {
    std::vector<language::SourceLine> lines;
    for (std::string& card : cards_of(input)) {
        lines.push_back({static_cast<std::uint32_t>(lines.size() + 1), std::move(card)});
    }
    return lines;
}

std::filesystem::path empty_folder() {
    static const test::ScratchFolder scratch;
    for (const auto& entry : std::filesystem::directory_iterator(scratch.path())) {
        std::filesystem::remove_all(entry.path());
    }
    return scratch.path();
}

void write_bytes(const std::filesystem::path& file, ByteView bytes) {
    test::write_file(file, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

Specimen::Specimen(Bytes sound) : sound_(std::move(sound)) {
    constexpr std::size_t most_zeros = 24;
    std::size_t zeros = 0;
    for (std::size_t at = 0; at < sound_.size(); ++at) {
        zeros = sound_[at] == 0 ? zeros + 1 : 0;
        if (zeros <= most_zeros) {
            places_.push_back(at);
        }
    }
}

Bytes Specimen::damaged(std::string_view edits) const {
    enum class Way { set, add, fill, copy };
    Bytes bytes = sound_;
    for (std::size_t previous = 0; edits.size() >= 4;) {
        const std::size_t high = take_byte(edits);
        const std::size_t at = places_[(high << 8U | take_byte(edits)) % places_.size()];
        const Byte way = take_byte(edits);
        const Byte value = take_byte(edits);
        const std::size_t room = bytes.size() - std::max(at, previous);
        switch (static_cast<Way>(way % 4)) {
        case Way::set:
            bytes[at] = value;
            break;
        case Way::add:
            bytes[at] += value;
            break;
        case Way::fill:
            std::memset(&bytes[at], value, std::min<std::size_t>(way / 16 + 2, room));
            break;
        case Way::copy:
            std::memmove(&bytes[at], &bytes[previous], std::min<std::size_t>(value, room));
            break;
        }
        previous = at;
    }
    return bytes;
}

} // namespace glasshouse::fuzz
