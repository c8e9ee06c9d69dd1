#pragma once

#include "engine/dataset/volume.hpp"
#include "engine/site/floor.hpp"
#include "engine/station/system34/disk.hpp"

namespace glasshouse::site {

/// The System/34's disk, kept as a pack of the site so that the journal, saving and the `pack` commands serve it too.
/// A file is a sequential data set, and the library is a partitioned one. The pack is made at its first use.
class PackDisk : public station::system34::Disk {
public:
    using FileName = station::system34::FileName;

    explicit PackDisk(Floor& floor) : floor_(floor) {}

    /// Null until it has been used.
    media::Pack* pack() const { return pack_; }

    std::vector<station::system34::CatalogEntry> catalog() override;
    bool has(const FileName& name) override;
    std::optional<std::vector<std::string>> read(const FileName& name) override;
    void append(const std::string& label, std::span<const std::string> records) override;
    void write(const FileName& name, std::span<const std::string> records) override;
    bool remove(const FileName& name) override;
    bool settled() override { return written_ <= floor_.store.durable(); }

private:
    dataset::Volume& volume();
    void add_records(const std::string& label, std::span<const std::string> records);
    void commit() { written_ = floor_.store.commit(); }

    Floor& floor_;
    media::Pack* pack_ = nullptr;
    std::optional<dataset::PackTracks> tracks_;
    std::optional<dataset::Volume> volume_;
    media::CommitNumber written_{};
};

} // namespace glasshouse::site
