#include "engine/core/ebcdic.hpp"
#include "engine/os/fortran/io/files.hpp"
#include "engine/os/jobs/job_context.hpp"

#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr int records_prepared_in_a_call = 200;
constexpr std::size_t longest_direct_record = 32760;

} // namespace

bool DirectFile::prepare(StepServices& step) {
    const std::size_t size = definition_.record_size;
    if (stream_ == nullptr) {
        if (size == 0 || size > longest_direct_record) {
            throw IoFailure{233, fmt::format("DIOCS - RECORD LENGTH {} IS NOT POSSIBLE ON UNIT {}", size, unit())};
        }
        const std::string dd_name = required_dd(step, unit(), 0);
        if (step.allocation(dd_name).front().dd->kind != jcl::DdKind::data_set) {
            throw IoFailure{235, fmt::format("DIOCS - UNIT {} IS NOT A DATA SET ON A DISK", unit())};
        }
        const auto length = static_cast<unsigned>(size);
        const dataset::Attributes attributes{dataset::Organization::sequential, dataset::format_f, length, length};
        stream_ = &step.open_blocks(dd_name, OpenMode::in_out, attributes, attributes);
    }
    for (int work = 0; places_.size() < definition_.records; ++work) {
        if (work == records_prepared_in_a_call) {
            return false;
        }
        const auto block = extending_ ? std::nullopt : stream_->read();
        extending_ = !block;
        if (block && block->data.size() != size) {
            stream_->backspace();
            throw IoFailure{237, fmt::format("DIOCS - INCORRECT RECORD LENGTH SPECIFIED FOR UNIT {}, WHICH HAS {}",
                                             unit(), block->data.size())};
        }
        places_.push_back(block ? block->place : stream_->write(Bytes(size, ebcdic::blank), {}));
    }
    return true;
}

void DirectFile::seek(std::int32_t record) {
    next_ = record;
    next_place();
    --next_;
}

dataset::Ttr DirectFile::next_place() {
    if (next_ < 1 || next_ > std::ssize(places_)) {
        throw IoFailure{232, fmt::format("DIOCS - RECORD NUMBER {} OUT OF RANGE ON UNIT {}", next_, unit())};
    }
    return places_[static_cast<std::size_t>(next_++ - 1)];
}

void DirectFile::read(Bytes& record) {
    stream_->point(next_place());
    const auto block = stream_->read();
    if (!block) {
        throw IoFailure{IoFailure::bad_record, fmt::format("DIOCS - I/O ERROR ON UNIT {}", unit())};
    }
    record.assign(block->data.begin(), block->data.end());
}

void DirectFile::write(ByteView record) {
    Bytes whole(record.begin(), record.end());
    whole.resize(definition_.record_size, ebcdic::blank);
    stream_->rewrite(next_place(), whole);
}

void DirectFile::report_position(ProgramStorage& storage) const {
    set_integer(storage.change(definition_.associated_variable, length_of(definition_.variable_type)), next_);
}

} // namespace glasshouse::os::fortran
