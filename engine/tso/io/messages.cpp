#include "engine/tso/io/messages.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/io/input_stack.hpp"

namespace glasshouse::tso {

namespace {

constexpr std::size_t segment_header = 4;
constexpr std::size_t most_segments = 255;
constexpr std::size_t most_levels = 256;
constexpr std::size_t longest_message = 256;

std::optional<std::string> joined_segments(const os::ProgramStorage& storage, s360::Address descriptor) {
    const std::size_t count = storage.word(descriptor);
    if (count == 0 || count > most_segments) {
        return std::nullopt;
    }
    std::string primary;
    std::string message;
    std::size_t used = 0;
    for (std::size_t number = 0; number < count; ++number) {
        const s360::Address segment = storage.address(descriptor + 4 + 4 * number);
        const std::size_t length = storage.halfword(segment);
        const std::size_t offset = storage.halfword(segment + 2);
        if (segment == s360::Address() || length < segment_header || length > segment_header + longest_message ||
            offset < used || offset > primary.size()) {
            return std::nullopt;
        }
        const std::string text = ebcdic::decode(storage.fetch(segment + segment_header, length - segment_header));
        if (number == 0) {
            primary = text;
        } else {
            message.append(primary, used, offset - used).append(text);
            used = offset;
        }
    }
    message.append(primary, used);
    if (message.size() > longest_message || message.find(' ') == std::string::npos) {
        return std::nullopt;
    }
    return message;
}

/// Programs look in the ECT to see whether there is a chain.
void mark_chain(const Caller& caller) {
    const s360::Address table = caller.environment_table();
    caller.storage().set_address(table + ect::message_flags,
                                 InputStack::of(caller).has_chain() ? table : s360::Address());
}

} // namespace

const std::string_view no_information = "IKJ66760I NO INFORMATION AVAILABLE";

std::string_view shown_text(const Caller& caller, std::string_view message) {
    const std::size_t blank = message.find(' ');
    const bool whole = blank == std::string_view::npos || (blank != 0 && caller.profile_has(upt::message_ids));
    return whole ? message : message.substr(blank + 1);
}

void write_message(const Caller& caller, const Message& message, std::optional<Editing> editing) {
    InputStack& stack = InputStack::of(caller);
    stack.write(shown_text(caller, message.text), true, editing);
    if (message.second_level.empty()) {
        return;
    }
    has_second_level(caller);
    for (const std::string& text : message.second_level) {
        if (caller.environment().terminal() == nullptr) {
            stack.write(shown_text(caller, text), true);
        } else {
            stack.chain(text);
        }
    }
    mark_chain(caller);
}

bool has_second_level(const Caller& caller) {
    const s360::Address flags = caller.environment_table() + ect::message_flags;
    if (const Byte byte = caller.storage().byte(flags); (byte & ect::delete_second_level) != 0) {
        caller.storage().set_byte(flags, byte ^ ect::delete_second_level);
        forget_second_level(caller);
    }
    return InputStack::of(caller).has_chain();
}

void forget_second_level(const Caller& caller) {
    InputStack::of(caller).take_chain();
    mark_chain(caller);
}

void write_second_level(const Caller& caller) {
    InputStack& stack = InputStack::of(caller);
    if (!has_second_level(caller)) {
        stack.chain(std::string(no_information));
    }
    Terminal* const terminal = caller.environment().terminal();
    for (const std::string& text : stack.take_chain()) {
        terminal != nullptr ? terminal->put_line(shown_text(caller, text)) : stack.show(shown_text(caller, text));
    }
    mark_chain(caller);
}

std::optional<Message> read_descriptor(const os::ProgramStorage& storage, s360::Address descriptor, bool multilevel) {
    std::vector<std::string> levels;
    while (descriptor != s360::Address()) {
        auto text = joined_segments(storage, multilevel ? descriptor + 4 : descriptor);
        if (!text || levels.size() == most_levels) {
            return std::nullopt;
        }
        levels.push_back(std::move(*text));
        descriptor = multilevel ? storage.address(descriptor) : s360::Address();
    }
    if (levels.empty()) {
        return std::nullopt;
    }
    return Message{levels.front(), {levels.begin() + 1, levels.end()}};
}

} // namespace glasshouse::tso
