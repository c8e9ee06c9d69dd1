#pragma once

#include "engine/os/access/dd_stream.hpp"

namespace glasshouse::os {

class TerminalInput;

/// The services of one step, and the files that one of its tasks or programs has opened.
class StepFiles : public StepServices {
public:
    /// By the names that a program knows; an empty one hides the step's DD statement of that name.
    using DdNames = std::map<std::string, std::string, std::less<>>;

    StepFiles(JobContext& context, const jcl::StepDescription& step) : context_(context), step_(step) {}
    /// For a program of the system's own that a task calls. No DD statement that it has looked at can be freed.
    StepFiles(JobContext& context, const jcl::StepDescription& step, DdNames substitutes)
        : context_(context), step_(step), substitutes_(std::move(substitutes)) {}
    ~StepFiles() override;
    StepFiles(const StepFiles&) = delete;
    StepFiles& operator=(const StepFiles&) = delete;

    const std::string& parm() const override { return step_.parm; }
    void write_to_programmer(std::string_view text) override;
    bool has_dd(std::string_view dd_name) const override { return !parts(dd_name).empty(); }
    bool is_library(std::string_view dd_name) const override;
    InputFile& open_input(std::string_view dd_name) override;
    OutputFile& open_output(std::string_view dd_name, const dataset::Attributes& defaults,
                            std::string_view member) override;
    BlockStream& open_blocks(std::string_view dd_name, OpenMode mode, const dataset::Attributes& given,
                             const dataset::Attributes& defaults) override;
    std::vector<dataset::Library> libraries(std::string_view dd_name) override;
    std::span<const DdAllocation> allocation(std::string_view dd_name) const override { return parts(dd_name); }
    JobContext& job() override { return context_; }
    const jcl::StepDescription& description() const override { return step_; }

    /// What the DD statement and the label give.
    dataset::Attributes known_attributes(std::string_view dd_name) const;
    /// `request.parts` is filled in here.
    DdStream& open_stream(std::string_view dd_name, StreamRequest request);
    /// These close the file, which is then gone.
    void release(DdStream& stream);
    void release(InputFile& file);
    void release(OutputFile& file);

    /// Whether a program of the system's own must wait before it is run again: for the lines of a file that it has
    /// opened to be typed, or for its output to be.
    bool awaits_terminal();

    void flush();
    void close();
    /// After an abnormal end: keeps what sequential data sets have, and drops unfinished members.
    void discard();

private:
    std::span<const DdAllocation> parts(std::string_view dd_name) const;
    std::span<const DdAllocation> required_parts(std::string_view dd_name) const;
    void require_unshared(const DdAllocation& allocation) const;
    DdTable::Group group(std::string_view dd_name) const;
    void note_opened(std::string_view dd_name, const void* file);
    void note_closed(const void* file);
    void let_go();

    JobContext& context_;
    const jcl::StepDescription& step_;
    std::optional<DdNames> substitutes_;
    /// What the files refer to, by file.
    std::map<const void*, DdTable::Group> opened_;
    std::vector<TerminalInput*> typed_inputs_;
    bool types_ = false;
    std::vector<std::unique_ptr<InputFile>> inputs_;
    std::vector<std::unique_ptr<StepOutput>> outputs_;
    std::vector<std::unique_ptr<DdStream>> streams_;
};

} // namespace glasshouse::os
