#include "engine/core/saved_text.hpp"

#include <gmock/gmock.h>

namespace glasshouse {
namespace {

using namespace std::string_view_literals;

std::string room_text_or_fault(std::string_view saved) {
    try {
        const std::string plain = plain_utf8(saved, "f");
        std::string text;
        TextPlace place{"f"};
        for (const std::string_view line : lines_of(plain)) {
            text += room_line(line, place) + '/';
            ++place.line;
        }
        return text;
    } catch (const InputError& fault) {
        return fault.what();
    }
}

TEST(SavedText, EveryEncodingGivesTheSameText) {
    for (const std::string_view saved :
         {"'¬'\nZ\n"sv, "\xEF\xBB\xBF‘¬’\nZ"sv, "\x91\xAC\x92\nZ\n"sv, "\xFF\xFE\x18\x20\xAC\0'\0\n\0Z\0\x1A"sv,
          "\xFE\xFF\0'\0\xAC\0'\0\r\0Z"sv, "'\0^\0'\0\r\0\n\0Z\0"sv, "\0'\0^\0'\0\n\0Z"sv,
          "\xFF\xFE\0\0'\0\0\0^\0\0\0'\0\0\0\n\0\0\0Z\0\0\0"sv}) {
        EXPECT_EQ(room_text_or_fault(saved), "'\xAC'/Z/") << saved;
    }
}

TEST(SavedText, EveryLineEndAndFileEndGivesTheSameLines) {
    for (const std::string_view saved :
         {"X\n\nY"sv, "X\r\rY\r"sv, "X\r\n\r\nY\r\n\x1A"sv, "X\r\r\n\r\r\nY\x1A\r\n"sv,
          "X\u0085\u2028Y\n\x1A\x1A\0\0"sv, "\uFEFFX\n\n\uFEFFY\n"sv, "X\u200B\n\n\fY\n"sv}) {
        EXPECT_EQ(room_text_or_fault(saved), "X//Y/") << saved;
    }
    EXPECT_EQ(room_text_or_fault("\x1A"), "");
    EXPECT_EQ(room_text_or_fault("X\fY"), "X/Y/");
}

TEST(SavedText, AWordProcessorsPunctuationBecomesAKeyboards) {
    EXPECT_EQ(room_text_or_fault("“X”\u00A0–\u202F1\t"), "\"X\" - 1\t/");
    EXPECT_EQ(room_text_or_fault("e\u0301 C\u0327"), "\xE9 \xC7/");
}

TEST(SavedText, WhatIsAmbiguousIsRefusedWithItsPlace) {
    using testing::StartsWith;
    EXPECT_EQ(room_text_or_fault("X\r\né—"), "f: line 2, column 2: the character U+2014 has no EBCDIC code");
    EXPECT_EQ(room_text_or_fault("X\x1A\nY"), "f: line 1, column 2: the character U+001A is a control character");
    EXPECT_THAT(room_text_or_fault("\xFF\xFE\x3D\xD8\x00\xDE"sv),
                StartsWith("f: line 1, column 1: the character U+1F600"));
    EXPECT_THAT(room_text_or_fault("¬\r\xAC"), StartsWith("f: line 2, column 1: the text is not UTF-8 here"));
    EXPECT_THAT(room_text_or_fault("XY\x81"), StartsWith("f: line 1, column 3: the byte 81"));
    EXPECT_THAT(room_text_or_fault("\xFF\xFEX\0\x3D\xD8Y\0"sv),
                StartsWith("f: line 1, column 2: the text is not UTF-16"));
    EXPECT_THAT(room_text_or_fault("\xFF\xFEX\0Y"sv), StartsWith("f: line 1, column 2: the file ends in the middle"));
}

} // namespace
} // namespace glasshouse
