// The disk commands that search, read and write, and the turning of the track under the head.
// A function that returns false has set the sense bytes.

#include "engine/media/pack.hpp"
#include "engine/s360/devices/disk/disk_commands.hpp"
#include "engine/s360/devices/disk/disk_drive.hpp"

#include <algorithm>
#include <cstring>

namespace glasshouse::s360 {

namespace {

namespace dc = disk_command;

/// The gap after the index point and the home address, in byte times.
constexpr std::size_t home_address_space = 40;

Bytes key_and_data(const media::Record& record) {
    Bytes both(record.key.begin(), record.key.end());
    append(both, record.data);
    return both;
}

/// A CKD file marks a segment that overflows by the first bit of its count field, which programs never see.
constexpr Byte overflow_flag = 0x80;

bool overflows(const media::Record& record) {
    return (record.count[0] & overflow_flag) != 0 && record.count[0] != 0xFF;
}

Bytes count_field(const media::Record& record) {
    Bytes count(record.count.begin(), record.count.end());
    if (overflows(record)) {
        count[0] ^= overflow_flag;
    }
    return count;
}

Byte end_of_file_status(const media::Record& record) {
    return record.end_of_file() ? unit_status::unit_exception : Byte{0};
}

} // namespace

Byte DiskDrive::transfer(Byte command) {
    if (dc::is_search(command)) {
        return search(command);
    }
    constexpr Byte failed = unit_status::unit_check;
    switch (dc::basic(command)) {
    case dc::read_home_address:
        if (!reach_home_address()) {
            return failed;
        }
        put(track_->home_address());
        index_passed_ = false;
        return 0;
    case dc::read_count:
        if (!reach_next_count(false)) {
            return failed;
        }
        put(count_field(track_->record(record_)));
        return 0;
    case dc::read_record_zero:
        return reach_record_zero() ? read_from(Field::count) : failed;
    case dc::read_count_key_and_data:
        return reach_next_count(false) ? read_from(Field::count) : failed;
    case dc::read_key_and_data:
        return reach(Field::key) ? read_from(Field::key) : failed;
    case dc::read_ipl:
    case dc::read_data:
        return reach(Field::data) ? read_from(Field::data) : failed;
    case dc::space_count:
        return space_count();
    case dc::write_home_address:
        return write_home_address();
    case dc::write_record_zero:
        return write_record(0, command);
    case dc::write_count_key_and_data:
    case dc::write_special_count_key_and_data:
    case dc::erase:
        return write_record(record_ + 1, command);
    default:
        return update(command == dc::write_key_and_data);
    }
}

Byte DiskDrive::search(Byte command) {
    constexpr Byte failed = unit_status::unit_check;
    const Byte kind = dc::basic(command);
    if (kind == dc::search_home_address) {
        return reach_home_address() ? compare(command, track_->home_address().subspan(1), Found::home_address) : failed;
    }
    if (kind == dc::search_identifier) {
        if (!reach_next_count(true)) {
            return failed;
        }
        const Bytes count = count_field(track_->record(record_));
        return compare(command, ByteView(count).first(5), Found::identifier);
    }
    if (!reach(Field::key)) {
        return failed;
    }
    const media::Record record = track_->record(record_);
    if (kind == dc::search_key) {
        turn_to(Field::key);
        return compare(command, record.key, Found::key);
    }
    turn_to(Field::data);
    return compare(command, key_and_data(record), Found::nothing) | end_of_file_status(record);
}

Byte DiskDrive::compare(Byte command, ByteView field, Found found) {
    Bytes argument(field.size());
    argument.resize(get(argument));
    if (argument.empty()) {
        return 0;
    }
    if (dc::basic(command) == dc::search_key_and_data) {
        // In a file scan, X'FF' matches anything.
        std::ranges::transform(argument, field, argument.begin(),
                               [](Byte wanted, Byte there) { return wanted == 0xFF ? there : wanted; });
    }
    const int order = std::memcmp(field.data(), argument.data(), argument.size());
    if (order < 0 || (command & (order == 0 ? dc::equal : dc::high)) == 0) {
        return 0;
    }
    if ((command & dc::high) == 0) {
        found_ = found;
    }
    return unit_status::status_modifier;
}

Byte DiskDrive::read_from(Field first) {
    const media::Record record = track_->record(record_);
    if (first == Field::count) {
        put(count_field(record));
    } else if (found_before_ == Found::identifier || found_before_ == Found::key) {
        found_ = Found::record_read;
    }
    if (first != Field::data) {
        put(record.key);
    }
    put(record.data);
    turn_to(Field::data);
    index_passed_ = false;
    const Byte status = end_of_file_status(record);
    while (overflows(track_->record(record_))) {
        if (!reach_next_segment(dc::read_data)) {
            return unit_status::unit_check;
        }
        put(track_->record(record_).data);
    }
    return status;
}

/// The lengths that the program supplies stand in for a count field that cannot be read. Ours always can be.
Byte DiskDrive::space_count() {
    std::array<Byte, 3> lengths{};
    get(lengths);
    return reach_next_count(true) ? Byte{0} : unit_status::unit_check;
}

Byte DiskDrive::write_home_address() {
    std::array<Byte, media::Track::home_address_size> address{};
    get(address);
    index_passed_ = false;
    reach_home_address();
    media::Track track = *track_;
    track.write_home_address(address);
    save(std::move(track));
    found_ = Found::home_address;
    return 0;
}

/// A formatting write erases the rest of the track. Fields that the channel leaves short are filled with zeros.
Byte DiskDrive::write_record(std::size_t index, Byte command) {
    const bool erase = command == dc::erase;
    std::array<Byte, media::Track::count_size> count{};
    get(count);
    if (command == dc::write_special_count_key_and_data) {
        count[0] |= overflow_flag;
    }
    Bytes key(count[5]);
    Bytes data(load16(count, 6));
    get(key);
    get(data);
    media::Track track = *track_;
    track.truncate(index);
    const bool written = !erase && track.append({{load16(count, 0), load16(count, 2)}, count[4]}, key, data);
    save(std::move(track));
    if (!written) {
        ends_at_ = arm_.next_index(ends_at_);
        field_ = Field::unknown;
        return erase ? Byte{0} : check(track_overrun);
    }
    record_ = index;
    turn_to(Field::data);
    found_ = Found::record_written;
    return 0;
}

Byte DiskDrive::update(bool with_key) {
    const media::Record record = track_->record(record_);
    turn_to(Field::data);
    if (record.end_of_file()) {
        return unit_status::unit_exception;
    }
    media::Track track = *track_;
    if (with_key) {
        Bytes key(record.key.size());
        get(key);
        track.update_key(record_, key);
    }
    Bytes data(record.data.size());
    get(data);
    track.update_data(record_, data);
    save(std::move(track));
    found_ = Found::record_read;
    if (!overflows(track_->record(record_))) {
        return 0;
    }
    return reach_next_segment(dc::write_data) ? update(false) : unit_status::unit_check;
}

void DiskDrive::save(media::Track track) {
    pack_->write(chain_track_, std::move(track));
    tell(DiskVisit::Kind::write, chain_track_, ends_at_);
    track_ = pack_->read(chain_track_);
    index_passed_ = false;
    if (commit_) {
        commit_();
    }
}

/// Takes the track afresh for each command, since software that books the drive may have written it meanwhile.
bool DiskDrive::select_track() {
    if (!pack_->contains(chain_track_)) {
        check(seek_check);
        return false;
    }
    track_ = pack_->read(chain_track_);
    if (field_ >= Field::count && record_ >= track_->record_count()) {
        check(no_record_found);
        return false;
    }
    if (field_ == Field::unknown) {
        ends_at_ = arm_.next_index(ends_at_);
        field_ = Field::index;
        bytes_from_index_ = 0;
    }
    return true;
}

bool DiskDrive::pass_index() {
    ends_at_ += std::max(AccessMechanism::revolution - arm_.transfer_time(bytes_from_index_), Duration::zero());
    field_ = Field::index;
    bytes_from_index_ = 0;
    Sense fault = 0;
    if (!multitrack_) {
        fault = index_passed_ ? no_record_found : 0;
        index_passed_ = true;
    } else if ((file_mask_.value_or(0) & 0x18U) == 0x18U) {
        fault = file_protected;
    } else if (chain_track_.head + 1 >= geometry_.heads) {
        fault = end_of_cylinder;
    } else {
        ++chain_track_.head;
        arm_.seek(devices_.now(), chain_track_);
        track_ = pack_->read(chain_track_);
    }
    sense_ = fault;
    return fault == 0;
}

/// An overflow record goes on in the data of the first record after record 0 on the next track.
bool DiskDrive::reach_next_segment(Byte command) {
    multitrack_ = true;
    const bool switched = pass_index();
    multitrack_ = false;
    if (!switched || !reach_next_count(false)) {
        sense_ |= overflow_incomplete;
        restart_command_ = command;
        return false;
    }
    turn_to(Field::data);
    return true;
}

bool DiskDrive::reach_home_address() {
    if ((field_ != Field::index || multitrack_) && !pass_index()) {
        return false;
    }
    turn_to(Field::home_address);
    return true;
}

bool DiskDrive::reach_record_zero() {
    if (field_ != Field::home_address) {
        index_passed_ = false;
        if (!reach_home_address()) {
            return false;
        }
    }
    return reach_next_count(true);
}

bool DiskDrive::reach_next_count(bool record_zero_too) {
    for (;;) {
        if (track_->damaged()) {
            check(data_check | count_check);
            return false;
        }
        const std::size_t first = record_zero_too ? 0 : 1;
        const std::size_t next = field_ >= Field::count ? record_ + 1 : first;
        if (next < track_->record_count()) {
            record_ = next;
            turn_to(Field::count);
            return true;
        }
        if (!pass_index()) {
            return false;
        }
    }
}

/// Stays with the present record if that field of it is still to come.
bool DiskDrive::reach(Field field) {
    return (field_ >= Field::count && field_ < field) || reach_next_count(false);
}

/// Lets the track turn to the end of a field of the present record.
void DiskDrive::turn_to(Field field) {
    std::size_t bytes = home_address_space;
    if (field >= Field::count) {
        const media::Record record = track_->record(record_);
        bytes += track_->space_before(record_) + record.count.size();
        bytes += field >= Field::key ? record.key.size() : 0;
        bytes += field == Field::data ? record.data.size() : 0;
    }
    bytes = std::max(bytes, bytes_from_index_);
    ends_at_ += arm_.transfer_time(bytes - bytes_from_index_);
    bytes_from_index_ = bytes;
    field_ = field;
}

} // namespace glasshouse::s360
