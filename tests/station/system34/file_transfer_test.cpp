#include "engine/core/text.hpp"
#include "tests/station/system34/lone_system.hpp"
#include "tests/support/noisy_cable.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::Not;

std::vector<std::string> sample_file(int count) {
    std::vector<std::string> records{padded("", 80), std::string(80, 'X')};
    for (int number = 0; number < count; ++number) {
        records.push_back(padded(fmt::format("Record{:{}}", number, number % 70), 80));
    }
    return records;
}

class FileTransfer : public testing::Test {
protected:
    FileTransfer() {
        one.disk.files["OUT"] = sample_file(100);
        other.disk.files["BACK"] = sample_file(7);
    }

    void run(const std::string& command, const std::string& others_command, unsigned noise = 0) {
        const NoisyCable cable(first.central(), second.central(), noise, 1977);
        other.system.enter(others_command);
        one.system.enter(command);
        EXPECT_TRUE(clock.run_until(
            [this] { return one.system.program() == nullptr && other.system.program() == nullptr; }, 1h))
            << one.shown << other.shown;
    }

    void expect_both_files() {
        EXPECT_EQ(other.disk.files["IN"], one.disk.files["OUT"]) << one.shown << other.shown;
        EXPECT_EQ(one.disk.files["IN"], other.disk.files["BACK"]) << one.shown << other.shown;
        EXPECT_THAT(one.shown + other.shown, Not(HasSubstr("ERROR")));
    }

    Clock clock{{}};
    line::Line first{clock.devices()};
    line::Line second{clock.devices()};
    LoneSystem one{clock, first.remote()};
    LoneSystem other{clock, second.remote()};
};

class FileTransferForms : public FileTransfer, public testing::WithParamInterface<std::string> {};

TEST_P(FileTransferForms, GoBothWaysUnderNoise) {
    run("BSCPUT OUT,THEN-IN,ERC-50," + GetParam(), "BSCGET IN,THEN-BACK,ERC-50," + GetParam(), 2500);
    expect_both_files();
}

INSTANTIATE_TEST_SUITE_P(All, FileTransferForms,
                         testing::Values("BLKL-80", "TRANSP-YES", "ITB-YES", "RCSP-15", "BLANK-T", "BLANK-C",
                                         "CODE-ASCII", "CODE-ASCII,BLANK-C", "CODE-ASCII,ITB-YES"));

TEST_F(FileTransfer, ACallerThatPutsFirstExchangesIds) {
    run("BSCPUT OUT,THEN-IN,LINE-S,TID-ONE,RID-TWO", "BSCGET IN,THEN-BACK,LINE-S,SWTYP-AA,TID-TWO,RID-ONE");
    expect_both_files();
}

TEST_F(FileTransfer, ACallerThatGetsFirstExchangesIds) {
    run("BSCPUT OUT,THEN-IN,LINE-S,SWTYP-MA,TID-ONE,RID-TWO", "BSCGET IN,THEN-BACK,LINE-S,TID-TWO,RID-ONE");
    expect_both_files();
}

TEST_F(FileTransfer, AWrongIdEndsTheCall) {
    run("BSCPUT OUT,LINE-S,TID-THIEF", "BSCGET IN,LINE-S,SWTYP-AA,RID-ONE");
    EXPECT_THAT(other.shown, HasSubstr("PERMANENT ERROR: WRONG STATION IDS"));
    EXPECT_FALSE(other.disk.files.contains("IN"));
}

TEST_F(FileTransfer, GivingUpIsAForwardAbortAndIsRecorded) {
    one.system.enter("ALTERBSC ERC-1");
    one.system.enter("TRACE ON");
    run("BSCPUT OUT", "BSCGET IN", 500);
    EXPECT_THAT(one.shown, HasSubstr("PERMANENT ERROR: RETRIES EXHAUSTED"));
    EXPECT_THAT(other.shown, HasSubstr("PERMANENT ERROR: FORWARD ABORTS"));
    EXPECT_THAT(one.disk.files["BSCTRACE"], testing::Contains(HasSubstr("SENT TTD")));
    one.system.enter("ERAP");
    EXPECT_THAT(one.shown, testing::ContainsRegex("RETRIES EXHAUSTED +1 +1\n.*FIRST\n[0-9.]+ PERMANENT RETRIES"));
}

TEST_F(FileTransfer, OverrideWinsOverTheCommandUntilItIsCleared) {
    one.system.enter("OVERRIDE BLANK-C");
    one.system.enter("BSCPUT OUT,TRANSP-YES,BLANK-N");
    EXPECT_THAT(one.shown, HasSubstr("BLANK CANNOT GO WITH TRANSP"));
    one.system.enter("OVERRIDE BLANK-");
    one.system.enter("BSCPUT OUT,TRANSP-YES,BLANK-N");
    EXPECT_NE(one.system.program(), nullptr);
}

TEST_F(FileTransfer, WhatCannotBeSentOrWouldBeOverwrittenIsRefusedAtOnce) {
    one.disk.files["ODD"] = {"FINE", "\x02", "\xAC"};
    for (const auto& [command, cause] :
         std::map<std::string, std::string>{{"BSCPUT ODD", "RECORD 2 HAS CONTROL CODES"},
                                            {"BSCPUT OUT,RECL-40", "RECORD 2 IS LONGER"},
                                            {"BSCPUT NONE", "NOT ON THE DISK"},
                                            {"BSCGET OUT", "ON THE DISK ALREADY"},
                                            {"BSCPUT OUT,BLKL-5000", "BLKL MUST BE FROM 80 TO 4096"},
                                            {"BSCPUT OUT,TRANSP-YES,ITB-YES", "ONLY FOR A FILE THAT IS RECEIVED"}}) {
        one.system.enter(command);
        EXPECT_THAT(std::exchange(one.shown, {}), HasSubstr(cause));
        EXPECT_EQ(one.system.program(), nullptr) << command;
    }
}

} // namespace
} // namespace glasshouse::test
