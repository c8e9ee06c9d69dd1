// IKJEFF02, and GNRLFAIL.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/io/messages.hpp"
#include "engine/tso/io/service_routines.hpp"
#include "engine/tso/io/services.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using s360::Address;
using s360::Word;

constexpr Word bad_list = 76;
constexpr std::size_t longest_message = 252;
constexpr std::size_t most_levels = 32;
constexpr std::size_t most_messages = 10'000;

/// MTSW1 and MTSW2.
namespace switches {
constexpr unsigned no_identifier = 0x8000;
constexpr unsigned putline = 0x4000;
constexpr unsigned to_operator = 0x2000;
constexpr unsigned hexadecimal = 0x1000;
constexpr unsigned job_names = 0x0400;
constexpr unsigned to_programmer = 0x0200;
constexpr unsigned always_decimal = 0x0100;
constexpr unsigned second_level_descriptor = 0x80;
constexpr unsigned unquoted = 0x20;
constexpr unsigned putget_failure_told = 0x08;
constexpr unsigned issued_too = 0x04;
constexpr unsigned extended = 0x02;
} // namespace switches

os::Abend fault(std::string cause) {
    return {{}, std::move(cause)};
}

/// The part of the parameter list that begins at MTCSECTP.
class Description {
public:
    Description(os::ProgramStorage& storage, Address at)
        : storage_(storage), at_(at),
          switches_(static_cast<unsigned>(storage.byte(at + 4) << 8U) | storage.byte(at + 8)),
          next_insert_(at + (has(switches::extended) ? 32 : 28)) {}

    bool has(unsigned bits) const { return (switches_ & bits) != 0; }
    bool asks() const { return !has(switches::putline | switches::to_operator | switches::to_programmer); }
    Address reply_field() const { return at_ + (has(switches::extended) ? 28 : 4); }

    os::Area extract_buffer(std::size_t level) const {
        const Address field = at_ + 16 + 4 * level;
        return {storage_.address(field), storage_.byte(has(switches::extended) ? at_ + 5 + level : field)};
    }

    Message message() {
        std::vector<std::string> levels;
        for (std::string name = storage_.text(at_ + 24, 4); levels.empty() || !name.empty();) {
            if (levels.size() == most_levels) {
                throw fault("THE LEVELS OF THE MESSAGE HAVE NO END");
            }
            const Address entry = find(name);
            levels.push_back(text_of(entry));
            name = storage_.text(entry + 6, 4);
        }
        if (!asks()) {
            std::ranges::reverse(levels);
        }
        if (has(switches::second_level_descriptor)) {
            // It begins with a forward pointer, or with a count of segments.
            const Address descriptor = storage_.address(at_ + 12);
            const Word first = storage_.word(descriptor);
            const auto given = read_descriptor(storage_, descriptor, first == 0 || first > 255);
            if (!given) {
                throw fault("THE OUTPUT LINE DESCRIPTOR IS NOT VALID");
            }
            levels.push_back(given->text);
            levels.insert(levels.end(), given->second_level.begin(), given->second_level.end());
        }
        return {levels.front(), {levels.begin() + 1, levels.end()}};
    }

private:
    /// IKJTSMSG makes a length, two identifiers, and pieces that each have a length, which is zero for an insert.
    static constexpr std::size_t first_piece = 10;

    Address find(const std::string& name) const {
        Address entry = storage_.address(at_);
        for (std::size_t count = 0; count < most_messages && storage_.halfword(entry) >= first_piece; ++count) {
            if (storage_.text(entry + 2, 4) == name) {
                return entry;
            }
            entry = entry + storage_.halfword(entry);
        }
        throw fault(fmt::format("THERE IS NO MESSAGE {}", name));
    }

    std::string text_of(Address entry) {
        const std::size_t end = storage_.halfword(entry);
        std::string text;
        for (std::size_t offset = first_piece; offset < end && text.size() < longest_message;) {
            const std::size_t length = storage_.halfword(entry + offset);
            text += length == 0 ? insert() : ebcdic::decode(storage_.fetch(entry + offset + 2, length));
            offset += 2 + length;
        }
        return text.substr(0, longest_message);
    }

    std::string insert() {
        const bool extended = has(switches::extended);
        const Address entry = std::exchange(next_insert_, next_insert_ + (extended ? 8 : 4));
        const Word word = storage_.word(entry);
        const std::size_t length = extended ? word & 0x7FFFFFFFU : word >> 24U & 0x7FU;
        const Address place = storage_.address(extended ? entry + 4 : entry);
        if (length == 0) {
            return {};
        }
        if (place == Address()) {
            throw fault("AN INSERT HAS NO ADDRESS");
        }
        if ((word & 0x80000000U) != 0) {
            return number(storage_.fetch(place, std::min<std::size_t>(length, 4)));
        }
        std::string text = storage_.text(place, std::min(length, longest_message));
        if (has(switches::job_names) && text.ends_with(')') && text.find('(') != std::string::npos) {
            std::erase(text, ' ');
        }
        return text;
    }

    std::string number(ByteView bytes) const {
        Word value = 0;
        for (const Byte byte : bytes) {
            value = value << 8U | byte;
        }
        if (!has(switches::hexadecimal) && (value <= 0xFFFF || has(switches::always_decimal))) {
            return std::to_string(value);
        }
        const std::string digits = fmt::format("{:0{}X}", value, 2 * bytes.size());
        return has(switches::unquoted) ? digits : "X'" + digits + "'";
    }

    os::ProgramStorage& storage_;
    Address at_;
    unsigned switches_;
    Address next_insert_;
};

/// Throws Abend unless it is a CPPL.
Caller caller_of(os::Execution& execution, Address list, Address event) {
    if (list == Address()) {
        throw fault("THE ADDRESS OF THE CPPL IS MISSING");
    }
    const os::ProgramStorage& storage = execution.storage();
    return checked_caller(execution, storage.address(list + cppl::profile), storage.address(list + cppl::environment),
                          event);
}

void write_to_job(os::Execution& execution, const Message& message, bool to_operator) {
    os::services::write_message(execution, printable(message.text), to_operator);
    for (const std::string& text : message.second_level) {
        os::services::write_message(execution, printable(text), to_operator);
    }
    execution.reg(15) = 0;
}

void extract(os::ProgramStorage& storage, os::Area buffer, std::string_view text) {
    constexpr std::size_t header = 4;
    if (buffer.start == Address()) {
        return;
    }
    if (buffer.length < header) {
        throw fault("AN EXTRACT BUFFER IS TOO SHORT");
    }
    text = text.substr(0, buffer.length - header);
    storage.store(buffer.start + header, ebcdic::encode(text));
    storage.set_halfword(buffer.start, text.empty() ? 0 : header + text.size());
    storage.set_halfword(buffer.start + 2, 0);
}

void ask(const Caller& caller, const Description& description, const Message& message) {
    const Address field = description.reply_field();
    caller.storage().change(field, 4);
    const bool failure_told = description.has(switches::putget_failure_told);
    read_line(caller, {.purpose = LineRequest::Purpose::reply, .message = message, .editing = Editing::edit},
              [caller, field, failure_told](const LineResult& result) {
                  const Word code = putget_code(result.kind);
                  if (code == 0) {
                      const std::size_t length = 2 + result.text.size();
                      const Address reply = caller.execution().get_storage(length, os::Subpool{1});
                      caller.storage().set_halfword(reply, length);
                      caller.storage().store(reply + 2, ebcdic::encode(to_upper(result.text)));
                      caller.storage().set_address(field, reply);
                  } else if (failure_told && result.kind != LineResult::Kind::attention) {
                      caller.say({fmt::format("IKJ56654I PUTGET ERROR CODE {}, PROMPTING IS NOT ALLOWED", code)});
                  }
                  caller.set_return_code(code);
              });
}

void put(const Caller& caller, const Message& message) {
    if (!caller.interrupted()) {
        write_message(caller, message, Editing::edit);
    }
    await_output(caller, putline_code::attention);
}

void issue(os::Execution& execution) {
    os::ProgramStorage& storage = execution.storage();
    const Address list = execution.address_in(1);
    Description description(storage, storage.address(list));
    Message message = description.message();
    if (description.extract_buffer(0).start != Address()) {
        extract(storage, description.extract_buffer(0), message.text);
        extract(storage, description.extract_buffer(1), message.second_level.empty() ? "" : message.second_level[0]);
        if (!description.has(switches::issued_too)) {
            execution.reg(15) = 0;
            return;
        }
    }
    if (description.has(switches::to_operator | switches::to_programmer)) {
        write_to_job(execution, message, description.has(switches::to_operator));
        return;
    }
    if (description.has(switches::no_identifier)) {
        message.text = fmt::format(" {}", message.text);
    }
    const Caller caller = caller_of(execution, storage.address(list + 4), storage.address(list + 8));
    description.asks() ? ask(caller, description, message) : put(caller, message);
}

/// A fault in the list is told to the user, and gives `code`.
void guarded(os::Execution& execution, std::string_view routine, Word code, void (*serve)(os::Execution&)) {
    try {
        serve(execution);
    } catch (const os::Abend& cause) {
        const bool wild = cause.code() == os::AbendCode{0x0C4} || cause.code() == os::AbendCode{0x0C5};
        if (!wild && cause.code() != os::AbendCode{}) {
            throw;
        }
        Caller(execution).say({fmt::format("IKJ56655I INVALID PARAMETER LIST FOR {} - {}", routine,
                                           wild ? "AN ADDRESS IS OUTSIDE THE REGION" : cause.what())});
        Caller(execution).then([&execution, code] { execution.reg(15) = code; });
    }
}

// GNRLFAIL

Message failure_message(unsigned what, Word code, const std::string& name) {
    static const std::map<Word, std::string_view> parse_causes{
        {4, "THE OPERANDS WERE INCOMPLETE AND PROMPTING WAS NOT ALLOWED"},
        {8, "AN ATTENTION INTERRUPTED IT"},
        {12, "ITS PARAMETER LIST WAS NOT VALID"},
        {16, "THERE WAS NOT ENOUGH STORAGE"},
        {20, "A VALIDITY CHECK ROUTINE ENDED IT"},
        {24, "THE PARSE MACROS CONFLICT"},
        {28, "THE TERMINAL WAS DISCONNECTED"}};
    static const std::map<Word, std::string_view> putline_causes{{4, "AN ATTENTION INTERRUPTED IT"},
                                                                 {8, "NOWAIT WAS GIVEN AND NO BUFFER WAS FREE"},
                                                                 {12, "ITS PARAMETERS WERE NOT VALID"},
                                                                 {16, "THERE WAS NOT ENOUGH STORAGE"},
                                                                 {20, "THE TERMINAL WAS DISCONNECTED"}};
    constexpr std::array vsam_macros{"CHECK", "CLOSE", "ENDREQ", "ERASE", "GET", "OPEN", "POINT", "PUT"};
    const auto system_error = [&](std::string_view service, const std::map<Word, std::string_view>& causes) {
        const auto cause = causes.find(code);
        return Message{fmt::format("IKJ56890I {} SYSTEM ERROR+", name),
                       {fmt::format("IKJ56890I {} ERROR CODE {}{}{}", service, code, cause == causes.end() ? "" : ", ",
                                    cause == causes.end() ? "" : cause->second)}};
    };
    switch (what) {
    case 0x15:
        return system_error("PARSE", parse_causes);
    case 0x16:
        return system_error("PUTLINE", putline_causes);
    case 0x1F: {
        const Word system = code >> 12U & 0xFFFU;
        return {fmt::format("IKJ56891I {} ENDED DUE TO ERROR+", name),
                {system != 0 ? fmt::format("IKJ56891I COMPLETION CODE IS SYSTEM {:03X}", system)
                             : fmt::format("IKJ56891I COMPLETION CODE IS USER {:04}", code & 0xFFFU)}};
    }
    case 0x20:
        return system_error("SUBSYSTEM REQUEST", {});
    default:
        if (what == 0 || what > vsam_macros.size()) {
            throw fault(fmt::format("THE CALLER ID {} IS NOT KNOWN", what));
        }
        return system_error(fmt::format("VSAM {}", vsam_macros.at(what - 1)), {});
    }
}

void tell_of_failure(os::Execution& execution) {
    const os::ProgramStorage& storage = execution.storage();
    const Address list = storage.address(execution.address_in(1));
    const bool to_programmer = (storage.byte(list + 14) & 0x20U) != 0;
    std::optional<Caller> caller;
    std::string name;
    if (!to_programmer || storage.address(list + 16) != Address()) {
        caller = caller_of(execution, storage.address(list + 16), storage.address(list + 20));
        name = storage.text(caller->environment_table() + ect::command, 8);
    }
    if (storage.address(list + 32) != Address() && storage.halfword(list + 26) != 0) {
        name = storage.text(storage.address(list + 32), std::min<std::size_t>(storage.halfword(list + 26), 44));
    }
    // Programs set the identifier as a halfword or as a byte.
    const unsigned what = storage.byte(list + 13) == 0 ? storage.byte(list + 12) : storage.halfword(list + 12);
    const Message message = failure_message(what, storage.word(list + 4), name.empty() ? "COMMAND" : name);
    to_programmer ? write_to_job(execution, message, false) : put(*caller, message);
}

} // namespace

void issue_message(os::Execution& execution) {
    guarded(execution, "IKJEFF02", bad_list, issue);
}

void general_failure(os::Execution& execution) {
    guarded(execution, "IKJEFF19", 80, tell_of_failure);
}

} // namespace glasshouse::tso
