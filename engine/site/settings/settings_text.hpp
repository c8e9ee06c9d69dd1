#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace glasshouse::site {

/// The text of a site.toml, in which keys can be set without disturbing its comments or layout.
class SettingsText {
public:
    /// That of a new site.
    SettingsText();
    explicit SettingsText(std::string_view text);

    /// Takes "table.key=value". A value that is not a number, a truth value, a list or quoted is taken as text.
    /// Throws InputError, and changes nothing, if the result is not a valid site.toml.
    void set(std::string_view assignment);
    /// The same with no check of the result. An empty value removes the key, or the table of that name.
    void change(std::string_view assignment);
    std::string text() const;

private:
    void put(const std::string& table, const std::string& key, const std::string& value);
    void remove(const std::string& path);

    std::vector<std::string> lines_;
    std::string line_end_; ///< what the file has before each '\n'
};

struct Settings;

/// What change_settings would make of them. It throws the same.
Settings changed_settings(const std::filesystem::path& site, const std::vector<std::string>& assignments);
/// Makes these changes, as SettingsText::change does, in a site's own file, which is replaced whole or not at all.
/// Throws InputError, and changes nothing, if the result would not be valid.
void change_settings(const std::filesystem::path& site, const std::vector<std::string>& assignments);

} // namespace glasshouse::site
