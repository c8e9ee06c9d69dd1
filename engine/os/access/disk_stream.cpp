#include "engine/dataset/records/track_filler.hpp"
#include "engine/os/access/dd_stream.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using dataset::Ttr;

class DiskStream : public DdStream {
public:
    DiskStream(JobContext& context, const DdAllocation& allocation, const StreamRequest& request, Ttr start)
        : DdStream(allocation, request.attributes), context_(context), volume_(*allocation.volume), mode_(request.mode),
          stamp_(allocated_data_set(allocation).stamp), start_{start.track, start.record - 1}, passed_(start_) {
        if (mode_ == OpenMode::update) {
            require_permission_to_change(context, allocation);
        }
        if (request.starts_afresh()) {
            if (allocation.dd->status == jcl::DataSetStatus::modify) {
                go_to_end();
            }
            begin_writing();
        }
    }

    std::optional<Block> read() override {
        stop_writing();
        for (Ttr place{passed_.track, passed_.record + 1}; place.track < data_set().tracks();
             place = {place.track + 1, 1}) {
            if (place.record < track(place.track).record_count()) {
                const media::Record record = track_->record(place.record);
                if (record.end_of_file()) {
                    break;
                }
                passed_ = place;
                return Block{place, record.key, record.data};
            }
        }
        return std::nullopt;
    }

    Ttr write(ByteView data, ByteView key) override {
        if (data.empty() || volume_.geometry().records_per_track(key.size(), data.size()) == 0) {
            throw dd_abend("IEC020I", 0x001, allocation(),
                           fmt::format("A BLOCK OF {} BYTES CANNOT BE WRITTEN", data.size()));
        }
        begin_writing();
        const unsigned tracks = dataset::Placement(filler_->placement()).place(key.size(), data.size()).track + 1;
        if (tracks > data_set().tracks()) {
            const auto result = volume_.grow(allocation().name, tracks, context_.keep_free(volume_));
            if (result != dataset::GrowResult::grown) {
                throw out_of_space(allocation(), result);
            }
        }
        flushed_ = false;
        return passed_ = filler_->append(key, data);
    }

    void rewrite(Ttr place, ByteView data) override {
        if (mode_ == OpenMode::input) {
            throw refusal("UPDATED");
        }
        require_permission_to_change(context_, allocation());
        stop_writing();
        if (place.record == 0 || place > data_set().last_used || place.record >= track(place.track).record_count() ||
            track_->record(place.record).data.size() != data.size()) {
            throw dd_abend("IEC020I", 0x001, allocation(), "THERE IS NO BLOCK OF THAT LENGTH TO UPDATE");
        }
        media::Track changed = *std::exchange(track_, nullptr);
        changed.update_data(place.record, data);
        volume_.write_track(data_set(), place.track, std::move(changed));
    }

    void point(Ttr place) override {
        stop_writing();
        // Past its end the tracks hold whatever was scratched from them, which may have been another user's.
        if (place > data_set().last_used) {
            go_to_end();
        } else {
            const auto records = static_cast<unsigned>(track(place.track).record_count());
            passed_ = {place.track, std::min(std::max(place.record, 1U), std::max(records, 1U)) - 1};
        }
    }

    bool backspace() override {
        stop_writing();
        while (passed_.record == 0 && passed_ > start_) {
            const auto records = static_cast<unsigned>(track(passed_.track - 1).record_count());
            passed_ = {passed_.track - 1, std::max(records, 1U) - 1};
        }
        return passed_ > start_ && passed_.record-- > 0;
    }

    void rewind() override {
        stop_writing();
        passed_ = start_;
    }

    void truncate() override { begin_writing(); }

    // The ending is written from a copy, and the next block writes over it.
    void flush() override {
        if (!filler_ || std::exchange(flushed_, true)) {
            return;
        }
        dataset::TrackFiller ending = *filler_;
        const dataset::Placement data_end = ending.placement();
        if (dataset::Placement(data_end).place(0, 0).track < data_set().tracks()) {
            ending.append({}, {});
        }
        ending.write_out();
        volume_.set_last_used(allocation().name, data_end.last(), data_end.balance());
    }

    void close() override {
        const bool wrote = filler_.has_value();
        stop_writing();
        if (wrote && allocation().dd->space && allocation().dd->space->release) {
            volume_.release_unused(allocation().name);
        }
    }

private:
    const dataset::DataSet& data_set() const {
        const dataset::DataSet& found = allocated_data_set(allocation());
        if (found.stamp != stamp_) {
            throw dd_abend("IEC020I", 0x001, allocation(), "IT WAS REWRITTEN WHILE IT WAS OPEN");
        }
        return found;
    }

    const media::Track& track(unsigned number) {
        if (!track_ || track_number_ != number) {
            track_ = volume_.read_track(data_set(), number);
            track_number_ = number;
        }
        return *track_;
    }

    void go_to_end() {
        passed_ = data_set().last_used;
        if (passed_.record > 0 && passed_.record < track(passed_.track).record_count() &&
            track_->record(passed_.record).end_of_file()) {
            --passed_.record;
        }
    }

    void begin_writing() {
        if (filler_) {
            return;
        }
        const dataset::Attributes label = data_set().attributes;
        if (mode_ == OpenMode::input || mode_ == OpenMode::update ||
            label.organization == dataset::Organization::partitioned) {
            throw refusal("WRITTEN");
        }
        require_permission_to_change(context_, allocation());
        dataset::Attributes wanted = attributes();
        if (passed_ != Ttr{} && label.format.kind != dataset::RecordKind::unknown) {
            if (wanted.format.kind != label.format.kind ||
                (wanted.format.kind == dataset::RecordKind::fixed && wanted.record_length != label.record_length)) {
                throw dd_abend("IEC141I", 0x013, allocation(), "THE DCB DOES NOT AGREE WITH THE RECORDS ALREADY THERE");
            }
            wanted.block_size = std::max(wanted.block_size, label.block_size);
            wanted.record_length = std::max(wanted.record_length, label.record_length);
        }
        if (wanted.organization != dataset::Organization::direct) {
            wanted.organization = dataset::Organization::sequential;
        }
        if (wanted != label) {
            volume_.set_attributes(allocation().name, wanted);
        }
        volume_.restamp(allocation().name);
        stamp_ = allocated_data_set(allocation()).stamp;
        filler_.emplace(volume_, allocation().name, passed_);
        track_ = nullptr;
        flushed_ = false;
    }

    void stop_writing() {
        flush();
        filler_.reset();
    }

    JobContext& context_;
    dataset::Volume& volume_;
    OpenMode mode_;
    std::uint64_t stamp_;
    /// These two are of the block before the one to be read or written.
    Ttr start_;
    Ttr passed_;
    media::TrackRef track_;
    unsigned track_number_ = 0;
    std::optional<dataset::TrackFiller> filler_;
    bool flushed_ = true;
};

} // namespace

std::unique_ptr<DdStream> open_disk_stream(JobContext& context, const DdAllocation& allocation,
                                           const StreamRequest& request, Ttr start) {
    return std::make_unique<DiskStream>(context, allocation, request, Ttr{start.track, std::max(start.record, 1U)});
}

} // namespace glasshouse::os
