#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/execution.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

constexpr std::size_t decb_operation = 5;
constexpr std::size_t decb_dcb = 8;
/// SYNADAF's save area, and then its message buffer.
constexpr std::size_t analysis_save_area = 72;
constexpr std::size_t analysis_size = analysis_save_area + 128;

OpenFile& of_kind(OpenFile& open, bool queued) {
    if (open.opening().queued != queued) {
        throw dd_abend("IEC020I", 0x001, open.stream().allocation(), "THE MACRO IS NOT ONE THAT MACRF NAMES");
    }
    return open;
}

} // namespace

bool OpenFiles::awaits_terminal(stub::Routine routine) {
    if (execution_.step().job().options.terminal == nullptr) {
        return false;
    }
    const s360::Address first = execution_.address_in(1);
    if (routine == stub::Routine::read_or_write) {
        const OpenFile& open = of_kind(file(execution_.storage().address(first + decb_dcb)), false);
        const bool reading = (execution_.storage().byte(first + decb_operation) & 0x80U) != 0;
        return !(reading ? open.can_read() : open.stream().can_write());
    }
    if (routine != stub::Routine::get_or_put && routine != stub::Routine::put_back) {
        return false;
    }
    const OpenFile& open = of_kind(file(first), true);
    return !(routine == stub::Routine::get_or_put && !open.writes() ? open.can_read() : open.stream().can_write());
}

void OpenFiles::perform(stub::Routine routine) {
    if (awaits_terminal(routine)) {
        execution_.carry_on([this, routine] {
            if (awaits_terminal(routine)) {
                return WorkState::wait;
            }
            perform(routine);
            return WorkState::done;
        });
        return;
    }
    const ProgramStorage& storage = execution_.storage();
    const s360::Address first = execution_.address_in(1);
    switch (routine) {
    case stub::Routine::get_or_put:
        get_or_put(of_kind(file(first), true));
        break;
    case stub::Routine::put_back:
        if (OpenFile& open = of_kind(file(first), true); open.writes()) {
            open.put_from(file(execution_.address_in(0)));
        } else {
            open.put_back();
        }
        break;
    case stub::Routine::end_block:
        if (OpenFile& open = file(first); !open.at_terminal()) {
            open.end_block();
        }
        break;
    case stub::Routine::read_or_write: {
        const s360::Address dcb = storage.address(first + decb_dcb);
        OpenFile& open = of_kind(file(dcb), false);
        open.transfer(first, files_.at(dcb).storage.start);
        break;
    }
    case stub::Routine::check:
        check(first);
        break;
    case stub::Routine::note:
        execution_.reg(1) = file(first).note();
        break;
    case stub::Routine::after_error:
        if (const auto go_on = std::exchange(returns_from_error_, nullptr)) {
            go_on();
        } else {
            throw Abend({0x001}, "IEC020I 001 A SYNAD ROUTINE HAS RETURNED TWICE");
        }
        break;
    case stub::Routine::point:
        file(first).point(storage.word(execution_.address_in(0)));
        execution_.reg(15) = 0;
        break;
    }
}

void OpenFiles::get_or_put(OpenFile& open) {
    if (open.writes()) {
        execution_.reg(1) = open.put(execution_.address_in(0)).value();
        return;
    }
    try {
        if (const auto record = open.get(execution_.address_in(0))) {
            execution_.reg(1) = record->value();
        } else {
            end_of_data(open);
        }
    } catch (const WrongLength&) {
        transfer_error(open, {});
    }
}

void OpenFiles::check(s360::Address decb) {
    OpenFile& open = file(execution_.storage().address(decb + decb_dcb));
    const Byte code = execution_.storage().byte(decb);
    if (code == event_code::end_of_data) {
        end_of_data(open);
    } else if (code == event_code::error) {
        transfer_error(open, decb);
    }
}

void OpenFiles::end_of_data(const OpenFile& open) {
    const auto routine = open.dcb().address(Dcb::end_of_data);
    if (!routine) {
        throw dd_abend("IEC023I", 0x337, open.stream().allocation(), "THE DATA HAS ENDED, AND THE DCB HAS NO EODAD");
    }
    execution_.state().psw.address = *routine;
    execution_.reg(1) = open.dcb().start().value();
    execution_.reg(15) = routine->value();
}

/// With QSAM, EROPT then says whether the block is passed over or the step ends.
void OpenFiles::transfer_error(OpenFile& open, s360::Address decb) {
    constexpr Byte accept_or_skip = 0xC0;
    const Abend fatal =
        dd_abend("IEC020I", 0x001, open.stream().allocation(), "A BLOCK'S LENGTH DOES NOT SUIT THE DCB");
    const Dcb dcb = open.dcb();
    const bool queued = open.opening().queued;
    const auto go_on = [this, dcb, queued, fatal] {
        if (queued && (dcb.byte(Dcb::error_option) & accept_or_skip) == 0) {
            throw Abend(fatal);
        }
        if (queued) {
            execution_.state().psw.address = stub::address_of(stub::Routine::get_or_put);
        }
    };
    const auto routine = dcb.address(Dcb::error_routine);
    if (!routine) {
        queued ? go_on() : throw Abend(fatal);
        return;
    }
    // The routine need not come back, so it is branched to, and not called as an exit is.
    const s360::Address back = execution_.address_in(14);
    returns_from_error_ = [this, go_on, back, area = execution_.reg(0), dcb] {
        execution_.state().psw.address = back;
        execution_.reg(0) = area;
        execution_.reg(1) = dcb.start().value();
        execution_.reg(14) = back.value();
        go_on();
    };
    execution_.state().psw.address = *routine;
    execution_.reg(0) = queued ? files_.at(dcb.start()).storage.start.value() : decb.value();
    execution_.reg(1) = 0x80000000U | dcb.start().value();
    execution_.reg(14) = stub::address_of(stub::Routine::after_error).value();
    execution_.reg(15) = routine->value();
}

void OpenFiles::backspace() {
    OpenFile& open = file(execution_.address_in(1));
    execution_.reg(15) = open.at_terminal() || of_kind(open, false).stream().backspace() ? 0 : 4;
}

/// A data set has one volume, so for input its data is at an end.
void OpenFiles::force_end_of_volume() {
    OpenFile& open = file(execution_.address_in(1));
    if (open.at_terminal()) {
        return;
    }
    open.end_block();
    if (!open.writes()) {
        end_of_data(open);
    }
}

void OpenFiles::analyse_error() {
    ProgramStorage& storage = execution_.storage();
    const s360::Address old_area = execution_.address_in(13);
    if (execution_.reg(15) >> 24U == 0xFF) {
        const bool ours = execution_.region().free({old_area, analysis_size}, Subpool::supervisor);
        execution_.reg(13) = ours ? storage.word(old_area + 4) : execution_.reg(13);
        execution_.reg(0) = ours ? 0 : 8;
        return;
    }
    const OpenFile* const open = find(execution_.address_in(1));
    const std::string text =
        fmt::format("{:42}{:8},{:8},   ,DA,{:8},READ  ,{:15},{:14},{}", "", execution_.step().job().job().name,
                    execution_.step().description().name, open != nullptr ? open->dd_name() : "", "WRNG.LEN.RECORD", "",
                    open != nullptr && open->opening().queued ? "QSAM" : "BSAM");
    const s360::Address area = execution_.get_storage(analysis_size, Subpool::supervisor);
    const auto buffer = storage.change(area + analysis_save_area, analysis_size - analysis_save_area);
    store32(buffer, 0, 128U << 16U);
    store32(buffer, 4, 124U << 16U);
    ebcdic::store(buffer, 8, 120, text);
    storage.set_word(area + 4, old_area.value());
    execution_.reg(13) = area.value();
    execution_.reg(0) = 0;
    execution_.reg(1) = (area + analysis_save_area).value();
}

} // namespace glasshouse::os
