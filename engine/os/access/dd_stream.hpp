#pragma once

#include "engine/os/jobs/allocation/dd_files.hpp"

namespace glasshouse::os {

struct StreamRequest {
    OpenMode mode = OpenMode::input;
    dataset::Attributes attributes{};
    /// The whole library, as for BPAM, and not one member.
    bool partitioned = false;
    /// Takes the place of the DD statement's.
    std::string member{};
    std::span<const DdAllocation> parts{};

    bool starts_afresh() const { return mode == OpenMode::output || mode == OpenMode::out_in; }
};

/// A block stream as its step and the access methods see it. What a kind of stream cannot do throws Abend.
class DdStream : public BlockStream {
public:
    DdStream(const DdAllocation& allocation, const dataset::Attributes& attributes)
        : allocation_(allocation), attributes_(attributes) {}

    const DdAllocation& allocation() const { return allocation_; }
    const dataset::Attributes& attributes() const override { return attributes_; }
    std::optional<Block> read() override { throw refusal("READ"); }
    dataset::Ttr write(ByteView /*data*/, ByteView /*key*/) override { throw refusal("WRITTEN"); }
    void rewrite(dataset::Ttr /*place*/, ByteView /*data*/) override { throw refusal("UPDATED"); }
    void point(dataset::Ttr /*place*/) override { throw refusal("POSITIONED"); }
    bool backspace() override { return false; }
    void rewind() override {}
    void truncate() override {}
    void close() override {}

    /// Turns to one of the data sets that are concatenated.
    virtual void select(std::size_t /*part*/) {}
    /// Makes a member of the blocks written since the last. User TTRs are places that `write` gave.
    virtual dataset::StowResult stow(const dataset::Member& /*entry*/) { throw refusal("STOWED"); }
    /// As for StepOutput.
    virtual void flush() {}
    virtual void discard() { close(); }

protected:
    Abend refusal(std::string_view done) const;

private:
    const DdAllocation& allocation_;
    dataset::Attributes attributes_;
};

/// What the DD statement gives, and then the label.
dataset::Attributes stated_attributes(const DdAllocation& allocation);
std::unique_ptr<DdStream> open_dd_stream(JobContext& context, const std::string& step_name,
                                         const StreamRequest& request);

// The kinds that open_dd_stream chooses from.

/// A sequential or direct data set, or a library's blocks from `start`.
std::unique_ptr<DdStream> open_disk_stream(JobContext& context, const DdAllocation& allocation,
                                           const StreamRequest& request, dataset::Ttr start);
/// New members. `member` is stowed at the close, if it is named.
std::unique_ptr<DdStream> open_member_stream(JobContext& context, const DdAllocation& allocation,
                                             const StreamRequest& request, std::string member);

} // namespace glasshouse::os
