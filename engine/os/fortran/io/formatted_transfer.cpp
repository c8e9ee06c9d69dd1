#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/fortran/io/format.hpp"
#include "engine/os/fortran/io/transfer.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr int format_steps_in_a_call = 600;

class FormattedTransfer : public Transfer {
public:
    FormattedTransfer(const ProgramStorage& storage, RecordFile& file, bool writing, s360::Address format)
        : file_(file), writing_(writing), format_(storage, format), limit_(file.longest_record(true)) {
        if (!writing) {
            file.read(record_);
        }
    }

    bool move(Monitor& monitor, const ListData& data) override {
        const DataType type = part_of(data.type);
        const std::size_t length = length_of(type);
        const std::size_t count = data.count * (is_complex(data.type) ? 2 : 1);
        for (int work = 0; done_ < count; ++work) {
            if (work == format_steps_in_a_call) {
                return false;
            }
            const FormatStep& step = format_.step();
            if (format_.at_end()) {
                if (!writing_) {
                    file_.await_record();
                }
                format_.revert();
                next_record();
                continue;
            }
            if (step.takes_data()) {
                move_value(monitor, {step.code, step.width, step.places, scale_}, type, data.at + length * done_++);
            } else {
                obey(monitor, step);
            }
            format_.advance();
        }
        done_ = 0;
        return true;
    }

    bool finish(Monitor& monitor) override {
        for (int work = 0; !format_.at_end() && !format_.step().takes_data(); ++work) {
            if (work == format_steps_in_a_call) {
                return false;
            }
            obey(monitor, format_.step());
            format_.advance();
        }
        if (writing_) {
            file_.write(record_);
        }
        return true;
    }

private:
    void next_record() {
        if (writing_) {
            file_.write(record_);
            record_.clear();
        } else {
            file_.read(record_);
        }
        column_ = 0;
    }

    std::string overrun() const { return fmt::format("IBCOM - FORMATTED I/O, END OF RECORD ON UNIT {}", file_.unit()); }

    /// The field at the current column. On output, one that does not fit starts a new record.
    std::span<Byte> take_field(Monitor& monitor, std::size_t width) {
        if (column_ + width > std::max(limit_, record_.size())) {
            if (!writing_) {
                throw IoFailure{212, overrun()};
            }
            next_record();
            monitor.error(212, overrun());
            width = std::min(width, limit_);
        }
        record_.resize(std::max(record_.size(), column_ + width), ebcdic::blank);
        column_ += width;
        return std::span(record_).subspan(column_ - width, width);
    }

    void move_value(Monitor& monitor, const Field& field, DataType type, s360::Address at) {
        const std::span<Byte> text = take_field(monitor, field.width);
        if (writing_) {
            ebcdic::store(text, 0, text.size(), edit(field, type, monitor.storage.fetch(at, length_of(type))));
        } else {
            report_conversion(monitor,
                              convert(field, type, ebcdic::decode(text), monitor.storage.change(at, length_of(type))),
                              field, type, record_);
        }
    }

    void obey(Monitor& monitor, const FormatStep& step) {
        if (step.code == '/') {
            next_record();
        } else if (step.code == 'P') {
            scale_ = step.count;
        } else if (step.code == 'T') {
            column_ = step.width - 1;
        } else if (step.code == 'X') {
            for (std::size_t at = column_; writing_ && at < std::min(column_ + step.width, record_.size()); ++at) {
                record_[at] = ebcdic::blank;
            }
            column_ += step.width;
        } else if (step.code == 'H') {
            const std::span<Byte> text = take_field(monitor, step.text.size());
            if (writing_) {
                std::copy_n(step.text.begin(), text.size(), text.begin());
            } else {
                monitor.storage.store(step.text_at, text);
            }
        }
    }

    RecordFile& file_;
    bool writing_;
    Format format_;
    std::size_t limit_;
    Bytes record_;
    std::size_t column_ = 0;
    int scale_ = 0;
    std::size_t done_ = 0;
};

} // namespace

std::unique_ptr<Transfer> formatted_transfer(Monitor& monitor, RecordFile& file, bool writing, s360::Address format) {
    return std::make_unique<FormattedTransfer>(monitor.storage, file, writing, format);
}

void report_conversion(Monitor& monitor, const Conversion& outcome, const Field& field, DataType type,
                       ByteView record) {
    if (outcome.illegal) {
        const bool hexadecimal = field.code == 'Z';
        monitor.error(
            hexadecimal ? 225 : 215,
            fmt::format("CONVERT - ILLEGAL {} CHARACTER {}", hexadecimal ? "HEXADECIMAL" : "DECIMAL", *outcome.illegal),
            ebcdic::decode(record));
    } else if (outcome.out_of_range) {
        monitor.error(is_integer(type) ? 206 : 226,
                      fmt::format("CONVERT - {} VALUE OUT OF RANGE", is_integer(type) ? "INTEGER" : "REAL"),
                      ebcdic::decode(record));
    }
}

} // namespace glasshouse::os::fortran
