#include "engine/rje/central_commands.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace {

constexpr std::size_t longest_central_text = 40;
constexpr unsigned broadcast_slots = 100;

using Shown = std::vector<std::string>;

Shown show_stations(const CentralSite& site, bool active_only) {
    constexpr std::array types{"PROCESSOR", "2780", "3780", "MULTI-LEAVING"};
    Shown shown;
    for (const auto& [name, options] : site.options.stations) {
        const auto attached = site.stations.find(name);
        const char* type = types.at(static_cast<std::size_t>(options.type));
        if (attached != site.stations.end()) {
            shown.push_back(
                message(Msg::show_station, name, type,
                        fmt::format("ON LINE {} {}", attached->second.line.text(), attached->second.userid)));
        } else if (!active_only) {
            shown.push_back(message(Msg::show_station, name, type, "INACTIVE"));
        }
    }
    return shown;
}

Shown show_lines(const LineServices& lines, bool counts) {
    constexpr std::array modes{"LEASED", "SWITCHED", "MULTIPOINT", "MULTI-LEAVING"};
    Shown shown;
    for (const auto& service : lines) {
        const LineService& line = *service;
        const std::string unit = line.options().unit.text();
        shown.push_back(counts ? message(Msg::show_counts, unit, line.counts().transmissions, line.counts().data_checks,
                                         line.counts().time_outs)
                               : message(Msg::show_line, unit, modes.at(static_cast<std::size_t>(line.options().mode)),
                                         line.connected() ? "CONNECTED" : "WAITING"));
    }
    return shown;
}

/// `name` is that of a job, or for deferred output of a user; empty for all.
Shown show_jobs(const CentralSite& site, bool deferred, const std::string& name) {
    Shown shown;
    for (const RemoteJob& job : site.tables.jobs) {
        if ((name.empty() || name == (deferred ? job.userid : job.name)) && (!deferred || job.destination.empty())) {
            shown.push_back(site.status_of(job));
        }
    }
    return shown;
}

Shown show_tables(CentralSite& site, const Statement& command) {
    const std::string what = command.operand(0);
    Shown shown;
    if (what == "JOBS" || what == "DEFER") {
        shown = show_jobs(site, what == "DEFER", command.operand(1));
    } else if (what == "USERS") {
        for (const auto& [userid, key] : site.tables.users) {
            const std::string station = site.station_of(userid);
            shown.push_back(message(Msg::show_user, userid, station.empty() ? "INACTIVE" : "AT " + station));
        }
    } else if (what == "BRDCST") {
        for (const auto& [number, text] : site.tables.broadcasts) {
            shown.push_back(message(Msg::broadcast, number, text));
        }
    } else if (what == "MSGS") {
        for (const HeldMessage& held : site.tables.messages) {
            shown.push_back(message(Msg::show_message, held.station.empty() ? held.userid : held.station, held.text));
        }
    } else {
        command.reject(what);
    }
    return shown;
}

void show(CentralSite& site, const LineServices& lines, const Statement& command) {
    const std::string what = command.operand(0);
    command.allow_at_most(what == "JOBS" || what == "DEFER" ? 2 : 1);
    Shown shown;
    if (what == "TERMS" || what == "ACTIVE") {
        shown = show_stations(site, what == "ACTIVE");
    } else {
        shown = what == "LINES" || what == "LERB" ? show_lines(lines, what == "LERB") : show_tables(site, command);
    }
    for (const std::string& line : shown.empty() ? Shown{message(Msg::nothing_to_show)} : shown) {
        site.tell_operator(std::string(trim_right(line)));
    }
}

void central_message(CentralSite& site, const Statement& command) {
    if (const auto gone = command.value("D")) {
        command.allow_at_most(1);
        std::erase_if(site.tables.messages, [&](const HeldMessage& each) {
            return (each.station.empty() ? each.userid : each.station) == *gone;
        });
        site.tables.write_messages();
        site.tell_operator(message(Msg::done, "MSG"));
        return;
    }
    command.allow_only("M U T");
    const std::string text = command.quoted(command.value("M").value_or(""), longest_central_text);
    if (command.operands().size() > 1) {
        site.tell_operator(
            site.send_message("CENTRAL", text, command.value("U").value_or(""), command.value("T").value_or("")));
        return;
    }
    for (const auto& [name, station] : site.stations) {
        site.send_message("CENTRAL", text, {}, name);
    }
    site.tell_operator(message(site.stations.empty() ? Msg::nothing_to_show : Msg::message_sent));
}

void broadcast(CentralSite& site, const Statement& command) {
    std::map<unsigned, std::string>& all = site.tables.broadcasts;
    const std::string first = command.operand(0);
    const auto slot = parse_number(first);
    command.allow_at_most(slot ? 2 : 1);
    unsigned free_slot = 0;
    while (all.contains(free_slot)) {
        ++free_slot;
    }
    if (first == "DELETE") {
        all.clear();
    } else if (slot.value_or(free_slot) >= broadcast_slots) {
        command.reject(first);
    } else if (slot && command.operands().size() == 1) {
        all.erase(*slot);
    } else {
        const std::string text = command.quoted(command.operand(slot ? 1 : 0), longest_central_text);
        all[slot.value_or(free_slot)] = text;
    }
    site.tables.write_broadcasts();
    site.tell_operator(message(Msg::done, "BRDCST"));
}

void central_output(CentralSite& site, const Statement& command) {
    command.allow_only("J C");
    const std::string name = command.value("J").value_or("");
    const std::string output_class = command.value("C").value_or("A");
    if (output_class.size() != 1 || !(is_name(output_class) || is_digit(output_class.front()))) {
        command.reject(output_class);
    }
    const RemoteJob* job = site.find(name);
    if (job == nullptr || !job->ended) {
        throw Refusal(job == nullptr ? Msg::no_such_job : Msg::job_not_ended, name);
    }
    if (site.being_sent(*job)) {
        throw Refusal(Msg::output_busy, name);
    }
    site.hand_to_writer(*job, output_class.front());
    site.tell_operator(message(Msg::to_central, name, output_class));
}

void maintain_users(CentralSite& site, const Statement& command) {
    const auto added = command.value("ADD");
    const auto given = added ? added : command.value("DELETE");
    const std::vector<std::string> items =
        given && command.operands().size() == 1 ? command.items(*given) : std::vector<std::string>();
    // A MULTI-LEAVING station's password is kept as the key of a user of its name.
    const bool station = !items.empty() && site.options.is_multileaving_station(items.front());
    const auto is_id = [station](const std::string& each) {
        return each.size() <= (station ? 8 : Tables::longest_id) && !each.empty() && is_name('A' + each, 9);
    };
    // The operand is not repeated, since it holds a key.
    if (items.empty() || items.size() > 2 || (added && items.size() == 1) || !std::ranges::all_of(items, is_id)) {
        command.reject("(USERID,KEY)");
    }
    auto& users = site.tables.users;
    const std::string& userid = items.front();
    if (users.contains(userid) == added.has_value()) {
        throw Refusal(added ? Msg::user_exists : Msg::unknown_user, userid);
    }
    if (!station && !site.station_of(userid).empty()) {
        throw Refusal(Msg::user_in_use, userid);
    }
    if (added && users.size() >= Tables::most_users) {
        command.reject("THE TABLE IS FULL");
    }
    if (added) {
        users.emplace(userid, conversation::PasswordHash::of(items.back()));
    } else {
        users.erase(userid);
    }
    site.tables.write_users();
    site.tell_operator(message(added ? Msg::user_added : Msg::user_deleted, userid));
}

} // namespace

void obey_central(CentralSite& site, const LineServices& lines, const Statement& command) {
    const std::string& verb = command.operation();
    if (verb == "SHOW") {
        show(site, lines, command);
    } else if (verb == "MSG") {
        central_message(site, command);
    } else if (verb == "BRDCST") {
        broadcast(site, command);
    } else if (verb == "CENOUT") {
        central_output(site, command);
    } else if (verb == "USERID") {
        maintain_users(site, command);
    } else if (verb == "START") {
        throw Refusal(Msg::already_started);
    } else {
        command.reject(command.operand(0));
    }
}

} // namespace glasshouse::rje
