// Mounting, the checks that come before a command, and the control commands. See disk_records.cpp for the rest.

#include "engine/s360/devices/disk/disk_drive.hpp"

#include "engine/core/error.hpp"
#include "engine/media/pack.hpp"
#include "engine/s360/devices/disk/disk_commands.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::s360 {

namespace {

namespace dc = disk_command;

constexpr Duration disk_command_time = std::chrono::microseconds(40);

bool is_disk_read(Byte command) {
    const Byte plain = command & 0x7FU;
    return command == dc::read_ipl || plain == dc::read_data || plain == dc::read_key_and_data ||
           plain == dc::read_count || plain == dc::read_record_zero || plain == dc::read_home_address ||
           plain == dc::read_count_key_and_data;
}

bool is_disk_search(Byte command) {
    const Byte kind = dc::basic(command);
    return dc::is_search(command) &&
           (kind == dc::search_key || kind == dc::search_key_and_data || kind == dc::search_identifier ||
            (kind == dc::search_home_address && (command & dc::high) == 0));
}

} // namespace

DiskDrive::DiskDrive(Clock& clock, const media::Geometry& geometry)
    : devices_(clock.devices()), geometry_(geometry), arm_(geometry),
      ending_(clock.devices(), [this] { present_status(); }) {}

void DiskDrive::mount(media::Pack& pack, std::function<void()> commit) {
    if (pack.geometry() != geometry_) {
        throw InputError(fmt::format("{}: a {} pack does not fit a {} drive", pack.path().string(),
                                     pack.geometry().name, geometry_.name));
    }
    unmount();
    pack_ = &pack;
    commit_ = std::move(commit);
    signal(unit_status::device_end);
}

void DiskDrive::unmount() {
    pack_ = nullptr;
    commit_ = {};
    arm_ = AccessMechanism(geometry_);
    chain_track_ = {};
    field_ = Field::unknown;
    found_ = Found::nothing;
}

Time DiskDrive::book(media::TrackAddress track, std::size_t bytes, DiskVisit::Kind kind) {
    const Time ends = arm_.access(devices_.now(), track, bytes);
    tell(kind, track, ends);
    return ends;
}

void DiskDrive::tell(DiskVisit::Kind kind, media::TrackAddress track, Time ends) const {
    if (watcher_) {
        watcher_({kind, track, arm_.leaves(), arm_.arrives(), ends});
    }
}

void DiskDrive::reset() {
    ending_.cancel();
    arm_.release();
    addressed_ = false;
    seeking_ = false;
    sense_ = 0;
}

Byte DiskDrive::test() {
    return pack_ == nullptr ? check(intervention_required) : Byte{0};
}

Byte DiskDrive::start(Byte command, bool chained) {
    addressed_ = true;
    if (!chained) {
        file_mask_.reset();
        field_ = Field::unknown;
        found_ = Found::nothing;
        index_passed_ = false;
    }
    found_before_ = std::exchange(found_, Found::nothing);
    ends_at_ = devices_.now() + disk_command_time;
    ending_status_ = 0;
    if (command == Ccw::sense || ((command == dc::reserve || command == dc::release) && !file_mask_)) {
        index_passed_ = false;
        send_sense();
    } else if (const Sense sense = objection(command); sense != 0) {
        return check(sense);
    } else if (command == Ccw::no_operation || command == dc::restore) {
        field_ = Field::unknown;
        index_passed_ = false;
        return unit_status::done;
    } else if (command == dc::recalibrate) {
        sense_ = 0;
        move_arm({});
        seeking_ = false;
        ending_status_ = unit_status::device_end;
        ending_.start_at(ends_at_);
        return unit_status::channel_end;
    } else {
        sense_ = 0;
        ending_status_ = perform(command);
    }
    ending_status_ |= unit_status::done;
    ending_.start_at(seeking_ ? devices_.now() + disk_command_time : ends_at_);
    return 0;
}

/// A seek that moves the arm gives channel end first, and frees the channel unless it is chained.
void DiskDrive::present_status() {
    if (std::exchange(seeking_, false)) {
        ending_status_ = unit_status::device_end;
        ending_.start_at(ends_at_);
        finish(unit_status::channel_end);
    } else {
        finish(ending_status_);
    }
}

Byte DiskDrive::check(Sense sense) {
    sense_ = sense;
    return unit_status::unit_check;
}

DiskDrive::Sense DiskDrive::objection(Byte command) const {
    if (pack_ == nullptr) {
        return intervention_required;
    }
    const unsigned seek_limit = file_mask_.value_or(0) >> 3U & 3U;
    switch (command) {
    case dc::seek:
    case dc::recalibrate:
        return seek_limit > 0 ? file_protected : 0;
    case dc::seek_cylinder:
        return seek_limit > 1 ? file_protected : 0;
    case dc::seek_head:
        return seek_limit > 2 ? file_protected : 0;
    case dc::set_file_mask:
    case dc::reserve:
    case dc::release:
    case dc::read_ipl:
        return file_mask_ ? command_reject | invalid_sequence : 0;
    case Ccw::no_operation:
    case dc::restore:
    case dc::space_count:
        return 0;
    default:
        return is_disk_read(command) || is_disk_search(command) ? Sense{0} : write_objection(command);
    }
}

DiskDrive::Sense DiskDrive::write_objection(Byte command) const {
    // The file mask's first two bits: all but home address and record 0, nothing, updates only, everything.
    const unsigned allowed = file_mask_.value_or(0) >> 6U;
    const bool record_found = found_before_ == Found::identifier || found_before_ == Found::key;
    bool permitted = allowed != 1;
    bool in_sequence = true;
    switch (command) {
    case dc::write_home_address:
        permitted = allowed == 3;
        break;
    case dc::write_record_zero:
        permitted = allowed == 3;
        in_sequence = found_before_ == Found::home_address;
        break;
    case dc::write_count_key_and_data:
    case dc::write_special_count_key_and_data:
    case dc::erase:
        permitted = allowed == 0 || allowed == 3;
        in_sequence = record_found || found_before_ == Found::record_read || found_before_ == Found::record_written;
        break;
    case dc::write_key_and_data:
        in_sequence = found_before_ == Found::identifier;
        break;
    case dc::write_data:
        in_sequence = record_found;
        break;
    default:
        return command_reject;
    }
    if (!permitted || pack_->read_only()) {
        return command_reject | file_protected;
    }
    return in_sequence ? 0 : command_reject | invalid_sequence;
}

Byte DiskDrive::perform(Byte command) {
    multitrack_ = (command & dc::multitrack) != 0;
    if (command == dc::seek || command == dc::seek_cylinder || command == dc::seek_head) {
        return seek(command);
    }
    if (command == dc::set_file_mask) {
        return set_file_mask();
    }
    if (command == dc::read_ipl) {
        move_arm({});
        seeking_ = false;
    }
    try {
        const Byte status = select_track() ? transfer(command) : unit_status::unit_check;
        if (is_disk_read(command) || is_disk_search(command)) {
            tell(DiskVisit::Kind::read, chain_track_, ends_at_);
        }
        return status;
    } catch (const Error&) {
        // The host could not read or write the pack's file.
        return check(equipment_check);
    }
}

void DiskDrive::send_sense() {
    const Byte on_line = geometry_ == media::ibm2311 ? 0xC8 : 0x40;
    std::array<Byte, 6> bytes{0, 0, 0, pack_ != nullptr ? on_line : Byte{0}, 0, 0};
    bytes[5] = (sense_ & overflow_incomplete) != 0 ? restart_command_ : Byte{0};
    store16(bytes, 0, std::exchange(sense_, 0) | (pack_ == nullptr ? intervention_required : 0U));
    put(bytes);
}

Byte DiskDrive::seek(Byte command) {
    std::array<Byte, 6> address{};
    const bool whole = get(address) == address.size();
    const media::TrackAddress track{command == dc::seek_head ? chain_track_.cylinder : load16(address, 2),
                                    load16(address, 4)};
    if (!whole || load16(address, 0) != 0 || !pack_->contains(track)) {
        return check(command_reject | seek_check);
    }
    move_arm(track);
    return 0;
}

void DiskDrive::move_arm(media::TrackAddress track) {
    const Time arrival = arm_.seek(devices_.now(), track);
    chain_track_ = track;
    seeking_ = arrival > ends_at_;
    ends_at_ = std::max(ends_at_, arrival);
    tell(DiskVisit::Kind::seek, track, arrival);
    field_ = Field::unknown;
    index_passed_ = false;
}

Byte DiskDrive::set_file_mask() {
    Byte mask = 0;
    get({&mask, 1});
    if ((mask & 0x27U) != 0) {
        return check(command_reject);
    }
    file_mask_ = mask;
    return 0;
}

} // namespace glasshouse::s360
