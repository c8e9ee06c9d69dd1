#include "engine/tso/routines.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/resident_routines.hpp"
#include "engine/tso/allocation/services/services.hpp"
#include "engine/tso/clist/exec.hpp"
#include "engine/tso/commands/help.hpp"
#include "engine/tso/commands/jobs.hpp"
#include "engine/tso/commands/send.hpp"
#include "engine/tso/commands/session_commands.hpp"
#include "engine/tso/datasets/commands.hpp"
#include "engine/tso/debug/subject.hpp"
#include "engine/tso/debug/test_command.hpp"
#include "engine/tso/edit/edit.hpp"
#include "engine/tso/io/services.hpp"
#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/monitor/monitor.hpp"
#include "engine/tso/monitor/service_facility.hpp"
#include "engine/tso/parse/guest/services.hpp"

namespace glasshouse::tso {

namespace {

using Service = void (*)(os::Execution&);

constexpr s360::Address entry_points{0x300};
constexpr s360::Address tso_vector_table{0x480};

template <typename Table, typename Key>
typename Table::mapped_type look_up(const Table& table, Key key) {
    const auto found = table.find(key);
    return found == table.end() ? nullptr : found->second;
}

} // namespace

os::Routine find_service_routine(std::string_view name) {
    static const std::map<std::string_view, Service> routines{
        // The monitor
        {"IKJEFT01", run_monitor},
        {"IKJEFTSR", invoke_function},
        {"TSOLNK", invoke_function},

        // Terminal I/O
        {"IKJCT441", access_variable},
        {"IKJEFF02", issue_message},
        {"IKJEFF19", general_failure},
        {"IKJGETL", getline_routine},
        {"IKJPTGT", putget_routine},
        {"IKJPUTL", putline_routine},
        {"IKJSTCK", stack_routine},

        // Parsing
        {"IKJSCAN", scan_service},
        {"IKJPARS", parse_service},

        // Data sets
        {"IKJDAIR", dynamic_allocation_interface},
        {"IKJEFD00", dynamic_allocation_interface},
        {"IKJEFF18", explain_allocation_failure},
        {"IKJEHCIR", catalog_information},
        {"IKJEHDEF", default_data_set_name},
        {"IKJDFLT", default_data_set_name},
    };
    return look_up(routines, name);
}

os::Routine find_supervisor_call(unsigned number) {
    static const std::map<unsigned, Service> calls{
        {93, terminal_transfer},
        {94, terminal_control},
        {96, specify_attention_exit},
        {97, debug::take_breakpoint},
    };
    return look_up(calls, number);
}

Command find_command(std::string_view name) {
    static const std::map<std::string_view, Command> commands{
        // The session
        {"HELP", help_command},
        {"H", help_command},
        {"LOGOFF", logoff_command},
        {"LOGON", logon_command},
        {"TIME", time_command},

        // The terminal, and procedures
        {"END", end_command},
        {"EX", exec_command},
        {"EXEC", exec_command},
        {"WHEN", when_command},
        {"PROF", profile_command},
        {"PROFILE", profile_command},
        {"TERM", terminal_command},
        {"TERMINAL", terminal_command},

        // Data sets
        {"ALLOCATE", datasets::allocate},
        {"ALLOC", datasets::allocate},
        {"ATTRIB", datasets::attrib},
        {"ATTR", datasets::attrib},
        {"FREE", datasets::free},
        {"UNALLOC", datasets::free},
        {"LISTALC", datasets::listalc},
        {"LISTA", datasets::listalc},
        {"LISTCAT", datasets::listcat},
        {"LISTC", datasets::listcat},
        {"LISTDS", datasets::listds},
        {"LISTD", datasets::listds},
        {"DELETE", datasets::delete_entries},
        {"DEL", datasets::delete_entries},
        {"RENAME", datasets::rename},
        {"REN", datasets::rename},
        {"CALL", datasets::call},
        {"ASM", datasets::assemble},
        {"FORT", datasets::fort},
        {"LINK", datasets::link},
        {"LOADGO", datasets::loadgo},
        {"LOAD", datasets::loadgo},

        // Jobs and messages
        {"CANCEL", cancel_command},
        {"LISTBC", list_mail_command},
        {"LISTB", list_mail_command},
        {"OUTPUT", output_command},
        {"OUT", output_command},
        {"SEND", send_command},
        {"SE", send_command},
        {"STATUS", status_command},
        {"ST", status_command},
        {"SUBMIT", submit_command},
        {"SUB", submit_command},

        // Editing and testing
        {"EDIT", edit_command},
        {"E", edit_command},
        {"TEST", debug::test},
    };
    return look_up(commands, name);
}

void build_link_pack(os::ProgramStorage& protected_storage) {
    struct Pointer {
        std::string_view name;
        s360::Address at;
    };
    constexpr s360::Address cvt = os::stub::vector_table;
    static constexpr std::array pointers{Pointer{"IKJPTGT", cvt + 348},
                                         Pointer{"IKJGETL", cvt + 352},
                                         Pointer{"IKJPUTL", cvt + 444},
                                         Pointer{"IKJSTCK", cvt + 472},
                                         Pointer{"IKJSCAN", cvt + 480},
                                         Pointer{"IKJPARS", cvt + 524},
                                         Pointer{"IKJDAIR", cvt + 732},
                                         Pointer{"IKJEHDEF", cvt + 736},
                                         Pointer{"IKJEHCIR", cvt + 744},
                                         Pointer{"IKJEFF02", cvt + 756},
                                         Pointer{"IKJCT441", tso_vector_table + 12},
                                         Pointer{"IKJEFTSR", tso_vector_table + 16}};
    constexpr s360::Word resident = 0x80000000;
    s360::Address entry = entry_points;
    for (const Pointer& pointer : pointers) {
        protected_storage.store(entry, os::resident_entry(pointer.name));
        protected_storage.set_word(pointer.at, resident | entry.value());
        entry = entry + os::resident_entry_size;
    }
    protected_storage.store(tso_vector_table, ebcdic::encode("TSVT"));
    protected_storage.set_word(cvt + 156, tso_vector_table.value());
}

} // namespace glasshouse::tso
