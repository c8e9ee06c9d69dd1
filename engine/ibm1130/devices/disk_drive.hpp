#pragma once

#include "engine/ibm1130/bus.hpp"
#include "engine/media/cartridge.hpp"

namespace glasshouse::ibm1130 {

/// The single disk drive in the 1131.
class DiskDrive final : public Device {
public:
    /// Tracks are numbered from 0, head by head within a cylinder.
    using Visited = std::function<void(unsigned track, bool write)>;
    /// Told why the cartridge's file could not be written. The program sees a data error.
    using Failed = std::function<void(const std::string& cause)>;

    explicit DiskDrive(Bus& bus);

    /// Flushes the one that it replaces, and brings the arm home. Null leaves the drive empty.
    void mount(std::unique_ptr<media::Cartridge> cartridge);
    media::Cartridge* cartridge() const { return cartridge_.get(); }
    /// So many of the next reads and writes end with a data error, and move no data.
    void inject_errors(unsigned count) { errors_coming_ = count; }
    void on_visit(Visited visited) { visited_ = std::move(visited); }
    void on_failure(Failed failed) { failed_ = std::move(failed); }

    unsigned cylinder() const { return cylinder_; }
    bool seeking() const { return work_.pending() && command_.function == Function::control; }
    /// Grows with each write and each exchange of cartridges.
    std::uint64_t changes() const { return changes_; }

    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    void seek(const Iocc& iocc);
    void finish();
    void transfer();
    void flush();

    Bus& bus_;
    Responses responses_;
    Timer work_;
    Timer flushing_;
    std::unique_ptr<media::Cartridge> cartridge_;
    Visited visited_ = [](unsigned /*track*/, bool /*write*/) {};
    Failed failed_ = [](const std::string& /*cause*/) {};
    Iocc command_;
    unsigned count_ = 0;
    unsigned cylinder_ = 0;
    unsigned errors_coming_ = 0;
    std::uint64_t changes_ = 0;
    bool data_error_ = false;
};

} // namespace glasshouse::ibm1130
