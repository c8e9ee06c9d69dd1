#pragma once

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <toml++/toml.h>

namespace glasshouse::site {

/// One key of site.toml and its value, which knows where it stands in the file.
class Entry {
public:
    Entry(const std::string& file, std::string path, const toml::node& node)
        : file_(file), path_(std::move(path)), node_(node) {}

    std::string_view key() const { return split(path_, '.').back(); }

    std::string place() const { return fmt::format("{}:{}: {}", file_, node_.source().begin.line, path_); }

    [[noreturn]] void reject(std::string_view cause) const { throw InputError(fmt::format("{} {}", place(), cause)); }
    [[noreturn]] void unknown() const { reject("is not a key of site.toml"); }

    std::vector<Entry> entries() const {
        if (!node_.is_table()) {
            reject("must be a table");
        }
        std::vector<Entry> all;
        for (const auto& [key, value] : *node_.as_table()) {
            all.emplace_back(file_, fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key.str()), value);
        }
        return all;
    }

    std::vector<Entry> items(std::size_t count) const {
        if (!node_.is_array() || node_.as_array()->size() != count) {
            reject(fmt::format("must be a list of {} values", count));
        }
        return items();
    }

    std::vector<Entry> items() const {
        if (!node_.is_array()) {
            reject("must be a list");
        }
        std::vector<Entry> all;
        for (const toml::node& item : *node_.as_array()) {
            all.emplace_back(file_, path_, item);
        }
        return all;
    }

    unsigned number(unsigned least, unsigned greatest) const {
        const auto value = node_.value_exact<std::int64_t>();
        if (!value || *value < least || *value > greatest) {
            reject(fmt::format("must be a whole number from {} to {}", least, greatest));
        }
        return static_cast<unsigned>(*value);
    }

    bool flag() const {
        if (!node_.is_boolean()) {
            reject("must be true or false");
        }
        return node_.as_boolean()->get();
    }

    /// In capitals. A number serves too, so that 2741 needs no quotes.
    std::string word() const {
        if (node_.is_integer()) {
            return std::to_string(node_.as_integer()->get());
        }
        return to_upper(text());
    }

    std::string text() const {
        if (!node_.is_string()) {
            reject("must be text in quotes");
        }
        return node_.as_string()->get();
    }

    /// The enumerator at the place of this word among `choices`, which blanks separate.
    template <class Enum>
    Enum one_of(std::string_view choices) const {
        const auto words = split(choices, ' ');
        const auto found = std::ranges::find(words, word(), to_upper);
        if (found == words.end()) {
            reject(fmt::format("must be one of: {}", choices));
        }
        return static_cast<Enum>(found - words.begin());
    }

private:
    const std::string& file_;
    std::string path_;
    const toml::node& node_;
};

} // namespace glasshouse::site
