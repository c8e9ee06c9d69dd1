#include "engine/crje/message_files.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::crje {

namespace {

using conversation::SystemLibrary;

// All three members have an identifier, a text and, for a delayed message, its reader.
constexpr std::size_t id_width = 8;
constexpr std::size_t text_width = 64;

Bytes message_record(const Message& message, std::string_view userid = {}) {
    return ebcdic::encode(padded(message.id, id_width) + padded(message.text, text_width) + padded(userid, 8));
}

Message message_in(ByteView record) {
    return {ebcdic::load(record, 0, id_width), ebcdic::load(record, id_width, text_width)};
}

} // namespace

DelayedMessages::DelayedMessages(SystemLibrary& library) : library_(library) {
    for (const Bytes& record : library.read(SystemLibrary::user_messages)) {
        entries_.push_back({ebcdic::load(record, id_width + text_width, 8), message_in(record)});
    }
}

const Message* DelayedMessages::first_for(std::string_view userid) const {
    const auto found = std::ranges::find(entries_, userid, &Entry::userid);
    return found == entries_.end() ? nullptr : &found->message;
}

std::size_t DelayedMessages::count_for(std::string_view userid) const {
    return static_cast<std::size_t>(std::ranges::count(entries_, userid, &Entry::userid));
}

void DelayedMessages::add(const std::string& userid, const Message& message) {
    entries_.push_back({userid, message});
    write();
}

void DelayedMessages::remove(std::string_view userid, const Message& message) {
    const auto found = std::ranges::find_if(
        entries_, [&](const Entry& entry) { return entry.userid == userid && entry.message == message; });
    if (found != entries_.end()) {
        entries_.erase(found);
        write();
    }
}

bool DelayedMessages::remove_all(std::string_view userid) {
    if (std::erase_if(entries_, [&](const Entry& entry) { return entry.userid == userid; }) == 0) {
        return false;
    }
    write();
    return true;
}

void DelayedMessages::write() {
    std::vector<Bytes> records;
    records.reserve(entries_.size());
    for (const Entry& entry : entries_) {
        records.push_back(message_record(entry.message, entry.userid));
    }
    library_.write(SystemLibrary::user_messages, records);
}

Broadcasts::Broadcasts(SystemLibrary& library) : library_(library) {
    for (const Bytes& record : library.read(SystemLibrary::broadcasts)) {
        if (const auto number = parse_number(ebcdic::load(record, 3, 5))) {
            texts_.emplace(Identifier{*number}, message_in(record).text);
        }
    }
}

void Broadcasts::replace_all(Map texts) {
    std::vector<Bytes> records;
    for (const auto& [identifier, text] : texts) {
        records.push_back(message_record({fmt::format("BRD{:05}", static_cast<unsigned>(identifier)), text}));
    }
    library_.write(SystemLibrary::broadcasts, records);
    texts_ = std::move(texts);
}

std::vector<Bytes> system_message_records() {
    std::vector<Bytes> records;
    for (const Message& each : all_messages()) {
        records.push_back(message_record(each));
    }
    return records;
}

void write_system_messages(SystemLibrary& library) {
    const std::vector<Bytes> records = system_message_records();
    if (library.read(SystemLibrary::system_messages) != records) {
        library.write(SystemLibrary::system_messages, records);
    }
}

} // namespace glasshouse::crje
