#include "engine/tso/allocation/refusal.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jobs/queue/spool.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

struct Wording {
    Reason reason;
    unsigned number;
    /// With a leading comma, it follows "NOT ALLOCATED" or the like.
    std::string_view text;
    std::string_view more{};
};

constexpr std::string_view free_some = "USE THE FREE COMMAND TO FREE UNUSED DATA SETS";
constexpr std::string_view delete_some = "USE THE DELETE COMMAND TO DELETE UNUSED DATA SETS";

constexpr std::array wordings{
    Wording{Reason::not_disposed, 56855, " FREED, BUT ITS DISPOSITION WAS NOT CARRIED OUT"},
    Wording{Reason::in_use, 56225, " ALREADY IN USE, TRY LATER", "DATA SET IS ALLOCATED TO ANOTHER JOB OR USER"},
    Wording{Reason::volume_not_mounted, 56221, ", VOLUME NOT AVAILABLE", "THE VOLUME IS NOT MOUNTED"},
    Wording{Reason::wrong_unit, 56241, ", UNIT NOT AVAILABLE", "NO SUCH UNIT HAS A VOLUME FOR NEW DATA SETS"},
    Wording{Reason::table_full, 56220, ", TOO MANY DATA SETS", free_some},
    Wording{Reason::over_limit, 56220, ", TOO MANY DATA SETS", free_some},
    Wording{Reason::no_dd_name, 56231, ", FILE NAME MISSING"},
    Wording{Reason::dd_name_not_found, 56247, ", IS NOT ALLOCATED"},
    Wording{Reason::duplicate_dd_names, 56246, ", ONE OF ITS FILE NAMES IS IN USE"},
    Wording{Reason::wrong_dd_name, 56231, ", INVALID FILE NAME"},
    Wording{Reason::wrong_member, 56231, ", INVALID MEMBER NAME"},
    Wording{Reason::wrong_name, 56231, ", INVALID DATA SET NAME"},
    Wording{Reason::wrong_writer, 56231, ", INVALID SYSOUT PROGRAM NAME", "A WRITER PROGRAM CANNOT BE NAMED"},
    Wording{Reason::wrong_form, 56231, ", INVALID FORM NUMBER"},
    Wording{Reason::wrong_class, 56231, ", INVALID SYSOUT CLASS"},
    Wording{Reason::not_partitioned, 56231, ", MEMBER SPECIFIED BUT DATA SET IS NOT PARTITIONED"},
    Wording{Reason::name_too_long, 56231, ", NAME LONGER THAN 44 CHARACTERS"},
    Wording{Reason::wrong_disposition, 56231, ", INVALID DISPOSITION"},
    Wording{Reason::dd_name_in_use, 56246, ", FILE IN USE"},
    Wording{Reason::open, 56861, ", DATA SET IS OPEN"},
    Wording{Reason::file_not_allocated, 56247, ", IS NOT ALLOCATED"},
    Wording{Reason::not_allocated, 56247, ", IS NOT ALLOCATED"},
    Wording{Reason::allocated_already, 56248, ", REQUESTED AS NEW BUT CURRENTLY ALLOCATED"},
    Wording{Reason::to_be_deleted, 56249, ", CURRENTLY ALLOCATED WITH A DISPOSITION OF DELETE"},
    Wording{Reason::no_attribute_list, 56234, ", ATTR-LIST-NAME NOT FOUND"},
    Wording{Reason::concatenated, 56230, ", MEMBER OF CONCATENATION", "FREE THE FILE TO WHICH IT IS CONCATENATED"},
    Wording{Reason::not_authorized, 56893, ", YOU ARE NOT AUTHORIZED",
            "DATA SETS OF THE SYSTEM AND OF OTHER USERS CAN AT MOST BE READ"},
    Wording{Reason::not_cataloged, 56228, " NOT IN CATALOG"},
    Wording{Reason::duplicate_on_volume, 56893, ", DUPLICATE NAME ON VOLUME"},
    Wording{Reason::vtoc_full, 56245, ", NO ROOM IN THE VTOC", delete_some},
    Wording{Reason::disk_error, 56231, ", I/O ERROR ON THE VOLUME"},
    Wording{Reason::block_too_long, 56893, ", BLOCK LENGTH GREATER THAN A TRACK"},
    Wording{Reason::no_space, 56245, ", NOT ENOUGH SPACE ON VOLUMES", delete_some},
    Wording{Reason::directory_too_large, 56893, ", DIRECTORY LARGER THAN PRIMARY QUANTITY"},
    Wording{Reason::catalog_conflict, 56229, ", CATALOG ERROR", "THE NAME CONFLICTS WITH ONE THAT IS CATALOGED"},
    Wording{Reason::catalog_full, 56229, ", CATALOG ERROR", "THE CATALOG IS FULL"},
    Wording{Reason::not_on_volume, 56232, " NOT ON VOLUME AS INDICATED IN CATALOG OR VOL PARAMETER"},
};

} // namespace

Message explain(Reason reason, std::string_view subject, std::string_view undone) {
    const auto* const found = std::ranges::find(wordings, reason, &Wording::reason);
    if (found == wordings.end()) {
        return {fmt::format("IKJ56231I {} NOT {}, SYSTEM OR INSTALLATION ERROR", subject, undone),
                {fmt::format("IKJ56231I DYNAMIC ALLOCATION REASON CODE {:04X}", static_cast<unsigned>(reason))}};
    }
    const std::string outcome = found->text.starts_with(',') ? fmt::format(" NOT {}", undone) : "";
    Message message{fmt::format("IKJ{}I {}{}{}", found->number, subject, outcome, found->text)};
    if (!found->more.empty()) {
        message.text += '+';
        message.second_level.push_back(fmt::format("IKJ{}I {}", found->number, found->more));
    }
    return message;
}

Refusal::Refusal(const Message& message, Reason reason)
    : Error(to_utf8(message.text)), message_(std::make_shared<const Message>(message)), reason_(reason) {}

std::optional<Message> refusal_of(const std::function<void()>& action) {
    try {
        action();
    } catch (const Refusal& refusal) {
        return refusal.message();
    } catch (const Error& error) {
        return Message{"IKJ56231I I/O ERROR, " + os::spool::printable(error)};
    }
    return std::nullopt;
}

bool attempt(const Caller& caller, const std::function<void()>& action) {
    const std::optional<Message> message = refusal_of(action);
    if (message) {
        caller.fail(*message);
    }
    return !message;
}

} // namespace glasshouse::tso
