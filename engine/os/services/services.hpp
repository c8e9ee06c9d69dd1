#pragma once

// The supervisor calls, with the numbers, registers and parameter lists of OS/360 MVT.

#include "engine/os/execution/execution.hpp"

namespace glasshouse::os::services {

/// Carries out the call whose number is in the program's PSW.
void serve(Execution& execution);

// storage_services.cpp
void get_main(Execution& execution);
void free_main(Execution& execution);
void get_or_free_main(Execution& execution);

// program_services.cpp

/// A directory entry starts with the name, so the DE form of a call is read as the EP form is.
struct ModuleRequest {
    std::string name;
    s360::Address dcb{};
};

ModuleRequest request_in_list(Execution& execution);
/// The task's libraries, and then the step's and the system's.
std::vector<dataset::Library> search_order(Execution& execution);
/// A copy in the region; null if no library has it and it is not resident.
Contents::Module* find_module(Execution& execution, const ModuleRequest& request, bool for_call);
/// Throws Abend in place of null.
Contents::Module& require_module(Execution& execution, const ModuleRequest& request, bool for_call);
void link(Execution& execution);
void transfer_control(Execution& execution);
void load(Execution& execution);
void delete_module(Execution& execution);
void identify(Execution& execution);

// task_services.cpp
void wait(Execution& execution);
void post(Execution& execution);
void abend(Execution& execution);
void set_interruption_exit(Execution& execution);
void set_abend_exit(Execution& execution);
void enqueue(Execution& execution);
void dequeue(Execution& execution);
void post_event(ProgramStorage& storage, s360::Address event_control_block, s360::Word code);

// subtask_services.cpp
void attach(Execution& execution);
void detach(Execution& execution);
void change_priority(Execution& execution);
void set_status(Execution& execution);
void extract(Execution& execution);

// timer_services.cpp
void time(Execution& execution);
void set_timer(Execution& execution);
void test_timer(Execution& execution);

// message_services.cpp
void write_to_operator(Execution& execution);
/// What WTO does with its text.
void write_message(Execution& execution, std::string_view text, bool to_operator);
void write_to_log(Execution& execution);
void snap(Execution& execution);
/// Throws Abend once a step has sent the operator too many.
void count_console_message(Execution& execution);

// directory_services.cpp
void build_list_or_find(Execution& execution);
void stow(Execution& execution);

// device_services.cpp
void describe_device(Execution& execution);
void read_job_file_block(Execution& execution);

/// A register that a macro complements to choose between two forms of a call.
struct SignedAddress {
    explicit SignedAddress(s360::Word value) : negated(value >> 24U == 0xFF), address(negated ? -value : value) {}

    bool negated;
    s360::Address address;
};

} // namespace glasshouse::os::services
