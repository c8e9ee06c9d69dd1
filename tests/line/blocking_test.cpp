#include "engine/core/ebcdic.hpp"
#include "engine/line/bsc/ascii.hpp"
#include "engine/line/bsc/blocking.hpp"

#include <gmock/gmock.h>

namespace glasshouse::line::bsc {
namespace {

using Form = Blocking::Form;
using testing::ElementsAre;

std::vector<Bytes> parts_of(const Blocking& blocking) {
    Blocker blocker(blocking);
    blocker.add(ebcdic::encode("A   B"));
    blocker.add({});
    return blocker.take(true).parts;
}

TEST(Blocking, EachFormHasItsOwnBytes) {
    const Bytes first{0xC1, 0x40, 0x40, 0x40, 0xC2, 0x40};
    EXPECT_THAT(parts_of({Form::checked, 6}), ElementsAre(first, Bytes(6, 0x40)));
    EXPECT_EQ(parts_of({Form::fixed, 6}).at(0).size(), 12U);
    EXPECT_EQ(parts_of({Form::separated, 6}).at(0).at(6), 0x1E);
    EXPECT_THAT(parts_of({Form::truncated, 6}), ElementsAre(Bytes{0xC1, 0x40, 0x40, 0x40, 0xC2, 0x1E, 0x1E}));
    EXPECT_THAT(parts_of({Form::compressed, 6}), ElementsAre(Bytes{0xC1, 0x1D, 0x43, 0xC2, 0x1E, 0x1E}));
}

TEST(AsciiBsc, HasOddParityALongitudinalCheckAndItsOwnReplies) {
    EXPECT_THAT(encode_ascii({.parts = {ebcdic::encode("AB")}, .last = true}),
                ElementsAre(0x16, 0x16, 0x16, 0x02, 0xC1, 0xC2, 0x83, 0x80, 0xFF));
    EXPECT_THAT(encode_ascii({Frame::Kind::ack1}), ElementsAre(0x16, 0x16, 0x16, 0x10, 0x31, 0xFF));
}

TEST(AsciiBsc, NoSpoiledBitPassesForGoodText) {
    const Frame sent{.parts = {ebcdic::encode("One"), ebcdic::encode("Two")}, .last = true};
    const Bytes bytes = encode_ascii(sent);
    for (std::size_t bit = 0; bit <= 8 * bytes.size(); ++bit) {
        AsciiDecoder decoder;
        std::optional<Frame> good;
        for (std::size_t at = 0; at < bytes.size(); ++at) {
            const auto frame = decoder.take(static_cast<Byte>(bytes[at] ^ (at == bit / 8 ? 1U << bit % 8 : 0)), {});
            good = frame && frame->kind == Frame::Kind::block && !frame->damaged ? frame : good;
        }
        EXPECT_EQ(good.value_or(sent), sent) << bit;
        EXPECT_TRUE(good || bit < 8 * bytes.size());
    }
}

} // namespace
} // namespace glasshouse::line::bsc
