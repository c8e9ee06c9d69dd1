// Jobs from the 1130 to the central system, by glasshouse-cli.

#include "tests/app/pseudo_terminal.hpp"
#include "tests/app/running_cli.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QTest>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view copying_job = "//COPY JOB 1\n//S EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n"
                                         "//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD *\nTHERE AND BACK AGAIN\n/*\n";

class RemoteJob : public testing::TestWithParam<const char*> {
protected:
    QString path(const char* name) const { return QString::fromStdString(folder / name); }

    QString new_site(const char* name) const {
        EXPECT_EQ(Program({"new", path(name)}).status(), 0);
        return path(name);
    }

    ScratchFolder folder;
};

TEST_P(RemoteJob, TravelsBetweenTwoProcessesOverSerialPorts) {
    const NullModem cable;
    const QString framing = QString(",baud=115200,framing=") + GetParam();
    Program central({"run", new_site("central"), "--attach", "030=serial:" + cable.ends[0].device() + framing});
    read_until(central, "IHK223I");
    write_file(folder / "deck", "// XEQ RJE\n.. RJSTART TERM1\n.. LOGON GST,GST\n" + std::string(copying_job) + "..\n");
    Program station({"run", new_site("remote"), "--machine", "1130", "--attach", "reader=" + path("deck"), "--attach",
                     "printer=" + path("listing"), "--attach", "line=serial:" + cable.ends[1].device() + framing});
    EXPECT_TRUE(QTest::qWaitFor(
        [&] {
            return std::filesystem::exists(folder / "listing") &&
                   read_file(folder / "listing").find("THERE AND BACK AGAIN") != std::string::npos;
        },
        outside_patience_ms))
        << station.readAll().toStdString();
    EXPECT_EQ(station.stop(), 0);
    EXPECT_EQ(central.stop(), 0);
}

INSTANTIATE_TEST_SUITE_P(Framings, RemoteJob, testing::Values("hercules", "full"));

TEST_F(RemoteJob, SubmitGoesThroughThe1130AndSaysWhatFailed) {
    const QString site = new_site("site");
    write_file(folder / "deck", copying_job);
    Program good({"submit", site, path("deck"), "--via", "1130"});
    EXPECT_EQ(good.status(), 0);
    EXPECT_THAT(good.readAll().toStdString(),
                testing::AllOf(HasSubstr("COND CODE 0000"), HasSubstr("THERE AND BACK AGAIN")));

    write_file(folder / "deck", ".. RJSTART TERM1\n.. LOGON GST,BAD\n" + std::string(copying_job));
    Program refused({"submit", site, path("deck"), "--via", "1130"});
    EXPECT_EQ(refused.status(), 1);
    EXPECT_THAT(refused.readAll().toStdString(),
                testing::AllOf(HasSubstr("COPY has not run"), HasSubstr("KEY INVALID")));
}

} // namespace
} // namespace glasshouse::test
