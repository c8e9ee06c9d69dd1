#include "engine/tso/caller.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/tso/environment.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {
constexpr std::size_t buffer_header = 4;
constexpr Duration cost_of_a_turn = std::chrono::microseconds(100);
} // namespace

Caller::Caller(os::Execution& execution)
    : Caller(execution, Environment::of(execution).profile_table(), Environment::of(execution).environment_table()) {}

Caller::Caller(os::Execution& execution, s360::Address profile, s360::Address table, s360::Address event)
    : execution_(&execution), profile_(profile), table_(table), event_(event) {}

Environment& Caller::environment() const {
    return Environment::of(*execution_);
}

bool Caller::interrupted() const {
    constexpr Byte posted = 0x40;
    return event_ != s360::Address() && (storage().byte(event_) & posted) != 0;
}

std::string Caller::prefix() const {
    const std::size_t length = storage().byte(profile_ + upt::prefix_length);
    constexpr std::size_t room = upt::prefix_length - upt::prefix;
    const std::string text = storage().text(profile_ + upt::prefix, std::min(length, room));
    // The UPT has no room for the eighth letter of a userid.
    const std::string& userid = environment().userid();
    return text.size() == room && userid.starts_with(text) ? userid : text;
}

void Caller::then(Then next) const {
    repeat([] { return false; }, std::move(next));
}

void Caller::repeat(std::function<bool()> step, Then next) const {
    execution_->carry_on([caller = *this, step = std::move(step), next = std::move(next), yielded = false]() mutable {
        if (const Terminal* const terminal = caller.environment().terminal();
            terminal != nullptr && terminal->backed_up()) {
            return os::WorkState::wait;
        }
        // Only `more` goes by way of the clock, which is what gives the lines a turn.
        if (!std::exchange(yielded, true)) {
            return os::WorkState::more;
        }
        caller.execution().charge(cost_of_a_turn);
        if (step()) {
            return os::WorkState::more;
        }
        if (next) {
            next();
        }
        return os::WorkState::done;
    });
}

void Caller::await(std::function<bool()> done, Then next) const {
    execution_->carry_on([done = std::move(done), next = std::move(next)] {
        if (!done()) {
            return os::WorkState::wait;
        }
        if (next) {
            next();
        }
        return os::WorkState::done;
    });
}

CommandBuffer CommandBuffer::read(const os::ProgramStorage& storage, s360::Address at) {
    const std::size_t length = std::max<std::size_t>(storage.halfword(at), buffer_header) - buffer_header;
    return {ebcdic::decode(storage.fetch(at + buffer_header, length)),
            std::min<std::size_t>(storage.halfword(at + 2), length)};
}

os::Area CommandBuffer::store(os::Execution& execution) const {
    const std::size_t length = buffer_header + text.size();
    const s360::Address at = execution.get_storage(length, os::Subpool{1});
    execution.storage().set_halfword(at, length);
    execution.storage().set_halfword(at + 2, offset);
    execution.storage().store(at + buffer_header, ebcdic::encode(text));
    return {at, length};
}

Invocation::Invocation(os::Execution& execution)
    : Caller(execution, execution.storage().address(execution.address_in(1) + cppl::profile),
             execution.storage().address(execution.address_in(1) + cppl::environment)),
      buffer_(CommandBuffer::read(storage(), storage().address(execution.address_in(1) + cppl::command_buffer))) {
    set_return_code(0);
}

} // namespace glasshouse::tso
