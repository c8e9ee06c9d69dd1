#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/execution/failure/dump.hpp"
#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os::services {

namespace {

constexpr unsigned most_console_messages = 200;
constexpr unsigned most_job_messages = 10'000;
constexpr std::size_t longest_message = 126;
constexpr std::uint16_t programmer_route = 0x0020;
constexpr Duration cost_of_a_dump_line = std::chrono::microseconds(10);

struct Message {
    std::string text;
    std::uint16_t routes = 0;
};

Message message_at(const ProgramStorage& storage, s360::Address list) {
    const std::size_t length = storage.byte(list + 1);
    if (length < 4) {
        throw Abend({0xD23}, "IEA410I THE MESSAGE'S PARAMETER LIST IS NOT VALID");
    }
    const bool routed = (storage.byte(list + 2) & 0x80U) != 0;
    return {printable(storage.text(list + 4, std::min(length - 4, longest_message))),
            routed ? storage.halfword(list + length + 2) : std::uint16_t{0}};
}

void tell_programmer(Execution& execution, std::string_view text) {
    if (++execution.job_messages > most_job_messages) {
        throw Abend({0x722}, fmt::format("IEA722I THE STEP HAS WRITTEN {} MESSAGES", most_job_messages));
    }
    execution.step().write_to_programmer(text);
}

void ask_operator(Execution& execution, s360::Address list) {
    ProgramStorage& storage = execution.storage();
    const Area reply{storage.address(list), storage.byte(list)};
    const s360::Address event = storage.address(list + 4);
    storage.change(reply.start, reply.length);
    storage.change(event, 4);
    const std::string text = message_at(storage, list + 8).text;
    tell_programmer(execution, text);
    execution.task().questions.push_back(execution.ask(text, [&storage, reply, event](std::string_view answer) {
        storage.store(reply.start, ebcdic::encode(answer.substr(0, reply.length)));
        post_event(storage, event, 0);
    }));
}

DumpParts parts_to_snap(const ProgramStorage& storage, s360::Address list) {
    constexpr std::size_t most_areas = 100;
    const Byte wanted = storage.byte(list + 3);
    const auto has = [wanted](unsigned bits) { return (wanted & bits) != 0; };
    DumpParts parts{has(0x04), has(0x20), has(0xC0), has(0x18), has(0x02)};
    std::size_t total = 0;
    for (s360::Address at = storage.address(list + 12);
         at != s360::Address() && parts.listed.size() < most_areas && total < s360::Storage::size; at = at + 8) {
        const s360::Address first = storage.address(at);
        parts.listed.push_back({first, std::max(storage.address(at + 4), first).value() - first.value() + 1});
        total += parts.listed.back().length;
        if (storage.byte(at + 4) >= 0x80) {
            break;
        }
    }
    return parts;
}

} // namespace

void count_console_message(Execution& execution) {
    if (++execution.console_messages > most_console_messages) {
        throw Abend({0x722}, fmt::format("IEA722I THE STEP HAS ASKED THE OPERATOR {} TIMES", most_console_messages));
    }
}

void write_message(Execution& execution, std::string_view text, bool to_operator) {
    text = text.substr(0, longest_message);
    tell_programmer(execution, text);
    // A program that floods the typewriter is heard only in its own messages.
    OperatorConsole& console = execution.programs().console();
    if (to_operator && execution.job_messages <= most_console_messages && !console.congested()) {
        console.write(fmt::format("+{}", text));
    }
}

void write_to_operator(Execution& execution) {
    const s360::Address list = execution.address_in(1);
    if (execution.storage().byte(list) != 0) {
        ask_operator(execution, list);
    } else {
        const Message message = message_at(execution.storage(), list);
        write_message(execution, message.text, message.routes != programmer_route);
    }
    execution.reg(15) = 0;
}

void write_to_log(Execution& execution) {
    tell_programmer(execution, message_at(execution.storage(), execution.address_in(1)).text);
    execution.reg(15) = 0;
}

void snap(Execution& execution) {
    const ProgramStorage& storage = execution.storage();
    const s360::Address list = execution.address_in(1);
    OpenFile* const file = execution.open_files().find(storage.address(list + 4));
    if (file == nullptr || !file->writes() || file->attributes().format.kind != dataset::RecordKind::variable ||
        file->attributes().block_size < 129) {
        execution.reg(15) = file == nullptr ? 4 : 12;
        return;
    }
    BlockBuilder blocks(file->attributes(), [file](ByteView block) { file->stream().write(block, {}); });
    const std::string subject = fmt::format("SNAP ID = {:03}", storage.byte(list));
    for (const std::string& line : dump_lines(execution, subject, parts_to_snap(storage, list))) {
        blocks.add(ebcdic::encode(line.substr(0, 121)));
        execution.charge(cost_of_a_dump_line);
    }
    blocks.end_block();
    execution.reg(15) = 0;
    // A dump is long work, so the terminals have a turn before the next.
    execution.carry_on(
        [rested = false]() mutable { return std::exchange(rested, true) ? WorkState::done : WorkState::more; });
}

} // namespace glasshouse::os::services
