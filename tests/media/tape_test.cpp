#include "engine/core/error.hpp"
#include "engine/media/tapes/tape.hpp"
#include "tests/support/scratch_folder.hpp"

#include <gmock/gmock.h>

namespace glasshouse::media {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using Passed = TapeBlock::Kind;

class TapeFile : public testing::Test {
protected:
    Tape open(std::string_view name, std::string_view contents, Ring ring = Ring::in) const {
        test::write_file(folder / name, contents);
        return {folder / name, ring};
    }

    test::ScratchFolder folder;
};

TEST_F(TapeFile, EachFormatHasItsOwnFraming) {
    for (const auto& [name, expected] : {std::pair{"a.tap", "\3\0\0\0abc\0\3\0\0\0\0\0\0\0"s},
                                         std::pair{"a.AWS", "\3\0\0\0\xA0\0abc\0\0\3\0\x40\0"s}}) {
        Tape tape = open(name, "");
        tape.write(Bytes{'a', 'b', 'c'});
        tape.write({});
        EXPECT_EQ(test::read_file(folder / name), expected);
    }
}

TEST_F(TapeFile, ALongBlockReadsBothWaysAndAWriteDropsWhatFollows) {
    for (const char* name : {"a.tap", "a.aws"}) {
        Tape tape = open(name, "");
        const Bytes block(70'001, 7);
        tape.write(block);
        tape.write({});
        tape.write(Bytes{1});
        tape.rewind();
        EXPECT_EQ(tape.read().data, block);
        EXPECT_EQ(tape.read().kind, Passed::mark);
        EXPECT_EQ(tape.read_backward().kind, Passed::mark);
        tape.write(Bytes{2, 3});
        EXPECT_EQ(tape.read().kind, Passed::blank);
        EXPECT_EQ(tape.read_backward().data, (Bytes{2, 3}));
        EXPECT_EQ(tape.read_backward().data, block);
        EXPECT_EQ(tape.read_backward().kind, Passed::load_point);
    }
}

TEST_F(TapeFile, ReadsGapsUnpaddedBlocksAndErrorFlags) {
    Tape tape = open("a.tap", "\xFE\xFF\xFF\xFF\1\0\0\0x\1\0\0\0\2\0\0\x80yz\2\0\0\x80\xFF\xFF\xFF\xFFjunk"s);
    EXPECT_EQ(tape.read().data, Bytes{'x'});
    EXPECT_EQ(tape.read().kind, Passed::bad_data);
    EXPECT_EQ(tape.read().kind, Passed::blank);
}

TEST_F(TapeFile, DamageIsNamedAndNotPassed) {
    const std::vector<std::array<std::string, 3>> cases{
        {"a.tap", "\4\0\0\0xy"s, "ends in the middle"},         {"a.tap", "\2\0\0\0xy\3\0\0\0"s, "lengths"},
        {"a.tap", "some text", "does not begin with a length"}, {"a.aws", "\4\0\0\0\xA0\0xy"s, "ends in the middle"},
        {"a.aws", "\2\0\0\0\xA1\0xy"s, "compressed"},           {"a.aws", "some text", "header"}};
    for (const auto& [name, contents, cause] : cases) {
        Tape tape = open(name, contents);
        EXPECT_THAT(tape.read().cause, HasSubstr(cause));
        EXPECT_EQ(tape.blocks_passed(), 0);
        EXPECT_EQ(test::read_file(folder / name), contents);
    }
}

TEST_F(TapeFile, OnlyAProtectedTapeIsShared) {
    Tape tape = open("a.tap", "", Ring::out);
    EXPECT_THROW(tape.write({}), Error);
    EXPECT_NO_THROW(Tape(folder / "a.tap", Ring::out));
    EXPECT_THROW(Tape(folder / "a.tap", Ring::in), InputError);
    EXPECT_THROW(open("a.txt", ""), InputError);
}

} // namespace
} // namespace glasshouse::media
