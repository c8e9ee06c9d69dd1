#pragma once

#include "engine/core/error.hpp"

#include <fmt/core.h>

namespace glasshouse::rje {

/// The numbers of resources/rje/messages.tsv.
enum class Msg {
    ready = 1,
    closed = 2,
    already_started = 3,
    cannot_start = 4,
    central_operand = 5,
    station_attached = 6,
    station_detached = 7,
    line_error = 8,
    from_user = 9,
    user_added = 10,
    user_deleted = 11,
    user_exists = 12,
    user_in_use = 13,
    to_central = 14,
    show_user = 15,
    show_station = 16,
    show_line = 17,
    show_counts = 18,
    show_message = 19,
    nothing_to_show = 20,
    done = 21,
    job_dropped = 22,
    line_note = 23,
    sign_on_refused = 24,
    rjstart_accepted = 101,
    rjend_accepted = 102,
    logged_on = 103,
    logged_off = 104,
    job_accepted = 105,
    job_ended = 106,
    job_status = 107,
    job_deleted = 108,
    broadcast = 109,
    message = 110,
    message_sent = 111,
    message_held = 112,
    alert_set = 113,
    alerts_cancelled = 114,
    closing_down = 115,
    output_interrupted = 116,
    no_broadcasts = 117,
    rjstart_required = 150,
    unknown_station = 151,
    station_in_use = 152,
    logon_required = 153,
    wrong_key = 154,
    user_elsewhere = 155,
    invalid_operation = 156,
    invalid_operand = 157,
    no_such_job = 158,
    no_jobs = 159,
    no_output = 160,
    duplicate_job = 161,
    job_refused = 162,
    job_cut_off = 163,
    stray_cards = 164,
    job_not_ended = 165,
    unknown_user = 166,
    messages_full = 167,
    output_unreadable = 168,
    output_busy = 170,
    replies_skipped = 171,
    signed_on = 180,
    sign_on_required = 181,
    wrong_sign_on = 182,
    mount_forms = 183,
    device_done = 184,
    device_idle = 185,
    numbered_status = 186,
    note = 187,
};

/// With its number in front.
std::string wording(Msg number);

template <class... Inserts>
std::string message(Msg number, const Inserts&... inserts) {
    return fmt::format(fmt::runtime(wording(number)), inserts...);
}

/// Ends a command, with the message for whoever gave it.
class Refusal : public std::runtime_error {
public:
    template <class... Inserts>
    explicit Refusal(Msg number, const Inserts&... inserts) : std::runtime_error(message(number, inserts...)) {}
};

} // namespace glasshouse::rje
