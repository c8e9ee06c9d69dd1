#include "engine/tso/clist/scope.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/clist/words.hpp"
#include "engine/tso/clock_text.hpp"
#include "engine/tso/environment.hpp"

#include <algorithm>

namespace glasshouse::tso::clist {

bool is_reserved(std::string_view name) {
    return is_function(name) || std::ranges::binary_search(fixed_variables, name);
}

Value Scope::value_of(const std::string& name) const {
    if (const Value* const value = variables_.find(name)) {
        return *value;
    }
    if (!is_reserved(name)) {
        return {};
    }
    const auto reading = from_clock(name);
    return {reading ? *reading : from_session(name).value_or(""), Value::Kind::string};
}

std::optional<std::string> Scope::from_clock(std::string_view name) const {
    const DateTime now = caller_.job().queue.now();
    const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(now));
    const int year = int{date.year()} % 100;
    if (name == "SYSDATE") {
        return fmt::format("{:02}/{:02}/{:02}", unsigned{date.month()}, unsigned{date.day()}, year);
    }
    if (name == "SYSSDATE") {
        return fmt::format("{:02}/{:02}/{:02}", year, unsigned{date.month()}, unsigned{date.day()});
    }
    if (name == "SYSJDATE") {
        return fmt::format("{:02}.{:03}", year, ordinal_date(now).day);
    }
    if (name == "SYSTIME" || name == "SYSSTIME") {
        return clock_text(now).substr(0, name == "SYSTIME" ? 8 : 5);
    }
    if (name == "SYSCPU") {
        const auto hundredths = caller_.execution().time().used() / std::chrono::milliseconds(10);
        return fmt::format("{}.{:02}", hundredths / 100, hundredths % 100);
    }
    return std::nullopt;
}

std::optional<std::string> Scope::from_session(std::string_view name) const {
    const Terminal* const terminal = caller_.environment().terminal();
    if (name == "SYSUID") {
        return caller_.environment().userid();
    }
    if (name == "SYSPREF") {
        return caller_.prefix();
    }
    if (name == "SYSENV") {
        return terminal != nullptr ? "FORE" : "BACK";
    }
    if (name == "SYSWTERM") {
        return std::to_string(terminal != nullptr ? terminal->line_size() : 132);
    }
    if (name == "SYSLTERM") {
        return "0";
    }
    if (name == "SYSPROC") {
        // A session's job has one step, which is named for the procedure that it calls.
        const std::string& step = caller_.execution().step().description().name;
        return terminal != nullptr ? step.substr(0, step.find('.')) : "INIT";
    }
    return std::nullopt;
}

std::string Scope::data_set_status(std::string_view name) const {
    if (name.empty()) {
        return "MISSING DATASET NAME";
    }
    const bool quoted = name.size() > 2 && name.starts_with('\'') && name.ends_with('\'');
    const Keyword typed(quoted ? name.substr(1, name.size() - 2) : name);
    const std::string prefix = quoted || caller_.prefix().empty() ? "" : caller_.prefix() + ".";
    const QualifiedName whole{prefix + typed.name, to_upper(typed.value)};
    if (!dataset::is_data_set_name(whole.data_set) || (typed.has_value && !is_name(whole.member))) {
        return fmt::format("INVALID DATASET NAME, {}", name);
    }
    std::string status;
    const auto refusal = refusal_of([&] {
        const auto found = find_data_set(caller_, whole.data_set);
        if (!found) {
            status = "DATASET NOT FOUND";
        } else if (caller_.job().authority(whole.data_set) == os::DataSetPermission::none) {
            status = "PROTECTED DATASET";
        } else if (typed.has_value && !found->partitioned()) {
            status = "MEMBER SPECIFIED, BUT DATASET IS NOT PARTITIONED";
        } else {
            status = !typed.has_value || exists(caller_, whole) ? "OK" : "MEMBER NOT FOUND";
        }
    });
    return refusal ? "UNAVAILABLE DATASET" : status;
}

} // namespace glasshouse::tso::clist
