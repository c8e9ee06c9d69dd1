#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::services {

namespace {

constexpr Byte waiting_bit = 0x80;
constexpr Byte posted_bit = 0x40;
constexpr std::size_t most_in_a_list = 255;

std::vector<s360::Address> events_awaited(Execution& execution) {
    const SignedAddress operand(execution.reg(1));
    if (!operand.negated) {
        return {operand.address};
    }
    std::vector<s360::Address> events;
    for (s360::Address at = operand.address; events.size() < most_in_a_list; at = at + 4) {
        events.push_back(execution.storage().address(at));
        if (execution.storage().byte(at) >= 0x80) {
            break;
        }
    }
    return events;
}

/// One entry in the list of ENQ or DEQ.
struct Resource {
    enum class Answer : Byte { none = 0, have = 1, change = 2, use = 3, test = 7 };

    s360::Address entry;
    std::string name;
    bool shared = false;
    Answer answer = Answer::none;
};

std::vector<Resource> resources_listed(Execution& execution) {
    const ProgramStorage& storage = execution.storage();
    std::vector<Resource> resources;
    for (s360::Address at = execution.address_in(1); resources.size() < most_in_a_list; at = at + 12) {
        const Byte flags = storage.byte(at + 2);
        const std::size_t given = storage.byte(at + 1);
        const s360::Address minor = storage.address(at + 8);
        const std::string scope =
            (flags & 0x40U) != 0 ? "" : std::to_string(static_cast<unsigned>(execution.step().job().number));
        resources.push_back(
            {at,
             fmt::format("{}/{}/{}", scope, storage.text(storage.address(at + 4), 8),
                         given != 0 ? storage.text(minor, given) : storage.text(minor + 1, storage.byte(minor))),
             (flags & 0x80U) != 0, static_cast<Resource::Answer>(flags & 7U)});
        if (storage.byte(at) >= 0x80) {
            break;
        }
    }
    return resources;
}

auto own_claim(Execution& execution, const Resource& resource) {
    auto& claims = execution.programs().claims();
    const auto [first, last] = claims.equal_range(resource.name);
    const auto found =
        std::find_if(first, last, [&](const auto& claim) { return claim.second.holder == &execution.task(); });
    return found == last ? claims.end() : found;
}

bool held_by_another(Execution& execution, const Resource& resource) {
    const auto [first, last] = execution.programs().claims().equal_range(resource.name);
    return std::any_of(first, last, [&](const auto& claim) {
        return claim.second.holder != &execution.task() && !(claim.second.shared && resource.shared);
    });
}

/// Gives the entry's return code.
Byte claim(Execution& execution, const Resource& resource) {
    constexpr std::size_t most_claims = 10'000;
    auto& claims = execution.programs().claims();
    const auto own = own_claim(execution, resource);
    if (resource.answer == Resource::Answer::change && own == claims.end()) {
        return 8;
    }
    if (resource.answer != Resource::Answer::change && own != claims.end()) {
        return resource.answer != Resource::Answer::none
                   ? 8
                   : throw Abend({0x138}, "IEA138I ENQ FOR A RESOURCE THAT IS ALREADY HELD");
    }
    if (held_by_another(execution, resource)) {
        return 4;
    }
    if (own != claims.end()) {
        own->second.shared = false;
    } else if (claims.size() >= most_claims) {
        throw Abend({0x838}, "IEA838I TOO MANY RESOURCES ARE HELD");
    } else if (resource.answer != Resource::Answer::test) {
        claims.insert({resource.name, {&execution.task(), resource.shared}});
    }
    return 0;
}

/// Register 15 is zero if every entry's code is, and otherwise points to the list.
template <typename Action>
void answer_each(Execution& execution, const std::vector<Resource>& resources, Action action) {
    execution.reg(15) = 0;
    for (const Resource& resource : resources) {
        const Byte code = action(resource);
        if (resource.answer != Resource::Answer::none) {
            execution.storage().set_byte(resource.entry + 3, code);
        }
        execution.reg(15) = code != 0 ? resources.front().entry.value() : execution.reg(15);
    }
}

} // namespace

void wait(Execution& execution) {
    const std::size_t count = execution.reg(0) & 0xFFU;
    const std::vector<s360::Address> events = events_awaited(execution);
    if (count > events.size()) {
        throw Abend({0x101}, fmt::format("IEA101I WAIT FOR {} EVENTS, WITH ONLY {} LISTED", count, events.size()));
    }
    const auto look = [&storage = execution.storage(), events, count] {
        const auto posted = [&storage](s360::Address event) { return (storage.byte(event) & posted_bit) != 0; };
        const bool over = static_cast<std::size_t>(std::ranges::count_if(events, posted)) >= count;
        for (const s360::Address event : events) {
            if (!posted(event)) {
                storage.set_byte(event, over ? 0 : waiting_bit);
            }
        }
        return over ? WorkState::done : WorkState::wait;
    };
    if (look() != WorkState::done) {
        execution.carry_on(look);
    }
}

void post_event(ProgramStorage& storage, s360::Address event_control_block, s360::Word code) {
    storage.set_word(event_control_block, s360::Word{posted_bit} << 24U | (code & 0x3FFFFFFFU));
}

void post(Execution& execution) {
    post_event(execution.storage(), execution.address_in(1), execution.reg(0));
    execution.wake();
}

void abend(Execution& execution) {
    constexpr s360::Word whole_step = 0x40000000;
    const s360::Word operand = execution.reg(1);
    const Abend cause(abend_code(operand), "IEA952I THE PROGRAM ASKED FOR AN ABNORMAL END");
    // In the foreground the step is the user's session, which no command may end.
    if ((operand & whole_step) != 0 && execution.task().parent != nullptr &&
        execution.step().job().options.terminal == nullptr) {
        execution.fail_step(cause, operand >> 31U != 0);
    } else {
        execution.fail(cause, operand >> 31U != 0);
    }
}

void set_interruption_exit(Execution& execution) {
    execution.reg(1) = execution.set_interruption_control(execution.address_in(1)).value();
}

void set_abend_exit(Execution& execution) {
    constexpr s360::Word create = 0;
    constexpr s360::Word cancel = 4;
    auto& exits = execution.task().abend_exits;
    const bool extended = (execution.reg(0) & 0x100U) != 0;
    const s360::Word action = execution.reg(0) & 0xFFU;
    const bool has_own = !exits.empty() && !exits.back().inherited;
    const bool replaceable = has_own && exits.back().depth == execution.depth();
    execution.reg(15) = 0;
    if (action != create && replaceable) {
        exits.pop_back();
    } else if (action != create) {
        // ESTAE makes the exit that it cannot overlay.
        const s360::Word stae_code = has_own ? 16 : 8;
        const s360::Word estae_code = action == cancel ? 12 : 4;
        execution.reg(15) = extended ? estae_code : stae_code;
        if (!extended || action == cancel) {
            return;
        }
    }
    if (exits.size() >= most_in_a_list) {
        execution.reg(15) = extended ? 20 : 4;
    } else if (action != cancel) {
        const ProgramStorage& storage = execution.storage();
        const s360::Address list = execution.address_in(1);
        exits.push_back({storage.address(list), storage.address(list + 4).value(), execution.depth(), extended});
    }
}

void enqueue(Execution& execution) {
    execution.carry_on([&execution, resources = resources_listed(execution)] {
        const bool must_wait = std::ranges::any_of(resources, [&](const Resource& resource) {
            return resource.answer <= Resource::Answer::have && held_by_another(execution, resource);
        });
        if (!must_wait) {
            answer_each(execution, resources, [&](const Resource& resource) { return claim(execution, resource); });
        }
        return must_wait ? WorkState::wait : WorkState::done;
    });
}

void dequeue(Execution& execution) {
    auto& claims = execution.programs().claims();
    answer_each(execution, resources_listed(execution), [&](const Resource& resource) -> Byte {
        if (const auto own = own_claim(execution, resource); own != claims.end()) {
            claims.erase(own);
            return 0;
        }
        return resource.answer != Resource::Answer::none
                   ? 8
                   : throw Abend({0x130}, "IEA130I DEQ FOR A RESOURCE THAT IS NOT HELD");
    });
    execution.programs().wake_all();
}

} // namespace glasshouse::os::services
