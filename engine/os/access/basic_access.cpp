#include "engine/os/access/open_file.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

// A data event control block.
constexpr std::size_t decb_length_choice = 4;
constexpr std::size_t decb_operation = 5;
constexpr std::size_t decb_length = 6;
constexpr std::size_t decb_area = 12;
constexpr std::size_t decb_status = 16;

// The input/output block that it points to, from its channel status word.
constexpr std::size_t status_unit = 12;
constexpr std::size_t status_residue = 14;

} // namespace

void OpenFile::transfer(s360::Address decb, s360::Address status_block) {
    const s360::Address area = storage_.address(decb + decb_area);
    const bool own_length = attributes().format.kind == dataset::RecordKind::undefined &&
                            (storage_.byte(decb + decb_length_choice) & 0x80U) == 0 &&
                            storage_.halfword(decb + decb_length) != 0;
    const std::size_t length = own_length ? storage_.halfword(decb + decb_length) : dcb_.halfword(Dcb::block_size);
    storage_.set_word(decb + decb_status, status_block.value());
    storage_.set_word(status_block + status_unit, 0x0C000000);
    Byte code = event_code::complete;
    if ((storage_.byte(decb + decb_operation) & 0x80U) != 0) {
        code = read_block(area, length, status_block);
    } else {
        write_block(area, length);
    }
    storage_.set_word(decb, s360::Word{code} << 24U);
}

Byte OpenFile::read_block(s360::Address area, std::size_t wanted, s360::Address status_block) {
    const auto block = stream_.read();
    if (!block) {
        storage_.set_byte(status_block + status_unit, 0x0D);
        return event_code::end_of_data;
    }
    last_block_ = block->place;
    block_.assign(block->data.begin(), block->data.end());
    const std::size_t key_length = attributes().key_length;
    const std::size_t length = std::min(wanted, block_.size());
    storage_.store(area, block->key.first(std::min(key_length, block->key.size())));
    storage_.store(area + key_length, ByteView(block_).first(length));
    storage_.set_halfword(status_block + status_residue, wanted - length);
    if (attributes().format.kind == dataset::RecordKind::undefined) {
        dcb_.set_halfword(Dcb::record_length, length);
    } else if (length < block_.size() || !records_in(block_, attributes())) {
        storage_.set_byte(status_block + status_unit + 1, 0x40);
        return event_code::error;
    }
    return event_code::complete;
}

void OpenFile::write_block(s360::Address area, std::size_t length) {
    const std::size_t key_length = attributes().key_length;
    if (mode() == OpenMode::update && !at_terminal()) {
        stream_.rewrite(last_block_, storage_.fetch(area + key_length, block_.size()));
        return;
    }
    length = variable() ? storage_.halfword(area + key_length) : length;
    if (length < (variable() ? 8U : 1U) || length > attributes().block_size) {
        throw dd_abend("IEC036I", 0x002, stream_.allocation(),
                       fmt::format("A BLOCK OF {} BYTES DOES NOT SUIT THE DCB", length));
    }
    last_block_ = stream_.write(storage_.fetch(area + key_length, length), storage_.fetch(area, key_length));
}

void OpenFile::point(std::size_t library, dataset::Ttr place) {
    stream_.select(library);
    stream_.point(place);
}

/// The last byte is a library's place in the concatenation for BPAM, and otherwise 1 for the block after.
void OpenFile::point(s360::Word identifier) {
    dataset::Ttr place = dataset::Ttr::from_value(identifier >> 8U);
    const bool partitioned = attributes().organization == dataset::Organization::partitioned;
    if (partitioned && !writes()) {
        stream_.select(identifier & 0xFFU);
    }
    stream_.point(place);
    if (!partitioned && !at_terminal() && (identifier & 0xFFU) != 0) {
        stream_.read();
    }
}

} // namespace glasshouse::os
