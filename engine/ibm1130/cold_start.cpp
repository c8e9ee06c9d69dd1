#include "engine/ibm1130/cold_start.hpp"

#include "engine/ibm1130/codes.hpp"
#include "engine/ibm1130/instruction.hpp"

namespace glasshouse::ibm1130 {

media::Card cold_start_card() {
    // A column has no bits 5 to 7, so long instructions and commands are punched shifted, and put right first.
    constexpr unsigned drive = 3;
    constexpr unsigned sense = 4;
    constexpr unsigned seek = 6;
    constexpr unsigned read = 8;
    constexpr unsigned interrupt = 11;
    constexpr unsigned gate = 15;
    constexpr unsigned enter = 18;
    constexpr unsigned count = 20;
    constexpr unsigned skip = 21;
    constexpr unsigned fetch = 22;
    constexpr unsigned store_count = 26;
    constexpr unsigned failed = 29;
    constexpr unsigned start = 31;
    constexpr Word buffer = cold_start_origin - 1;

    using enum Operation;
    std::vector<Word> words;
    const auto data = [&](std::initializer_list<Word> more) { words.insert(words.end(), more); };
    const auto plain = [&](Operation operation, unsigned low) { data({short_instruction(operation, 0, low)}); };
    const auto to = [&](Operation operation, unsigned address) {
        plain(operation, address - static_cast<unsigned>(words.size()) - 1);
    };
    const auto put_right = [&](unsigned shifted, unsigned places, std::optional<unsigned> with, unsigned result) {
        to(load, shifted);
        plain(shift_right, places);
        if (with) {
            to(logical_or, *with);
        }
        to(store, result);
    };

    to(modify_index, start);
    data({0, 0, 0x2000});
    data({0, 0x3808, 0x00FF, 0x2020, buffer, 0x3000});
    data({interrupt, 0});
    to(execute_io, sense);
    plain(branch, 0xF8); // leaves the level, and skips
    plain(wait, 0);
    to(modify_index, fetch); // the gate, which opens once the arm is at home
    plain(branch, 0x28);     // skips unless there was a data error
    to(modify_index, failed);
    data({0x6000, 0xF000, 0xA0C0, 0x1000});
    to(load, skip);
    to(store, gate);
    to(load, count);
    plain(shift_right, 7);
    data({0xD000, buffer});
    to(execute_io, read);
    plain(wait, 0);
    to(modify_index, fetch);

    for (const unsigned command : {sense, seek, read}) {
        put_right(command + 1, 3, drive, command + 1);
    }
    put_right(drive, 3, store_count, store_count);
    put_right(drive, 3, enter, enter);
    put_right(enter + 1, 7, std::nullopt, enter + 1);
    to(execute_io, seek);
    plain(wait, 0);
    plain(modify_index, 0xFD);

    media::Card card;
    for (std::size_t column = 0; column < words.size(); ++column) {
        card.columns.at(column) = load_mode_punches(words[column]).value();
    }
    return card;
}

} // namespace glasshouse::ibm1130
