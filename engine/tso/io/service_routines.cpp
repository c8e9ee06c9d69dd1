// STACK, GETLINE, PUTLINE and PUTGET as programs call them.

#include "engine/tso/io/service_routines.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/tso/io/data_set_source.hpp"
#include "engine/tso/io/lasting_files.hpp"
#include "engine/tso/io/messages.hpp"
#include "engine/tso/io/services.hpp"
#include "engine/tso/io/storage_list.hpp"

#include <algorithm>
#include <set>

namespace glasshouse::tso {

namespace {

using Result = LineResult::Kind;
using s360::Address;
using s360::Word;

constexpr std::size_t line_header = 4;

/// The bits of TPUT's and TGET's flag byte.
namespace option {
constexpr Byte no_wait = 0x10;
constexpr Byte hold = 0x08;
constexpr Byte break_in = 0x04;
constexpr Byte editing = 0x03;
} // namespace option

namespace stpb {
constexpr Byte add = 0x80;
constexpr Byte delete_top = 0x40;
constexpr Byte delete_procedure = 0x20;
constexpr Byte delete_all = 0x10;
constexpr Byte add_barrier = 0x08;
constexpr Byte delete_barrier = 0x04;

constexpr Byte terminal = 0x80;
constexpr Byte storage = 0x40;
constexpr Byte input_dd = 0x20;
constexpr Byte output_dd = 0x10;
constexpr Byte prompts = 0x04;
constexpr Byte procedure = 0x02;
constexpr Byte listed = 0x01;

constexpr Byte keeps_numbers = 0x04;
constexpr Byte control_characters = 0x02;
constexpr Byte close = 0x01;
} // namespace stpb

namespace stack_code {
constexpr Word invalid = 4;
constexpr Word input_not_opened = 8;
constexpr Word output_not_opened = 12;
constexpr Word no_member = 16;
constexpr Word full = 20;
} // namespace stack_code

/// The first two bytes of the PTPB and the PGPB.
namespace put_flag {
constexpr std::uint16_t data = 0x2000;
constexpr std::uint16_t multiline = 0x0800;
constexpr std::uint16_t multilevel = 0x0400;
constexpr std::uint16_t prompt = 0x0100;
constexpr std::uint16_t mode = 0x0080;
constexpr std::uint16_t format_only = 0x0020;
constexpr std::uint16_t bypass = 0x0010;
constexpr std::uint16_t attention = 0x0008;
} // namespace put_flag

/// The first two bytes of the GTPB, and the ninth and tenth of the PGPB.
namespace get_flag {
constexpr std::uint16_t physical = 0x2000;
constexpr std::uint16_t terminal = 0x1000;
constexpr std::uint16_t substack = 0x0080;
} // namespace get_flag

constexpr bool has(unsigned flags, unsigned bits) {
    return (flags & bits) != 0;
}

struct Call {
    Caller caller;
    Address block;
    /// It is the first use of this ECT, as when a monitor begins.
    bool first = false;
};

/// Reads the IOPL. Nothing, with return code `invalid`, if it is not sound.
std::optional<Call> begin_call(os::Execution& execution, std::size_t block_size, Word invalid) {
    os::ProgramStorage& storage = execution.storage();
    const Address list = execution.address_in(1);
    execution.reg(15) = invalid;
    try {
        Call call{
            checked_caller(execution, storage.address(list), storage.address(list + 4), storage.address(list + 8)),
            storage.address(list + 12)};
        storage.change(call.block, block_size);
        const Address table = call.caller.environment_table();
        call.first = storage.word(table + ect::io_work_area) == 0;
        if (call.first) {
            storage.set_word(table + ect::io_work_area, table.value());
        }
        return call;
    } catch (const os::Abend&) {
        return std::nullopt;
    }
}

/// Nothing, if it leads out of storage.
template <typename Reader>
auto unless_wild(const Reader& reader) -> decltype(reader()) {
    try {
        return reader();
    } catch (const os::Abend&) {
        return {};
    }
}

Editing editing_of(Byte options) {
    const unsigned code = options & option::editing;
    return code == option::editing ? Editing::as_is : static_cast<Editing>(code);
}

/// Puts a line in subpool 1 and its address at `pointer`. False if there is no room.
bool hand_over(const Caller& caller, const std::string& text, Address pointer) {
    os::Execution& execution = caller.execution();
    const std::size_t length = line_header + text.size();
    const std::size_t rounded = os::Region::rounded(length);
    const auto buffer = execution.region().get(rounded, execution.own(os::Subpool{1}));
    if (buffer) {
        const auto bytes = caller.storage().change(*buffer, rounded);
        store16(bytes, 0, length);
        store16(bytes, 2, 0);
        ebcdic::store(bytes, line_header, rounded - line_header, text);
        caller.storage().set_word(pointer, buffer->value());
    }
    return buffer.has_value();
}

bool is_line(Result result) {
    return result == Result::typed || result == Result::from_job_input || result == Result::from_stack;
}

// STACK

Word add_list(const Call& call, Byte element) {
    const Address descriptor = call.caller.storage().address(call.block + 4);
    if (!unless_wild([&] { return StorageList::is_sound(call.caller.storage(), descriptor); })) {
        return stack_code::invalid;
    }
    const StorageList::Options options{has(element, stpb::procedure),
                                       has(element, stpb::procedure) && has(element, stpb::listed),
                                       has(element, stpb::prompts)};
    const bool added =
        InputStack::of(call.caller).push(std::make_shared<StorageList>(call.caller, descriptor, options));
    return added ? 0 : stack_code::full;
}

/// Gives STACK's return code, which is `failure` if it throws.
Word try_opening(Word failure, const std::function<Word()>& open) {
    Word code = 0;
    return failure_of([&] { code = open(); }) ? failure : code;
}

Word open_files(DataSetSource& source, const Call& call, Byte element) {
    const os::ProgramStorage& storage = call.caller.storage();
    const auto name_at = [&](std::size_t field) {
        const Address name = storage.address(call.block + field);
        return name == Address() ? std::string() : storage.text(name, 8);
    };
    const auto open_input = [&]() -> Word {
        const std::string dd_name = name_at(8);
        const std::string member = name_at(16);
        if (dd_name.empty() || !call.caller.execution().step().has_dd(dd_name)) {
            return stack_code::input_not_opened;
        }
        if (member.empty()) {
            source.open_input(dd_name);
            return 0;
        }
        return source.open_member(dd_name, member) ? 0 : stack_code::no_member;
    };
    const auto open_output = [&]() -> Word {
        const std::string dd_name = name_at(12);
        if (dd_name.empty()) {
            return stack_code::output_not_opened;
        }
        source.open_output(dd_name);
        return 0;
    };
    const Word code = has(element, stpb::input_dd) ? try_opening(stack_code::input_not_opened, open_input) : 0;
    return code == 0 && has(element, stpb::output_dd) ? try_opening(stack_code::output_not_opened, open_output) : code;
}

Word add_data_set(const Call& call, Byte element, Byte operation) {
    InputStack& stack = InputStack::of(call.caller);
    const auto source = std::make_shared<DataSetSource>(
        call.caller.execution(),
        DataSetSource::Options{has(element, stpb::listed), has(element, stpb::prompts),
                               has(operation, stpb::keeps_numbers), has(operation, stpb::control_characters)});
    if (stack.depth() == InputStack::most_sources) {
        return stack_code::full;
    }
    const Word code = open_files(*source, call, element);
    if (code != 0) {
        source->removed();
    } else if (call.first && stack.depth() == 1 && call.caller.environment().terminal() == nullptr &&
               has(element, stpb::input_dd) && !call.caller.execution().task().attached.watched) {
        source->stand_at_bottom();
        stack.replace_bottom(source);
    } else {
        stack.push(source);
    }
    return code;
}

Word add_element(const Call& call, Byte element, Byte operation) {
    InputStack& stack = InputStack::of(call.caller);
    const bool files = has(element, stpb::input_dd | stpb::output_dd);
    const unsigned kind = element & (stpb::terminal | stpb::storage);
    if (files) {
        return kind == 0 ? add_data_set(call, element, operation) : stack_code::invalid;
    }
    if (kind != stpb::terminal) {
        return kind == stpb::storage ? add_list(call, element) : stack_code::invalid;
    }
    if (call.first && stack.depth() == 1) {
        return 0;
    }
    return stack.push(stack.bottom_again()) ? 0 : stack_code::full;
}

Word change_stack(const Call& call) {
    const os::ProgramStorage& storage = call.caller.storage();
    InputStack& stack = InputStack::of(call.caller);
    const Byte operation = storage.byte(call.block + 3);
    if (has(operation, stpb::close)) {
        stack.close_files();
        return 0;
    }
    switch (storage.byte(call.block)) {
    case stpb::add:
        return add_element(call, storage.byte(call.block + 1), operation);
    case stpb::add_barrier:
        return stack.push(std::make_shared<InputSource>(InputSource::Kind::barrier)) ? 0 : stack_code::full;
    case stpb::delete_top:
        stack.delete_top();
        return 0;
    case stpb::delete_procedure:
        stack.delete_procedure();
        return 0;
    case stpb::delete_all:
        stack.flush();
        return 0;
    case stpb::delete_barrier:
        stack.delete_barrier();
        return 0;
    default:
        return stack_code::invalid;
    }
}

// GETLINE

Word getline_code(Result result) {
    switch (result) {
    case Result::typed:
    case Result::from_job_input:
        return 0;
    case Result::from_stack:
        return 4;
    case Result::attention:
        return 8;
    case Result::not_typed:
        return 12;
    case Result::failed:
        return 20;
    case Result::barrier:
        return 40;
    default:
        return 16;
    }
}

// PUTLINE

/// The lines of single or multiline data; nothing if they are malformed, or their chain has no end.
std::optional<std::deque<os::Area>> data_lines(const os::ProgramStorage& storage, Address first, bool chained) {
    constexpr std::size_t longest = 32'767;
    std::deque<os::Area> lines;
    std::set<Address> seen;
    for (Address at = first; at != Address(); at = chained ? storage.address(at) : Address()) {
        const Address header = chained ? at + 4 : at;
        const std::size_t length = storage.halfword(header);
        if (length < line_header || length > longest || !seen.insert(at).second) {
            return std::nullopt;
        }
        storage.fetch(header, length);
        lines.push_back({header + line_header, length - line_header});
    }
    return lines;
}

void put_data(const Caller& caller, std::deque<os::Area> lines, Byte options) {
    constexpr std::size_t most_in_a_turn = 4096;
    auto put_some = [caller, lines = std::move(lines), options]() mutable {
        const Terminal* const terminal = caller.environment().terminal();
        for (std::size_t written = 0; !lines.empty(); lines.pop_front()) {
            if (written > 0 && (written > most_in_a_turn || (terminal != nullptr && terminal->backed_up()))) {
                return true;
            }
            const os::Area line = lines.front();
            InputStack::of(caller).write(ebcdic::decode(caller.storage().fetch(line.start, line.length)), false,
                                         editing_of(options));
            written += line_header + line.length;
        }
        return false;
    };
    const auto finish = [caller, options] {
        await_output(caller, putline_code::attention, has(options, option::hold));
    };
    if (!put_some()) {
        has(options, option::no_wait) && !has(options, option::hold) ? caller.set_return_code(0) : finish();
        return;
    }
    caller.repeat([caller, put_some]() mutable { return !caller.interrupted() && put_some(); }, finish);
}

void put_information(const Call& call, Address descriptor, std::uint16_t flags, Byte options) {
    const Caller& caller = call.caller;
    const auto message =
        unless_wild([&] { return read_descriptor(caller.storage(), descriptor, has(flags, put_flag::multilevel)); });
    if (!message) {
        return;
    }
    if (has(flags, put_flag::format_only)) {
        caller.set_return_code(hand_over(caller, message->text, call.block + 8) ? 0 : putline_code::no_storage);
        return;
    }
    write_message(caller, *message, editing_of(options));
    caller.set_return_code(0);
    if (!has(options, option::no_wait) || has(options, option::hold)) {
        await_output(caller, putline_code::attention, has(options, option::hold));
    }
}

} // namespace

Caller checked_caller(os::Execution& execution, Address profile, Address table, Address event) {
    os::ProgramStorage& storage = execution.storage();
    storage.change(profile, upt::switches + 1);
    storage.change(table, ect::switches + 1);
    storage.fetch(event, 4);
    return {execution, profile, table, event};
}

Word putget_code(Result result) {
    switch (result) {
    case Result::typed:
    case Result::from_job_input:
        return 0;
    case Result::from_stack:
        return 4;
    case Result::attention:
        return 8;
    case Result::cannot_prompt:
    case Result::second_level_unseen:
        return 12;
    case Result::not_put:
        return 16;
    case Result::not_typed:
        return 20;
    case Result::failed:
        return 24;
    case Result::barrier:
        return 40;
    default:
        return 32;
    }
}

void await_output(const Caller& caller, Word on_attention, bool hold) {
    const Terminal* const terminal = caller.environment().terminal();
    const auto ready = [caller, terminal, hold] {
        return terminal == nullptr || caller.interrupted() || (hold ? terminal->drained() : !terminal->backed_up());
    };
    // Even if it is ready: that is how the line comes to be looked at.
    caller.await(ready, [caller, on_attention] { caller.set_return_code(caller.interrupted() ? on_attention : 0); });
}

void stack_routine(os::Execution& execution) {
    // A program that adds no data set may have a block of the two words that it once had.
    if (const auto call = begin_call(execution, 8, stack_code::invalid)) {
        execution.reg(15) = change_stack(*call);
    }
}

void getline_routine(os::Execution& execution) {
    constexpr Word invalid = 20;
    constexpr Word no_storage = 24;
    const auto call = begin_call(execution, 8, invalid);
    if (!call) {
        return;
    }
    const std::uint16_t flags = execution.storage().halfword(call->block);
    const Byte options = execution.storage().byte(call->block + 2);
    const LineRequest request{.from_terminal = has(flags, get_flag::terminal),
                              .continues = !has(flags, get_flag::physical) && !has(options, option::editing),
                              .waits_to_get = !has(options, option::no_wait),
                              .stops_at_barrier = has(flags, get_flag::substack)};
    read_line(call->caller, request, [call = *call](const LineResult& result) {
        const bool kept = !is_line(result.kind) || hand_over(call.caller, result.text, call.block + 4);
        call.caller.set_return_code(kept ? getline_code(result.kind) : no_storage);
    });
}

void putline_routine(os::Execution& execution) {
    const auto call = begin_call(execution, 12, putline_code::invalid);
    if (!call) {
        return;
    }
    const Caller& caller = call->caller;
    const std::uint16_t flags = caller.storage().halfword(call->block);
    const Byte options = caller.storage().byte(call->block + 2);
    const Address output = caller.storage().address(call->block + 4);
    const bool data = has(flags, put_flag::data);
    const bool format_only = has(flags, put_flag::format_only);
    if (data ? has(flags, put_flag::multilevel) || format_only
             : has(flags, put_flag::multiline) || (format_only && has(flags, put_flag::multilevel))) {
        return;
    }
    Terminal* const terminal = caller.environment().terminal();
    if (terminal != nullptr && !format_only) {
        if (caller.interrupted() || (has(options, option::no_wait) && terminal->backed_up())) {
            caller.set_return_code(caller.interrupted() ? putline_code::attention : putline_code::not_written);
            return;
        }
        if (has(options, option::break_in)) {
            terminal->break_in();
        }
        terminal->wake_line();
    }
    if (output == Address() && !format_only) {
        write_second_level(caller);
        await_output(caller, putline_code::attention);
    } else if (!data) {
        put_information(*call, output, flags, options);
    } else if (auto lines =
                   unless_wild([&] { return data_lines(caller.storage(), output, has(flags, put_flag::multiline)); })) {
        put_data(caller, std::move(*lines), options);
    }
}

void putget_routine(os::Execution& execution) {
    constexpr Word invalid = 24;
    constexpr Word no_storage = 28;
    const auto call = begin_call(execution, 16, invalid);
    if (!call) {
        return;
    }
    const os::ProgramStorage& storage = execution.storage();
    const std::uint16_t flags = storage.halfword(call->block);
    const Byte put_options = storage.byte(call->block + 2);
    const Address descriptor = storage.address(call->block + 4);
    const std::uint16_t get_flags = storage.halfword(call->block + 8);
    const Byte get_options = storage.byte(call->block + 10);
    const bool from_terminal = has(get_flags, get_flag::terminal) || has(flags, put_flag::attention);
    const bool mode = has(flags, put_flag::mode) || from_terminal;
    const bool multilevel = has(flags, put_flag::multilevel);
    const auto message = descriptor == Address() && mode
                             ? Message{}
                             : unless_wild([&] { return read_descriptor(storage, descriptor, multilevel); });
    if (!message || has(flags, put_flag::data | put_flag::multiline) ||
        (mode && (multilevel || has(flags, put_flag::prompt)))) {
        return;
    }
    const bool edited = !has(get_options, option::editing);
    const LineRequest request{.purpose = mode ? LineRequest::Purpose::command : LineRequest::Purpose::reply,
                              .message = *message,
                              .editing = editing_of(put_options),
                              .from_terminal = from_terminal,
                              .silent_at_first = has(flags, put_flag::attention),
                              .hidden = has(flags, put_flag::bypass),
                              .continues = edited,
                              .answers_question_marks = edited,
                              .waits_to_put = !has(put_options, option::no_wait),
                              .waits_to_get = !has(get_options, option::no_wait),
                              .stops_at_barrier = has(get_flags, get_flag::substack),
                              .guards_second_level = true};
    read_line(call->caller, request, [call = *call](LineResult result) {
        // PUTGET has no code for the end of a batch job's commands, so a program is first told to end.
        if (InputStack& stack = InputStack::of(call.caller); result.kind == Result::end && stack.first_end_of_input()) {
            result = {Result::from_job_input, "END"};
            stack.show(result.text);
        }
        const bool kept = !is_line(result.kind) || hand_over(call.caller, result.text, call.block + 12);
        call.caller.set_return_code(kept ? putget_code(result.kind) : no_storage);
    });
}

} // namespace glasshouse::tso
