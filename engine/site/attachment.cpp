#include "engine/site/attachment.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/site/station/station_units.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace glasshouse::site {

namespace {

void take_units(Attachment& attachment, std::string_view text) {
    if (const auto model = view::terminal_named(text)) {
        attachment.terminal = model;
        attachment.jack = text;
        return;
    }
    std::optional<UnitAddress> unit = station_unit_named(text);
    if (text == station_line_name || text == system34_line_name) {
        attachment.station = text == station_line_name ? WorkStation::ibm1130 : WorkStation::system34;
        unit = text == station_line_name ? station_line : system34_line;
    }
    if (unit) {
        attachment.units = {*unit};
        attachment.jack = text;
        return;
    }
    const auto ends = split(text, '-');
    const auto first = UnitAddress::parse(ends.front());
    const auto last = UnitAddress::parse(ends.back());
    if (ends.size() > 2 || !first || !last || *last < *first) {
        attachment.reject(fmt::format("{} is not a unit address such as 00C, or a range such as 040-047", text));
    }
    for (unsigned each = first->value(); each <= last->value(); ++each) {
        attachment.units.emplace_back(each);
    }
    attachment.jack = first == last ? first->text() : fmt::format("{}-{}", first->text(), last->text());
}

void take_address(Attachment& attachment, std::string_view address) {
    const std::size_t colon = address.rfind(':');
    if (colon != std::string_view::npos) {
        const std::string_view host = address.substr(0, colon);
        attachment.host = host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
        address.remove_prefix(colon + 1);
    }
    const auto port = parse_number(address);
    if (!port || *port < 1 || *port > 65535) {
        attachment.reject(fmt::format("the port, {}, must be a number from 1 to 65535", address));
    }
    attachment.port = static_cast<std::uint16_t>(*port);
}

void take_screen(Attachment& attachment, std::string_view name) {
    if (attachment.terminal || attachment.station) {
        attachment.reject("a terminal cannot be plugged into another");
    }
    if (name == "1130" || name == "34") {
        attachment.station = name == "34" ? WorkStation::system34 : WorkStation::ibm1130;
    }
    attachment.terminal = view::terminal_named(name);
    if (!attachment.terminal && !attachment.station) {
        attachment.reject("the on-screen terminals are 2741, 2740, 1050, teletype, 1130 and 34");
    }
}

void take_target(Attachment& attachment, std::string_view target) {
    using enum Attachment::Kind;
    static const std::map<std::string_view, Attachment::Kind> schemes{
        {"tcp:", tcp}, {"telnet:", telnet}, {"dial:", dial}, {"serial:", serial}, {"screen:", screen}};
    const std::size_t start = target.find(':') + 1;
    const std::string_view rest = target.substr(start);
    if (const auto scheme = schemes.find(target.substr(0, start)); scheme != schemes.end()) {
        attachment.kind = scheme->second;
    }
    const bool listens = attachment.kind == tcp || attachment.kind == telnet;
    if (attachment.units.size() > 1 && !listens) {
        attachment.reject("a range of lines takes tcp:PORT or telnet:PORT");
    }
    if (rest.empty() || (attachment.kind == dial && rest.find(':') == std::string_view::npos) ||
        (attachment.kind == file && (attachment.terminal || attachment.station))) {
        attachment.reject(
            "expected a file for a device; or for a line tcp:PORT, telnet:PORT, dial:HOST:PORT or serial:DEVICE");
    }
    if (listens || attachment.kind == dial) {
        take_address(attachment, rest);
    } else if (attachment.kind == serial) {
        attachment.device = rest;
    } else if (attachment.kind == screen) {
        take_screen(attachment, rest);
    } else {
        attachment.file = target;
    }
}

/// The options that are not those of the wire go to their own fields.
void take_line_option(Attachment& attachment, const std::string& name, const std::string& value) {
    if (name == "monitor") {
        attachment.monitor = value;
    } else if (attachment.kind == Attachment::Kind::screen) {
        attachment.reject(fmt::format("an on-screen terminal has no option {}", name));
    } else if (name == "adapter" && attachment.kind == Attachment::Kind::serial) {
        attachment.adapter = value;
    } else if (name == "set" && attachment.terminal) {
        const auto* code = std::ranges::find(line::code_set_names, value);
        if (code == line::code_set_names.end()) {
            attachment.reject("set must be one of: ebcd bcd corres");
        }
        attachment.terminal_kind.code = static_cast<line::CodeSet>(code - line::code_set_names.begin());
    } else if (name == "address" && attachment.terminal) {
        attachment.terminal_kind.address = value.size() == 1 ? to_upper(value).front() : ' ';
        if (attachment.terminal_kind.address < 'A' || attachment.terminal_kind.address > 'Z') {
            attachment.reject("address must be one letter");
        }
    } else if (!attachment.wiring.emplace(name, value).second) {
        attachment.reject(fmt::format("{} is given twice", name));
    }
}

void take_option(Attachment& attachment, std::string_view option) {
    const bool file = attachment.kind == Attachment::Kind::file;
    if (file && option.starts_with("format=")) {
        attachment.format = media::deck_format_named(split(option, '=').back());
        if (!attachment.format) {
            attachment.reject("the format must be text, ebcdic or binary");
        }
    } else if (file && option.starts_with("ring=")) {
        if (option != "ring=in" && option != "ring=out") {
            attachment.reject("the ring must be in or out");
        }
        attachment.ring = option == "ring=in" ? media::Ring::in : media::Ring::out;
    } else if (const std::size_t equals = option.find('='); !file && equals != std::string_view::npos) {
        take_line_option(attachment, std::string(option.substr(0, equals)), std::string(option.substr(equals + 1)));
    } else {
        attachment.reject(fmt::format("this kind of target has no option {}", option));
    }
}

void take_target_and_options(Attachment& attachment, std::string_view target) {
    attachment.target = target;
    // Options are taken from the right, so that a file's name may have a comma in it.
    std::vector<std::string_view> options;
    for (auto comma = target.rfind(',');
         comma != std::string_view::npos && target.find('=', comma) != std::string_view::npos;
         comma = target.rfind(',')) {
        options.push_back(target.substr(comma + 1));
        target = target.substr(0, comma);
    }
    take_target(attachment, target);
    if (station_unit_named(attachment.jack) && attachment.kind != Attachment::Kind::file) {
        attachment.reject(fmt::format("the {} takes a file", attachment.jack));
    }
    for (const std::string_view option : options) {
        take_option(attachment, option);
    }
}

} // namespace

Attachment Attachment::parse(std::string_view specification) {
    Attachment attachment{fmt::format("--attach {}: ", specification)};
    const std::size_t equals = specification.find('=');
    if (equals == std::string_view::npos) {
        attachment.reject("expected UNIT=TARGET, as in 040-047=tcp:2741");
    }
    take_units(attachment, specification.substr(0, equals));
    take_target_and_options(attachment, specification.substr(equals + 1));
    return attachment;
}

Attachment Attachment::parse_plug(std::string_view jack, std::string_view target, std::string origin) {
    Attachment attachment{std::move(origin)};
    take_units(attachment, jack);
    if (target == "none") {
        attachment.kind = Kind::none;
        attachment.target = target;
        return attachment;
    }
    take_target_and_options(attachment, target);
    if (attachment.kind == Kind::file) {
        attachment.reject("expected tcp:PORT, telnet:PORT, dial:HOST:PORT, serial:DEVICE, screen:TERMINAL or none");
    }
    if (!attachment.monitor.empty()) {
        attachment.reject("monitor= is for the command line");
    }
    return attachment;
}

std::vector<Attachment> Attachment::parse_all(const std::vector<std::string>& specifications, WorkStation line_of) {
    std::vector<Attachment> all;
    std::set<UnitAddress> taken;
    for (const std::string& specification : specifications) {
        Attachment& attachment = all.emplace_back(parse(specification));
        if (attachment.jack == station_line_name && line_of == WorkStation::system34) {
            take_units(attachment, system34_line_name);
        }
        for (const UnitAddress unit : attachment.units) {
            if (!taken.insert(unit).second) {
                attachment.reject(
                    fmt::format("{} is attached twice", attachment.units.size() == 1 ? attachment.jack : unit.text()));
            }
        }
    }
    return all;
}

void Attachment::reject(std::string_view cause) const {
    throw InputError(fmt::format("{}{}", origin, cause));
}

} // namespace glasshouse::site
