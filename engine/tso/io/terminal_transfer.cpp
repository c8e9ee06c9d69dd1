// SVC 93: TPUT, TGET and TPG.

#include "engine/core/ebcdic.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/io/services.hpp"
#include "engine/tso/session/session.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

using os::WorkState;
using s360::Word;

constexpr std::size_t longest_buffer = 32'767;
constexpr Duration time_between_looks = std::chrono::milliseconds(200);

namespace flag {
constexpr Byte get = 0x80;
constexpr Byte userid = 0x40;
constexpr Byte no_wait = 0x10;
constexpr Byte hold = 0x08;
constexpr Byte break_in = 0x04;
constexpr Byte editing = 0x03;
} // namespace flag

namespace code {
constexpr Word not_now = 0x04;
constexpr Word attention = 0x08;
constexpr Word refused = 0x0C;
constexpr Word too_long = 0x0C;
constexpr Word invalid = 0x10;
constexpr Word logged_off = 0x14;
} // namespace code

struct Transfer {
    Byte flags = 0;
    os::Area buffer;
    /// The address space identifier, which is a session's job number; zero for none.
    std::uint16_t session = 0;
    std::string userid{};
    bool unedited = false;

    bool has(Byte bit) const { return (flags & bit) != 0; }
    bool addressed() const { return session != 0 || has(flag::userid); }
    Editing editing() const {
        const unsigned kind = flags & flag::editing;
        return unedited || kind == flag::editing ? Editing::as_is : static_cast<Editing>(kind);
    }
};

/// From the registers, or from the list that they lead to. Nothing, if it is not sound.
std::optional<Transfer> read_request(os::Execution& execution) {
    os::ProgramStorage& storage = execution.storage();
    try {
        const bool listed = execution.reg(0) == 0x80000000U;
        const s360::Address list = execution.address_in(1);
        const Word first = listed ? storage.word(list) : execution.reg(0);
        const Word second = listed ? storage.word(list + 4) : execution.reg(1);
        Transfer transfer{static_cast<Byte>(second >> 24U), {s360::Address(second), first & 0xFFFFU}};
        if (transfer.buffer.length > longest_buffer) {
            return std::nullopt;
        }
        if (transfer.has(flag::get)) {
            if (transfer.buffer.length > 0) {
                storage.change(transfer.buffer.start, transfer.buffer.length);
            }
            return transfer;
        }
        storage.fetch(transfer.buffer.start, transfer.buffer.length);
        transfer.session = static_cast<std::uint16_t>(first >> 16U);
        transfer.unedited = listed && (storage.byte(list + 12) & 0x03U) != 0;
        if (transfer.has(flag::userid)) {
            transfer.userid = storage.text(listed ? storage.address(list + 8) : execution.address_in(15), 8);
        }
        return transfer;
    } catch (const os::Abend&) {
        return std::nullopt;
    }
}

std::string text_of(os::Execution& execution, const Transfer& transfer) {
    return ebcdic::decode(execution.storage().fetch(transfer.buffer.start, transfer.buffer.length));
}

/// Does `attempt` whenever the task is posted, until it gives a return code or there is an attention.
void persist(os::Execution& execution, const std::function<std::optional<Word>()>& attempt) {
    const Terminal* const own = Environment::of(execution).terminal();
    const unsigned interruptions = own != nullptr ? own->interruptions() : 0;
    execution.carry_on([&execution, own, interruptions, attempt] {
        const bool interrupted = own != nullptr && own->interruptions() != interruptions;
        const std::optional<Word> result = interrupted ? code::attention : attempt();
        execution.reg(15) = result.value_or(0);
        return result ? WorkState::done : WorkState::wait;
    });
}

void get(os::Execution& execution, Terminal& terminal, const Transfer& transfer) {
    execution.reg(1) = 0;
    persist(execution, [&execution, &terminal, transfer]() -> std::optional<Word> {
        auto line = terminal.get_line();
        if (!line) {
            return transfer.has(flag::no_wait) ? std::optional(code::not_now) : std::nullopt;
        }
        const bool edited = transfer.editing() == Editing::edit;
        if (edited) {
            std::erase_if(*line, [](unsigned char c) { return c < ' ' && c != '\t' && c != '\b'; });
        }
        const std::size_t moved = std::min(line->size(), transfer.buffer.length);
        if (const std::size_t width = edited ? transfer.buffer.length : moved; width > 0) {
            ebcdic::store(execution.storage().change(transfer.buffer.start, width), 0, width, *line);
        }
        execution.reg(1) = static_cast<Word>(moved);
        if (moved == line->size()) {
            return 0;
        }
        terminal.put_back(line->substr(moved));
        return code::too_long;
    });
}

void put(os::Execution& execution, Terminal& terminal, const Transfer& transfer) {
    persist(execution, [&execution, &terminal, transfer, sent = false]() mutable -> std::optional<Word> {
        if (!sent && terminal.backed_up()) {
            return transfer.has(flag::no_wait) ? std::optional(code::not_now) : std::nullopt;
        }
        if (!std::exchange(sent, true) && transfer.buffer.length > 0) {
            terminal.put_edited(text_of(execution, transfer), transfer.editing());
            if (transfer.has(flag::break_in)) {
                terminal.break_in();
            }
        }
        return transfer.has(flag::hold) && !terminal.drained() ? std::nullopt : std::optional<Word>(0);
    });
}

Session* addressee(os::Execution& execution, const Transfer& transfer) {
    Users* const users = Environment::of(execution).users();
    for (Session* const session : users != nullptr ? users->sessions() : std::vector<Session*>{}) {
        if (transfer.has(flag::userid) ? session->userid() == transfer.userid
                                       : static_cast<std::uint16_t>(session->job()) == transfer.session) {
            return session;
        }
    }
    return nullptr;
}

void send(os::Execution& execution, const Transfer& transfer) {
    // The other terminal posts nobody but its own session.
    const auto next_look =
        std::make_shared<Timer>(execution.programs().clock().timers(), [&execution] { execution.wake(); });
    persist(execution, [&execution, transfer, next_look]() -> std::optional<Word> {
        Session* const session = addressee(execution, transfer);
        if (session == nullptr) {
            return code::logged_off;
        }
        if (!session->settings().accepts_messages) {
            return code::refused;
        }
        if (session->backed_up()) {
            next_look->start(time_between_looks);
            return transfer.has(flag::no_wait) ? std::optional(code::not_now) : std::nullopt;
        }
        if (transfer.buffer.length > 0) {
            if (transfer.has(flag::break_in)) {
                session->break_in();
            }
            session->deliver("+" + text_of(execution, transfer));
        }
        return 0;
    });
}

} // namespace

void terminal_transfer(os::Execution& execution) {
    const auto transfer = read_request(execution);
    Terminal* const terminal = Environment::of(execution).terminal();
    execution.reg(15) = 0;
    if (!transfer || (!transfer->has(flag::get) && transfer->addressed() && transfer->editing() == Editing::as_is)) {
        execution.reg(15) = code::invalid;
    } else if (!transfer->has(flag::get) && transfer->addressed()) {
        send(execution, *transfer);
    } else if (terminal == nullptr) {
        execution.reg(1) = transfer->has(flag::get) ? 0 : execution.reg(1);
    } else if (transfer->has(flag::get)) {
        get(execution, *terminal, *transfer);
    } else {
        put(execution, *terminal, *transfer);
    }
}

} // namespace glasshouse::tso
