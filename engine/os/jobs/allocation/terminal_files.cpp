#include "engine/os/jobs/allocation/terminal_files.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/access/blocks.hpp"
#include "engine/os/programs/terminal.hpp"

#include <algorithm>
#include <deque>

namespace glasshouse::os {

namespace {

using dataset::Attributes;
using dataset::RecordKind;

constexpr Attributes typed_cards{dataset::Organization::sequential, dataset::format_f, 80, 80};
constexpr std::size_t most_gathered_records = 50'000;

bool ends_data(std::string_view line) {
    return trim_right(line) == "/*";
}

void type_record(Terminal& terminal, const Attributes& attributes, ByteView record) {
    if (attributes.format.control != dataset::ControlCharacters::none && !record.empty()) {
        record = record.subspan(1);
    }
    terminal.put_line(trim_right(ebcdic::decode(record)));
}

/// Takes from the front of `text` as much as `room`, and fills it out as the format needs.
Bytes take_typed(std::string& text, std::size_t room, const Attributes& attributes) {
    room = std::max<std::size_t>(room, 1);
    Bytes data = ebcdic::encode(to_upper(text.substr(0, room)));
    text.erase(0, room);
    if (attributes.format.kind != RecordKind::variable) {
        const bool fixed = attributes.format.kind == RecordKind::fixed;
        const std::size_t unit = fixed ? std::clamp<std::size_t>(attributes.record_length, 1, room) : 1;
        data.resize((std::max<std::size_t>(data.size(), 1) + unit - 1) / unit * unit, ebcdic::blank);
    }
    return data;
}

class GatheredInput : public TerminalInput {
public:
    GatheredInput(Terminal& terminal, const DdAllocation& allocation)
        : terminal_(terminal), allocation_(allocation), attributes_(completed(allocation.dcb, typed_cards)) {}

    const Attributes& attributes() const override { return attributes_; }

    bool gather() override {
        while (!complete_) {
            std::optional<std::string> line = terminal_.get_line();
            if (!line) {
                return false;
            }
            if (records_.size() >= most_gathered_records) {
                throw dd_abend("IEC020I", 0x001, allocation_, "TOO MANY LINES HAVE BEEN TYPED");
            }
            complete_ = ends_data(*line);
            for (bool more = !complete_; more; more = !trim_right(*line).empty()) {
                records_.push_back(take_typed(*line, attributes_.longest_record(), attributes_));
            }
        }
        return true;
    }

    std::optional<ByteView> get() override {
        if (!complete_) {
            throw dd_abend("IEC020I", 0x001, allocation_, "THIS PROGRAM CANNOT READ IT FROM THE TERMINAL");
        }
        return next_ < records_.size() ? std::optional<ByteView>(records_[next_++]) : std::nullopt;
    }

private:
    Terminal& terminal_;
    DdAllocation allocation_;
    Attributes attributes_;
    std::deque<Bytes> records_;
    std::size_t next_ = 0;
    bool complete_ = false;
};

class TypedOutput : public StepOutput {
public:
    TypedOutput(Terminal& terminal, const Attributes& attributes) : terminal_(terminal), attributes_(attributes) {}

    const Attributes& attributes() const override { return attributes_; }
    void put(ByteView record) override { type_record(terminal_, attributes_, record); }
    void close() override {}
    void discard() override {}
    void flush() override {}

private:
    Terminal& terminal_;
    Attributes attributes_;
};

class TerminalStream : public DdStream {
public:
    TerminalStream(Terminal& terminal, const DdAllocation& allocation, const Attributes& attributes)
        : DdStream(allocation, attributes), terminal_(terminal) {}

    bool can_read() override {
        if (!line_) {
            line_ = terminal_.get_line();
            at_end_ = line_ && ends_data(*line_);
        }
        return line_.has_value();
    }

    bool can_write() const override { return !terminal_.backed_up(); }

    std::optional<Block> read() override {
        if (!line_ || at_end_) {
            line_.reset();
            return std::nullopt;
        }
        const Attributes& form = attributes();
        if (form.format.kind == RecordKind::variable) {
            const std::size_t room = std::min<std::size_t>(form.longest_record(), std::max(form.block_size, 8U) - 8);
            const Bytes data = take_typed(*line_, room, form);
            block_.assign(8, 0);
            append(block_, data);
            store16(block_, 0, block_.size());
            store16(block_, 4, block_.size() - 4);
        } else {
            const std::size_t odd = form.format.kind == RecordKind::fixed && form.record_length != 0
                                        ? form.block_size % form.record_length
                                        : 0;
            block_ = take_typed(*line_, odd == form.block_size ? odd : form.block_size - odd, form);
        }
        if (trim_right(*line_).empty()) {
            line_.reset();
        }
        return Block{{}, {}, block_};
    }

    dataset::Ttr write(ByteView data, ByteView /*key*/) override {
        const auto records = records_in(data, attributes());
        if (!records) {
            throw dd_abend("IEC020I", 0x001, allocation(), "A BLOCK DOES NOT SUIT THE RECORD FORMAT");
        }
        const std::size_t descriptor = attributes().format.kind == RecordKind::variable ? 4 : 0;
        for (const RecordPlace& record : *records) {
            type_record(terminal_, attributes(), data.subspan(record.offset + descriptor, record.length - descriptor));
        }
        return {};
    }

    void rewrite(dataset::Ttr /*place*/, ByteView data) override { write(data, {}); }
    void point(dataset::Ttr /*place*/) override {}

private:
    Terminal& terminal_;
    /// What is left of the line that was typed.
    std::optional<std::string> line_;
    bool at_end_ = false;
    Bytes block_;
};

} // namespace

std::unique_ptr<TerminalInput> open_terminal_input(Terminal& terminal, const DdAllocation& allocation) {
    return std::make_unique<GatheredInput>(terminal, allocation);
}

std::unique_ptr<StepOutput> open_terminal_output(Terminal& terminal, const Attributes& attributes) {
    return std::make_unique<TypedOutput>(terminal, attributes);
}

std::unique_ptr<DdStream> open_terminal_stream(Terminal& terminal, const DdAllocation& allocation,
                                               const Attributes& attributes) {
    return std::make_unique<TerminalStream>(terminal, allocation, attributes);
}

Attributes with_line_size(Attributes given, const Terminal& terminal) {
    if (given.record_length == 0 && given.block_size == 0) {
        const unsigned descriptor = given.format.kind == RecordKind::variable ? 4 : 0;
        given.record_length = static_cast<unsigned>(terminal.line_size()) + descriptor;
        given.block_size = given.record_length + descriptor;
    }
    return given;
}

} // namespace glasshouse::os
