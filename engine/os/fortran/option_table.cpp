#include "engine/os/fortran/option_table.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr std::int32_t lowest_error = 206;
constexpr std::int32_t highest_error = 899;
constexpr std::int32_t longest_users_message = 132;

// An entry has a byte each for the errors allowed, the messages to print and the errors so far; flags; and an exit.
constexpr std::size_t entry_length = 8;
constexpr unsigned largest_count = 255;
constexpr Byte modifiable_flag = 0x40;
constexpr Byte print_all_flag = 0x04;
constexpr Byte traceback_flag = 0x02;
constexpr std::uint32_t no_exit = 1;
constexpr unsigned all_messages = UINT32_MAX;

/// Nothing, after a message, if the table has no such entry.
std::optional<unsigned> error_number(Monitor& monitor, std::size_t argument) {
    const std::int32_t number = monitor.integer_argument(argument);
    if (number < lowest_error || number > highest_error) {
        monitor.print(fmt::format("0IHC902I ERROR NUMBER {} OUT OF RANGE OF ERROR TABLE", number));
        return std::nullopt;
    }
    return static_cast<unsigned>(number);
}

Byte count_byte(std::uint64_t count) {
    return static_cast<Byte>(std::min<std::uint64_t>(count, largest_count));
}

} // namespace

void set_error_options(Monitor& monitor) {
    const std::size_t count = monitor.argument_count();
    const auto given = [&](std::size_t index) { return index < count ? monitor.integer_argument(index) : 0; };
    const auto first = error_number(monitor, 0);
    if (!first) {
        return;
    }
    // For 212 the last argument has another meaning.
    const auto last = static_cast<unsigned>(std::clamp(*first == 212 ? 0 : given(5), given(0), highest_error));
    for (unsigned number = *first; number <= last; ++number) {
        ErrorOptions& options = monitor.options(number);
        if (given(1) > 0) {
            options.allowed = given(1) > 255 ? 0 : static_cast<unsigned>(given(1));
        }
        if (given(2) != 0) {
            options.printed = given(2) > 255 ? all_messages : static_cast<unsigned>(std::max(given(2), 0));
        }
        options.traceback = given(3) == 0 ? options.traceback : given(3) == 2;
    }
}

void save_error_options(Monitor& monitor) {
    if (const auto number = error_number(monitor, 0)) {
        const ErrorOptions& options = monitor.options(*number);
        const std::span<Byte> entry = monitor.storage.change(monitor.argument(1), entry_length);
        entry[0] = count_byte(options.allowed);
        entry[1] = count_byte(options.printed);
        entry[2] = count_byte(options.count);
        entry[3] = static_cast<Byte>(modifiable_flag | (options.printed == all_messages ? print_all_flag : 0) |
                                     (options.traceback ? traceback_flag : 0));
        store32(entry, 4, no_exit);
    }
}

void restore_error_options(Monitor& monitor) {
    if (const auto number = error_number(monitor, 0)) {
        const ByteView entry = monitor.storage.fetch(monitor.argument(1), entry_length);
        monitor.options(*number) = {entry[0], (entry[3] & print_all_flag) != 0 ? all_messages : entry[1],
                                    (entry[3] & traceback_flag) != 0, entry[2]};
    }
}

void report_users_error(Monitor& monitor) {
    if (const auto number = error_number(monitor, 2)) {
        const auto length = static_cast<std::size_t>(std::clamp(monitor.integer_argument(0), 0, longest_users_message));
        monitor.report(*number, monitor.storage.text(monitor.argument(0) + 4, length));
        // With no user's exit, the answer is always to make the standard correction.
        monitor.storage.set_word(monitor.argument(1), 0);
    }
}

} // namespace glasshouse::os::fortran
