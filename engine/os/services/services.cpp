#include "engine/os/services/services.hpp"

#include "engine/os/execution/resident_routines.hpp"

#include <fmt/core.h>

namespace glasshouse::os::services {

namespace {

using Service = void (*)(Execution&);

constexpr unsigned access_method_call = 55;

constexpr std::array<Service, 256> service_table = [] {
    std::array<Service, 256> table{};
    table[1] = wait;
    table[2] = post;
    table[3] = [](Execution& execution) { execution.leave(); };
    table[4] = get_main;
    table[5] = free_main;
    table[6] = link;
    table[7] = transfer_control;
    table[8] = load;
    table[9] = delete_module;
    table[10] = get_or_free_main;
    table[11] = time;
    table[13] = abend;
    table[14] = set_interruption_exit;
    table[18] = build_list_or_find;
    table[19] = [](Execution& execution) { execution.open_files().open(false); };
    table[20] = [](Execution& execution) { execution.open_files().close(); };
    table[21] = stow;
    table[22] = [](Execution& execution) { execution.open_files().open(true); };
    table[23] = [](Execution& execution) { execution.open_files().close_temporarily(); };
    table[24] = describe_device;
    table[31] = [](Execution& execution) { execution.open_files().force_end_of_volume(); };
    table[35] = write_to_operator;
    table[36] = write_to_log;
    table[40] = extract;
    table[41] = identify;
    table[42] = attach;
    table[44] = change_priority;
    table[46] = test_timer;
    table[47] = set_timer;
    table[48] = dequeue;
    table[51] = snap;
    table[56] = enqueue;
    table[60] = set_abend_exit;
    table[62] = detach;
    table[64] = read_job_file_block;
    table[68] = [](Execution& execution) { execution.open_files().analyse_error(); };
    table[69] = [](Execution& execution) { execution.open_files().backspace(); };
    table[79] = set_status;
    table[resident_call] = enter_resident_routine;
    table[250] = table[251] = table[252] = [](Execution& execution) { execution.call_library(); };
    return table;
}();

/// OS/360's names for the calls that programs are likeliest to miss.
std::string name_of(unsigned number) {
    static const std::map<unsigned, std::string_view> names{
        {0, "EXCP"},    {12, "SYNCH"},    {16, "PURGE"},   {17, "RESTORE"},  {25, "TRKBAL"},   {26, "CATALOG"},
        {27, "OBTAIN"}, {29, "SCRATCH"},  {30, "RENAME"},  {32, "ALLOCATE"}, {33, "IOHALT"},   {34, "MGCR"},
        {37, "SEGWT"},  {45, "OVLYBRCH"}, {53, "RELEX"},   {55, "EOV"},      {57, "FREEDBUF"}, {63, "CHKPT"},
        {87, "DOM"},    {99, "DYNALLOC"}, {107, "MODESET"}};
    const auto found = names.find(number);
    return found == names.end() ? std::string() : fmt::format(" ({})", found->second);
}

} // namespace

void serve(Execution& execution) {
    const s360::Psw& psw = execution.state().psw;
    const unsigned number = psw.interruption_code & 0xFFU;
    const s360::Address at = psw.address - 2;
    StepExtension* const extension = execution.extension();
    if (number == access_method_call && at >= stub::routines && at <= stub::address_of(stub::Routine::point)) {
        // The routine's own return is done here, so that a failure is reported at the program's call.
        execution.state().psw.address = execution.address_in(14);
        execution.open_files().perform(static_cast<stub::Routine>((at.value() - stub::routines.value()) / 4));
    } else if (const Service service = service_table[number]) {
        service(execution);
    } else if (const Routine added = extension != nullptr ? extension->supervisor_call(number) : nullptr) {
        added(execution);
    } else {
        throw Abend({static_cast<std::uint16_t>(0xF00 + number)},
                    fmt::format("IEA951I SVC {}{} IS NOT SUPPORTED", number, name_of(number)));
    }
}

} // namespace glasshouse::os::services
