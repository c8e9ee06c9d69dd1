#include "engine/core/ebcdic.hpp"
#include "engine/os/fortran/io/files.hpp"
#include "engine/os/jobs/job_context.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os::fortran {

namespace {

using dataset::Attributes;
using dataset::RecordKind;

/// Twice the largest main storage.
constexpr std::size_t longest_spanned_record = 1 << 20;

bool is_printed(StepServices& step, const std::string& dd_name) {
    const jcl::DdKind kind = step.allocation(dd_name).front().dd->kind;
    return kind == jcl::DdKind::sysout || kind == jcl::DdKind::terminal;
}

Attributes usual_attributes(StepServices& step, unsigned unit, const std::string& dd_name, FileUse use) {
    constexpr auto sequential = dataset::Organization::sequential;
    const jcl::DdDescription& dd = *step.allocation(dd_name).front().dd;
    const bool sysout = dd.kind == jcl::DdKind::sysout;
    if (!use.formatted && dd.kind != jcl::DdKind::in_stream) {
        return {sequential, {RecordKind::variable, false, dataset::ControlCharacters::none, true}, 796, 800};
    }
    const bool typed = dd.kind == jcl::DdKind::terminal;
    if (unit == 6 || (((sysout && dd.sysout_class != 'B') || (typed && use.writing)) && unit != 7)) {
        return {sequential, {RecordKind::undefined, false, dataset::ControlCharacters::asa}, 0, 133};
    }
    if (unit == 5 || unit == 7 || sysout || typed || dd.kind == jcl::DdKind::in_stream) {
        return {sequential, dataset::format_f, 80, 80};
    }
    return {sequential, dataset::format_u, 0, 800};
}

/// Unformatted records are spanned even if RECFM says only V or VB.
Attributes as_written(Attributes attributes, FileUse use) {
    if (!use.formatted && attributes.format.kind == RecordKind::variable) {
        attributes.format.standard_or_spanned = true;
    }
    return attributes;
}

} // namespace

SequentialFile::SequentialFile(StepServices& step, unsigned unit, const std::string& dd_name, FileUse use)
    : RecordFile(unit), stream_(step.open_blocks(dd_name, use.writing ? OpenMode::out_in : OpenMode::in_out, {},
                                                 usual_attributes(step, unit, dd_name, use))),
      attributes_(as_written(stream_.attributes(), use)), printed_(is_printed(step, dd_name)),
      builder_(attributes_, [this](ByteView block) { stream_.write(block, {}); }) {
    if (!can_be_blocked(attributes_)) {
        throw Abend({0x013}, fmt::format("IEC141I 013,{} - RECFM={}, LRECL={} AND BLKSIZE={} DO NOT AGREE", dd_name,
                                         attributes_.format.text(), attributes_.record_length, attributes_.block_size));
    }
}

std::size_t SequentialFile::longest_record(bool formatted) const {
    const bool spanned = attributes_.format.kind == RecordKind::variable && attributes_.format.standard_or_spanned;
    return spanned && !formatted ? longest_spanned_record : attributes_.longest_record();
}

void SequentialFile::unload_block() {
    places_.clear();
    next_ = 0;
}

bool SequentialFile::load_block() {
    unload_block();
    const auto block = stream_.read();
    if (!block) {
        return false;
    }
    block_.assign(block->data.begin(), block->data.end());
    auto places = records_in(block_, attributes_);
    if (!places || places->empty()) {
        throw IoFailure{IoFailure::bad_record,
                        fmt::format("FIOCS - I/O ERROR ON UNIT {}, A BLOCK DOES NOT SUIT THE RECORD FORMAT", unit())};
    }
    places_ = std::move(*places);
    return true;
}

void SequentialFile::await_record() {
    if (next_ == places_.size() && !stream_.can_read()) {
        throw AwaitingLine();
    }
}

void SequentialFile::read(Bytes& record) {
    await_record();
    flush();
    record.clear();
    const std::size_t descriptor = attributes_.format.kind == RecordKind::variable ? 4 : 0;
    for (bool whole = false; !whole && record.size() < longest_spanned_record;) {
        if (next_ == places_.size() && !load_block()) {
            past_end_ = true;
            throw IoFailure{IoFailure::end_of_data, fmt::format("FIOCS - END OF DATA SET ON UNIT {}", unit())};
        }
        const RecordPlace& place = places_[next_++];
        append(record, ByteView(block_).subspan(place.offset + descriptor, place.length - descriptor));
        whole = place.segment == Segment::whole || place.segment == Segment::last;
    }
}

void SequentialFile::drop_what_follows() {
    if (next_ < places_.size()) {
        stream_.backspace();
        if (next_ > 0) {
            block_.resize(places_[next_].offset);
            if (attributes_.format.kind == RecordKind::variable) {
                store16(block_, 0, block_.size());
            }
            stream_.write(block_, {});
        }
    }
    unload_block();
}

void SequentialFile::write(ByteView record) {
    drop_what_follows();
    past_end_ = false;
    const std::size_t shortest = attributes_.format.kind == RecordKind::fixed ? attributes_.record_length : 1;
    if (record.size() < shortest) {
        Bytes filled(record.begin(), record.end());
        filled.resize(shortest, ebcdic::blank);
        builder_.add(filled);
    } else {
        builder_.add(record);
    }
    if (printed_) {
        flush();
    }
}

void SequentialFile::backspace() {
    flush();
    if (std::exchange(past_end_, false)) {
        return;
    }
    for (bool at_start = false; !at_start;) {
        if (next_ == 0) {
            if (!places_.empty()) {
                stream_.backspace();
            }
            unload_block();
            if (!stream_.backspace() || !load_block()) {
                return;
            }
            next_ = places_.size();
        }
        const Segment segment = places_[--next_].segment;
        at_start = segment == Segment::whole || segment == Segment::first;
    }
}

void SequentialFile::rewind() {
    flush();
    unload_block();
    stream_.rewind();
    past_end_ = false;
}

void SequentialFile::end_file() {
    flush();
    drop_what_follows();
    stream_.truncate();
    past_end_ = true;
}

} // namespace glasshouse::os::fortran
