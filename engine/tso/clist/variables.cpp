#include "engine/tso/clist/variables.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/clist/fault.hpp"

#include <algorithm>

namespace glasshouse::tso::clist {

namespace {

constexpr std::size_t room_for_globals = std::size_t{512} * 1024;
constexpr std::size_t cost_of_an_entry = 64;
constexpr std::uint32_t deepest_scan = 99;

constexpr std::array<std::string_view, 7> switches{"SYSASIS", "SYSCONLIST", "SYSFLUSH",  "SYSLIST",
                                                   "SYSMSG",  "SYSPROMPT",  "SYSSYMLIST"};
constexpr std::array<std::string_view, 5> numbers{"LASTCC", "MAXCC", "SYSOUTLINE", "SYSOUTTRAP", "SYSSCAN"};

void take(std::size_t& room, std::size_t returned, std::size_t needed) {
    if (room + returned < needed) {
        throw Fault(FaultCode::storage, "THERE IS NO MORE STORAGE FOR VARIABLES");
    }
    room = room + returned - needed;
}

void check_control_value(const std::string& name, Value& value) {
    if (std::ranges::binary_search(switches, name)) {
        value.text = to_upper(value.text);
        if (value.text != "ON" && value.text != "OFF") {
            throw Fault(FaultCode::wrong_keyword, "&" + name + " CAN ONLY BE ON OR OFF");
        }
    } else if (name == "SYSSCAN" && parse_number(value.text).value_or(deepest_scan + 1) > deepest_scan) {
        throw Fault(FaultCode::wrong_scan_limit, "&SYSSCAN CAN ONLY BE FROM 0 TO 99");
    } else if (std::ranges::binary_search(numbers, name) && !whole_number(value.text)) {
        throw Fault(FaultCode::character_data, "&" + name + " CAN ONLY BE A NUMBER");
    }
}

} // namespace

Variables::Variables(std::size_t room, const Variables* outer)
    : room_(room), globals_(outer != nullptr ? outer->globals_ : std::make_shared<Globals>()) {
    globals_->room = outer != nullptr ? globals_->room : room_for_globals;
    for (const std::string_view name : switches) {
        set_control(std::string(name), name == "SYSFLUSH" || name == "SYSMSG" ? "ON" : "OFF");
    }
    for (const std::string_view name : numbers) {
        set_control(std::string(name), name == "SYSSCAN" ? "16" : "0");
    }
    set_control("SYSDVAL", "");
}

const Value* Variables::find(std::string_view name) const {
    const auto found = entries_.find(name);
    if (found == entries_.end()) {
        return nullptr;
    }
    return found->second.global ? &globals_->values[*found->second.global] : &found->second.value;
}

const std::string& Variables::text(std::string_view name) const {
    static const std::string none;
    const Value* const value = find(name);
    return value != nullptr ? value->text : none;
}

Variables::Entry& Variables::entry(const std::string& name) {
    if (!entries_.contains(name)) {
        take(room_, 0, cost_of_an_entry + name.size());
    }
    return entries_[name];
}

void Variables::set(const std::string& name, Value value) {
    check_control_value(name, value);
    Entry& found = entry(name);
    Value& old = found.global ? globals_->values[*found.global] : found.value;
    take(found.global ? globals_->room : room_, old.text.size(), value.text.size());
    old = std::move(value);
}

void Variables::set_control(const std::string& name, std::string text) {
    entries_[name] = {{std::move(text)}};
}

void Variables::share(const std::vector<std::string>& names) {
    for (std::size_t place = 0; place < names.size(); ++place) {
        if (std::ranges::binary_search(switches, names[place]) || std::ranges::binary_search(numbers, names[place])) {
            throw Fault(FaultCode::fixed_variable, "&" + names[place] + " CANNOT BE GLOBAL");
        }
        Entry& found = entry(names[place]);
        if (place == globals_->values.size()) {
            // A parameter keeps its value when it is the first to be made global.
            take(globals_->room, 0, cost_of_an_entry + found.value.text.size());
            globals_->values.push_back(found.value);
        }
        found.global = place;
    }
}

const std::string& Variables::name_at(std::size_t place) const {
    return std::next(entries_.begin(), static_cast<std::ptrdiff_t>(place))->first;
}

} // namespace glasshouse::tso::clist
