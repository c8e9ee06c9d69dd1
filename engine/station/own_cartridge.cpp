#include "engine/station/own_cartridge.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::station {

namespace {

constexpr std::size_t message_table = 10;
constexpr std::size_t first_message = 32;
constexpr unsigned logical_drives = 5;

std::string_view standard_text(Message message) {
    return resource_table("station/messages.tsv").at(static_cast<std::size_t>(message) - 1).at(1);
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
    const bool there = text.starts_with(prefix);
    text.remove_prefix(there ? prefix.size() : 0);
    return there;
}

bool take_line(std::string_view& rest, SectorData& words) {
    LineKind kind = LineKind::leased;
    words[1] = words[2] = 0;
    if (rest.size() >= 6 && rest.starts_with("M(") && rest[3] == ',' && rest[5] == ')' && rest[2] != rest[4]) {
        kind = LineKind::multipoint;
        words[1] = word(unsigned{ebcdic::encode(rest[2])} << 8U);
        words[2] = word(unsigned{ebcdic::encode(rest[4])} << 8U);
        rest.remove_prefix(6);
    } else if (take_prefix(rest, "S")) {
        kind = LineKind::switched;
    } else if (!take_prefix(rest, "P")) {
        return false;
    }
    words[0] = static_cast<Word>(kind);
    return true;
}

bool take_exit_area(std::string_view& rest, SectorData& words) {
    if (rest.size() < 11 || rest[0] != '(' || rest[5] != ',' || rest[10] != ')') {
        return false;
    }
    words[4] = parse_disk_address(rest.substr(1, 4)).value_or(0);
    words[5] = parse_disk_address(rest.substr(6, 4)).value_or(0);
    rest.remove_prefix(11);
    return words[4] >= first_free_sector && words[4] <= words[5] && words[4] >> 12U == words[5] >> 12U;
}

void write_data(media::Cartridge& cartridge, Word number, const SectorData& data) {
    media::Cartridge::Sector sector{number};
    std::ranges::copy(data, sector.begin() + 1);
    if (sector != cartridge.read(number)) {
        cartridge.write(number, sector);
    }
}

} // namespace

std::optional<Word> parse_disk_address(std::string_view text) {
    const auto value = text.size() == 4 ? parse_number(text, 16) : std::nullopt;
    const bool valid = value && *value >> 12U < logical_drives && (*value & 0xFFFU) < usable_sectors;
    return valid ? std::optional(word(*value)) : std::nullopt;
}

SectorData sector_of(ByteView bytes) {
    SectorData data{};
    for (std::size_t at = 0; at < std::min(bytes.size(), sector_bytes); ++at) {
        data.at(at / 2) |= word(unsigned{bytes[at]} << (at % 2 == 0 ? 8U : 0U));
    }
    return data;
}

Bytes bytes_of(const SectorData& data) {
    Bytes bytes(sector_bytes);
    for (std::size_t at = 0; at < data.size(); ++at) {
        store16(bytes, 2 * at, data.at(at));
    }
    return bytes;
}

Rjcon Rjcon::standard() {
    Bytes bytes(2 * first_message);
    for (Word code = 2; code <= static_cast<Word>(Message::card_reader_error); ++code) {
        const std::string_view text = standard_text(static_cast<Message>(code));
        store16(bytes, 2 * (message_table + code - 2), bytes.size() / 2);
        append(bytes, Bytes{0, static_cast<Byte>(text.size())});
        append(bytes, ebcdic::encode(padded(text, (text.size() + 1) / 2 * 2)));
    }
    return {sector_of(bytes)};
}

std::string Rjcon::text(Message message) const {
    // The message that says that the disk cannot be read is not on the disk.
    const std::size_t at =
        message == Message::disk_error ? 0 : words.at(message_table + static_cast<std::size_t>(message) - 2);
    if (at < first_message || at >= words.size() || 2 * (at + 1) + words.at(at) > sector_bytes) {
        return std::string(standard_text(message));
    }
    return ebcdic::load(bytes_of(words), 2 * (at + 1), words.at(at));
}

bool Rjcon::generate(std::string_view card) {
    SectorData changed = words;
    changed[4] = changed[5] = 0;
    std::string_view rest = trim(card.substr(0, 72));
    bool had_line = false;
    bool had_area = false;
    for (bool more = !rest.empty(); more; more = take_prefix(rest, ",")) {
        const bool valid = take_prefix(rest, "LINE=") ? !std::exchange(had_line, true) && take_line(rest, changed)
                                                      : take_prefix(rest, "UEXIT=") && !std::exchange(had_area, true) &&
                                                            take_exit_area(rest, changed);
        if (!valid) {
            return false;
        }
    }
    words = rest.empty() ? changed : words;
    return rest.empty();
}

void install(media::Cartridge& cartridge, const ibm1130::Configuration& configuration) {
    media::Cartridge::Sector first = cartridge.read(0);
    const auto version = version_of_stub(first);
    const bool empty = std::all_of(first.begin() + 5, first.end(), [](Word each) { return each == 0; });
    if (!empty && version.value_or(stub_version + 1) > stub_version) {
        return;
    }
    if (empty) {
        write_data(cartridge, rjcon_sector, Rjcon::standard().words);
    }
    write_data(cartridge, dcom_sector,
               {1, configuration.reader == ibm1130::ReaderModel::ibm2501 ? dcom::ibm2501 : dcom::ibm1442,
                configuration.printer == ibm1130::PrinterModel::ibm1403 ? dcom::ibm1403 : dcom::ibm1132});
    if (version != stub_version) {
        write_stub(first);
        cartridge.write(0, first);
    }
}

} // namespace glasshouse::station
