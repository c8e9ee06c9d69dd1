#pragma once

#include "engine/os/access/dd_stream.hpp"

namespace glasshouse::os {

/// The services of one step, and the files that its program has opened.
class StepFiles : public StepServices {
public:
    StepFiles(JobContext& context, const jcl::StepDescription& step, std::span<const DdAllocation> allocations)
        : context_(context), step_(step), allocations_(allocations) {}

    const std::string& parm() const override { return step_.parm; }
    void write_to_programmer(std::string_view text) override { context_.messages.write(text); }
    bool has_dd(std::string_view dd_name) const override { return !parts(dd_name).empty(); }
    bool is_library(std::string_view dd_name) const override;
    InputFile& open_input(std::string_view dd_name) override;
    OutputFile& open_output(std::string_view dd_name, const dataset::Attributes& defaults,
                            std::string_view member) override;
    BlockStream& open_blocks(std::string_view dd_name, OpenMode mode, const dataset::Attributes& given,
                             const dataset::Attributes& defaults) override;
    std::vector<dataset::Library> libraries(std::string_view dd_name) override;
    std::span<const DdAllocation> allocation(std::string_view dd_name) const override { return parts(dd_name); }
    std::span<const DdAllocation> allocations() const override { return allocations_; }
    JobContext& job() override { return context_; }
    const jcl::StepDescription& description() const override { return step_; }

    /// What the DD statement and the label give.
    dataset::Attributes known_attributes(std::string_view dd_name) const;
    /// `request.parts` is filled in here.
    DdStream& open_stream(std::string_view dd_name, StreamRequest request);
    /// Closes the stream, which is then gone.
    void release(DdStream& stream);

    void flush();
    void close();
    /// After an abnormal end: keeps what sequential data sets have, and drops unfinished members.
    void discard();

private:
    std::span<const DdAllocation> parts(std::string_view dd_name) const;
    std::span<const DdAllocation> required_parts(std::string_view dd_name) const;
    void require_unshared(const DdAllocation& allocation) const;
    void note_opened(std::span<const DdAllocation> found, const void* file);

    JobContext& context_;
    const jcl::StepDescription& step_;
    std::span<const DdAllocation> allocations_;
    std::vector<std::unique_ptr<InputFile>> inputs_;
    std::vector<std::unique_ptr<StepOutput>> outputs_;
    std::vector<std::unique_ptr<DdStream>> streams_;
    /// By the file that has each open.
    std::multimap<const void*, const DdAllocation*> opened_;
};

} // namespace glasshouse::os
