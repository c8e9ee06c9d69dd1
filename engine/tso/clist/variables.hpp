#pragma once

#include "engine/tso/clist/substitution.hpp"

#include <map>
#include <memory>

namespace glasshouse::tso::clist {

/// The variables of one procedure that can be set, control variables among them. Calls throw Fault.
class Variables {
public:
    /// `room` is the storage that they may take. `outer` has the global variables, unless it is null.
    Variables(std::size_t room, const Variables* outer);

    std::size_t room() const { return room_; }
    /// Null if it has never been set.
    const Value* find(std::string_view name) const;
    const std::string& text(std::string_view name) const;
    bool is_on(std::string_view name) const { return text(name) == "ON"; }
    void set(const std::string& name, Value value);
    /// For control variables, which there is always room for.
    void set_control(const std::string& name, std::string text);
    /// Gives the names to the global variables, in order.
    void share(const std::vector<std::string>& names);

    std::size_t count() const { return entries_.size(); }
    const std::string& name_at(std::size_t place) const;

private:
    struct Entry {
        Value value{};
        std::optional<std::size_t> global{};
    };
    struct Globals {
        std::vector<Value> values;
        std::size_t room = 0;
    };

    Entry& entry(const std::string& name);

    std::size_t room_;
    std::map<std::string, Entry, std::less<>> entries_;
    std::shared_ptr<Globals> globals_;
};

} // namespace glasshouse::tso::clist
