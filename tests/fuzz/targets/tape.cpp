// A tape image: SIMH's after an even byte, and AWS after an odd one.

#include "engine/media/tapes/tape.hpp"

#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

#include <algorithm>

namespace glasshouse::fuzz {

namespace {

using media::TapeBlock;

std::vector<TapeBlock> read_to_end(media::Tape& reel) {
    std::vector<TapeBlock> blocks;
    for (TapeBlock block = reel.read(); block.kind < TapeBlock::Kind::blank; block = reel.read()) {
        blocks.push_back(block);
    }
    return blocks;
}

bool same_block(const TapeBlock& one, const TapeBlock& other) {
    return one.kind == other.kind && one.data == other.data;
}

} // namespace

void tape(std::string_view input) {
    const unsigned choice = take_byte(input);
    const auto file = empty_folder() / (choice % 2 == 0 ? "reel.tap" : "reel.aws");
    write_bytes(file, bytes_of(input));
    std::optional<media::Tape> reel;
    if (!accepted([&] { reel.emplace(file, media::Ring::in); })) {
        return;
    }
    std::vector<TapeBlock> blocks = read_to_end(*reel);
    for (unsigned back = choice / 2; back > 0 && !blocks.empty(); --back) {
        require(same_block(reel->read_backward(), blocks.back()), "a block reads the same backward");
        blocks.pop_back();
    }
    blocks.push_back({TapeBlock::Kind::data, {1, 2, 3}});
    reel->write(blocks.back().data);
    reel->rewind();
    require(std::ranges::equal(read_to_end(*reel), blocks, same_block), "a write keeps what lies before it");
}

} // namespace glasshouse::fuzz
