#include "engine/os/jobs/input_reader.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jcl/interpreter.hpp"
#include "engine/os/jobs/queue/spool.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr std::size_t most_jcl_cards = 5000;
/// Enough to hold any JOB statement.
constexpr std::size_t opening_cards = 30;
constexpr std::string_view generated_statement = "//SYSIN    DD  *                  GENERATED STATEMENT";

bool is_command_card(std::string_view card) {
    const jcl::CardFields fields = jcl::first_card_fields(card);
    return jcl::is_command(fields.name, fields.operation);
}

} // namespace

/// The job being read. Once it is refused, the rest of its cards are passed over.
class InputReader::Intake {
public:
    explicit Intake(JobQueue& queue) : queue_(queue), number_(queue.take_number()) {
        if (!number_) {
            refusal_ = "THE JOB QUEUE IS FULL";
        }
    }

    void add_statement(std::string_view card, bool data_follows) {
        if (opening_.size() < opening_cards) {
            opening_.emplace_back(card);
        }
        if (++jcl_cards_ > most_jcl_cards) {
            refuse(fmt::format("IT HAS MORE THAN {} CARDS OF JCL", most_jcl_cards));
        }
        if (refusal_.empty()) {
            close(data_, spool::in_stream_name(*number_, in_stream_count_));
            in_stream_count_ += data_follows ? 1 : 0;
            put(jcl_, spool::jcl_name(*number_), card);
        }
    }

    void add_data(std::string_view card) {
        if (refusal_.empty()) {
            put(data_, data_ ? std::string() : spool::in_stream_name(*number_, in_stream_count_), card);
        }
    }

    /// The job's entry. It is in the queue unless there is a `refusal`.
    Job enqueue(const JobOrigin& origin) {
        const jcl::JobDescription description = jcl::interpret(opening_, origin.message_class).job;
        Job job;
        job.name = description.name;
        if (!refusal_.empty()) {
            return job;
        }
        close(data_, spool::in_stream_name(*number_, in_stream_count_));
        close(jcl_, spool::jcl_name(*number_));
        job.number = *number_;
        job.origin = origin;
        job.job_class = description.job_class;
        job.message_class = description.message_class;
        job.priority = description.priority;
        job.held = description.hold;
        job.outputs = {{OutputId::messages, job.message_class}};
        if (!spool::create_messages(queue_.spool(), job.number, queue_.now())) {
            refuse("THE WORK PACK IS FULL");
        } else if (!queue_.store(job)) {
            refuse("THE JOB QUEUE IS FULL");
        }
        return job;
    }

    void refuse(std::string reason) {
        if (!refusal_.empty()) {
            return;
        }
        refusal_ = std::move(reason);
        for (const dataset::DataSet* const data_set : queue_.spool().list(spool::job_prefix(*number_))) {
            queue_.spool().scratch(std::string(data_set->name));
        }
    }

    const std::string& refusal() const { return refusal_; }

private:
    using Writer = std::unique_ptr<dataset::RecordWriter>;

    void put(Writer& writer, const std::string& name, std::string_view card) {
        if (!writer) {
            writer = spool::create_cards(queue_.spool(), name, queue_.now());
        }
        const auto result = writer ? writer->put(ebcdic::encode(card)) : dataset::GrowResult::volume_full;
        if (result != dataset::GrowResult::grown) {
            refuse(result == dataset::GrowResult::volume_full ? "THE WORK PACK IS FULL" : "ITS DATA IS TOO LONG");
        }
    }

    void close(Writer& writer, const std::string& name) {
        if (writer) {
            writer->flush();
            writer.reset();
            queue_.spool().release_unused(name);
        }
    }

    JobQueue& queue_;
    std::optional<JobNumber> number_;
    std::string refusal_;
    std::vector<std::string> opening_;
    std::size_t jcl_cards_ = 0;
    unsigned in_stream_count_ = 0;
    Writer jcl_;
    Writer data_;
};

InputReader::InputReader(JobQueue& queue, JobOrigin origin, ReaderEvents events)
    : queue_(queue), origin_(std::move(origin)), events_(std::move(events)) {}

InputReader::~InputReader() = default;

void InputReader::feed(std::string_view card) {
    card = card.substr(0, 80);
    const bool continues = scanner_.expects_continuation();
    const jcl::CardKind kind = scanner_.scan(card);
    if (kind == jcl::CardKind::job || kind == jcl::CardKind::null) {
        end_job();
    }
    if (kind == jcl::CardKind::job) {
        job_ = std::make_unique<Intake>(queue_);
    }
    const bool blank = trim_right(card).empty() && !(job_ && scanner_.in_data());
    if (kind == jcl::CardKind::null || kind == jcl::CardKind::delimiter || blank) {
        return;
    }
    if (!job_) {
        if (events_.stray_card) {
            events_.stray_card(card);
        }
    } else if (kind != jcl::CardKind::data) {
        const bool folded = scanner_.in_lower_case() && !jcl::is_comment_card(card);
        job_->add_statement(folded ? to_upper(card) : std::string(card), scanner_.in_data());
        if (events_.command && kind == jcl::CardKind::statement && !continues && is_command_card(card)) {
            events_.command(card);
        }
    } else {
        if (!scanner_.in_data()) {
            scanner_.scan(generated_statement);
            job_->add_statement(generated_statement, true);
        }
        job_->add_data(card);
    }
}

void InputReader::finish() {
    scanner_ = {};
    end_job();
}

void InputReader::abandon() {
    scanner_ = {};
    if (job_) {
        job_->refuse("IT WAS ABANDONED");
        job_.reset();
    }
}

void InputReader::end_job() {
    const std::unique_ptr<Intake> intake = std::move(job_);
    if (!intake) {
        return;
    }
    const Job job = intake->enqueue(origin_);
    if (!intake->refusal().empty()) {
        if (events_.refused) {
            events_.refused(job.name, fmt::format("IEF452I {} JOB NOT RUN - {}", job.name, intake->refusal()));
        }
        return;
    }
    if (events_.enqueued) {
        events_.enqueued(job);
    }
    queue_.wake();
}

} // namespace glasshouse::os
