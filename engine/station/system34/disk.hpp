#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace glasshouse::station::system34 {

/// A file by its label, or a member of the library.
struct FileName {
    std::string label;
    bool member = false;

    bool operator==(const FileName&) const = default;
};

struct CatalogEntry {
    FileName name;
    unsigned tracks = 0; ///< of a file
};

/// The station's disk. Records are room text. Any call may throw Error with the cause, and has then changed nothing.
class Disk {
public:
    static constexpr std::size_t longest_record = 4096;

    virtual ~Disk() = default;

    virtual std::vector<CatalogEntry> catalog() = 0;
    virtual bool has(const FileName& name) = 0;
    /// Nothing, if there is none of that name.
    virtual std::optional<std::vector<std::string>> read(const FileName& name) = 0;
    /// Adds to a file, which is made if need be.
    virtual void append(const std::string& label, std::span<const std::string> records) = 0;
    /// Makes a file or member, or replaces it. A member's records have at most 80 characters.
    virtual void write(const FileName& name, std::span<const std::string> records) = 0;
    virtual bool remove(const FileName& name) = 0;
    /// Whether all that has been written would survive a power cut. The station is stirred when that becomes so.
    virtual bool settled() = 0;
};

} // namespace glasshouse::station::system34
