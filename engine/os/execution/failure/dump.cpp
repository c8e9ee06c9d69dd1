#include "engine/os/execution/failure/dump.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/execution/control_blocks.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

using Lines = std::vector<std::string>;

constexpr std::size_t bytes_a_line = 32;
constexpr int most_save_areas = 50;

std::string completion_text(const Abend& cause) {
    return fmt::format("COMPLETION CODE   {} = {}", cause.code().user ? "USER" : "SYSTEM",
                       cause.code().text().substr(1));
}

std::string psw_text(Execution& execution) {
    const s360::Psw& psw = execution.state().psw;
    const std::string place = execution.contents().describe(psw.address - 2 * std::size_t{psw.instruction_length});
    return fmt::format("{:08X} {:08X}{}{}", psw.doubleword() >> 32U, psw.doubleword() & 0xFFFFFFFFU,
                       place.empty() ? "" : "   AT ", place);
}

std::string register_line(const ProgramState& state, std::size_t first) {
    std::string line = first == 0 ? "REGS 0-7  " : "REGS 8-15 ";
    for (std::size_t number = first; number < first + 8; ++number) {
        line += fmt::format(" {:08X}", state.general[number]);
    }
    return line;
}

std::string storage_line(s360::Address at, ByteView bytes) {
    std::string line = fmt::format(" {:06X}  ", at.value());
    std::string letters;
    for (std::size_t offset = 0; offset < bytes.size(); offset += 4) {
        line += fmt::format("{}{:08X}", offset == bytes_a_line / 2 ? "    " : " ", load32(bytes, offset));
    }
    for (const char c : ebcdic::decode(bytes)) {
        letters += c == ' ' || is_digit(c) || (c >= 'A' && c <= 'Z') ? c : '.';
    }
    return line + "   *" + letters + '*';
}

void add_storage(Lines& lines, const ProgramStorage& storage, Area area) {
    const std::size_t end = std::min<std::size_t>(area.start.value() + area.length, s360::Storage::size);
    for (std::size_t at = area.start.value() / bytes_a_line * bytes_a_line; at < end;) {
        const ByteView bytes = storage.fetch(s360::Address(at), bytes_a_line);
        lines.push_back(storage_line(s360::Address(at), bytes));
        const std::size_t next = at + bytes_a_line;
        for (at = next; at < end && std::ranges::equal(bytes, storage.fetch(s360::Address(at), bytes_a_line));) {
            at += bytes_a_line;
        }
        if (at == next + bytes_a_line) {
            lines.push_back(fmt::format("        LINE {:06X} SAME AS ABOVE", next));
        } else if (at > next) {
            lines.push_back(fmt::format("        LINES {:06X}-{:06X} SAME AS ABOVE", next, at - bytes_a_line));
        }
    }
}

/// Back from register 13, since programs keep that chain more faithfully than the forward one.
void add_save_areas(Lines& lines, Execution& execution) {
    constexpr std::array names{"WD1", "HSA", "LSA", "RET", "EPA", "R0", "R1",  "R2",  "R3",
                               "R4",  "R5",  "R6",  "R7",  "R8",  "R9", "R10", "R11", "R12"};
    lines.emplace_back("0SAVE AREA TRACE");
    const Area region = execution.region().whole();
    s360::Address at = execution.address_in(13);
    for (int count = 0; count < most_save_areas && region.holds(at) && region.holds(at + 71); ++count) {
        for (std::size_t word = 0; word < names.size(); ++word) {
            if (word % 6 == 0) {
                lines.push_back(word == 0 ? fmt::format("0SA   {:06X}", at.value()) : std::string(12, ' '));
            }
            lines.back() += fmt::format("   {:3} {:08X}", names[word], execution.storage().word(at + 4 * word));
        }
        at = execution.storage().address(at + 4);
    }
}

} // namespace

Lines describe_failure(Execution& execution, const Abend& cause) {
    return {"IEA995I " + completion_text(cause), "        PSW AT ENTRY TO ABEND " + psw_text(execution),
            "        " + register_line(execution.state(), 0), "        " + register_line(execution.state(), 8)};
}

Lines dump_lines(Execution& execution, std::string_view subject, const DumpParts& parts) {
    const DateTime now = execution.programs().clock().date_time();
    const auto time = time_of_day(now);
    const ProgramState& state = execution.state();
    Lines lines{fmt::format("1JOB {:8}       STEP {:8}       TIME {:02}{:02}{:02}   DATE {:05X}",
                            execution.step().job().job().name, execution.step().description().name,
                            time.hours().count(), time.minutes().count(), time.seconds().count(),
                            packed_date(now) >> 4U),
                "0" + std::string(subject)};
    if (parts.psw) {
        lines.push_back("0PSW " + psw_text(execution));
    }
    if (parts.save_areas) {
        add_save_areas(lines, execution);
    }
    if (parts.registers) {
        lines.push_back(fmt::format("0FLTR 0-6   {:016X}  {:016X}  {:016X}  {:016X}", state.floating[0],
                                    state.floating[1], state.floating[2], state.floating[3]));
        lines.push_back(" " + register_line(state, 0));
        lines.push_back(" " + register_line(state, 8));
    }
    for (const Contents::Module& module : execution.contents().modules()) {
        if (parts.modules) {
            lines.push_back(fmt::format("0LOAD MODULE {:8}  AT {:06X}  LENGTH {:06X}  EPA {:06X}", module.name,
                                        module.area.start.value(), module.area.length, module.entry.value()));
            add_storage(lines, execution.storage(), module.area);
        }
    }
    for (const Region::Piece& piece : execution.region().in_use()) {
        if (parts.subpools && piece.subpool != Subpool::modules) {
            lines.push_back(fmt::format("0SP {:03}", subpool_number(piece.subpool)));
            add_storage(lines, execution.storage(), piece.area);
        }
    }
    for (const Area& area : parts.listed) {
        lines.emplace_back("0STORAGE");
        add_storage(lines, execution.storage(), area);
    }
    lines.emplace_back("0END OF DUMP");
    return lines;
}

void write_abend_dump(Execution& execution, const Abend& cause) {
    constexpr dataset::Attributes dump_format{dataset::Organization::sequential,
                                              {dataset::RecordKind::variable, true, dataset::ControlCharacters::asa},
                                              125,
                                              882};
    for (const char* dd_name : {"SYSABEND", "SYSUDUMP"}) {
        if (execution.step().has_dd(dd_name)) {
            OutputFile& file = execution.step().open_output(dd_name, dump_format, {});
            for (const std::string& line : dump_lines(execution, completion_text(cause), {})) {
                file.put(ebcdic::encode(line));
            }
            file.close();
            return;
        }
    }
}

} // namespace glasshouse::os
