#include "engine/core/ebcdic.hpp"
#include "engine/dataset/library.hpp"
#include "engine/os/jobs/allocation/terminal_files.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using dataset::Attributes;
using dataset::RecordKind;

class DummyOutput : public StepOutput {
public:
    explicit DummyOutput(const Attributes& attributes) : attributes_(attributes) {}

    const Attributes& attributes() const override { return attributes_; }
    void put(ByteView /*record*/) override {}
    void close() override {}
    void discard() override {}
    void flush() override {}

private:
    Attributes attributes_;
};

class SequentialOutput : public StepOutput {
public:
    SequentialOutput(DdAllocation allocation, const Attributes& attributes,
                     std::unique_ptr<dataset::RecordWriter> writer, unsigned line_limit = 0, unsigned* lines = nullptr)
        : allocation_(std::move(allocation)), attributes_(attributes), writer_(std::move(writer)),
          line_limit_(line_limit), lines_(lines) {}

    const Attributes& attributes() const override { return attributes_; }

    void put(ByteView record) override {
        if (!writer_) {
            throw dd_abend("IEC020I", 0x001, allocation_, "THE DATA SET IS CLOSED");
        }
        if (spooled()) {
            if (++*lines_ > line_limit_) {
                throw dd_abend("IEC033I", 0x722, allocation_, fmt::format("OUTPUT LIMIT OF {} EXCEEDED", line_limit_));
            }
            record = record.first(std::min(record.size(), attributes_.longest_record()));
            while (record.size() > 1 && record.back() == ebcdic::blank) {
                record = record.first(record.size() - 1);
            }
        }
        if (const auto result = writer_->put(record); result != dataset::GrowResult::grown) {
            throw out_of_space(allocation_, result);
        }
    }

    void close() override {
        if (const auto writer = std::move(writer_)) {
            writer->flush();
            if (spooled() || (allocation_.dd->space && allocation_.dd->space->release)) {
                allocation_.volume->release_unused(allocation_.name);
            }
        }
    }

    void discard() override { close(); }

    void flush() override {
        if (writer_) {
            writer_->flush();
        }
    }

private:
    bool spooled() const { return allocation_.dd->kind == jcl::DdKind::sysout; }

    DdAllocation allocation_;
    Attributes attributes_;
    std::unique_ptr<dataset::RecordWriter> writer_;
    unsigned line_limit_;
    unsigned* lines_;
};

/// Holds the member until it is closed, so that the library changes in one go, whoever else is writing to it.
class MemberOutput : public StepOutput {
public:
    MemberOutput(DdAllocation allocation, const Attributes& attributes, std::string_view member, unsigned keep_free)
        : allocation_(std::move(allocation)), attributes_(attributes), member_(member), keep_free_(keep_free),
          blocker_(attributes), room_(room_for_members(allocation_)) {}

    const Attributes& attributes() const override { return attributes_; }

    void put(ByteView record) override {
        if (!open_) {
            throw dd_abend("IEC020I", 0x001, allocation_, "THE DATA SET IS CLOSED");
        }
        if (!blocker_.has_room_for(record)) {
            end_block();
        }
        blocker_.add(record);
    }

    void close() override {
        if (!std::exchange(open_, false)) {
            return;
        }
        end_block();
        const auto result =
            dataset::Library(*allocation_.volume, allocation_.name)
                .write_blocks(member_, std::exchange(blocks_, {}), {}, dataset::WhenFull::fail, keep_free_);
        if (result == dataset::StowResult::directory_full) {
            throw dd_abend("IEC217I", 0xB14, allocation_, "THE DIRECTORY IS FULL");
        }
        if (result != dataset::StowResult::stowed) {
            throw library_full(allocation_);
        }
        allocation_.volume->set_attributes(allocation_.name, attributes_);
    }

    void discard() override { open_ = false; }
    void flush() override {}

private:
    void end_block() {
        const ByteView block = blocker_.block();
        if (block.empty()) {
            return;
        }
        const std::size_t needed = std::max(block.size(), allocation_.volume->geometry().record_overhead);
        if (needed > room_) {
            throw library_full(allocation_);
        }
        room_ -= needed;
        blocks_.emplace_back(block.begin(), block.end());
        blocker_.clear();
    }

    DdAllocation allocation_;
    Attributes attributes_;
    std::string member_;
    unsigned keep_free_;
    dataset::Blocker blocker_;
    std::vector<Bytes> blocks_;
    std::size_t room_;
    bool open_ = true;
};

/// When records that are already there will stay, the label's attributes must stay too.
Attributes output_attributes(const DdAllocation& allocation, const Attributes& defaults, bool adding) {
    const Attributes& label = allocated_data_set(allocation).attributes;
    Attributes attributes = completed(allocation.dcb.filled_from(label), defaults);
    if (adding && label.consistent()) {
        if (attributes.format.kind != label.format.kind || attributes.record_length != label.record_length) {
            throw dd_abend("IEC141I", 0x013, allocation, "THE DCB DOES NOT AGREE WITH THE RECORDS ALREADY THERE");
        }
        attributes = label;
    }
    attributes.organization = label.organization;
    if (!attributes.consistent() || attributes.block_size > allocation.volume->geometry().track_capacity) {
        throw dd_abend("IEC141I", 0x013, allocation,
                       fmt::format("RECFM={},LRECL={},BLKSIZE={} CANNOT BE WRITTEN", attributes.format.text(),
                                   attributes.record_length, attributes.block_size));
    }
    return attributes;
}

std::unique_ptr<StepOutput> open_member(JobContext& context, const DdAllocation& allocation, const Attributes& defaults,
                                        std::string_view member) {
    const dataset::Library library(*allocation.volume, allocation.name);
    if (allocation.dd->status == jcl::DataSetStatus::modify && library.find(member)) {
        throw dd_abend("IEC217I", 0xB14, allocation, fmt::format("MEMBER {} ALREADY EXISTS", member));
    }
    return std::make_unique<MemberOutput>(allocation, output_attributes(allocation, defaults, !library.list().empty()),
                                          member, context.keep_free(*allocation.volume));
}

} // namespace

std::unique_ptr<StepOutput> open_sysout(JobContext& context, const std::string& step_name,
                                        const DdAllocation& allocation, const Attributes& attributes) {
    dataset::Volume& volume = *allocation.volume;
    std::unique_ptr<dataset::RecordWriter> writer;
    Job job = context.job();
    if (volume.find(allocation.name) != nullptr) {
        writer = std::make_unique<dataset::RecordWriter>(volume, allocation.name, dataset::WriteFrom::end,
                                                         context.keep_free(volume));
    } else {
        writer = spool::create_sysout(volume, allocation.name, attributes.format.control, context.queue.now());
        job.outputs.insert(std::ranges::lower_bound(job.outputs, allocation.output, {}, &JobOutput::id),
                           {allocation.output, allocation.dd->sysout_class, step_name, allocation.dd->name,
                            attributes.format.control, allocation.dd->forms});
    }
    if (!writer || !context.queue.store(job)) {
        throw out_of_space(allocation, dataset::GrowResult::volume_full);
    }
    const unsigned limit =
        allocation.dd->output_limit != 0 ? allocation.dd->output_limit : context.options.output_limit;
    return std::make_unique<SequentialOutput>(allocation, attributes, std::move(writer), limit,
                                              &context.lines_spooled[allocation.output]);
}

std::unique_ptr<StepOutput> open_dd_output(JobContext& context, const std::string& step_name,
                                           const DdAllocation& allocation, const Attributes& defaults,
                                           std::string_view member) {
    switch (allocation.dd->kind) {
    case jcl::DdKind::dummy:
        return std::make_unique<DummyOutput>(completed(allocation.dcb, defaults));
    case jcl::DdKind::sysout:
        return open_sysout(context, step_name, allocation, completed(allocation.dcb, defaults));
    case jcl::DdKind::terminal:
        return open_terminal_output(*context.options.terminal, completed(allocation.dcb, defaults));
    case jcl::DdKind::in_stream:
        throw dd_abend("IEC141I", 0x013, allocation, "IN-STREAM DATA CANNOT BE WRITTEN");
    default:
        break;
    }
    require_permission_to_change(context, allocation);
    const dataset::DataSet& data_set = allocated_data_set(allocation);
    member = member.empty() ? std::string_view(allocation.dd->member) : member;
    if ((data_set.attributes.organization == dataset::Organization::partitioned) == member.empty()) {
        throw dd_abend("IEC141I", 0x013, allocation,
                       member.empty() ? "A MEMBER NAME IS NEEDED" : "THE DATA SET IS NOT PARTITIONED");
    }
    if (!member.empty()) {
        return open_member(context, allocation, defaults, member);
    }

    const bool adding = allocation.dd->status == jcl::DataSetStatus::modify && data_set.tracks_used() > 0;
    Attributes attributes = output_attributes(allocation, defaults, adding);
    attributes.organization = dataset::Organization::sequential;
    allocation.volume->set_attributes(allocation.name, attributes);
    return std::make_unique<SequentialOutput>(
        allocation, attributes,
        std::make_unique<dataset::RecordWriter>(*allocation.volume, allocation.name,
                                                adding ? dataset::WriteFrom::end : dataset::WriteFrom::start,
                                                context.keep_free(*allocation.volume)));
}

} // namespace glasshouse::os
