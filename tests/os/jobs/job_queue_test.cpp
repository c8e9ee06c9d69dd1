#include "engine/core/ebcdic.hpp"
#include "engine/media/pack_store.hpp"
#include "tests/os/jobs/job_bench.hpp"
#include "tests/support/scratch_folder.hpp"

namespace glasshouse::os {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class JobQueueTest : public testing::Test, public JobBench {
protected:
    JobNumber read_idle(const std::string& name, const std::string& operands = "") {
        return read("//" + name + " JOB " + operands + "\n// EXEC PGM=IEFBR14");
    }

    void start_long_copy() {
        read("//LONG JOB\n" + copy_step(numbered_cards(1000), "SYSOUT=A") +
             "//NEW DD DSN=HALF,DISP=(,CATLG),SPACE=(TRK,1)\n//TEMP DD SPACE=(TRK,1)");
        for (int call = 0; call < 6; ++call) {
            ASSERT_EQ(initiator->run(), WorkState::more);
        }
    }

    std::vector<PrintLine> lines_resuming_each(OutputId output) {
        std::vector<PrintLine> all;
        for (OutputPosition position{};;) {
            auto reader = *queue->read_output(last, output, position);
            const auto line = reader.next();
            if (!line) {
                return all;
            }
            all.push_back(*line);
            position = reader.position();
        }
    }
};

TEST_F(JobQueueTest, SelectsByClassThenPriorityThenArrival) {
    const JobNumber early = read_idle("EARLY");
    read_idle("CLASSB", "CLASS=B,PRTY=13");
    const JobNumber late = read_idle("LATE");
    const JobNumber held = read_idle("HELD", "TYPRUN=HOLD,PRTY=13");
    read_idle("URGENT", "PRTY=12");
    EXPECT_EQ(queue->position(early), 2U);
    EXPECT_EQ(queue->position(late), 3U);
    std::vector<std::string> ended;
    queue->on_job_ended("one", [&](const Job& job) {
        ended.push_back(job.name);
        queue->purge(job.number);
    });
    run_all();
    EXPECT_THAT(ended, ElementsAre("URGENT", "EARLY", "LATE", "CLASSB"));
    int wakes = 0;
    queue->on_work([&wakes] { ++wakes; });
    queue->set_held(held, false);
    EXPECT_EQ(wakes, 1);
    run_all();
    EXPECT_THAT(work_data_sets(), IsEmpty());
}

TEST_F(JobQueueTest, EntriesSurviveARestart) {
    std::string steps;
    for (int step = 0; step < 30; ++step) {
        steps += copy_step("*\nX", "SYSOUT=B");
    }
    run("//MANY JOB MSGCLASS=Z\n" + steps + "// EXEC PGM=NOSUCH", {"CRJE", "ANN", 'T'});
    EXPECT_TRUE(queue->set_subsystem_data(last, Bytes(64, 5)));
    EXPECT_TRUE(queue->set_output_class(last, OutputId{2}, 'C'));
    EXPECT_TRUE(queue->delete_output(last, OutputId{1}));
    EXPECT_FALSE(queue->delete_output(last, OutputId{1}));
    const Job before = *queue->find(last);
    EXPECT_EQ(before.outputs.size(), 30U);
    EXPECT_EQ(before.outputs[0].output_class, 'Z');
    EXPECT_EQ(before.outputs[1].output_class, 'C');
    restart();
    EXPECT_EQ(*queue->find(last), before);
    EXPECT_EQ(work_data_sets().size(), 30U);
    queue->purge(last);
    restart();
    EXPECT_THAT(queue->jobs(), IsEmpty());
    EXPECT_EQ(read_idle("NEXT"), JobNumber{2});
}

TEST_F(JobQueueTest, CancelsWaitingAndRunningJobs) {
    EXPECT_TRUE(queue->cancel(read_idle("WAITS")));
    EXPECT_THAT(messages(), HasSubstr("CANCELLED"));
    EXPECT_FALSE(queue->cancel(last));
    start_long_copy();
    EXPECT_FALSE(queue->read_output(last, OutputId::messages));
    queue->cancel(last);
    run_all();
    EXPECT_EQ(queue->find(last)->outcome.ending, JobEnding::cancelled);
    EXPECT_THAT(messages(), HasSubstr("ABEND S222"));
    EXPECT_THAT(printed().size(), testing::AllOf(testing::Gt(0U), testing::Lt(1000U)));
}

TEST_F(JobQueueTest, APurgedJobStopsAndVanishes) {
    start_long_copy();
    queue->on_job_ended("one", [](const Job& job) { ADD_FAILURE() << job.name; });
    queue->purge(last);
    EXPECT_EQ(queue->find(last), nullptr);
    run_all();
    EXPECT_THAT(work_data_sets(), ElementsAre("HALF"));
}

TEST_F(JobQueueTest, ARestartEndsTheRunningJobAndScratchesOrphans) {
    start_long_copy();
    InputReader unfinished(*queue, {}, {});
    unfinished.feed("//PART JOB");
    restart();
    EXPECT_THAT(queue->interrupted(), ElementsAre(last));
    EXPECT_THAT(messages(), HasSubstr("ABEND S2F3"));
    EXPECT_EQ(printed().at(0), "CARD 1");
    EXPECT_EQ(work_data_sets().size(), 2U);
}

TEST_F(JobQueueTest, OutputCarriesItsCarriageControl) {
    run("//ASA JOB\n" + copy_step("*\n1TOP\n0TWO\n+OVER\n?ODD", "SYSOUT=A,DCB=RECFM=FA"));
    EXPECT_THAT(lines_resuming_each(OutputId{1}), ElementsAre(PrintLine{'1', "TOP"}, PrintLine{'0', "TWO"},
                                                              PrintLine{'+', "OVER"}, PrintLine{' ', "ODD"}));
    const auto card = [](Byte code, const char* text) { return std::string{'\n', ebcdic::decode(code)} + text; };
    run("//MACHINE JOB\n" + copy_step("*" + card(0x8B, "") + card(0x11, "TOP") + card(0x01, "TWO") + card(0x09, "OVER"),
                                      "SYSOUT=A,DCB=RECFM=FM"));
    EXPECT_THAT(lines_resuming_each(OutputId{1}),
                ElementsAre(PrintLine{'1', "TOP"}, PrintLine{'0', "TWO"}, PrintLine{'+', "OVER"}));
}

TEST_F(JobQueueTest, ReadersWorkSideBySide) {
    InputReader one(*queue, {}, {});
    InputReader two(*queue, {"CRJE", "BOB", 'T'}, {});
    for (const std::string card : {"//SAME JOB", "// EXEC PGM=IEBGENER", "//SYSPRINT DD DUMMY", "//SYSIN DD DUMMY",
                                   "//SYSUT2 DD SYSOUT=A", "//SYSUT1 DD DATA", "//INNER JOB"}) {
        one.feed(card);
        two.feed(card);
    }
    two.feed("TWO");
    one.finish();
    two.finish();
    one.feed("//DROPPED JOB");
    one.abandon();
    run_all();
    EXPECT_THAT(lines(JobNumber{1}, OutputId{1}), ElementsAre("//INNER JOB"));
    EXPECT_THAT(lines(JobNumber{2}, OutputId{1}), ElementsAre("//INNER JOB", "TWO"));
    EXPECT_EQ(work_data_sets().size(), 4U);
}

TEST_F(JobQueueTest, CardsOutsideJobsAreReportedAndLooseDataGetsSysin) {
    run("BEFORE\n\n/*\n//A JOB\n// EXEC PGM=IEFBR14\nLOOSE\n//\n// EXEC PGM=AFTER");
    EXPECT_THAT(strays, ElementsAre("BEFORE", "// EXEC PGM=AFTER"));
    EXPECT_THAT(messages(), testing::AllOf(HasSubstr("GENERATED STATEMENT"), HasSubstr("COND CODE 0000")));
}

TEST_F(JobQueueTest, AJobThatDoesNotFitIsRefusedWhole) {
    read("//HUGE JOB\n" + copy_step(numbered_cards(14000), "DUMMY") + "//SMALL JOB\n// EXEC PGM=IEFBR14");
    EXPECT_THAT(console, ElementsAre(testing::StartsWith("IEF452I HUGE JOB NOT RUN")));
    EXPECT_EQ(queue->find(last)->name, "SMALL");
    EXPECT_EQ(work_data_sets().size(), 2U);
}

TEST(JobQueueCapacity, HoldsFiveHundredJobsWithTheirOutput) {
    JobBench bench(200, work_vtoc_tracks);
    for (int count = 0; count < 500; ++count) {
        bench.read("//J JOB\n// EXEC PGM=IEBGENER\n//SYSPRINT DD SYSOUT=A\n//SYSIN DD DUMMY\n"
                   "//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD *\nCARD");
    }
    bench.run_all();
    bench.restart();
    EXPECT_EQ(std::ranges::count_if(bench.queue->jobs(), [](const Job* job) { return job->outcome.succeeded(); }), 500);
    EXPECT_EQ(bench.work_data_sets().size(), 1500U);
    EXPECT_THAT(bench.faults(), IsEmpty());
}

/// Reads and runs a job with a commit after each call, and crashes after `calls`. False if it finished first.
bool crash_job_after(const std::filesystem::path& site, int calls) {
    media::PackStore store(site);
    JobBench bench(store.open(site / "system"), store.open(site / "work"));
    bench.read("//J JOB\n" + copy_step(numbered_cards(300), "DSN=KEPT,DISP=(,CATLG),SPACE=(TRK,(1,1))") +
               copy_step("DSN=KEPT,DISP=SHR", "SYSOUT=A"));
    for (bool busy = true; busy; busy = bench.initiator->run() != WorkState::wait) {
        store.commit();
        if (calls-- == 0) {
            store.flush_now();
            bench.initiator->run();
            store.commit();
            return true;
        }
    }
    store.close();
    return false;
}

void expect_recovery(const std::filesystem::path& site) {
    media::PackStore store(site);
    JobBench bench(store.open(site / "system"), store.open(site / "work"));
    bench.run_all();
    bench.last = JobNumber{1};
    const Job& job = *bench.queue->find(bench.last);
    const bool kept = bench.catalog->locate("KEPT").has_value();
    EXPECT_EQ(bench.work_data_sets().size(), job.outputs.size() + (kept ? 1 : 0));
    EXPECT_TRUE(!kept || dataset::RecordReader(bench.queue->spool(), "KEPT").read_all().size() == 300);
    EXPECT_TRUE(job.outcome.succeeded() ? bench.printed().size() == 300
                                        : job.outcome.ending == JobEnding::system_failure);
    EXPECT_THAT(bench.faults(), IsEmpty());
}

TEST(JobQueueCrash, EveryCommitIsAPlaceToRestartFrom) {
    media::Pack system(media::ibm2311, 5);
    media::Pack work(media::ibm2314, 10);
    JobBench::prepare(system, work, 3);
    int calls = 0;
    for (bool crashed = true; crashed; ++calls) {
        SCOPED_TRACE(calls);
        const test::ScratchFolder site;
        system.save_as(site / "system");
        work.save_as(site / "work");
        crashed = crash_job_after(site.path(), calls);
        expect_recovery(site.path());
    }
    EXPECT_GT(calls, 8);
}

} // namespace
} // namespace glasshouse::os
