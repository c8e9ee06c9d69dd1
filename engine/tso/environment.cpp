#include "engine/tso/environment.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/routines.hpp"
#include "engine/tso/session/session.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {
/// The addresses of the STOP ECB and of a command input buffer, and then that ECB.
constexpr std::size_t communication_size = 16;
constexpr std::size_t stop_event = 8;
} // namespace

Environment::Environment(os::Execution& execution, std::shared_ptr<Users*> users)
    : execution_(execution), users_(std::move(users)),
      session_(dynamic_cast<Session*>(execution.step().job().options.terminal)),
      began_(execution.step().job().queue.now()) {
    build_link_pack(execution.protected_storage());
    if (session_ != nullptr) {
        build_blocks();
        part<AttentionExits>();
    }
}

Environment& Environment::of(os::Execution& execution) {
    return dynamic_cast<Environment&>(*execution.extension());
}

Terminal* Environment::terminal() const {
    return session_;
}

const std::string& Environment::userid() const {
    return execution_.step().job().job().origin.owner;
}

s360::Address Environment::step_block() {
    build_blocks();
    return step_block_;
}

s360::Address Environment::profile_table() {
    build_blocks();
    return profile_table_;
}

s360::Address Environment::environment_table() {
    build_blocks();
    return environment_table_;
}

void Environment::build_blocks() {
    if (active()) {
        return;
    }
    os::ProgramStorage& storage = execution_.storage();
    constexpr std::size_t length = upt::size + ect::size + communication_size;
    profile_table_ = execution_.get_storage(length, os::Subpool::supervisor);
    std::ranges::fill(storage.change(profile_table_, length), 0);
    environment_table_ = profile_table_ + upt::size;
    communication_list_ = environment_table_ + ect::size;
    restore_blocks();

    step_block_ = os::extension_blocks(execution_.control_blocks()).start;
    const auto block = execution_.protected_storage().change(step_block_, pscb::size);
    const std::string user = userid().substr(0, pscb::userid_length);
    ebcdic::store(block, pscb::userid, pscb::userid_length, user);
    block[pscb::userid_length] = static_cast<Byte>(user.size());
    ebcdic::store(block, pscb::unit_name, 8, "SYSDA");
    block[pscb::authority] = pscb::may_submit;
    store32(block, pscb::profile, profile_table_.value());
    store16(block, pscb::profile_length, upt::size);
    store32(block, pscb::region_size, execution_.region().whole().length / s360::Storage::block_size);
}

void Environment::restore_blocks() {
    os::ProgramStorage& storage = execution_.storage();
    // Only a session has a profile to go back to.
    if (session_ != nullptr || !active()) {
        storage.store(profile_table_, session_ != nullptr ? session_->profile() : usual_profile(userid()));
    }
    const auto table = storage.change(environment_table_, ect::size);
    ebcdic::store(table, ect::command, 16, "");
    table[ect::message_flags] = table[ect::switches] = table[ect::more_switches] = 0;
    storage.set_word(communication_list_, (communication_list_ + stop_event).value());
}

void Environment::post_stop() {
    stop_posted_ = true;
    os::services::post_event(execution_.storage(), communication_list_ + stop_event, 0);
}

os::Routine Environment::routine(std::string_view name) {
    if (os::Routine service = find_service_routine(name)) {
        return service;
    }
    const Command command = active() ? find_command(name) : nullptr;
    if (command == nullptr) {
        return nullptr;
    }
    return [command](os::Execution& execution) { command(Invocation(execution)); };
}

os::Routine Environment::supervisor_call(unsigned number) {
    return find_supervisor_call(number);
}

void Environment::look() {
    if (session_ != nullptr && session_->stopping() && !stop_posted_) {
        post_stop();
    }
    for (const auto& [kind, each] : parts_) {
        each->look();
    }
}

void Environment::task_ended(const os::ProgramTask& task) {
    for (const auto& [kind, each] : parts_) {
        each->task_ended(task);
    }
}

} // namespace glasshouse::tso
