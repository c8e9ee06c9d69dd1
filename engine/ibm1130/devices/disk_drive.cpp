#include "engine/ibm1130/devices/disk_drive.hpp"

#include "engine/core/error.hpp"

#include <algorithm>

namespace glasshouse::ibm1130 {

namespace {

using media::Cartridge;

constexpr Duration sector_time = std::chrono::milliseconds(10);
constexpr Duration turn_time = sector_time * Cartridge::sectors_in_track;
constexpr Duration word_time{27'800};
constexpr Duration sector_preamble = std::chrono::microseconds(250);
constexpr Duration arm_settling = std::chrono::microseconds(22'500);
constexpr Duration two_cylinders = std::chrono::milliseconds(15);
constexpr Duration flush_delay = std::chrono::milliseconds(500);

} // namespace

DiskDrive::DiskDrive(Bus& bus)
    : bus_(bus), responses_(bus, disk::level, disk::ilsw), work_(bus.clock.devices(), [this] { finish(); }),
      flushing_(bus.clock.timers(), [this] { flush(); }) {}

void DiskDrive::mount(std::unique_ptr<Cartridge> cartridge) {
    flush();
    if (work_.pending()) {
        work_.cancel();
        data_error_ = true;
        responses_.raise(disk::operation_complete);
    }
    cartridge_ = std::move(cartridge);
    cylinder_ = 0;
    ++changes_;
    bus_.lamps_changed();
}

void DiskDrive::flush() {
    flushing_.cancel();
    try {
        if (cartridge_) {
            cartridge_->flush();
        }
    } catch (const Error& fault) {
        failed_(fault.what());
    }
}

void DiskDrive::execute(const Iocc& iocc) {
    if (!cartridge_ || work_.pending()) {
        return;
    }
    command_ = iocc;
    if (iocc.function == Function::control) {
        seek(iocc);
    } else if (iocc.function == Function::initiate_read || iocc.function == Function::initiate_write) {
        data_error_ = false;
        count_ = bus_.storage[iocc.address] & 0x1FFU;
        const Duration angle = bus_.clock.devices().now().time_since_epoch() % turn_time;
        const Duration start = sector_time * (iocc.modifier % Cartridge::sectors_in_track);
        work_.start((start - angle + turn_time) % turn_time + sector_preamble + word_time * Cartridge::sector_words);
    }
}

void DiskDrive::seek(const Iocc& iocc) {
    const unsigned asked = iocc.address & 0x1FFU;
    if (asked == 0) {
        return;
    }
    const bool homeward = iocc.has(disk::toward_home);
    const unsigned moved = std::min(asked, homeward ? cylinder_ : Cartridge::cylinders - 1 - cylinder_);
    cylinder_ = homeward ? cylinder_ - moved : cylinder_ + moved;
    work_.start(arm_settling + two_cylinders * ((moved + 1) / 2));
}

void DiskDrive::finish() {
    responses_.raise(disk::operation_complete);
    if (command_.function == Function::control) {
        return;
    }
    if (errors_coming_ != 0) {
        --errors_coming_;
        data_error_ = true;
        return;
    }
    try {
        transfer();
    } catch (const Error& fault) {
        data_error_ = true;
        failed_(fault.what());
    }
}

void DiskDrive::transfer() {
    const unsigned number = cylinder_ * Cartridge::sectors_in_cylinder + (command_.modifier & disk::head_and_sector);
    const bool writing = command_.function == Function::initiate_write;
    const unsigned count = std::min(count_, Cartridge::sector_words);
    const unsigned first = command_.address + 1U;
    data_error_ = count != count_;
    if (writing) {
        Cartridge::Sector sector{};
        for (unsigned place = 0; place < count; ++place) {
            sector.at(place) = bus_.storage[first + place];
        }
        cartridge_->write(number, sector);
        ++changes_;
        if (!flushing_.pending()) {
            flushing_.start(flush_delay);
        }
    } else if (!command_.has(disk::read_check)) {
        const Cartridge::Sector& sector = cartridge_->read(number);
        for (unsigned place = 0; place < count; ++place) {
            bus_.storage[first + place] = sector.at(place);
        }
    }
    bus_.stolen_cycles += count + 1;
    visited_(number / Cartridge::sectors_in_track, writing);
}

Word DiskDrive::sense(const Iocc& iocc) {
    const auto next_sector = static_cast<unsigned>(bus_.clock.devices().now().time_since_epoch() / sector_time + 1);
    const Word status =
        responses_.take(iocc.has(reset_responses)) | bits_if(data_error_, disk::data_error) |
        bits_if(!cartridge_ || work_.pending(), disk::not_ready) | bits_if(work_.pending(), disk::busy) |
        bits_if(cylinder_ == 0 && !seeking(), disk::carriage_home) | word(next_sector & disk::next_sector);
    data_error_ = data_error_ && !iocc.has(reset_responses);
    return status;
}

void DiskDrive::reset() {
    work_.cancel();
    responses_.drop();
    data_error_ = false;
    flush();
}

} // namespace glasshouse::ibm1130
