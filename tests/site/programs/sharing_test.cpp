// Programs among the room's other users: the operator and other jobs.

#include "tests/site/programs/assembler_job.hpp"
#include "tests/site/running_site.hpp"

#include <fstream>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

/// Prints a line, tells the operator, and loops.
std::string looping_job(std::string_view exec = {}) {
    return assembler_job(test_section(R"(
         OPEN  (OUT,OUTPUT)
         PUT   OUT,=C'>BEFORE'
         WTO   'LOOPING'
AGAIN    B     AGAIN)",
                                      R"(
OUT      DCB   DDNAME=OUT,DSORG=PS,MACRF=PM,RECFM=FB,LRECL=7,BLKSIZE=70
         LTORG)"),
                         "//GO.OUT DD SYSOUT=A\n", exec);
}

class RunningPrograms : public testing::Test {
public:
    void start(const std::string& deck) {
        std::ofstream(site_.folder() / "deck") << deck;
        site::RoomOptions options{.start = test_morning(),
                                  .speed = Speed::real,
                                  .printer = [this](std::string_view text) { printed += text; }};
        options.attachments.push_back({.units = {os::reader_unit}, .file = site_.folder() / "deck"});
        room.emplace(site_.folder(), std::move(options));
        room->power_on_and_load(site::system_drive);
    }

    void type(const std::string& line) { room->apply(view::TypeText{view::TypewriterModel::console, line + '\n'}); }

    bool console_types(std::string_view text) {
        return room->run_until(
            [&] {
                for (const view::Event& event : room->take_events()) {
                    if (const auto* typed = std::get_if<view::Printed>(&event)) {
                        console_ += typed->text;
                    }
                }
                return console_.find(text) != std::string::npos;
            },
            3min);
    }

    bool prints(std::string_view text) {
        return room->run_until([&] { return printed.find(text) != std::string::npos; }, 3min);
    }

private:
    BatchSite site_;
    std::string console_;

public:
    std::string printed;
    std::optional<site::Room> room;
};

TEST_F(RunningPrograms, TheOperatorAnswersAQuestion) {
    start(assembler_job(test_section(R"(
         WTOR  'HOW MANY',REPLY,4,EVENT
         WAIT  ECB=EVENT
         SAY   REPLY,4)",
                                     "\nEVENT    DC    F'0'\nREPLY    DC    C'....'")));
    ASSERT_TRUE(console_types("*00 HOW MANY"));
    type("R 00,'TEN'");
    EXPECT_TRUE(prints(">TEN."));
}

TEST_F(RunningPrograms, AnotherJobRunsBesideALoopUntilThatIsCancelled) {
    std::string other = assembler_job(test_section("\n         WTO   'OTHER'"));
    start(looping_job() + other.replace(2, 4, "NEXT"));
    ASSERT_TRUE(console_types("+LOOPING"));
    ASSERT_TRUE(console_types("NEXT ENDED"));
    type("C TEST");
    ASSERT_TRUE(prints(">BEFORE"));
    EXPECT_THAT(printed, HasSubstr("ABEND S222"));
    EXPECT_THAT(printed, HasSubstr("IN GO"));
}

TEST_F(RunningPrograms, ALoopEndsWhenItsTimeIsSpent) {
    start(looping_job(",TIME.GO=(,2)"));
    ASSERT_TRUE(prints(">BEFORE"));
    EXPECT_THAT(printed, HasSubstr("ABEND S322"));
}

TEST_F(RunningPrograms, WhatALoopHasPrintedSurvivesACrash) {
    start(looping_job());
    ASSERT_TRUE(console_types("+LOOPING"));
    room->run_until([] { return false; }, 2s);
    room.reset();
    start("");
    ASSERT_TRUE(prints(">BEFORE"));
    EXPECT_THAT(printed, HasSubstr("S2F3"));
}

TEST_F(RunningPrograms, ALoopDoesNotHoldUpTheClosedown) {
    start(looping_job());
    ASSERT_TRUE(console_types("+LOOPING"));
    room->begin_close_down();
    EXPECT_TRUE(room->run_until([&] { return room->closed_down(); }, 3min));
    EXPECT_TRUE(console_types("ABEND S222"));
}

} // namespace
} // namespace glasshouse::test
