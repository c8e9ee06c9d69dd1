#pragma once

#include "engine/os/access/blocks.hpp"
#include "engine/os/access/dcb.hpp"
#include "engine/os/access/dd_stream.hpp"
#include "engine/os/execution/region.hpp"

namespace glasshouse::os {

/// A block that does not suit its DCB, for the program's SYNAD routine.
class WrongLength : public std::exception {};

/// A DCB while it is open, and the work of its access method: QSAM in queued_access.cpp, BSAM and BPAM in
/// basic_access.cpp. Every transfer is complete when its call returns.
class OpenFile {
public:
    struct Opening {
        OpenMode mode = OpenMode::input;
        bool queued = false;
        /// Records are worked on in the buffer, and not moved.
        bool locate = false;
        /// For QSAM; it holds a block or a whole spanned record.
        Area buffer{};
        /// As the program had them, to be put back at the close.
        Bytes foundation{};
        dataset::Attributes own{};
    };

    OpenFile(ProgramStorage& storage, Dcb dcb, DdStream& stream, Opening opening);
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() = default;

    const Dcb& dcb() const { return dcb_; }
    DdStream& stream() const { return stream_; }
    const Opening& opening() const { return opening_; }
    const std::string& dd_name() const { return stream_.allocation().dd->name; }
    const dataset::Attributes& attributes() const { return stream_.attributes(); }
    OpenMode mode() const { return opening_.mode; }
    bool writes() const { return mode() != OpenMode::input && mode() != OpenMode::update; }

    bool at_terminal() const { return stream_.allocation().dd->kind == jcl::DdKind::terminal; }
    /// False while the next GET or READ would have to wait for the terminal.
    bool can_read() const { return next_record_ < records_.size() || stream_.can_read(); }

    // QSAM. `area` is not used in locate mode.

    /// The record's address; nothing at the end of the data.
    std::optional<s360::Address> get(s360::Address area);
    s360::Address put(s360::Address area);
    /// PUTX: the record last got goes back in its place, or to this file from another.
    void put_back();
    void put_from(const OpenFile& input);
    /// RELSE and TRUNC, and what a close must do first.
    void end_block();
    /// As `end_block`, without a record that the program may not have finished.
    void salvage() {
        record_pending_ = false;
        end_block();
    }

    // BSAM and BPAM.

    /// READ or WRITE, as the DECB says, which is then posted.
    void transfer(s360::Address decb, s360::Address status_block);
    /// TTR0 of the last block read or written.
    s360::Word note() const { return last_block_.value() << 8U; }
    void point(std::size_t library, dataset::Ttr place);
    void point(s360::Word identifier);

private:
    std::optional<RecordPlace> next_record();
    std::optional<s360::Address> gather_segments(RecordPlace first, s360::Address area);
    void write_record(s360::Address area, std::size_t length);
    Byte read_block(s360::Address area, std::size_t wanted, s360::Address status_block);
    void write_block(s360::Address area, std::size_t length);
    bool variable() const { return attributes().format.kind == dataset::RecordKind::variable; }

    ProgramStorage& storage_;
    Dcb dcb_;
    DdStream& stream_;
    Opening opening_;
    dataset::Ttr last_block_;
    Bytes block_;
    std::vector<RecordPlace> records_;
    std::size_t next_record_ = 0;
    Area last_record_;
    bool changed_ = false;
    /// The program has been given the buffer to build a record in.
    bool record_pending_ = false;
    BlockBuilder builder_;
};

/// The first byte of a DECB once its transfer is over.
namespace event_code {
constexpr Byte complete = 0x7F;
constexpr Byte error = 0x41;
constexpr Byte end_of_data = 0x50;
} // namespace event_code

} // namespace glasshouse::os
