#include "engine/os/jcl/procedures/dd_override.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::os::jcl {

namespace {

bool is_one_of(std::string_view word, std::string_view words) {
    return std::ranges::count(split(words, ' '), word) > 0;
}

/// Whether `change` takes the place of `old`.
bool displaces(const Operand& change, const Operand& old) {
    const std::string& word = change.keyword.empty() ? change.source : change.keyword;
    const std::string& old_word = old.keyword.empty() ? old.source : old.keyword;
    if (change.keyword == old.keyword || change.source.empty()) {
        return change.keyword == old.keyword;
    }
    if (is_one_of(word, "* DATA DDNAME")) {
        return old_word != "DCB";
    }
    if (old_word == "DDNAME") {
        return word != "DCB";
    }
    if (is_one_of(old_word, "DUMMY DYNAM")) {
        return word == "SYSOUT" || (word == "DSNAME" && change.text != "NULLFILE");
    }
    if (word == "SYSOUT") {
        return is_one_of(old_word, "DISP DSNAME VOLUME LABEL SUBALLOC");
    }
    if (is_one_of(old_word, "SYSOUT OUTLIM")) {
        return is_one_of(word, "DISP VOLUME LABEL SUBALLOC");
    }
    return is_one_of(word, "SPACE SUBALLOC") && is_one_of(old_word, "SPACE SUBALLOC");
}

/// A data set to copy from counts only if the overriding statement names it.
Operand merged_dcb(const Operand& old, Operand change) {
    std::vector<Operand> items = change.items();
    for (const Operand& item : old.items()) {
        if (!item.keyword.empty() && std::ranges::count(items, item.keyword, &Operand::keyword) == 0) {
            items.push_back(item);
        }
    }
    change.list = std::move(items);
    return change;
}

} // namespace

std::vector<Operand> overridden_dd(std::span<const Operand> original, std::span<const Operand> changes) {
    std::vector<Operand> result(changes.begin(), changes.end());
    for (const Operand& old : original) {
        if (std::ranges::none_of(changes, [&](const Operand& change) { return displaces(change, old); })) {
            result.insert(old.keyword.empty() ? result.begin() : result.end(), old);
        } else if (const auto dcb = std::ranges::find(result, "DCB", &Operand::keyword);
                   old.keyword == "DCB" && !dcb->source.empty()) {
            *dcb = merged_dcb(old, *dcb);
        }
    }
    return result;
}

} // namespace glasshouse::os::jcl
