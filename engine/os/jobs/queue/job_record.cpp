#include "engine/os/jobs/queue/job_record.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/track_access.hpp"

namespace glasshouse::os {

namespace {

enum class JobField : Byte { identity = 1, progress, subsystem, owner, subsystem_data, output, provisional };

constexpr std::size_t identity_size = 16;
constexpr std::size_t progress_size = 8;
constexpr std::size_t output_size = 20;
constexpr std::size_t forms_size = 4;
constexpr std::size_t provisional_size = 50;

enum ProgressFlag : Byte {
    is_held = 0x80,
    is_cancelled = 0x40,
    is_purged = 0x20,
    has_bypassed = 0x10,
    by_user = 0x08,
    wants_dump = 0x04
};

void add_job_field(Bytes& record, JobField tag, ByteView value) {
    value = value.first(std::min<std::size_t>(value.size(), 255));
    record.push_back(static_cast<Byte>(tag));
    record.push_back(static_cast<Byte>(value.size()));
    append(record, value);
}

Bytes identity_field(const Job& job) {
    Bytes value(identity_size);
    store32(value, 0, static_cast<std::uint32_t>(job.number));
    ebcdic::store(value, 4, 8, job.name);
    ebcdic::store(value, 12, 3, std::string{job.job_class, job.message_class, job.origin.message_class});
    value[15] = static_cast<Byte>(job.priority);
    return value;
}

Bytes progress_field(const Job& job) {
    const auto flag = [](bool set, ProgressFlag bit) { return set ? unsigned{bit} : 0U; };
    Bytes value(progress_size);
    value[0] = static_cast<Byte>(job.state);
    value[1] = static_cast<Byte>(job.outcome.ending);
    value[2] = static_cast<Byte>(flag(job.held, is_held) | flag(job.cancelled, is_cancelled) |
                                 flag(job.purged, is_purged) | flag(job.outcome.steps_bypassed, has_bypassed) |
                                 flag(job.outcome.abend.user, by_user) | flag(job.dump_wanted, wants_dump));
    store16(value, 4, static_cast<std::size_t>(job.outcome.highest_code));
    store16(value, 6, job.outcome.abend.value);
    return value;
}

dataset::DataError malformed_job() {
    return dataset::DataError{"SYS1.SYSJOBQE: a job's entry is damaged"};
}

void decode_job_field(JobField tag, ByteView value, Job& job) {
    const auto require = [&value](std::size_t size) {
        if (value.size() < size) {
            throw malformed_job();
        }
    };
    switch (tag) {
    case JobField::identity:
        require(identity_size);
        job.number = JobNumber{load32(value, 0)};
        job.name = ebcdic::load(value, 4, 8);
        job.job_class = ebcdic::decode(value[12]);
        job.message_class = ebcdic::decode(value[13]);
        job.origin.message_class = ebcdic::decode(value[14]);
        job.priority = value[15];
        break;
    case JobField::progress:
        require(progress_size);
        job.state = static_cast<JobState>(value[0]);
        job.held = (value[2] & is_held) != 0;
        job.cancelled = (value[2] & is_cancelled) != 0;
        job.dump_wanted = (value[2] & wants_dump) != 0;
        job.purged = (value[2] & is_purged) != 0;
        job.outcome = {static_cast<JobEnding>(value[1]),
                       ConditionCode{load16(value, 4)},
                       {load16(value, 6), (value[2] & by_user) != 0},
                       (value[2] & has_bypassed) != 0};
        break;
    case JobField::subsystem:
        job.origin.subsystem = ebcdic::decode(value);
        break;
    case JobField::owner:
        job.origin.owner = ebcdic::decode(value);
        break;
    case JobField::subsystem_data:
        job.subsystem_data.assign(value.begin(), value.end());
        break;
    case JobField::output:
        require(output_size);
        job.outputs.push_back({OutputId{load16(value, 0)}, ebcdic::decode(value[2]), ebcdic::load(value, 4, 8),
                               ebcdic::load(value, 12, 8), static_cast<dataset::ControlCharacters>(value[3])});
        if (value.size() >= output_size + forms_size) {
            job.outputs.back().forms = ebcdic::load(value, output_size, forms_size);
        }
        break;
    case JobField::provisional:
        require(provisional_size);
        job.provisional.push_back({ebcdic::load(value, 0, 6), ebcdic::load(value, 6, 44)});
        break;
    }
}

} // namespace

Bytes encode_job(const Job& job) {
    Bytes record;
    add_job_field(record, JobField::identity, identity_field(job));
    add_job_field(record, JobField::progress, progress_field(job));
    add_job_field(record, JobField::subsystem, ebcdic::encode(job.origin.subsystem));
    add_job_field(record, JobField::owner, ebcdic::encode(job.origin.owner));
    add_job_field(record, JobField::subsystem_data, job.subsystem_data);
    for (const JobOutput& output : job.outputs) {
        Bytes value(output_size);
        store16(value, 0, static_cast<std::size_t>(output.id));
        value[2] = ebcdic::encode(output.output_class);
        value[3] = static_cast<Byte>(output.control);
        ebcdic::store(value, 4, 8, output.step_name);
        ebcdic::store(value, 12, 8, output.dd_name);
        append(value, ebcdic::encode(padded(output.forms, output.forms.empty() ? 0 : forms_size)));
        add_job_field(record, JobField::output, value);
    }
    for (const DataSetLocation& location : job.provisional) {
        Bytes value(provisional_size);
        ebcdic::store(value, 0, 6, location.serial);
        ebcdic::store(value, 6, 44, location.name);
        add_job_field(record, JobField::provisional, value);
    }
    return record;
}

Job decode_job(ByteView record) {
    Job job;
    while (record.size() >= 2 && record.size() - 2 >= record[1]) {
        decode_job_field(static_cast<JobField>(record[0]), record.subspan(2, record[1]), job);
        record = record.subspan(2U + record[1]);
    }
    if (!record.empty() || job.number == JobNumber{} || job.state > JobState::ended) {
        throw malformed_job();
    }
    return job;
}

} // namespace glasshouse::os
