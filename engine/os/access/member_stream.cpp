#include "engine/dataset/directory.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/os/access/dd_stream.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using dataset::StowResult;
using dataset::Ttr;

/// Holds a member's blocks until it is stowed, so that the library changes in one go, whoever else is writing to it.
class MemberStream : public DdStream {
public:
    MemberStream(JobContext& context, const DdAllocation& allocation, const StreamRequest& request, std::string member)
        : DdStream(allocation, request.attributes), library_(library_to_change(context, allocation)),
          keep_free_(context.keep_free(*allocation.volume)), member_(std::move(member)),
          stows_if_empty_(!request.partitioned) {
        if (allocation.dd->status == jcl::DataSetStatus::modify && !member_.empty() && library_.find(member_)) {
            throw dd_abend("IEC217I", 0xB14, allocation, fmt::format("MEMBER {} ALREADY EXISTS", member_));
        }
        const dataset::Attributes& label = library_.data_set().attributes;
        if (label.consistent() && !library_.list().empty() &&
            (attributes().format.kind != label.format.kind || attributes().block_size > label.block_size ||
             (label.format.kind == dataset::RecordKind::fixed && attributes().record_length != label.record_length))) {
            throw dd_abend("IEC141I", 0x013, allocation, "THE DCB DOES NOT AGREE WITH THE MEMBERS ALREADY THERE");
        }
    }

    std::optional<Block> read() override {
        if (next_ == blocks_.size()) {
            return std::nullopt;
        }
        ++next_;
        return Block{placements_[next_ - 1].last(), {}, blocks_[next_ - 1]};
    }

    Ttr write(ByteView data, ByteView key) override {
        const media::Geometry& geometry = allocation().volume->geometry();
        if (!key.empty() || data.empty() || data.size() > geometry.track_capacity) {
            throw dd_abend("IEC020I", 0x001, allocation(), "A MEMBER CANNOT HOLD SUCH A BLOCK");
        }
        truncate();
        dataset::Placement placement = placements_.empty() ? end_of_library() : placements_.back();
        const Ttr place = placement.place(0, data.size());
        if (place.track * geometry.track_capacity >= room_for_members(allocation())) {
            throw library_full(allocation());
        }
        blocks_.emplace_back(data.begin(), data.end());
        placements_.push_back(placement);
        next_ = blocks_.size();
        return place;
    }

    void rewrite(Ttr place, ByteView data) override {
        const std::size_t number = number_of(place);
        if (number == blocks_.size() || blocks_[number].size() != data.size()) {
            throw refusal("UPDATED");
        }
        blocks_[number].assign(data.begin(), data.end());
    }

    void point(Ttr place) override { next_ = number_of(place); }
    bool backspace() override { return next_ > 0 && next_-- > 0; }
    void rewind() override { next_ = 0; }
    void truncate() override {
        blocks_.resize(next_);
        placements_.erase(placements_.begin() + static_cast<std::ptrdiff_t>(next_), placements_.end());
    }

    StowResult stow(const dataset::Member& given) override {
        dataset::Member entry = given;
        for (std::size_t field = 0; field < entry.user_ttrs && 4 * field + 3 <= entry.user_data.size(); ++field) {
            store24(entry.user_data, 4 * field, number_of(Ttr::from_value(load24(entry.user_data, 4 * field))));
        }
        const bool first = library_.list().empty();
        const StowResult result = library_.stow({std::move(entry)}, blocks_, keep_free_);
        if (result == StowResult::no_space) {
            throw library_full(allocation());
        }
        if (result == StowResult::stowed) {
            next_ = 0;
            truncate();
            if (first || !library_.data_set().attributes.consistent()) {
                dataset::Attributes label = attributes();
                label.organization = dataset::Organization::partitioned;
                allocation().volume->set_attributes(allocation().name, label);
            }
        }
        return result;
    }

    void close() override {
        const std::string member = std::exchange(member_, {});
        if (!member.empty() && (stows_if_empty_ || !blocks_.empty()) && stow({member, {}, {}}) != StowResult::stowed) {
            throw dd_abend("IEC217I", 0xB14, allocation(), "THE DIRECTORY IS FULL");
        }
    }

    void discard() override { member_.clear(); }

private:
    dataset::Placement end_of_library() const {
        dataset::Volume& volume = *allocation().volume;
        const dataset::DataSet& data_set = library_.data_set();
        const Ttr last = std::max(data_set.last_used, dataset::Directory(volume, data_set).end());
        return {volume.geometry(), last, *volume.read_track(data_set, last.track)};
    }

    std::size_t number_of(Ttr place) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(placements_, place, {}, &dataset::Placement::last) -
                                        placements_.begin());
    }

    dataset::Library library_;
    unsigned keep_free_;
    std::string member_;
    bool stows_if_empty_;
    std::vector<Bytes> blocks_;
    /// Where each block will go, unless another member gets there first.
    std::vector<dataset::Placement> placements_;
    std::size_t next_ = 0;
};

} // namespace

std::unique_ptr<DdStream> open_member_stream(JobContext& context, const DdAllocation& allocation,
                                             const StreamRequest& request, std::string member) {
    return std::make_unique<MemberStream>(context, allocation, request, std::move(member));
}

} // namespace glasshouse::os
