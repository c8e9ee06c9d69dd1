#include "engine/station/drivers/disk_driver.hpp"

#include <utility>

namespace glasshouse::station {

namespace disk = ibm1130::disk;
using media::Cartridge;

namespace {
/// A count, the sector's address and its data.
constexpr Word disk_buffer = 0x400;
constexpr unsigned disk_tries = 3;
} // namespace

void DiskDriver::advance() {
    if (work_ == Work::none && !requests_.empty()) {
        work_ = Work::seeking;
        stub_.sense(DeviceCode::disk, 0, [this](Word status) { begin(status); });
    }
}

void DiskDriver::begin(Word status) {
    const Word address = requests_.front().address;
    const unsigned wanted = address / Cartridge::sectors_in_cylinder;
    // There is only drive 0.
    if ((status & disk::not_ready) != 0 || address >= usable_sectors) {
        finish(std::nullopt);
    } else if (cylinder_ == wanted) {
        transfer(Work::reading);
    } else {
        const unsigned from = cylinder_.value_or(Cartridge::cylinders);
        const unsigned to = cylinder_ ? wanted : 0;
        cylinder_ = to;
        stub_.xio(DeviceCode::disk, Function::control, to < from ? disk::toward_home : Word{0},
                  word(to < from ? from - to : to - from));
    }
}

void DiskDriver::transfer(Work work) {
    work_ = work;
    stub_.storage()[disk_buffer] = Cartridge::sector_words;
    stub_.xio(DeviceCode::disk, work == Work::reading ? Function::initiate_read : Function::initiate_write,
              requests_.front().address & disk::head_and_sector, disk_buffer);
}

void DiskDriver::interrupt() {
    stub_.sense(DeviceCode::disk, ibm1130::reset_responses, [this](Word status) {
        if (work_ == Work::reading || work_ == Work::writing) {
            transferred(status);
        } else {
            work_ = Work::none;
        }
    });
}

void DiskDriver::transferred(Word status) {
    ibm1130::Storage& storage = stub_.storage();
    const Request& request = requests_.front();
    unsigned place = disk_buffer + 2;
    if ((status & (disk::data_error | disk::not_ready)) != 0 || storage[disk_buffer + 1] != request.address) {
        cylinder_.reset();
        work_ = Work::none;
        if (++errors_ == disk_tries) {
            finish(std::nullopt);
        }
    } else if (request.to_write && work_ == Work::reading) {
        for (const Word each : *request.to_write) {
            storage[place++] = each;
        }
        transfer(Work::writing);
    } else {
        SectorData data{};
        for (Word& each : data) {
            each = storage[place++];
        }
        finish(data);
    }
}

void DiskDriver::finish(const std::optional<SectorData>& data) {
    const Done then = std::move(requests_.front().then);
    requests_.pop_front();
    work_ = Work::none;
    errors_ = 0;
    then(data);
}

} // namespace glasshouse::station
