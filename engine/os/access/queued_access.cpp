#include "engine/os/access/open_file.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

OpenFile::OpenFile(ProgramStorage& storage, Dcb dcb, DdStream& stream, Opening opening)
    : storage_(storage), dcb_(dcb), stream_(stream), opening_(std::move(opening)),
      builder_(stream.attributes(), [this](ByteView block) { last_block_ = stream_.write(block, {}); }) {}

std::optional<RecordPlace> OpenFile::next_record() {
    while (next_record_ >= records_.size()) {
        end_block();
        const auto block = stream_.read();
        if (!block) {
            return std::nullopt;
        }
        auto records = records_in(block->data, attributes());
        if (!records || block->data.size() > attributes().block_size) {
            throw WrongLength();
        }
        last_block_ = block->place;
        block_.assign(block->data.begin(), block->data.end());
        records_ = std::move(*records);
        if (opening_.locate) {
            storage_.store(opening_.buffer.start, block_);
            dcb_.set_address(Dcb::buffer_end, opening_.buffer.start + block_.size());
        }
    }
    return records_[next_record_++];
}

std::optional<s360::Address> OpenFile::get(s360::Address area) {
    const auto record = next_record();
    if (!record) {
        return std::nullopt;
    }
    if (record->segment != Segment::whole) {
        const s360::Address past_block = opening_.buffer.start + Region::rounded(attributes().block_size);
        return gather_segments(*record, opening_.locate ? past_block : area);
    }
    if (variable() && record->length > std::max(attributes().record_length, 4U)) {
        throw WrongLength();
    }
    last_record_ = {opening_.locate ? opening_.buffer.start + record->offset : area, record->length};
    if (opening_.locate) {
        dcb_.set_address(Dcb::record_address, last_record_.start);
    } else {
        storage_.store(area, ByteView(block_).subspan(record->offset, record->length));
    }
    dcb_.set_halfword(Dcb::record_length, record->length);
    return last_record_.start;
}

std::optional<s360::Address> OpenFile::gather_segments(RecordPlace first, s360::Address area) {
    Bytes whole(4);
    for (std::optional<RecordPlace> part = first;; part = next_record()) {
        const bool opens = part && (part->segment == Segment::first || part->segment == Segment::whole);
        if (!part || opens != (whole.size() == 4) || whole.size() + part->length - 4 > attributes().record_length) {
            throw WrongLength();
        }
        append(whole, ByteView(block_).subspan(part->offset + 4, part->length - 4));
        if (part->segment == Segment::last) {
            break;
        }
    }
    store16(whole, 0, whole.size());
    storage_.store(area, whole);
    dcb_.set_halfword(Dcb::record_length, whole.size());
    last_record_ = {area, whole.size()};
    return area;
}

s360::Address OpenFile::put(s360::Address area) {
    if (!opening_.locate) {
        write_record(area, dcb_.halfword(Dcb::record_length));
        return area;
    }
    const s360::Address next = opening_.buffer.start + (variable() ? 4 : 0);
    if (std::exchange(record_pending_, true)) {
        write_record(next, dcb_.halfword(Dcb::record_length));
    }
    dcb_.set_address(Dcb::record_address, next);
    return next;
}

void OpenFile::put_back() {
    if (at_terminal()) {
        put_from(*this);
    } else {
        changed_ = true;
    }
}

void OpenFile::put_from(const OpenFile& input) {
    write_record(input.last_record_.start, input.last_record_.length);
}

/// `length` is for an undefined record.
void OpenFile::write_record(s360::Address area, std::size_t length) {
    const dataset::Attributes& form = attributes();
    std::size_t longest = form.block_size;
    if (form.format.kind == dataset::RecordKind::fixed) {
        length = form.record_length;
    } else if (variable()) {
        length = storage_.halfword(area);
        longest = form.format.standard_or_spanned ? 32'760 : form.block_size - 4;
    }
    const std::size_t descriptor = variable() ? 4 : 0;
    if (length < std::max<std::size_t>(descriptor, 1) || length > longest) {
        throw dd_abend("IEC036I", 0x002, stream_.allocation(),
                       fmt::format("A RECORD OF {} BYTES DOES NOT SUIT THE DCB", length));
    }
    builder_.add(storage_.fetch(area + descriptor, length - descriptor));
    // What is printed goes to the spool at once, so that a crash cannot take it from a half-filled block.
    if (stream_.allocation().dd->kind == jcl::DdKind::sysout || at_terminal()) {
        builder_.end_block();
    }
}

void OpenFile::end_block() {
    if (std::exchange(record_pending_, false)) {
        write_record(opening_.buffer.start + (variable() ? 4 : 0), dcb_.halfword(Dcb::record_length));
    }
    builder_.end_block();
    if (std::exchange(changed_, false) && !records_.empty()) {
        stream_.rewrite(last_block_, storage_.fetch(opening_.buffer.start, block_.size()));
    }
    records_.clear();
    next_record_ = 0;
}

} // namespace glasshouse::os
