#include "engine/site/settings/settings_text.hpp"

#include "engine/core/error.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/saved_text.hpp"
#include "engine/core/text.hpp"
#include "engine/media/host_file.hpp"
#include "engine/site/settings/saved_toml.hpp"
#include "engine/site/settings/settings.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <toml++/toml.h>

namespace glasshouse::site {

namespace {

std::string as_toml(std::string_view value) {
    const bool number = parse_number(value.substr(value.starts_with('-') ? 1 : 0)) && (value == "0" || value[0] != '0');
    const bool bare = value == "true" || value == "false" || value.starts_with('[') || value.starts_with('"') || number;
    if (bare) {
        return std::string(value);
    }
    std::string quoted = "\"";
    for (const char character : value) {
        quoted += character == '"' || character == '\\' ? std::string{'\\', character} : std::string{character};
    }
    return quoted + '"';
}

toml::table parsed(const std::string& text) {
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& fault) {
        throw InputError(fmt::format("{}:{}: {}", Settings::file_name, fault.source().begin.line, fault.description()));
    }
}

/// toml++ counts columns in characters, from 1.
std::size_t offset_of(std::string_view line, toml::source_index column) {
    std::size_t offset = 0;
    for (; column > 1 && offset < line.size(); --column) {
        do {
            ++offset;
        } while (offset < line.size() && (static_cast<Byte>(line[offset]) & 0xC0U) == 0x80U);
    }
    return offset;
}

/// The last line of a table's own keys, or of its heading if it has none.
toml::source_index last_line_of(const toml::table& table) {
    toml::source_index last = table.source().begin.line;
    for (const auto& [key, value] : table) {
        if (!value.is_table() || value.as_table()->is_inline()) {
            last = std::max(last, value.source().end.line);
        }
    }
    return last;
}

bool is_heading_of(std::string_view line, std::string_view table) {
    std::string packed(line.substr(0, line.find(']') + 1));
    std::erase_if(packed, [](char each) { return each == ' ' || each == '\t' || each == '"' || each == '\''; });
    return packed == fmt::format("[{}]", table);
}

std::string changed_text(const std::filesystem::path& file, const std::vector<std::string>& assignments) {
    SettingsText settings(read_saved_toml(file));
    for (const std::string& assignment : assignments) {
        settings.change(assignment);
    }
    return settings.text();
}

} // namespace

SettingsText::SettingsText() : SettingsText(resource("samples/site.toml")) {}

SettingsText::SettingsText(std::string_view text) : line_end_(text.find("\r\n") == std::string_view::npos ? "" : "\r") {
    const std::string plain = plain_toml(text, Settings::file_name);
    for (const std::string_view line : lines_of(plain)) {
        lines_.push_back(std::string(line) + line_end_);
    }
    lines_.emplace_back();
}

void SettingsText::set(std::string_view assignment) {
    SettingsText changed = *this;
    try {
        changed.change(assignment.ends_with('=') ? fmt::format("{}\"\"", assignment) : assignment);
        parse_settings(changed.text(), "");
    } catch (const InputError& fault) {
        // The line is of a file that does not exist yet.
        const std::string_view cause = fault.what();
        throw InputError(fmt::format("--set {}:{}", assignment, cause.substr(cause.find(' '))));
    }
    *this = std::move(changed);
}

void SettingsText::change(std::string_view assignment) {
    const std::size_t equals = assignment.find('=');
    const std::string path(trim(assignment.substr(0, equals)));
    const std::size_t dot = path.rfind('.');
    if (equals == std::string_view::npos || dot == std::string::npos ||
        assignment.find('\n') != std::string_view::npos) {
        throw InputError(
            fmt::format("{}: expected a key of site.toml and a value, as in crje.outno=10", Settings::file_name));
    }
    if (const std::string_view value = trim(assignment.substr(equals + 1)); value.empty()) {
        remove(path);
    } else {
        put(path.substr(0, dot), path.substr(dot + 1), as_toml(value));
    }
}

void SettingsText::put(const std::string& table, const std::string& key, const std::string& value) {
    const toml::table root = parsed(text());
    const std::string setting = fmt::format("{} = {}{}", key, value, line_end_);
    const toml::table* home = root.at_path(table).as_table();
    if (const toml::node* old = home == nullptr ? nullptr : home->get(key); old != nullptr && !old->is_table()) {
        const auto [from, to, file] = old->source();
        std::string& first = lines_.at(from.line - 1);
        const std::string& last = lines_.at(to.line - 1);
        const std::string after = last.substr(offset_of(last, to.column));
        const std::size_t comment = after.find_first_not_of(' ');
        const std::string start = first.substr(0, offset_of(first, from.column)) + value;
        const bool commented = comment != std::string::npos && after[comment] == '#';
        first = commented
                    ? fmt::format("{:{}} {}", start, last.size() - after.size() + comment - 1, after.substr(comment))
                    : start + after;
        lines_.erase(lines_.begin() + from.line, lines_.begin() + to.line);
    } else if (home != nullptr &&
               std::ranges::any_of(lines_, [&](const auto& each) { return is_heading_of(each, table); })) {
        lines_.insert(lines_.begin() + last_line_of(*home), setting);
    } else {
        lines_.insert(lines_.end() - 1, {line_end_, fmt::format("[{}]{}", table, line_end_), setting});
    }
}

void SettingsText::remove(const std::string& path) {
    const toml::table root = parsed(text());
    const toml::node* old = root.at_path(path).node();
    if (old == nullptr) {
        return;
    }
    const toml::source_index first = old->source().begin.line;
    const toml::source_index last = old->is_table() ? last_line_of(*old->as_table()) : old->source().end.line;
    const std::string_view line = lines_.at(first - 1);
    if (line.substr(0, offset_of(line, old->source().begin.column)).find('{') != std::string_view::npos) {
        throw InputError(fmt::format("{}:{}: {} shares its line with other keys; remove it by hand",
                                     Settings::file_name, first, path));
    }
    const bool gap_before = old->is_table() && first > 1 && lines_.at(first - 2) == line_end_;
    lines_.erase(lines_.begin() + first - (gap_before ? 2 : 1), lines_.begin() + last);
}

std::string SettingsText::text() const {
    std::string whole;
    for (const std::string& line : lines_) {
        whole += line + '\n';
    }
    whole.pop_back();
    return whole;
}

Settings changed_settings(const std::filesystem::path& site, const std::vector<std::string>& assignments) {
    const std::filesystem::path file = site / Settings::file_name;
    return parse_settings(changed_text(file, assignments), file.string());
}

void change_settings(const std::filesystem::path& site, const std::vector<std::string>& assignments) {
    using media::HostFile;
    const std::filesystem::path file = site / Settings::file_name;
    const std::string text = changed_text(file, assignments);
    parse_settings(text, file.string());

    std::filesystem::path unfinished = file;
    unfinished += ".unfinished";
    HostFile next(unfinished, HostFile::Mode::create);
    next.write(0, Bytes(text.begin(), text.end()));
    next.sync();
    std::error_code fault;
    std::filesystem::rename(unfinished, file, fault);
    if (fault) {
        throw Error(fmt::format("{}: it cannot be replaced: {}", file.string(), fault.message()));
    }
    HostFile::sync_folder_of(file);
}

} // namespace glasshouse::site
