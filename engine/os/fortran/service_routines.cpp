// The service subprograms, and those that the debug facility calls.

#include "engine/core/text.hpp"
#include "engine/os/fortran/option_table.hpp"
#include "engine/os/fortran/routines.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr std::size_t dump_lines_in_a_call = 50;
constexpr std::int32_t sense_light_count = 4;

struct DumpForm {
    char code;
    DataType type;
    std::size_t width;
    int places;
};

/// By the number that DUMP is given.
constexpr std::array<DumpForm, 10> dump_forms{{{'Z', DataType::integer4, 9, 0},
                                               {'L', DataType::logical1, 3, 0},
                                               {'L', DataType::logical4, 6, 0},
                                               {'I', DataType::integer2, 7, 0},
                                               {'I', DataType::integer4, 12, 0},
                                               {'E', DataType::real4, 15, 7},
                                               {'D', DataType::real8, 24, 16},
                                               {'E', DataType::complex8, 15, 7},
                                               {'D', DataType::complex16, 24, 16},
                                               {'A', DataType::integer4, 4, 0}}};

void answer(Monitor& monitor, std::size_t argument, int value) {
    set_integer(monitor.storage.change(monitor.argument(argument), 4), value);
}

/// Each three arguments are two limits and a form.
bool dump_storage(Monitor& monitor) {
    constexpr std::size_t line_width = 120;
    std::size_t& printed = monitor.state.progress;
    const std::size_t stop_at = printed + dump_lines_in_a_call;
    std::size_t passed = 0;
    for (std::size_t first = 0, count = monitor.argument_count(); first + 1 < count; first += 3) {
        const auto number = first + 2 < count ? static_cast<std::size_t>(monitor.integer_argument(first + 2)) : 0;
        const DumpForm& form = dump_forms.at(number < dump_forms.size() ? number : 0);
        const s360::Address low = std::min(monitor.argument(first), monitor.argument(first + 1));
        const s360::Address high = std::max(monitor.argument(first), monitor.argument(first + 1));
        const std::size_t size = high.value() - low.value() + length_of(form.type);
        const std::size_t length = length_of(part_of(form.type));
        const std::size_t line_size = line_width / form.width / 4 * 4 * length;
        const std::size_t lines = (size + line_size - 1) / line_size;
        for (; printed < passed + lines; ++printed) {
            if (printed == stop_at) {
                return false;
            }
            const std::size_t start = (printed - passed) * line_size;
            std::string line = fmt::format("{}{:06X} ", start == 0 ? '0' : ' ', (low + start).value());
            for (std::size_t at = start; at < std::min(size, start + line_size); at += length) {
                line += edit({form.code, form.width, form.places}, form.type, monitor.storage.fetch(low + at, length));
            }
            monitor.print(line);
        }
        passed += lines;
    }
    printed = 0;
    return true;
}

/// The bit for the light in the first argument, or none.
unsigned sense_light(Monitor& monitor, bool zero_allowed) {
    const std::int32_t light = monitor.integer_argument(0);
    if (light < (zero_allowed ? 0 : 1) || light > sense_light_count) {
        monitor.error(216, fmt::format("SLITE-SLITET {} IS AN ILLEGAL VALUE", light));
        return 0;
    }
    return 1U << light;
}

void set_sense_light(Monitor& monitor) {
    const unsigned bit = sense_light(monitor, true);
    monitor.state.sense_lights = bit == 1 ? 0 : monitor.state.sense_lights | bit;
}

void test_sense_light(Monitor& monitor) {
    const unsigned bit = sense_light(monitor, false);
    answer(monitor, 1, (monitor.state.sense_lights & bit) != 0 ? 1 : 2);
    monitor.state.sense_lights &= ~bit;
}

void test_overflow(Monitor& monitor) {
    answer(monitor, 0, monitor.state.exponent_state);
    monitor.state.exponent_state = 2;
}

void test_divide_check(Monitor& monitor) {
    answer(monitor, 0, monitor.state.divide_check ? 1 : 2);
    monitor.state.divide_check = false;
}

// The first argument of each of the debug facility's routines is its unit.

void debug_print(Monitor& monitor, const std::string& text) {
    monitor.print(' ' + text, monitor.integer_argument(0));
}

std::string debug_name(const Monitor& monitor) {
    return monitor.storage.text(monitor.argument(1), 8);
}

void debug_trace(Monitor& monitor) {
    if (monitor.state.tracing) {
        debug_print(monitor, fmt::format("TRACE {}", monitor.integer_argument(1)));
    }
}

/// After the name come the number of elements and that of the one wanted, which is also the result.
void debug_subscript(Monitor& monitor) {
    const std::int32_t element = monitor.integer_argument(3);
    if (element < 1 || element > monitor.integer_argument(2)) {
        debug_print(monitor, fmt::format("SUBCHK {}({})", debug_name(monitor), element));
    }
    monitor.call.program.general[0] = static_cast<s360::Word>(element);
}

/// After the name come the type, what was assigned, the start of the variable, and its rank.
void debug_assignment(Monitor& monitor) {
    const DataType type =
        type_from_code(static_cast<unsigned>(monitor.integer_argument(2))).value_or(DataType::integer4);
    const std::int64_t distance = std::int64_t{monitor.argument(3).value()} - monitor.argument(4).value();
    const std::string element =
        monitor.integer_argument(5) == 0 ? "" : fmt::format("({})", distance / size_of(type) + 1);
    debug_print(monitor,
                fmt::format("{}{} = {}", debug_name(monitor), element,
                            trim(edit_freely(type, monitor.storage.fetch(monitor.argument(3), length_of(type))))));
}

Routine brief(std::string name, std::string_view group, void (*action)(Monitor&)) {
    return {std::move(name), group, [action](Monitor& monitor) {
                action(monitor);
                return true;
            }};
}

} // namespace

std::vector<Routine> service_routines() {
    return {
        brief("EXIT", "exit", [](Monitor& /*monitor*/) { throw Termination{}; }),
        {"PDUMP", "dumps", dump_storage},
        {"DUMP", "dumps", [](Monitor& monitor) { return dump_storage(monitor) ? throw Termination{} : false; }},
        brief("SLITE", "lights", set_sense_light),
        brief("SLITET", "lights", test_sense_light),
        brief("OVERFL", "errors", test_overflow),
        brief("DVCHK", "errors", test_divide_check),
        brief("ERRSET", "errors", set_error_options),
        brief("ERRTRA", "errors", [](Monitor& monitor) { monitor.traceback(); }),
        brief("ERRMON", "errors", report_users_error),
        brief("ERRSAV", "errors", save_error_options),
        brief("ERRSTR", "errors", restore_error_options),
        brief("DBGTR#", "debug", debug_trace),
        brief("DBGON#", "debug", [](Monitor& monitor) { monitor.state.tracing = monitor.integer_argument(1) != 0; }),
        brief("DBGSB#", "debug", [](Monitor& monitor) { debug_print(monitor, "SUBTRACE " + debug_name(monitor)); }),
        brief("DBGSC#", "debug", debug_subscript),
        brief("DBGIN#", "debug", debug_assignment),
    };
}

} // namespace glasshouse::os::fortran
