#include "engine/os/fortran/io/files.hpp"

#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr std::int32_t highest_unit = 99;

std::string dd_name_for(unsigned unit, std::size_t sequence) {
    return fmt::format("FT{:02}F{:03}", unit, sequence + 1);
}

unsigned checked_unit(std::int32_t unit) {
    if (unit < 0 || unit > highest_unit) {
        throw IoFailure{220, fmt::format("FIOCS - UNIT NUMBER OUT OF RANGE. UNIT= {}", unit)};
    }
    return static_cast<unsigned>(unit);
}

} // namespace

std::string required_dd(StepServices& step, unsigned unit, std::size_t sequence) {
    std::string name = dd_name_for(unit, sequence);
    if (!step.has_dd(name)) {
        step.write_to_programmer(fmt::format("IEC130I {} DD STATEMENT MISSING", name));
        throw IoFailure{219, fmt::format("FIOCS - MISSING DD CARD FOR {}", name)};
    }
    return name;
}

Units::Sequence& Units::sequence(std::int32_t unit) {
    if (direct_.contains(checked_unit(unit))) {
        throw IoFailure{231, fmt::format("IBCOM - SEQUENTIAL STATEMENT FOR THE DIRECT ACCESS UNIT {}", unit)};
    }
    return sequences_[static_cast<unsigned>(unit)];
}

SequentialFile& Units::sequential(StepServices& step, std::int32_t unit, FileUse use) {
    auto& [files, current] = sequence(unit);
    const auto number = static_cast<unsigned>(unit);
    // With no DD statement for a next data set, the unit stays at the end of this one.
    if (current < files.size() && files[current]->past_end() && step.has_dd(dd_name_for(number, current + 1))) {
        ++current;
    }
    if (current == files.size()) {
        files.push_back(std::make_unique<SequentialFile>(step, number, required_dd(step, number, current), use));
    }
    return *files[current];
}

DirectFile& Units::direct(std::int32_t unit) {
    const auto found = direct_.find(checked_unit(unit));
    if (found == direct_.end()) {
        throw IoFailure{231, fmt::format("IBCOM - DIRECT ACCESS STATEMENT WITH NO DEFINE FILE FOR UNIT {}", unit)};
    }
    return found->second;
}

void Units::define(unsigned unit, const DirectFile::Definition& definition) {
    if (sequences_.contains(unit) && !sequences_.at(unit).files.empty()) {
        throw IoFailure{235, fmt::format("DIOCS - DEFINE FILE FOR THE SEQUENTIAL UNIT {}", unit)};
    }
    direct_.try_emplace(unit, unit, definition);
}

void Units::backspace(std::int32_t unit) {
    if (const auto& [files, current] = sequence(unit); current < files.size()) {
        files[current]->backspace();
    }
}

void Units::rewind(std::int32_t unit) {
    if (direct_.contains(checked_unit(unit))) {
        return;
    }
    auto& [files, current] = sequence(unit);
    for (const auto& file : files) {
        file->rewind();
    }
    current = 0;
}

void Units::flush() {
    for (const auto& [unit, each] : sequences_) {
        for (const auto& file : each.files) {
            file->flush();
        }
    }
}

} // namespace glasshouse::os::fortran
