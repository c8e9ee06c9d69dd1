#pragma once

#include "engine/station/own_cartridge.hpp"

namespace glasshouse::station {

/// Reads and writes whole sectors, in the order asked. A sector's address is checked before it is written.
class DiskDriver {
public:
    /// Nothing, after a permanent error.
    using Done = std::function<void(const std::optional<SectorData>& data)>;

    explicit DiskDriver(Stub& stub) : stub_(stub) {}

    void read(Word address, Done then) { requests_.push_back({address, std::nullopt, std::move(then)}); }
    void write(Word address, const SectorData& data, Done then) {
        requests_.push_back({address, data, std::move(then)});
    }
    bool idle() const { return requests_.empty(); }

    void advance();
    void interrupt();

private:
    struct Request {
        Word address;
        std::optional<SectorData> to_write;
        Done then;
    };
    enum class Work { none, seeking, reading, writing };

    void begin(Word status);
    void transfer(Work work);
    void transferred(Word status);
    void finish(const std::optional<SectorData>& data);

    Stub& stub_;
    std::deque<Request> requests_;
    Work work_ = Work::none;
    std::optional<unsigned> cylinder_ = 0;
    unsigned errors_ = 0;
};

} // namespace glasshouse::station
