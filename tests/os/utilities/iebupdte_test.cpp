#include "tests/os/utilities/utility_bench.hpp"

#include <fmt/core.h>

namespace glasshouse::os {
namespace {

using testing::ElementsAre;

std::string sequenced(std::string_view text, unsigned number) {
    return fmt::format("{:72}{:08}", text, number);
}

class IebupdteTest : public UtilityBench {
protected:
    IebupdteTest() { put(make_library("LIB"), "M", original()); }

    static Cards original() { return {sequenced("A", 10), sequenced("B", 20), sequenced("C", 30), sequenced("D", 90)}; }

    unsigned update(const std::string& control) {
        return utility("IEBUPDTE\n//SYSUT1 DD DSN=LIB,DISP=OLD\n//SYSUT2 DD DSN=LIB,DISP=OLD", control);
    }
};

TEST_F(IebupdteTest, AddsNumbersAndNamesMembers) {
    EXPECT_EQ(update(padded("./ ADD NAME=NEW,LIST=ALL,", 71) + "X\n./             SSI=01020304\n" +
                     "./ NUMBER NEW1=5,INCR=5\nX\nY\n./ ALIAS NAME=OTHER\n./ REPL NAME=M\nZ\n./ ENDUP"),
              0U);
    EXPECT_THAT(member("LIB", "OTHER"), ElementsAre(sequenced("X", 5), sequenced("Y", 10)));
    EXPECT_THAT(member("LIB", "M"), ElementsAre("Z"));
    EXPECT_EQ(dataset::Library(work(), "LIB").find("NEW")->user_data, (Bytes{1, 2, 3, 4}));
    EXPECT_THAT(printed("SYSPRINT"),
                AllOf(says("IEB817I MEMBER NAME (NEW"), says("IEB816I"), says(sequenced("Y", 10))));
}

TEST_F(IebupdteTest, InsertsReplacesDeletesAndRenumbers) {
    EXPECT_EQ(update("./ CHANGE NAME=M\n" + sequenced("FIRST", 5) + "\n./ DELETE SEQ1=10,SEQ2=10\n" +
                     "./ NUMBER SEQ1=20,SEQ2=30,NEW1=40,INCR=1\n" + sequenced("b", 20) + '\n' + sequenced("MID", 25)),
              0U);
    EXPECT_THAT(member("LIB", "M"), ElementsAre(sequenced("FIRST", 5), sequenced("b", 40), sequenced("MID", 41),
                                                sequenced("C", 42), sequenced("D", 90)));
}

TEST_F(IebupdteTest, AnInsertedBlockPushesLaterNumbersAlong) {
    EXPECT_EQ(update("./ CHANGE NAME=M\n./ NUMBER SEQ1=10,NEW1=15,INCR=10,INSERT=YES\nX\nY"), 0U);
    EXPECT_THAT(member("LIB", "M"), ElementsAre(sequenced("A", 10), sequenced("X", 15), sequenced("Y", 25),
                                                sequenced("B", 35), sequenced("C", 45), sequenced("D", 90)));
}

TEST_F(IebupdteTest, UpdatesInPlaceWithoutTakingSpace) {
    const dataset::Ttr end = work().get("LIB").last_used;
    EXPECT_EQ(utility("IEBUPDTE,PARM=MOD\n//SYSUT1 DD DSN=LIB,DISP=OLD",
                      "./ CHANGE NAME=M,UPDATE=INPLACE,COLUMN=2\n" + sequenced("XYZ", 30)),
              0U);
    EXPECT_EQ(member("LIB", "M").at(2), sequenced("CYZ", 30));
    EXPECT_EQ(work().get("LIB").last_used, end);
}

TEST_F(IebupdteTest, ReproducesAMemberAsASequentialDataSet) {
    EXPECT_EQ(utility("IEBUPDTE\n//SYSUT1 DD DSN=LIB,DISP=SHR\n//SYSUT2 DD SYSOUT=B", "./ REPRO NAME=M,NEW=PS"), 0U);
    EXPECT_EQ(printed(), original());
}

TEST_F(IebupdteTest, AWrongFunctionChangesNothingAndTheNextIsTried) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"./ CHANGE NAME=M\n" + sequenced("X", 30) + '\n' + sequenced("Y", 20), "IEB806I"},
        {"./ CHANGE NAME=M\nUNNUMBERED\n./ DELETE SEQ1=10", "IEB806I"},
        {"./ CHANGE NAME=M\n./ DELETE SEQ1=10,SEQ2=25", "IEB810I"},
        {"./ CHANGE NAME=M\n./ NUMBER SEQ1=11,SEQ2=20,NEW1=1,INCR=1", "IEB811I"},
        {"./ CHANGE NAME=M,UPDATE=INPLACE\n" + sequenced("X", 31), "IEB807I"},
        {"./ ADD NAME=M\nX", "IEB807I"},
        {"./ CHANGE NAME=NONE", "IEB820I"},
        {"./ REPL NAME=M,COLOUR=RED\nX", "IEB805I"},
        {"./ REPL NAME=M\nX\n./ BURN", "IEB805I"},
        {"STRAY", "IEB806I"}};
    for (const auto& [control, message] : cases) {
        EXPECT_EQ(update(control + "\n./ ADD NAME=NEXT\nOK"), 4U) << control;
        EXPECT_THAT(printed("SYSPRINT"), says(message)) << control;
        EXPECT_EQ(member("LIB", "M"), original());
        EXPECT_TRUE(dataset::Library(work(), "LIB").remove("NEXT")) << control;
    }
    EXPECT_EQ(utility("IEBUPDTE,PARM=NEW", "./ ADD NAME=A"), 12U);
    EXPECT_THAT(printed("SYSPRINT"), says("IEB814I DDNAME SYSUT2"));
}

TEST_F(IebupdteTest, ARemoteJobCannotUpdateASystemLibraryInPlace) {
    put(make_library("SYS1.LIB"), "M", original());
    EXPECT_EQ(run("//J JOB\n// EXEC PGM=IEBUPDTE\n//SYSPRINT DD DUMMY\n//SYSUT1 DD DSN=SYS1.LIB,DISP=SHR\n"
                  "./ CHANGE NAME=M,UPDATE=INPLACE\n" +
                      sequenced("X", 10),
                  {"CRJE", "ANN"})
                  .abend,
              AbendCode{0x913});
    EXPECT_EQ(member("SYS1.LIB", "M"), original());
}

} // namespace
} // namespace glasshouse::os
