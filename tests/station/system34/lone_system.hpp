#pragma once

#include "engine/station/system34/system.hpp"

namespace glasshouse::test {

/// Its members' labels have a bracket in front.
class MemoryDisk : public station::system34::Disk {
public:
    using FileName = station::system34::FileName;

    std::vector<station::system34::CatalogEntry> catalog() override { return {}; }
    bool has(const FileName& name) override { return files.contains(key_of(name)); }
    std::optional<std::vector<std::string>> read(const FileName& name) override {
        return has(name) ? std::optional(files.at(key_of(name))) : std::nullopt;
    }
    void append(const std::string& label, std::span<const std::string> records) override {
        files[label].insert(files[label].end(), records.begin(), records.end());
    }
    void write(const FileName& name, std::span<const std::string> records) override {
        files[key_of(name)].assign(records.begin(), records.end());
    }
    bool remove(const FileName& name) override { return files.erase(key_of(name)) > 0; }
    bool settled() override { return true; }

    std::map<std::string, std::vector<std::string>> files;

private:
    static std::string key_of(const FileName& name) { return (name.member ? "(" : "") + name.label; }
};

/// A System/34 that is switched on, at one end of a line.
struct LoneSystem {
    LoneSystem(Clock& clock, line::End& end)
        : system({}, clock, disk,
                 {[this](const std::string& line) { shown += line + '\n'; },
                  [this](std::string_view text) { printed += text; }, [](std::string_view /*paper*/) {},
                  [](std::span<const std::string> /*cards*/) {}}) {
        system.adapter().plug(&end);
        system.set_power(true);
    }

    std::string shown;
    std::string printed;
    MemoryDisk disk;
    station::system34::System system;
};

} // namespace glasshouse::test
