#pragma once

#include "engine/core/error.hpp"
#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// Dynamic allocation's error reason codes.
enum class Reason : std::uint16_t {
    none = 0,
    /// It has been freed, but its disposition could not be carried out.
    not_disposed = 0x0021,
    in_use = 0x0210,
    volume_not_mounted = 0x0218,
    wrong_unit = 0x021C,
    table_full = 0x0238,
    no_dd_name = 0x0304,
    dd_name_not_found = 0x0308,
    duplicate_dd_names = 0x0314,
    wrong_dd_name = 0x0318,
    wrong_member = 0x031C,
    wrong_name = 0x0320,
    wrong_writer = 0x0324,
    wrong_form = 0x0328,
    wrong_class = 0x032C,
    not_partitioned = 0x0330,
    name_too_long = 0x0334,
    wrong_disposition = 0x0338,
    dd_name_in_use = 0x0410,
    open = 0x0420,
    file_not_allocated = 0x0438,
    not_allocated = 0x0440,
    allocated_already = 0x0448,
    to_be_deleted = 0x044C,
    over_limit = 0x0450,
    no_attribute_list = 0x0454,
    concatenated = 0x045C,
    not_authorized = 0x0470,
    not_cataloged = 0x1708,
    duplicate_on_volume = 0x4704,
    vtoc_full = 0x4708,
    disk_error = 0x470C,
    block_too_long = 0x4710,
    no_space = 0x4714,
    directory_too_large = 0x4738,
    catalog_conflict = 0x5708,
    catalog_full = 0x5714,
    not_on_volume = 0x6708,
};

/// `subject` is such as "DATA SET A.B" or "FILE SYSIN", and `undone` such as "ALLOCATED".
Message explain(Reason reason, std::string_view subject, std::string_view undone);

/// Why something cannot be done with a data set. Nothing has been changed.
class Refusal : public Error {
public:
    explicit Refusal(const Message& message, Reason reason = Reason::none);
    Refusal(Reason reason, std::string_view subject, std::string_view undone)
        : Refusal(explain(reason, subject, undone), reason) {}

    const Message& message() const { return *message_; }
    Reason reason() const { return reason_; }

private:
    std::shared_ptr<const Message> message_;
    Reason reason_;
};

/// The message of the Refusal or other Error that `action` throws, if it does.
std::optional<Message> refusal_of(const std::function<void()>& action);
/// False if `action` was refused, in which case the caller has been failed with the message.
bool attempt(const Caller& caller, const std::function<void()>& action);

} // namespace glasshouse::tso
