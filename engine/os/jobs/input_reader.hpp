#pragma once

#include "engine/os/jcl/card_scanner.hpp"
#include "engine/os/jobs/queue/job_queue.hpp"

namespace glasshouse::os {

/// Each may be left empty. They are called from within `feed` and `finish`, and may call the queue.
struct ReaderEvents {
    /// The job is in the queue. One with bad JCL is too: an initiator ends it.
    std::function<void(const Job&)> enqueued{};
    /// The queue or the work pack is full, and the job is dropped. `message` is fit for the console.
    std::function<void(const std::string& job_name, const std::string& message)> refused{};
    /// A card that is in no job. Blank cards, delimiters and null statements are passed over in silence.
    std::function<void(std::string_view card)> stray_card{};
    /// A command statement within a job. If this is left empty, the statement is only listed.
    std::function<void(std::string_view card)> command{};
};

/// Turns one stream of cards into jobs on the queue. Any number may be at work together.
/// The destructor writes nothing; the remains of an unfinished job go at the next restart.
class InputReader {
public:
    InputReader(JobQueue& queue, JobOrigin origin, ReaderEvents events);
    ~InputReader();
    InputReader(const InputReader&) = delete;
    InputReader& operator=(const InputReader&) = delete;

    /// A card as room text, which is cut or filled to 80 columns.
    void feed(std::string_view card);
    /// The end of the stream, which ends the job being read. The reader can then take another stream.
    void finish();
    /// Drops the job being read, as if its cards had never come.
    void abandon();
    bool within_job() const { return job_ != nullptr; }

private:
    class Intake;

    void end_job();

    JobQueue& queue_;
    JobOrigin origin_;
    ReaderEvents events_;
    jcl::CardScanner scanner_;
    std::unique_ptr<Intake> job_;
};

} // namespace glasshouse::os
