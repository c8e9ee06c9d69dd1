#include "engine/os/fortran/io/ibcom.hpp"

#include "engine/core/text.hpp"
#include "engine/os/fortran/io/format.hpp"
#include "engine/os/jobs/job_context.hpp"
#include "engine/os/programs/terminal.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os::fortran {

namespace {

namespace unit_flag = language::fortran::unit_flag;

constexpr std::size_t most_suspended_statements = 16;
/// In IBM's own object decks: the unit is the installation's standard one for the statement.
constexpr Byte standard_unit_flag = 0x04;

Byte flags_of(s360::Word word) {
    return static_cast<Byte>(word >> 24U);
}

std::int32_t unit_number(const ProgramStorage& storage, s360::Word word) {
    const s360::Address rest(word);
    const bool variable = (flags_of(word) & (unit_flag::variable | standard_unit_flag)) == unit_flag::variable;
    return static_cast<std::int32_t>(variable ? storage.word(rest) : rest.value());
}

DataType described_type(s360::Word word) {
    const auto type = type_from_code(word >> 20U & 0xFU);
    if (!type) {
        throw Abend({0x0C1}, "IHC230I IBCOM - THE PROGRAM'S CODE HAS BEEN OVERWRITTEN");
    }
    return *type;
}

WorkState state_of(bool done) {
    return done ? WorkState::done : WorkState::more;
}

} // namespace

WorkState Ibcom::serve(Monitor& monitor, IoEntry entry) {
    if (const Terminal* const terminal = monitor.call.step.job().options.terminal;
        terminal != nullptr && terminal->backed_up()) {
        return WorkState::wait;
    }
    next_ = monitor.call.program.address_in(14);
    WorkState state = WorkState::done;
    try {
        state = dispatch(monitor, entry);
    } catch (const AwaitingLine&) {
        state = WorkState::wait;
    } catch (const IoFailure& failure) {
        fail(monitor, failure);
    } catch (const FormatError& error) {
        fail(monitor, {211, "IBCOM - " + error.cause});
    }
    resuming_ = state != WorkState::done;
    if (!resuming_) {
        monitor.call.program.psw.address = next_;
    }
    return state;
}

WorkState Ibcom::dispatch(Monitor& monitor, IoEntry entry) {
    using enum IoEntry;
    switch (entry) {
    case read_formatted:
    case write_formatted:
    case read_unformatted:
    case write_unformatted:
    case read_namelist:
    case write_namelist:
        return state_of(begin(monitor, entry));
    case formatted_item:
    case formatted_array:
    case unformatted_item:
    case unformatted_array:
        return state_of(move(monitor, entry == formatted_array || entry == unformatted_array));
    case formatted_end:
    case unformatted_end:
        return state_of(end(monitor));
    case backspace:
    case rewind:
    case end_file:
    case find:
        return state_of(position(monitor, entry));
    case IoEntry::define_file:
        Ibcom::define_file(monitor);
        return WorkState::done;
    case IoEntry::pause:
        return Ibcom::pause(monitor);
    case initialize:
        monitor.state.main_save_area = monitor.call.program.address_in(13);
        monitor.state.ibcom = monitor.call.program.psw.address - (4 * static_cast<std::size_t>(initialize) + 2);
        monitor.call.program.psw.program_mask = s360::Psw::exponent_underflow_mask;
        return WorkState::done;
    case stop: {
        const std::string message = take_message(monitor);
        const std::uint32_t code = parse_number(trim(message)).value_or(0);
        if (code != 0) {
            monitor.call.step.write_to_programmer("IHC002I STOP " + message);
        }
        throw Termination{static_cast<ConditionCode>(code & 0xFFFU)};
    }
    case source_error:
        monitor.print("0IHC230I IBCOM - SOURCE ERROR");
        throw Termination{ConditionCode{16}};
    default:
        throw Termination{};
    }
}

s360::Word Ibcom::take_word(const Monitor& monitor) {
    return monitor.storage.word(std::exchange(next_, next_ + 4));
}

std::string Ibcom::take_message(const Monitor& monitor) {
    const std::size_t length = monitor.storage.byte(next_);
    return printable(monitor.storage.text(std::exchange(next_, next_ + (length + 2) / 2 * 2) + 1, length));
}

void Ibcom::fail(Monitor& monitor, const IoFailure& failure) {
    statement_.transfer = nullptr;
    std::optional<s360::Address> exit;
    if (failure.number == IoFailure::end_of_data || failure.number == IoFailure::bad_record) {
        exit = failure.number == IoFailure::end_of_data ? statement_.at_end : statement_.on_error;
    }
    if (!exit || failure.number != IoFailure::end_of_data) {
        monitor.error(failure.number, failure.text);
    }
    next_ = exit.value_or(next_);
}

bool Ibcom::begin(Monitor& monitor, IoEntry entry) {
    using enum IoEntry;
    const bool writing = entry == write_formatted || entry == write_unformatted || entry == write_namelist;
    const bool formatted = entry != read_unformatted && entry != write_unformatted;
    const bool named = entry == read_namelist || entry == write_namelist;
    if (!resuming_) {
        if (statement_.transfer && suspended_.size() < most_suspended_statements) {
            suspended_.push_back(std::move(statement_));
        }
        statement_ = {};
    }
    const s360::Word unit = take_word(monitor);
    const s360::Word format = formatted ? take_word(monitor) : 0;
    if ((flags_of(unit) & unit_flag::at_end) != 0) {
        statement_.at_end = s360::Address(take_word(monitor));
    }
    if ((flags_of(unit) & unit_flag::on_error) != 0) {
        statement_.on_error = s360::Address(take_word(monitor));
    }
    if (statement_.transfer) {
        return end(monitor);
    }

    const ProgramState& program = monitor.call.program;
    const std::int32_t number = unit_number(monitor.storage, unit);
    if ((flags_of(unit) & unit_flag::direct) != 0) {
        statement_.direct = &monitor.state.units.direct(number);
        if (!statement_.direct->prepare(monitor.call.step)) {
            return false;
        }
        statement_.direct->seek(static_cast<std::int32_t>(program.general[0]));
    }
    RecordFile& file = statement_.direct != nullptr
                           ? static_cast<RecordFile&>(*statement_.direct)
                           : monitor.state.units.sequential(monitor.call.step, number, {writing, formatted});
    if (named) {
        statement_.transfer =
            (writing ? namelist_output : namelist_input)(file, fetch_namelist(monitor.storage, s360::Address(format)));
        return end(monitor);
    }
    const s360::Address text(flags_of(format) == language::fortran::format_in_register ? program.general[1] : format);
    statement_.transfer =
        formatted ? formatted_transfer(monitor, file, writing, text) : unformatted_transfer(file, writing);
    return true;
}

bool Ibcom::move(Monitor& monitor, bool array) {
    const s360::Registers& registers = monitor.call.program.general;
    const s360::Word first = take_word(monitor);
    ListData data;
    if (array) {
        const s360::Word second = take_word(monitor);
        const auto count = static_cast<std::size_t>(std::max(static_cast<std::int32_t>(registers[0]), 0));
        data = flags_of(first) == language::fortran::array_in_registers
                   ? ListData{s360::Address(registers[1]), described_type(second), count}
                   : ListData{s360::Address(first), described_type(second), second & 0xFFFFFU};
    } else {
        const auto part = [&](unsigned shift) {
            return (first >> shift & 0xFU) == 0 ? 0 : registers[first >> shift & 0xFU];
        };
        data = {s360::Address(part(16) + part(12) + (first & 0xFFFU)), described_type(first)};
    }
    return !statement_.transfer || statement_.transfer->move(monitor, data);
}

bool Ibcom::end(Monitor& monitor) {
    if (statement_.transfer && !statement_.transfer->finish(monitor)) {
        return false;
    }
    if (statement_.transfer && statement_.direct != nullptr) {
        statement_.direct->report_position(monitor.storage);
    }
    statement_ = {};
    if (!suspended_.empty()) {
        statement_ = std::move(suspended_.back());
        suspended_.pop_back();
    }
    return true;
}

bool Ibcom::position(Monitor& monitor, IoEntry entry) {
    Units& units = monitor.state.units;
    const std::int32_t unit = unit_number(monitor.storage, take_word(monitor));
    if (!statement_.transfer) {
        statement_ = {};
    }
    if (entry == IoEntry::backspace) {
        units.backspace(unit);
    } else if (entry == IoEntry::rewind) {
        units.rewind(unit);
    } else if (entry == IoEntry::end_file) {
        units.sequential(monitor.call.step, unit, {.writing = true}).end_file();
    } else {
        DirectFile& file = units.direct(unit);
        if (!file.prepare(monitor.call.step)) {
            return false;
        }
        file.seek(static_cast<std::int32_t>(monitor.call.program.general[0]));
        file.report_position(monitor.storage);
    }
    return true;
}

void Ibcom::define_file(Monitor& monitor) {
    constexpr Byte in_words = 0xE4; // U
    const s360::Word records = take_word(monitor);
    const s360::Word size = take_word(monitor);
    const s360::Word variable = take_word(monitor);
    monitor.state.units.define(flags_of(records), {records & 0xFFFFFFU,
                                                   std::size_t{size & 0xFFFFFFU} * (flags_of(size) == in_words ? 4 : 1),
                                                   s360::Address(variable), described_type(variable >> 4U)});
}

WorkState Ibcom::pause(Monitor& monitor) {
    const std::string message = take_message(monitor);
    const std::string text = "IHC001A PAUSE " + (message.empty() ? "00000" : message);
    if (Terminal* const terminal = monitor.call.step.job().options.terminal) {
        if (!resuming_) {
            terminal->put_line(text);
        }
        return terminal->get_line() ? WorkState::done : WorkState::wait;
    }
    if (!question_) {
        monitor.call.step.write_to_programmer(text);
        answered_ = false;
        question_ = monitor.call.ask(text, [this](std::string_view /*reply*/) { answered_ = true; });
    }
    if (!answered_) {
        return WorkState::wait;
    }
    question_ = nullptr;
    return WorkState::done;
}

} // namespace glasshouse::os::fortran
