#include "engine/os/fortran/io/transfer.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr int unformatted_records_in_a_call = 50;

class UnformattedTransfer : public Transfer {
public:
    UnformattedTransfer(RecordFile& file, bool writing) : file_(file), writing_(writing) {
        if (!writing) {
            file.read(record_);
        }
    }

    bool move(Monitor& monitor, const ListData& data) override {
        const std::size_t length = data.count * length_of(data.type);
        for (int records = 0; done_ < length; ++records) {
            if (records == unformatted_records_in_a_call) {
                return false;
            }
            if (room() == 0) {
                next_record();
            }
            const std::size_t some = std::min(room(), length - done_);
            if (writing_) {
                append(record_, monitor.storage.fetch(data.at + done_, some));
            } else {
                monitor.storage.store(data.at + done_, ByteView(record_).subspan(position_, some));
            }
            position_ += some;
            done_ += some;
        }
        done_ = 0;
        return true;
    }

    bool finish(Monitor& /*monitor*/) override {
        if (writing_) {
            if (file_.runs_on()) {
                record_.resize(file_.longest_record(false));
            }
            file_.write(record_);
        }
        return true;
    }

private:
    std::size_t room() const { return (writing_ ? file_.longest_record(false) : record_.size()) - position_; }

    void next_record() {
        if (!file_.runs_on()) {
            throw IoFailure{213, fmt::format("IBCOM - UNFORMATTED {}, END OF RECORD ON UNIT {}",
                                             writing_ ? "WRITE" : "READ", file_.unit())};
        }
        if (writing_) {
            file_.write(record_);
            record_.clear();
        } else {
            file_.read(record_);
        }
        position_ = 0;
    }

    RecordFile& file_;
    bool writing_;
    Bytes record_;
    std::size_t position_ = 0;
    std::size_t done_ = 0;
};

} // namespace

std::unique_ptr<Transfer> unformatted_transfer(RecordFile& file, bool writing) {
    return std::make_unique<UnformattedTransfer>(file, writing);
}

} // namespace glasshouse::os::fortran
