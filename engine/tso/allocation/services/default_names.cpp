// The default service routine, which completes a data set's name.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/allocation/catalog_names.hpp"
#include "engine/tso/allocation/services/dair_blocks.hpp"
#include "engine/tso/allocation/services/services.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace glasshouse::tso {

namespace {

constexpr std::size_t list_block = 12;
constexpr std::size_t longest_name = 44;

/// IKJDFPB. Each of these is a byte, and then an address.
namespace field {
constexpr std::size_t code_and_name = 0;
constexpr std::size_t control = 4;
constexpr std::size_t locate_code_and_qualifier = 8;
} // namespace field

namespace control {
constexpr Byte add_prefix = 0x20;
constexpr Byte return_qualifier = 0x04;
constexpr Byte add_qualifier = 0x02;
constexpr Byte issue_messages = 0x01;
} // namespace control

enum class Entry : Byte { use_given = 0x00, find_or_ask = 0x04, find = 0x08, given_found_or_new = 0x0C };

enum class Code : Byte {
    done = 0,
    cannot_prompt = 4,
    too_long = 8,
    syntax = 12,
    data_set_above = 16,
    not_found = 20,
    attention = 24,
    invalid = 28,
    must_prompt = 32,
};

/// It is copied into each continuation.
struct Completing {
    Caller caller;
    s360::Address block;
    Entry entry;
    Byte controls;
    std::string name{};
    std::string added{};

    bool wants(Byte bit) const { return (controls & bit) != 0; }
    s360::Address qualifier() const { return caller.storage().address(block + field::locate_code_and_qualifier); }

    void add(const std::string& next) {
        name += name.empty() ? next : '.' + next;
        added = next;
    }

    void fail(Code code, Byte locate_code, std::string_view why) const {
        caller.storage().set_byte(block + field::locate_code_and_qualifier, locate_code);
        if (wants(control::issue_messages)) {
            caller.say({fmt::format("IKJ58605I DATA SET {} {}", printable(name), why)});
        }
        caller.set_return_code(static_cast<s360::Word>(code));
        caller.then({});
    }

    bool well_formed() const {
        if (name.size() > longest_name) {
            fail(Code::too_long, 0, "HAS A NAME OF MORE THAN 44 CHARACTERS");
        } else if (!dataset::is_data_set_name(name)) {
            fail(Code::syntax, 0x14, "HAS AN INVALID NAME");
        }
        return dataset::is_data_set_name(name);
    }

    void finish() const {
        if (!well_formed()) {
            return;
        }
        os::ProgramStorage& storage = caller.storage();
        const s360::Address buffer = storage.address(block + field::code_and_name);
        storage.set_halfword(buffer, name.size());
        storage.store(buffer + 2, ebcdic::encode(padded(name, longest_name)));
        if (wants(control::return_qualifier)) {
            storage.store(qualifier(), ebcdic::encode(padded(added, 8)));
        }
        caller.set_return_code(static_cast<s360::Word>(Code::done));
    }

    void search();
    void ask(const std::vector<std::string>& choices) const;
};

/// Goes down the catalog for as long as there is only one way.
void Completing::search() {
    const dataset::Catalog& catalog = caller.job().catalog;
    if (!well_formed()) {
        return;
    }
    while (!catalog.locate(name)) {
        const std::vector<std::string> choices = next_qualifiers(catalog, name);
        if (choices.empty() && runs_through_data_set(catalog, name)) {
            fail(Code::data_set_above, 0x10, "NOT IN CATALOG, A DATA SET HAS PART OF ITS NAME");
        } else if (entry != Entry::given_found_or_new && choices.size() == 1) {
            add(choices.front());
            continue;
        } else if (entry != Entry::given_found_or_new && choices.empty()) {
            fail(Code::not_found, 0x08, "NOT IN CATALOG");
        } else if (entry == Entry::find) {
            caller.set_return_code(static_cast<s360::Word>(Code::must_prompt));
        } else {
            ask(choices);
        }
        return;
    }
    finish();
}

void Completing::ask(const std::vector<std::string>& choices) const {
    if (!choices.empty()) {
        caller.say({fmt::format("IKJ58600I QUALIFIERS FOR DATA SET {} ARE", name)});
        caller.put(fmt::format("{}", fmt::join(choices, " ")));
    }
    caller.prompt({"IKJ58601A ENTER QUALIFIER -"}, [state = *this, choices](const Reply& reply) mutable {
        const std::string chosen = to_upper(trim(reply.text));
        if (reply.outcome == Reply::Outcome::attention) {
            state.caller.set_return_code(static_cast<s360::Word>(Code::attention));
        } else if (reply.outcome != Reply::Outcome::line) {
            state.fail(Code::cannot_prompt, 0, "IS NOT FULLY QUALIFIED");
        } else if (std::ranges::count(choices, chosen) > 0) {
            state.add(chosen);
            state.search();
        } else if (state.entry == Entry::given_found_or_new && is_name(chosen)) {
            state.add(chosen);
            state.finish();
        } else {
            state.ask(choices);
        }
    });
}

/// Nothing, if the block is invalid.
std::optional<Completing> read_request(os::Execution& execution) {
    os::ProgramStorage& storage = execution.storage();
    const s360::Address block = storage.address(execution.address_in(1) + list_block);
    Completing state{dair::caller_of(execution, execution.address_in(1)), block, Entry{storage.byte(block)},
                     storage.byte(block + field::control)};
    const s360::Address buffer = storage.address(block + field::code_and_name);
    storage.change(buffer, 2 + longest_name);
    storage.set_byte(block + field::locate_code_and_qualifier, 0);
    const std::size_t length = storage.halfword(buffer);
    const bool has_qualifier = state.qualifier() != s360::Address();
    if (storage.byte(block) % 4 != 0 || state.entry > Entry::given_found_or_new || length > longest_name ||
        (!has_qualifier && (state.wants(control::add_qualifier) || state.wants(control::return_qualifier)))) {
        return std::nullopt;
    }
    if (state.wants(control::return_qualifier)) {
        storage.change(state.qualifier(), 8);
    }
    const std::string typed = storage.text(buffer + 2, length);
    state.name = state.wants(control::add_prefix) ? state.caller.prefix() : std::string();
    state.name += state.name.empty() || typed.empty() ? typed : '.' + typed;
    const bool offered = state.entry == Entry::use_given ||
                         (state.entry == Entry::given_found_or_new && !state.wants(control::return_qualifier));
    if (has_qualifier && (offered || state.wants(control::add_qualifier))) {
        if (const std::string given = storage.text(state.qualifier(), 8); !given.empty()) {
            state.add(given);
        }
    }
    return state;
}

} // namespace

void default_data_set_name(os::Execution& execution) {
    std::optional<Completing> state;
    try {
        state = read_request(execution);
    } catch (const os::Abend&) {
        // An address is wrong, which the return code says.
    }
    if (!state) {
        execution.reg(15) = static_cast<s360::Word>(Code::invalid);
    } else if (state->entry == Entry::use_given ||
               (state->entry == Entry::given_found_or_new && !state->added.empty())) {
        state->finish();
    } else {
        state->search();
    }
}

} // namespace glasshouse::tso
