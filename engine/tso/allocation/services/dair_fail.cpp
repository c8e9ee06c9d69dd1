// DAIRFAIL, which puts the codes of dynamic allocation into words.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/services/dair_blocks.hpp"
#include "engine/tso/allocation/services/services.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using dair::Code;
using dair::Entry;

/// IKJEFFDF.
namespace dairfail {
constexpr std::size_t request = 0;
constexpr std::size_t return_code = 4;
constexpr std::size_t identity = 12;
constexpr std::size_t command_list = 16;
constexpr std::size_t buffers = 20;

constexpr Byte to_programmer = 0x80;
constexpr Byte extract_only = 0x40;
constexpr Byte extract_too = 0x20;

constexpr Byte from_dair = 0x01;
constexpr Byte from_svc = 0x32;
constexpr Byte from_free = 0x33;

constexpr std::size_t buffer_size = 256;
constexpr std::size_t longest_text = 251;
} // namespace dairfail

std::string subject_of_block(const dair::Block& block) {
    const Entry entry = block.layout().entry;
    std::string name;
    refusal_of([&] { name = printable(block.data_set_name()); });
    if (entry == Entry::sysout || entry == Entry::terminal) {
        return entry == Entry::sysout ? "SYSOUT DATA SET" : "TERMINAL";
    }
    if (name.starts_with('&') || (name.empty() && block.dd_name().empty())) {
        return "UTILITY DATA SET";
    }
    if (!name.empty()) {
        return "DATA SET " + name;
    }
    return (entry == Entry::attributes ? "ATTR-LIST-NAME " : "FILE ") + printable(block.dd_name());
}

Message invalid_list(s360::Word code) {
    return {"IKJ56231I DATA SET NOT ALLOCATED, SYSTEM OR INSTALLATION ERROR+",
            {code == 4 ? "IKJ56231I THE PARAMETER LIST FOR DAIR IS INVALID"
                       : fmt::format("IKJ56231I DAIR RETURN CODE {}", code)}};
}

std::optional<Message> explain_block(const dair::Block& block, s360::Word returned) {
    const dair::Layout& layout = block.layout();
    const auto code = static_cast<Code>(std::min<s360::Word>(returned, 0xFF));
    const Reason noted{layout.has_allocation_error ? block.halfword(dair::allocation_error) : std::uint16_t{0}};
    const std::string subject = subject_of_block(block);
    if (code == Code::done) {
        const bool secondary = layout.entry == Entry::free && (block.byte(dair::flags) & dair::secondary_error) != 0;
        return secondary ? std::optional(explain(noted, subject, layout.undone)) : std::nullopt;
    }
    if (code == Code::no_qualifiers || code == Code::area_exhausted) {
        return Message{fmt::format("IKJ56231I QUALIFIERS OF {} {}", subject,
                                   code == Code::no_qualifiers ? "NOT FOUND" : "DO NOT ALL FIT IN THE RETURN AREA")};
    }
    const Reason reason =
        code == Code::allocation_error || dair::code_for(noted) == code ? noted : dair::reason_for(code);
    if (reason == Reason::none && code != Code::allocation_error) {
        return invalid_list(returned);
    }
    return explain(reason, subject, layout.undone);
}

std::optional<Message> explain_dair(const Caller& caller, s360::Address list, s360::Word returned) {
    if (returned == static_cast<s360::Word>(Code::invalid_list)) {
        return invalid_list(returned);
    }
    try {
        const dair::Block block(caller, caller.storage().address(list + dair::list_block));
        if (block.layout().entry != Entry::list) {
            return explain_block(block, returned);
        }
        return returned == 0 ? std::nullopt : explain_block({caller, block.address(dair::failed_block)}, returned);
    } catch (const Refusal&) {
        return invalid_list(static_cast<s360::Word>(Code::invalid_list));
    }
}

/// The request block of SVC 99, with its list of text units.
std::optional<Message> explain_request(const os::ProgramStorage& storage, s360::Address request, s360::Word returned) {
    constexpr std::size_t most_units = 100;
    constexpr std::uint16_t dd_name_key = 1;
    constexpr std::uint16_t name_key = 2;
    constexpr Byte unallocation = 2;
    if (returned == 0) {
        return std::nullopt;
    }
    std::string subject = "DATA SET";
    const s360::Address units = storage.address(request + 8);
    bool last = units == s360::Address();
    for (std::size_t index = 0; index < most_units && !last; ++index) {
        last = (storage.byte(units + 4 * index) & 0x80U) != 0;
        const s360::Address unit = storage.address(units + 4 * index);
        const std::uint16_t key = unit == s360::Address() ? 0 : storage.halfword(unit);
        if (key == name_key || (key == dd_name_key && subject == "DATA SET")) {
            subject = (key == name_key ? "DATA SET " : "FILE ") +
                      printable(storage.text(unit + 6, std::min<std::size_t>(storage.halfword(unit + 4), 44)));
        }
    }
    return explain(Reason{storage.halfword(request + 4)}, subject,
                   storage.byte(request + 1) == unallocation ? "FREED" : "ALLOCATED");
}

bool extract(os::ProgramStorage& storage, s360::Address buffers, const Message& message) {
    try {
        storage.change(buffers, 2 * dairfail::buffer_size - 1);
    } catch (const os::Abend&) {
        return false;
    }
    const auto fill = [&storage](s360::Address buffer, const std::string& text) {
        const Bytes bytes = ebcdic::encode(text.substr(0, dairfail::longest_text));
        storage.set_halfword(buffer, text.empty() ? 0 : bytes.size() + 4);
        storage.set_halfword(buffer + 2, 0);
        storage.store(buffer + 4, bytes);
    };
    fill(buffers, message.text);
    fill(buffers + dairfail::buffer_size, message.second_level.empty() ? "" : message.second_level.front());
    return true;
}

void issue(const Caller& caller, const Message& message, bool to_programmer) {
    if (!to_programmer) {
        caller.say(message);
        return;
    }
    constexpr unsigned most_messages = 1000;
    os::Execution& execution = caller.execution();
    if (caller.job().options.terminal == nullptr && ++execution.job_messages > most_messages) {
        return;
    }
    execution.step().write_to_programmer(message.text);
    for (const std::string& line : message.second_level) {
        execution.step().write_to_programmer(line);
    }
}

/// With the tables of a CPPL, if there is one.
Caller command_caller(os::Execution& execution, s360::Address list) {
    const os::ProgramStorage& storage = execution.storage();
    return list == s360::Address()
               ? Caller(execution)
               : Caller(execution, storage.address(list + cppl::profile), storage.address(list + cppl::environment));
}

} // namespace

void explain_allocation_failure(os::Execution& execution) {
    using namespace dairfail;
    os::ProgramStorage& storage = execution.storage();
    const s360::Address list = execution.address_in(1);
    const Byte switches = storage.byte(storage.address(list + identity));
    const Byte source = storage.byte(storage.address(list + identity) + 1);
    if (source != from_dair && source != from_svc && source != from_free) {
        execution.reg(15) = 4;
        return;
    }
    const s360::Address failed = storage.address(list + request);
    const s360::Word returned = storage.word(storage.address(list + return_code));
    const bool typed = (switches & (to_programmer | extract_only)) == 0;
    const Caller caller =
        source == from_dair ? dair::caller_of(execution, failed)
                            : command_caller(execution, typed ? storage.address(list + command_list) : s360::Address());
    const std::optional<Message> message =
        source == from_dair ? explain_dair(caller, failed, returned) : explain_request(storage, failed, returned);
    if ((switches & (extract_only | extract_too)) != 0 &&
        !extract(storage, storage.address(list + buffers), message.value_or(Message{}))) {
        execution.reg(15) = 12;
        return;
    }
    execution.reg(15) = 0;
    if (message && (switches & extract_only) == 0) {
        issue(caller, *message, (switches & to_programmer) != 0);
        caller.then({});
    }
}

} // namespace glasshouse::tso
