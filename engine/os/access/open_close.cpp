#include "engine/core/text.hpp"
#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/execution/execution.hpp"
#include "engine/os/jobs/allocation/terminal_files.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

using dataset::Attributes;
using dataset::Organization;
using dataset::RecordKind;

constexpr std::size_t foundation_size = 12;
constexpr std::size_t status_block_size = 40;
constexpr std::size_t most_open_files = 255;

// The bits of each byte of MACRF; the first byte is for input and the second for output.
constexpr unsigned channel_programs = 0x8000;
constexpr unsigned queued_forms = 0x4040;
constexpr unsigned basic_forms = 0x2020;
/// Substitute mode is served as move mode is, as it was whenever buffers could not be exchanged.
constexpr unsigned move_forms = 0x14;
constexpr unsigned data_form = 0x01;

std::optional<OpenMode> mode_of(Byte options) {
    switch (options & 0x0FU) {
    case 0x0:
        return OpenMode::input;
    case 0x3:
        return OpenMode::in_out;
    case 0x4:
        return OpenMode::update;
    case 0x7:
        return OpenMode::out_in;
    case 0xF:
        return OpenMode::output;
    default:
        return std::nullopt;
    }
}

/// A missing record length is that of a record that fills its block.
Attributes with_lengths(Attributes given) {
    if (given.record_length == 0 && given.format.kind == RecordKind::fixed) {
        given.record_length = given.block_size;
    } else if (given.record_length == 0 && given.format.kind == RecordKind::variable) {
        given.record_length = std::max(given.block_size, 4U) - 4;
    }
    return given;
}

/// What the DCB must hold by now, with the lengths that follow from it. Spooled data is not held to a block size.
Attributes settled(Attributes given, const DdAllocation& allocation, bool queued) {
    const jcl::DdKind kind = allocation.dd->kind;
    const bool has_length = given.record_length != 0 || given.block_size != 0;
    if (given.format.kind == RecordKind::unknown) {
        const bool cards = kind == jcl::DdKind::in_stream || given.record_length != 0;
        given.format.kind = cards ? RecordKind::fixed : RecordKind::undefined;
        given.format.blocked = cards && given.block_size > given.record_length;
    }
    given = with_lengths(given);
    const unsigned descriptor = given.format.kind == RecordKind::variable ? 4 : 0;
    if (given.block_size == 0 || (kind != jcl::DdKind::data_set && has_length && !can_be_blocked(given))) {
        given.block_size = given.record_length + descriptor;
    }
    const bool usable = queued ? can_be_blocked(given) : given.block_size > 2 * descriptor;
    if (kind == jcl::DdKind::dummy && !usable) {
        return {given.organization, dataset::format_f, 80, 80};
    }
    if (!usable || given.block_size > 32'760) {
        throw dd_abend("IEC141I", 0x013, allocation,
                       fmt::format("RECFM={},LRECL={},BLKSIZE={} CANNOT BE USED", given.format.text(),
                                   given.record_length, given.block_size));
    }
    return given;
}

} // namespace

OpenFile* OpenFiles::find(s360::Address dcb) {
    const auto found = files_.find(dcb);
    return found == files_.end() ? nullptr : found->second.file.get();
}

OpenFile& OpenFiles::file(s360::Address dcb) {
    OpenFile* const found = find(dcb);
    return found != nullptr
               ? *found
               : throw Abend({0x001}, fmt::format("IEC020I 001 THE DCB AT {:06X} IS NOT OPEN", dcb.value()));
}

void OpenFiles::open(bool with_job_file_block) {
    std::deque<Opening> waiting;
    for (const DcbListEntry& entry : dcb_list(execution_.storage(), execution_.address_in(1))) {
        waiting.push_back({entry, with_job_file_block});
    }
    execution_.reg(15) = 0;
    open_rest(std::move(waiting));
}

void OpenFiles::open_rest(std::deque<Opening> waiting) {
    for (; !waiting.empty(); waiting.pop_front()) {
        if (!merge(waiting.front())) {
            continue;
        }
        const s360::Address dcb = waiting.front().entry.dcb;
        if (const auto exit = Dcb(execution_.storage(), dcb).exit(Dcb::Exit::open)) {
            execution_.call(*exit, [this, waiting](const ProgramState& /*returned*/) {
                finish_opening(waiting.front());
                open_rest({std::next(waiting.begin()), waiting.end()});
            });
            execution_.reg(1) = dcb.value();
            return;
        }
        finish_opening(waiting.front());
    }
}

bool OpenFiles::merge(Opening& opening) {
    const Dcb dcb(execution_.storage(), opening.entry.dcb);
    if (find(dcb.start()) != nullptr) {
        if ((dcb.byte(Dcb::open_flags) & Dcb::is_open) != 0) {
            return false;
        }
        // The program has built a new DCB over one that it never closed.
        release(dcb.start());
    }
    StepFiles& step = execution_.step();
    if (dcb.dd_name().empty() || !step.has_dd(dcb.dd_name())) {
        if (++execution_.job_messages < 100) {
            step.write_to_programmer(fmt::format("IEC130I {} DD STATEMENT MISSING", printable(dcb.dd_name())));
        }
        execution_.reg(15) = 8;
        return false;
    }
    opening.own = dcb.attributes();
    Attributes known = step.known_attributes(dcb.dd_name());
    if (opening.with_job_file_block) {
        take_job_file_block(dcb, opening, known);
    }
    if (step.allocation(dcb.dd_name()).front().dd->kind == jcl::DdKind::in_stream && opening.own.block_size == 0) {
        known =
            known.filled_from({{}, dataset::format_f, 80, opening.own.format.kind == RecordKind::variable ? 88U : 80U});
    }
    // A key is read only by a program that asks for it.
    known.key_length = step.allocation(dcb.dd_name()).front().dcb.key_length;
    known = opening.own.filled_from(known);
    const bool typed = step.allocation(dcb.dd_name()).front().dd->kind == jcl::DdKind::terminal;
    dcb.set_attributes(typed ? with_line_size(known, *step.job().options.terminal) : known);
    return true;
}

void OpenFiles::take_job_file_block(const Dcb& dcb, Opening& opening, Attributes& known) {
    const ProgramStorage& storage = execution_.storage();
    const DdAllocation& allocation = execution_.step().allocation(dcb.dd_name()).front();
    const auto block = dcb.exit(Dcb::Exit::job_file_block);
    if (!block) {
        throw dd_abend("IEC141I", 0x013, allocation, "THE DCB'S EXIT LIST HAS NO JFCB");
    }
    if (allocation.dd->kind == jcl::DdKind::data_set && storage.text(*block, 44) != allocation.name) {
        throw dd_abend("IEC150I", 0x913, allocation, "THE JFCB MAY NOT NAME ANOTHER DATA SET");
    }
    opening.member = storage.text(*block + jfcb::member, 8);
    known = Attributes{{},
                       dataset::RecordFormat::from_code(storage.byte(*block + jfcb::format)),
                       storage.halfword(*block + jfcb::record_length),
                       storage.halfword(*block + jfcb::block_size)}
                .filled_from(known);
}

void OpenFiles::finish_opening(const Opening& opening) {
    ProgramStorage& storage = execution_.storage();
    StepFiles& step = execution_.step();
    const Dcb dcb(storage, opening.entry.dcb);
    const auto parts = step.allocation(dcb.dd_name());
    if (parts.empty() || dcb.dd_name().empty()) {
        throw Abend({0x013}, "IEC141I 013 THE DCB HAS LOST ITS DD NAME");
    }
    if (files_.size() >= most_open_files) {
        throw dd_abend("IEC141I", 0x013, parts.front(), fmt::format("{} DCBS ARE ALREADY OPEN", most_open_files));
    }
    const unsigned forms = dcb.halfword(Dcb::macro_forms);
    const auto mode = mode_of(opening.entry.options);
    const Organization organization = dcb.attributes().organization;
    if (!mode || (forms & channel_programs) != 0 ||
        (organization != Organization::sequential && organization != Organization::partitioned)) {
        throw dd_abend("IEC141I", 0x013, parts.front(),
                       "ONLY QSAM, BSAM AND BPAM ARE SUPPORTED, AND NOT READING BACKWARD");
    }
    const bool queued = (forms & queued_forms) != 0;
    const bool output = mode == OpenMode::output || mode == OpenMode::out_in;
    const unsigned direction = output ? forms & 0xFFU : forms >> 8U;
    if ((direction & (queued_forms | basic_forms)) == 0) {
        throw dd_abend("IEC141I", 0x013, parts.front(),
                       output ? "MACRF DOES NOT ALLOW OUTPUT" : "MACRF DOES NOT ALLOW INPUT");
    }
    if (queued && (direction & data_form) != 0) {
        throw dd_abend("IEC141I", 0x013, parts.front(), "DATA MODE IS NOT SUPPORTED");
    }
    const Attributes attributes = settled(dcb.attributes(), parts.front(), queued);
    dcb.set_attributes(attributes);

    const bool locate = queued && (direction & move_forms) == 0;
    const bool spanned = attributes.format.kind == RecordKind::variable && attributes.format.standard_or_spanned;
    const std::size_t room =
        spanned ? Region::rounded(attributes.block_size) + attributes.record_length + 4 : attributes.block_size;
    const std::size_t needed = locate ? room : 0;
    const auto pooled = build_pool(dcb, queued, attributes.block_size + attributes.key_length);
    const bool own_buffer = !pooled || storage.halfword(*dcb.address(Dcb::buffer_count) + 6) < needed;
    const std::size_t length = status_block_size + (own_buffer ? needed : 0);
    const Area taken{execution_.get_storage(length, Subpool::supervisor), length};

    const ByteView foundation = storage.fetch(dcb.start() + Dcb::name, foundation_size);
    OpenFile::Opening state{*mode,
                            queued,
                            locate,
                            {own_buffer ? taken.start + status_block_size : *pooled, needed},
                            {foundation.begin(), foundation.end()},
                            opening.own};
    DdStream& stream =
        step.open_stream(dcb.dd_name(), {*mode, attributes, organization == Organization::partitioned, opening.member});
    files_[dcb.start()] = {std::make_unique<OpenFile>(storage, dcb, stream, std::move(state)), taken, &step};

    dcb.set_halfword(Dcb::table_offset, io_table_offset(parts.front()));
    dcb.set_halfword(Dcb::open_macro_forms, forms);
    storage.set_word(dcb.start() + 44, 0);
    dcb.set_byte(Dcb::open_flags, Dcb::is_open | 0x02U);
    dcb.set_address(Dcb::open_flags,
                    stub::address_of(queued ? stub::Routine::get_or_put : stub::Routine::read_or_write));
    if (!queued) {
        dcb.set_address(Dcb::check_routine, stub::address_of(stub::Routine::check));
    }
    // CNTRL calls it too, and has no effect on a disk or a spooled data set.
    dcb.set_address(Dcb::note_routine, stub::address_of(stub::Routine::note));
    if (device_type(parts.front()) != 0 && dcb.for_disk()) {
        dcb.set_byte(Dcb::device_type, static_cast<Byte>(0x20U | (device_type(parts.front()) & 0x0FU)));
    }
}

/// Makes the pool that FREEPOOL and GETBUF expect, unless the DCB has one. Gives its first buffer, if it has any.
std::optional<s360::Address> OpenFiles::build_pool(const Dcb& dcb, bool queued, std::size_t length) {
    ProgramStorage& storage = execution_.storage();
    if (!dcb.address(Dcb::buffer_count)) {
        const std::size_t stated = dcb.byte(Dcb::buffer_count);
        const std::size_t count = stated == 0 && queued ? 2 : stated;
        if (count == 0) {
            return std::nullopt;
        }
        length = Region::rounded(std::max<std::size_t>(length, dcb.halfword(Dcb::buffer_length)));
        const s360::Address pool = execution_.get_storage(8 + count * length, Subpool{0});
        storage.set_word(pool, (pool + 8).value());
        storage.set_halfword(pool + 4, count);
        storage.set_halfword(pool + 6, length);
        for (std::size_t index = 1; index <= count; ++index) {
            storage.set_word(pool + 8 + (index - 1) * length, index == count ? 0 : (pool + 8 + index * length).value());
        }
        dcb.set_address(Dcb::buffer_count, pool);
        dcb.set_byte(Dcb::buffer_count, static_cast<Byte>(count));
    }
    const s360::Address pool = *dcb.address(Dcb::buffer_count);
    const s360::Address first = storage.address(pool);
    // One that another open DCB shares is left to that one.
    const bool in_use = std::ranges::any_of(
        files_, [first](const auto& other) { return other.second.file->opening().buffer.start == first; });
    return first == s360::Address() || in_use ? std::nullopt : std::optional(first);
}

void OpenFiles::close() {
    for (const DcbListEntry& entry : dcb_list(execution_.storage(), execution_.address_in(1))) {
        if (find(entry.dcb) != nullptr) {
            close(entry.dcb);
        }
    }
    execution_.reg(15) = 0;
}

void OpenFiles::close(s360::Address dcb) {
    const OpenFile::Opening opening = file(dcb).opening();
    release(dcb);
    execution_.storage().store(dcb + Dcb::name, opening.foundation);
    Dcb(execution_.storage(), dcb).set_attributes(opening.own);
}

void OpenFiles::release(s360::Address dcb) {
    OpenFile& open = file(dcb);
    open.end_block();
    open.stream().close();
    const Entry entry = std::move(files_.extract(dcb).mapped());
    entry.files->release(entry.file->stream());
    execution_.region().free(entry.storage, Subpool::supervisor);
}

void OpenFiles::close_temporarily() {
    constexpr Byte leave = 0x30;
    for (const DcbListEntry& entry : dcb_list(execution_.storage(), execution_.address_in(1))) {
        if (OpenFile* const open = find(entry.dcb)) {
            open->end_block();
            open->stream().flush();
            if ((entry.options & leave) != leave) {
                open->stream().rewind();
            }
        }
    }
    execution_.reg(15) = 0;
}

void OpenFiles::close_all() {
    for (const auto& [dcb, entry] : files_) {
        if (entry.files == &execution_.step()) {
            entry.file->end_block();
        }
    }
}

void OpenFiles::forget() {
    std::erase_if(files_, [this](const auto& each) {
        const Entry& entry = each.second;
        if (entry.files != &execution_.step()) {
            return false;
        }
        // The DCB may lie in storage that outlasts the task.
        execution_.storage().store(each.first + Dcb::name, entry.file->opening().foundation);
        execution_.region().free(entry.storage, Subpool::supervisor);
        return true;
    });
}

void OpenFiles::salvage() {
    for (const auto& [dcb, entry] : files_) {
        try {
            if (entry.files == &execution_.step()) {
                entry.file->salvage();
            }
        } catch (const std::exception& fault) {
            execution_.step().write_to_programmer(fmt::format("IEC999I THE LAST BLOCK OF {} IS LOST - {}",
                                                              entry.file->dd_name(), spool::printable(fault)));
        }
    }
}

} // namespace glasshouse::os
