#include "engine/os/fortran/monitor.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr int deepest_traceback = 25;
constexpr std::size_t most_arguments = 700;
constexpr ConditionCode error_return_code{16};

ErrorOptions standard_options(unsigned number) {
    switch (number) {
    case 208:
    case 215:
        return {.allowed = 0};
    case 210:
        return {.allowed = 0, .printed = 10, .traceback = false};
    case IoFailure::end_of_data:
    case 219:
        return {.allowed = 1};
    default:
        return {};
    }
}

bool is_in_storage(s360::Address at, std::size_t length) {
    return at != s360::Address() && s360::Storage::contains(at, length);
}

} // namespace

void Monitor::print(std::string_view line, std::int32_t unit) {
    try {
        SequentialFile& file = state.units.sequential(call.step, unit, {.writing = true});
        file.write(ebcdic::encode(printable(trim_right(line).substr(0, file.longest_record(true)))));
    } catch (const IoFailure&) {
        call.step.write_to_programmer(printable(line.substr(1)));
    }
}

ErrorOptions& Monitor::options(unsigned number) {
    return state.errors.try_emplace(number, standard_options(number)).first->second;
}

void Monitor::error(unsigned number, std::string_view text, std::string_view detail) {
    report(number, fmt::format("IHC{}I {}", number, text), detail);
}

void Monitor::report(unsigned number, std::string_view message, std::string_view detail) {
    ErrorOptions& entry = options(number);
    const bool fatal = ++entry.count >= entry.allowed && entry.allowed != 0;
    const bool shown = entry.count <= entry.printed;
    if (shown) {
        print(fmt::format("0{}", message));
        if (!detail.empty()) {
            print(fmt::format(" {}", detail));
        }
    }
    if (fatal) {
        print(fmt::format("0IHC900I EXECUTION TERMINATING DUE TO ERROR COUNT FOR ERROR NUMBER {}", number));
    }
    if (fatal || (shown && entry.traceback)) {
        traceback();
    }
    if (fatal) {
        throw Termination{error_return_code};
    }
    if (shown && entry.traceback) {
        print("0STANDARD FIXUP TAKEN , EXECUTION CONTINUING");
    }
}

void Monitor::trace_line(std::string_view name, s360::Word link, s360::Word entry, s360::Word zero, s360::Word one) {
    constexpr std::uint16_t no_operation = 0x4700;
    const s360::Address after(link);
    const bool identified = is_in_storage(after, 4) && storage.halfword(after) == no_operation;
    print(fmt::format("0           {:<8}{:>11}       {:08X}   {:08X}   {:08X}   {:08X}", name,
                      identified ? fmt::format("{:04}", storage.halfword(after + 2)) : "", link, entry, zero, one));
}

void Monitor::traceback() {
    print("0TRACEBACK  ROUTINE  CALLED FROM ISN   REG.  14   REG.  15   REG.   0   REG.   1");
    const s360::Registers& registers = call.program.general;
    if (!routine_.empty()) {
        trace_line(routine_, registers[14], registers[15], registers[0], registers[1]);
    }
    s360::Address area = call.program.address_in(13);
    s360::Address entry;
    for (int depth = 0; depth < deepest_traceback && is_in_storage(area, 8); ++depth) {
        const s360::Address callers = storage.address(area + 4);
        if (!is_in_storage(callers, 28)) {
            break;
        }
        entry = storage.address(callers + 16);
        const bool named = is_in_storage(entry, 13) && storage.byte(entry + 4) >= 1 && storage.byte(entry + 4) <= 8;
        trace_line(named ? storage.text(entry + 5, storage.byte(entry + 4)) : "", storage.word(callers + 12),
                   storage.word(callers + 16), storage.word(callers + 20), storage.word(callers + 24));
        if (area == state.main_save_area) {
            break;
        }
        area = callers;
    }
    print(fmt::format("0ENTRY POINT=  {:08X}", entry.value()));
}

void Monitor::summarize() {
    bool headed = false;
    for (const auto& [number, entry] : state.errors) {
        if (entry.count == 0) {
            continue;
        }
        if (!headed) {
            print("0SUMMARY OF ERRORS FOR THIS JOB     ERROR NUMBER     NUMBER OF ERRORS");
            headed = true;
        }
        print(fmt::format("0{:42}{:19}", number, entry.count));
    }
}

std::size_t Monitor::argument_count() const {
    const s360::Address list = call.program.address_in(1);
    if (list == s360::Address()) {
        return 0;
    }
    std::size_t count = 1;
    while (count < most_arguments && (storage.byte(list + 4 * (count - 1)) & 0x80U) == 0) {
        ++count;
    }
    return count;
}

} // namespace glasshouse::os::fortran
