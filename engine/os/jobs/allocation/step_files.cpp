#include "engine/os/jobs/allocation/step_files.hpp"

#include "engine/os/jobs/allocation/terminal_files.hpp"
#include "engine/os/jobs/queue/former_contents.hpp"
#include "engine/os/programs/terminal.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

void guard_against_system_failure(JobContext& context, const DdAllocation& allocation, OpenMode mode) {
    const jcl::DdDescription& dd = *allocation.dd;
    // FORTRAN opens whatever it reads for both input and output.
    const bool reading =
        mode == OpenMode::input || (mode == OpenMode::in_out && dd.status == jcl::DataSetStatus::shared);
    if (reading || dd.kind != jcl::DdKind::data_set || dd.temporary() || allocation.created ||
        context.permission(allocation.name) != DataSetPermission::change ||
        allocated_data_set(allocation).attributes.organization == dataset::Organization::partitioned) {
        return;
    }
    const bool adding = dd.status == jcl::DataSetStatus::modify && mode == OpenMode::output;
    bool kept = false;
    try {
        kept = spool::keep_former_contents(context.queue.spool(), context.number, *allocation.volume, allocation.name,
                                           adding ? spool::Overwriting::only_the_end : spool::Overwriting::any_track,
                                           ordinal_date(context.queue.now()));
    } catch (const dataset::DataError&) {
        // A data set with a damaged track may still be written afresh.
    }
    if (!kept) {
        context.messages.write(
            fmt::format("IEC999I {} IS WRITTEN WITH NO COPY KEPT AGAINST A SYSTEM FAILURE", allocation.name));
    }
}

} // namespace

StepFiles::~StepFiles() {
    let_go();
}

void StepFiles::write_to_programmer(std::string_view text) {
    Terminal* const terminal = context_.options.terminal;
    if (terminal != nullptr && terminal->takes_programmer_messages()) {
        terminal->put_line(text);
    } else {
        context_.messages.write(text);
    }
}

DdTable::Group StepFiles::group(std::string_view dd_name) const {
    if (!substitutes_) {
        return context_.dd_table.find(dd_name);
    }
    const auto substitute = substitutes_->find(dd_name);
    DdTable::Group found = context_.dd_table.find(substitute == substitutes_->end() ? dd_name : substitute->second);
    if (found) {
        context_.dd_table.hold(this, found, DdTable::Use::looked_at);
    }
    return found;
}

std::span<const DdAllocation> StepFiles::parts(std::string_view dd_name) const {
    const DdTable::Group found = group(dd_name);
    return found ? std::span(*found) : std::span<const DdAllocation>();
}

std::span<const DdAllocation> StepFiles::required_parts(std::string_view dd_name) const {
    if (!has_dd(dd_name)) {
        throw Abend({0x013}, fmt::format("IEC130I {} DD STATEMENT MISSING", dd_name));
    }
    return parts(dd_name);
}

bool StepFiles::is_library(std::string_view dd_name) const {
    const auto found = parts(dd_name);
    if (found.empty() || found.front().dd->kind != jcl::DdKind::data_set) {
        return false;
    }
    return allocated_data_set(found.front()).attributes.organization == dataset::Organization::partitioned;
}

InputFile& StepFiles::open_input(std::string_view dd_name) {
    const auto found = required_parts(dd_name);
    if (found.size() == 1 && found.front().dd->kind == jcl::DdKind::terminal) {
        auto typed = open_terminal_input(*context_.options.terminal, found.front());
        typed_inputs_.push_back(typed.get());
        inputs_.push_back(std::move(typed));
    } else {
        inputs_.push_back(open_dd_input(found));
    }
    note_opened(dd_name, inputs_.back().get());
    return *inputs_.back();
}

OutputFile& StepFiles::open_output(std::string_view dd_name, const dataset::Attributes& defaults,
                                   std::string_view member) {
    const auto found = required_parts(dd_name).first(1);
    require_unshared(found.front());
    guard_against_system_failure(context_, found.front(), OpenMode::output);
    outputs_.push_back(open_dd_output(context_, step_.name, found.front(), defaults, member));
    types_ = types_ || found.front().dd->kind == jcl::DdKind::terminal;
    note_opened(dd_name, outputs_.back().get());
    return *outputs_.back();
}

/// Rewriting a data set that another DD statement is reading would destroy it before it was read.
void StepFiles::require_unshared(const DdAllocation& allocation) const {
    if (allocation.dd->kind == jcl::DdKind::data_set &&
        context_.dd_table.is_open(allocation.volume, allocation.name, &allocation) &&
        allocated_data_set(allocation).attributes.organization != dataset::Organization::partitioned) {
        throw dd_abend("IEC141I", 0x013, allocation, "ANOTHER DD STATEMENT HAS THE DATA SET OPEN");
    }
}

void StepFiles::note_opened(std::string_view dd_name, const void* file) {
    context_.dd_table.hold(file, opened_[file] = group(dd_name), DdTable::Use::open);
}

void StepFiles::note_closed(const void* file) {
    context_.dd_table.let_go(file);
    opened_.erase(file);
    context_.settle_closed_data_sets();
}

void StepFiles::let_go() {
    for (const auto& each : opened_) {
        context_.dd_table.let_go(each.first);
    }
    context_.dd_table.let_go(this);
}

bool StepFiles::awaits_terminal() {
    // The user types one file after another, in the order in which they were opened.
    return (types_ && context_.options.terminal->backed_up()) ||
           !std::ranges::all_of(typed_inputs_, &TerminalInput::gather);
}

dataset::Attributes StepFiles::known_attributes(std::string_view dd_name) const {
    return stated_attributes(required_parts(dd_name).front());
}

BlockStream& StepFiles::open_blocks(std::string_view dd_name, OpenMode mode, const dataset::Attributes& given,
                                    const dataset::Attributes& defaults) {
    return open_stream(dd_name,
                       {.mode = mode, .attributes = completed(given.filled_from(known_attributes(dd_name)), defaults)});
}

DdStream& StepFiles::open_stream(std::string_view dd_name, StreamRequest request) {
    request.parts = required_parts(dd_name);
    if (request.starts_afresh()) {
        require_unshared(request.parts.front());
    }
    guard_against_system_failure(context_, request.parts.front(), request.mode);
    streams_.push_back(open_dd_stream(context_, step_.name, request));
    note_opened(dd_name, streams_.back().get());
    return *streams_.back();
}

void StepFiles::release(DdStream& stream) {
    stream.close();
    note_closed(&stream);
    std::erase_if(streams_, [&stream](const auto& each) { return each.get() == &stream; });
}

void StepFiles::release(InputFile& file) {
    note_closed(&file);
    std::erase(typed_inputs_, &file);
    std::erase_if(inputs_, [&file](const auto& each) { return each.get() == &file; });
}

void StepFiles::release(OutputFile& file) {
    file.close();
    note_closed(&file);
    std::erase_if(outputs_, [&file](const auto& each) { return each.get() == &file; });
}

std::vector<dataset::Library> StepFiles::libraries(std::string_view dd_name) {
    std::vector<dataset::Library> found;
    for (const DdAllocation& part : parts(dd_name)) {
        if (part.dd->kind == jcl::DdKind::dummy) {
            break;
        }
        if (part.dd->kind != jcl::DdKind::data_set ||
            allocated_data_set(part).attributes.organization != dataset::Organization::partitioned) {
            throw dd_abend("IEC141I", 0x013, part, "THE DATA SET IS NOT PARTITIONED");
        }
        found.emplace_back(*part.volume, part.name);
    }
    return found;
}

void StepFiles::flush() {
    for (const auto& output : outputs_) {
        output->flush();
    }
    for (const auto& stream : streams_) {
        stream->flush();
    }
}

void StepFiles::close() {
    for (const auto& output : outputs_) {
        output->close();
    }
    for (const auto& stream : streams_) {
        stream->close();
    }
    let_go();
    if (!opened_.empty()) {
        context_.settle_closed_data_sets();
    }
}

void StepFiles::discard() {
    const auto discard_one = [this](const auto& file) {
        try {
            file->discard();
        } catch (const Error& error) {
            write_to_programmer("IEC999I " + spool::printable(error));
        }
    };
    std::ranges::for_each(outputs_, discard_one);
    std::ranges::for_each(streams_, discard_one);
    let_go();
    if (!opened_.empty()) {
        context_.settle_closed_data_sets();
    }
}

} // namespace glasshouse::os
