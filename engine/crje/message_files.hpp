#pragma once

#include "engine/conversation/system_library.hpp"
#include "engine/crje/messages.hpp"

#include <map>

namespace glasshouse::crje {

/// Messages that wait for their reader's next prompt or next LOGON, in CRJE.SYSLIB(USRMSGS).
class DelayedMessages {
public:
    struct Entry {
        std::string userid;
        Message message;
    };

    explicit DelayedMessages(conversation::SystemLibrary& library);

    /// Oldest first.
    const std::vector<Entry>& all() const { return entries_; }
    /// Null if there is none.
    const Message* first_for(std::string_view userid) const;
    std::size_t count_for(std::string_view userid) const;

    void add(const std::string& userid, const Message& message);
    /// Removes the user's oldest copy of a message.
    void remove(std::string_view userid, const Message& message);
    /// False if there were none.
    bool remove_all(std::string_view userid);

private:
    void write();

    conversation::SystemLibrary& library_;
    std::vector<Entry> entries_;
};

/// The operator's notices, in CRJE.SYSLIB(BRDCST).
class Broadcasts {
public:
    enum class Identifier : unsigned { greatest = 9999 };
    using Map = std::map<Identifier, std::string>;

    explicit Broadcasts(conversation::SystemLibrary& library);

    const Map& all() const { return texts_; }
    void replace_all(Map texts);

private:
    conversation::SystemLibrary& library_;
    Map texts_;
};

std::vector<Bytes> system_message_records();
/// Brings CRJE.SYSLIB(SYSMSGS) up to date with the message table.
void write_system_messages(conversation::SystemLibrary& library);

} // namespace glasshouse::crje
