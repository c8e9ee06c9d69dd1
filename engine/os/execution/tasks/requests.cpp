// The routines that a task has called and that have not yet returned.

#include "engine/os/execution/execution.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

void Execution::call(s360::Address routine, ProgramTask::Return on_return, Contents::Module* module) {
    if (depth() == most_requests) {
        throw Abend({0x80A}, fmt::format("IEA705I 80A {} PROGRAMS AND EXITS ARE ALREADY ACTIVE", most_requests));
    }
    task().requests.push_back({state(), std::exchange(task().work, nullptr), std::move(on_return), module});
    if (module != nullptr) {
        ++module->calls;
        module->called = true;
    }
    state().psw.address = routine;
    reg(14) = stub::exit_routine.value();
    reg(15) = routine.value();
}

s360::Address Execution::call_exit(s360::Address routine, ProgramTask::Return on_return, std::size_t extra) {
    const Area scratch{get_storage(save_area_size + extra, Subpool::task), save_area_size + extra};
    call(routine, std::move(on_return));
    task().requests.back().scratch = scratch;
    reg(13) = scratch.start.value();
    return scratch.start + save_area_size;
}

void Execution::transfer(const std::function<Contents::Module&()>& find, std::string_view name) {
    ProgramTask::Request& request = task().requests.back();
    if (Contents::Module* const old = std::exchange(request.module, nullptr)) {
        --old->calls;
        // Its room is free for its successor, unless that is an entry point within it.
        if (!old->identified.contains(name)) {
            contents_->tidy();
        }
    }
    std::erase_if(task().abend_exits,
                  [this](const AbendExit& exit) { return exit.depth >= depth() && !exit.inherited; });
    request.module = &find();
    ++request.module->calls;
    request.module->called = true;
    state().psw.address = request.module->entry_for(name);
    reg(14) = stub::exit_routine.value();
    reg(15) = state().psw.address.value();
}

void Execution::drop_request() {
    ProgramTask::Request& request = task().requests.back();
    state() = request.caller;
    task().work = std::move(request.caller_work);
    free_storage(request.scratch, Subpool::task);
    if (request.module != nullptr) {
        --request.module->calls;
        contents_->tidy();
    }
    task().requests.pop_back();
    std::erase_if(task().abend_exits, [this](const AbendExit& exit) { return exit.depth > depth(); });
    if (task().interruption_depth > depth()) {
        task().interruption_depth.reset();
    }
}

void Execution::unwind(std::size_t depth) {
    while (this->depth() > depth) {
        drop_request();
    }
    task().work = nullptr;
}

void Execution::leave() {
    const ProgramState returned = state();
    const ProgramTask::Return on_return = task().requests.back().on_return;
    // A task's first program stays until its files are closed, since it holds their DCBs and buffers.
    if (depth() > 1) {
        drop_request();
    }
    on_return(returned);
    wake();
}

} // namespace glasshouse::os
