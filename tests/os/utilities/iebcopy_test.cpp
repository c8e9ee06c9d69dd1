#include "tests/os/utilities/utility_bench.hpp"

namespace glasshouse::os {
namespace {

using testing::ElementsAre;

class IebcopyTest : public UtilityBench {
protected:
    IebcopyTest() {
        put(make_library("ONE"), "A", {"A OF ONE", "2", "3"});
        put({work(), "ONE"}, "B", {"B OF ONE"});
        put(make_library("TWO"), "B", {"B OF TWO"});
        put({work(), "TWO"}, "C", {"C OF TWO"});
        put(make_library("OUT", 80), "A", {"A OF OUT"});
    }

    unsigned copy(const std::string& control) {
        return utility("IEBCOPY\n//SYSUT1 DD DSN=ONE,DISP=SHR\n//TWO DD DSN=TWO,DISP=SHR\n//SYSUT2 DD DSN=OUT,DISP=OLD",
                       control);
    }
};

TEST_F(IebcopyTest, MergesReplacingOnlyWhenAsked) {
    EXPECT_EQ(copy(" COPY OUTDD=SYSUT2,INDD=(SYSUT1,TWO)"), 0U);
    EXPECT_THAT(member("OUT", "A"), ElementsAre("A OF OUT"));
    EXPECT_THAT(member("OUT", "B"), ElementsAre("B OF ONE"));
    EXPECT_EQ(copy(" C O=SYSUT2\n INDD=((SYSUT1,R))\n E M=B\n INDD=TWO\n S M=((B,,R),(C,D),E)"), 4U);
    EXPECT_THAT(member("OUT", "A"), ElementsAre("A OF ONE", "2", "3"));
    EXPECT_THAT(member("OUT", "B"), ElementsAre("B OF TWO"));
    EXPECT_THAT(directory("OUT"), ElementsAre("A", "B", "C", "D"));
    EXPECT_THAT(printed("SYSPRINT"), AllOf(says("IEB177I E "), says("IEB155I D "), says("END OF JOB -04")));
}

TEST_F(IebcopyTest, TakesTheOlderStatementsOrNone) {
    EXPECT_EQ(copy(" COPY TYPCOPY=E,MAXNAME=1\n MEMBER NAME=(B)"), 0U);
    EXPECT_THAT(directory("OUT"), ElementsAre("A"));
    EXPECT_EQ(copy(""), 0U);
    EXPECT_THAT(directory("OUT"), ElementsAre("A", "B"));
}

TEST_F(IebcopyTest, LoadModulesKeepTheirAliasesAndPointers) {
    work().allocate("LOAD", {dataset::Organization::partitioned, dataset::format_u, 0, 1024}, {3, 0, 2}, {});
    catalog->add("LOAD", work());
    dataset::Library load(work(), "LOAD");
    const std::vector<Bytes> blocks{Bytes(9, 1), Bytes(900, 2)};
    load.write_blocks("FILLER", blocks);
    load.stow({{"MAIN", {}, {0, 0, 1, 0}, false, 1}, {"ALSO", {}, {0, 0, 1, 0}, true, 1}}, blocks);
    EXPECT_EQ(utility("IEBCOPY\n//I DD DSN=LOAD,DISP=SHR\n//O DD DSN=NEW,DISP=(,KEEP),SPACE=(TRK,(2,,1))",
                      " COPY OUTDD=O,INDD=I\n EXCLUDE MEMBER=FILLER"),
              0U);
    const dataset::Library copied(work(), "NEW");
    const dataset::Member alias = copied.find("ALSO").value();
    EXPECT_TRUE(alias.alias);
    EXPECT_EQ(alias.start, copied.find("MAIN")->start);
    EXPECT_EQ(load24(alias.user_data, 0), copied.read_blocks(alias).at(1).place.value());
    EXPECT_EQ(copied.data_set().attributes.format, dataset::format_u);
    EXPECT_EQ(utility("IEBCOPY\n//SYSUT1 DD DSN=LOAD,DISP=SHR\n//SYSUT2 DD DSN=OUT,DISP=OLD", ""), 8U);
    EXPECT_THAT(printed("SYSPRINT"), says("IEB127I"));
}

TEST_F(IebcopyTest, CompressesUnlessAnotherJobHasTheLibrary) {
    dataset::Library(work(), "TWO").remove("B");
    const dataset::Ttr before = work().get("TWO").last_used;
    queue->reservations().request(JobNumber{999}, {{"TWO", Control::shared}});
    EXPECT_EQ(copy(" COPY OUTDD=TWO,INDD=TWO"), 8U);
    queue->reservations().release(JobNumber{999});
    EXPECT_EQ(copy(" COPY OUTDD=TWO,INDD=TWO"), 0U);
    EXPECT_LT(work().get("TWO").last_used, before);
    EXPECT_THAT(member("TWO", "C"), ElementsAre("C OF TWO"));
}

TEST_F(IebcopyTest, AfterAFaultTheNextCopyIsSought) {
    for (const std::string control :
         {" COPY OUTDD=NONE,INDD=TWO", " COPY OUTDD=SYSUT2", " SELECT MEMBER=A", " COPY O=SYSUT2,I=TWO\n S M=B\n E M=C",
          " COPY O=SYSUT2,I=SYSIN", " COPY O=(,I"}) {
        EXPECT_EQ(copy(control + "\n S M=B\n COPY O=SYSUT2,I=TWO\n S M=C"), 8U) << control;
        EXPECT_THAT(directory("OUT"), ElementsAre("A", "C")) << control;
        dataset::Library(work(), "OUT").remove("C");
    }
}

} // namespace
} // namespace glasshouse::os
