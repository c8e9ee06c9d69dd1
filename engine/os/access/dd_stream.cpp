#include "engine/os/access/dd_stream.hpp"

#include "engine/os/access/blocks.hpp"
#include "engine/os/jobs/allocation/terminal_files.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

using dataset::Ttr;

/// Blocks that have no place on a pack of their own are numbered as if 200 filled a track.
Ttr place_of_number(std::size_t number) {
    return {static_cast<unsigned>(number / 200), static_cast<unsigned>(number % 200) + 1};
}

class DummyStream : public DdStream {
public:
    using DdStream::DdStream;

    std::optional<Block> read() override { return std::nullopt; }
    Ttr write(ByteView /*data*/, ByteView /*key*/) override { return {}; }
    void rewrite(Ttr /*place*/, ByteView /*data*/) override {}
    void point(Ttr /*place*/) override {}
    dataset::StowResult stow(const dataset::Member& /*entry*/) override { return dataset::StowResult::stowed; }
};

/// SYSOUT is spooled a line at a time, whatever blocks the program makes.
class SysoutStream : public DdStream {
public:
    SysoutStream(const DdAllocation& allocation, const dataset::Attributes& attributes,
                 std::unique_ptr<StepOutput> lines)
        : DdStream(allocation, attributes), lines_(std::move(lines)) {}

    Ttr write(ByteView data, ByteView /*key*/) override {
        const auto records = records_in(data, attributes());
        if (!records) {
            throw dd_abend("IEC020I", 0x001, allocation(), "A BLOCK DOES NOT SUIT THE RECORD FORMAT");
        }
        const std::size_t descriptor = attributes().format.kind == dataset::RecordKind::variable ? 4 : 0;
        for (const RecordPlace& record : *records) {
            lines_->put(data.subspan(record.offset + descriptor, record.length - descriptor));
        }
        return place_of_number(blocks_++);
    }

    void flush() override { lines_->flush(); }
    void close() override { lines_->close(); }

private:
    std::unique_ptr<StepOutput> lines_;
    std::size_t blocks_ = 0;
};

/// In-stream cards, in blocks of the size that the program asks for.
class CardStream : public DdStream {
public:
    CardStream(const DdAllocation& allocation, const dataset::Attributes& attributes)
        : DdStream(allocation, attributes), cards_(open_dd_input({&allocation, 1})),
          builder_(attributes, [this](ByteView block) { blocks_.emplace_back(block.begin(), block.end()); }) {
        const bool fixed = attributes.format.kind == dataset::RecordKind::fixed;
        if (fixed ? attributes.record_length != 80 : attributes.longest_record() < 80) {
            throw dd_abend("IEC141I", 0x013, allocation, "IN-STREAM DATA HAS RECORDS OF 80 BYTES");
        }
    }

    std::optional<Block> read() override {
        while (blocks_.size() <= next_) {
            const auto card = cards_->get();
            if (!card) {
                builder_.end_block();
                break;
            }
            builder_.add(*card);
        }
        if (next_ >= blocks_.size()) {
            return std::nullopt;
        }
        ++next_;
        return Block{place_of_number(next_ - 1), {}, blocks_[next_ - 1]};
    }

    void point(Ttr place) override {
        next_ = std::min<std::size_t>(std::size_t{place.track} * 200 + std::max(place.record, 1U) - 1, blocks_.size());
    }
    bool backspace() override { return next_ > 0 && next_-- > 0; }
    void rewind() override { next_ = 0; }

private:
    std::unique_ptr<InputFile> cards_;
    std::vector<Bytes> blocks_;
    BlockBuilder builder_;
    std::size_t next_ = 0;
};

/// Data sets that are read one after another or, when they are libraries, chosen among.
class ConcatenatedStream : public DdStream {
public:
    ConcatenatedStream(const StreamRequest& request, std::vector<std::unique_ptr<DdStream>> parts)
        : DdStream(request.parts.front(), request.attributes), parts_(std::move(parts)),
          runs_on_(!request.partitioned) {}

    std::optional<Block> read() override {
        auto block = parts_[current_]->read();
        while (!block && runs_on_ && current_ + 1 < parts_.size()) {
            parts_[++current_]->rewind();
            block = parts_[current_]->read();
        }
        return block;
    }

    void rewrite(Ttr place, ByteView data) override { parts_[current_]->rewrite(place, data); }
    void point(Ttr place) override { parts_[current_]->point(place); }
    bool backspace() override { return parts_[current_]->backspace(); }
    void rewind() override {
        current_ = 0;
        parts_.front()->rewind();
    }
    void select(std::size_t part) override { current_ = std::min(part, parts_.size() - 1); }

private:
    std::vector<std::unique_ptr<DdStream>> parts_;
    std::size_t current_ = 0;
    bool runs_on_;
};

std::unique_ptr<DdStream> open_stored(JobContext& context, const DdAllocation& part, const StreamRequest& request) {
    const std::string& member = request.member.empty() ? part.dd->member : request.member;
    const bool library = allocated_data_set(part).attributes.organization == dataset::Organization::partitioned;
    if (!library && (request.partitioned || !member.empty())) {
        throw dd_abend("IEC141I", 0x013, part, "THE DATA SET IS NOT PARTITIONED");
    }
    if (library && request.starts_afresh()) {
        if (member.empty() && !request.partitioned) {
            throw dd_abend("IEC141I", 0x013, part, "A MEMBER NAME IS NEEDED");
        }
        return open_member_stream(context, part, request, member);
    }
    Ttr start{0, 1};
    if (!member.empty()) {
        const auto found = dataset::Library(*part.volume, part.name).find(member);
        if (!found) {
            throw dd_abend("IEC141I", 0x013, part, fmt::format("MEMBER {} NOT FOUND", member));
        }
        start = found->start;
    }
    return open_disk_stream(context, part, request, start);
}

std::unique_ptr<DdStream> open_part(JobContext& context, const std::string& step_name, const DdAllocation& part,
                                    const StreamRequest& request) {
    switch (part.dd->kind) {
    case jcl::DdKind::dummy:
        return std::make_unique<DummyStream>(part, request.attributes);
    case jcl::DdKind::sysout:
        if (request.mode == OpenMode::input || request.mode == OpenMode::update) {
            throw dd_abend("IEC141I", 0x013, part, "A SYSOUT DATA SET CANNOT BE READ");
        }
        return std::make_unique<SysoutStream>(part, request.attributes,
                                              open_sysout(context, step_name, part, request.attributes));
    case jcl::DdKind::terminal:
        if (request.partitioned || (request.parts.size() > 1 && !request.starts_afresh())) {
            throw dd_abend("IEC141I", 0x013, part, "THE TERMINAL CANNOT BE CONCATENATED, OR BE A LIBRARY");
        }
        return open_terminal_stream(*context.options.terminal, part, request.attributes);
    case jcl::DdKind::in_stream:
        if (request.starts_afresh() || request.mode == OpenMode::update) {
            throw dd_abend("IEC141I", 0x013, part, "IN-STREAM DATA CANNOT BE WRITTEN");
        }
        return std::make_unique<CardStream>(part, request.attributes);
    default:
        return open_stored(context, part, request);
    }
}

} // namespace

Abend DdStream::refusal(std::string_view done) const {
    return dd_abend("IEC020I", 0x001, allocation_, fmt::format("THE DATA SET CANNOT BE {} AS IT IS OPEN", done));
}

dataset::Attributes stated_attributes(const DdAllocation& allocation) {
    if (allocation.dd->kind == jcl::DdKind::in_stream) {
        return allocation.dcb.filled_from({dataset::Organization::sequential, {}, 80});
    }
    return allocation.dd->kind == jcl::DdKind::data_set
               ? allocation.dcb.filled_from(allocated_data_set(allocation).attributes)
               : allocation.dcb;
}

std::unique_ptr<DdStream> open_dd_stream(JobContext& context, const std::string& step_name,
                                         const StreamRequest& request) {
    std::vector<std::unique_ptr<DdStream>> parts;
    for (const DdAllocation& part : request.parts) {
        parts.push_back(open_part(context, step_name, part, request));
        // A dummy is an end of data, even with more after it.
        if (request.starts_afresh() || part.dd->kind == jcl::DdKind::dummy) {
            break;
        }
    }
    return parts.size() == 1 ? std::move(parts.front())
                             : std::make_unique<ConcatenatedStream>(request, std::move(parts));
}

} // namespace glasshouse::os
