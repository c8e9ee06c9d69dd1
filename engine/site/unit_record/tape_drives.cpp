#include "engine/site/unit_record/tape_drives.hpp"

#include "engine/core/error.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/site/unit_record/saved_file.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace {

using media::HostFile;

void copy_bytes(const HostFile& from, HostFile& to) {
    constexpr std::uint64_t piece = 1U << 20U;
    const std::uint64_t size = from.size();
    for (std::uint64_t at = 0; at < size; at += piece) {
        to.write(at, from.read(at, std::min(piece, size - at)));
    }
}

void convert_blocks(const std::filesystem::path& file, HostFile& to, media::TapeFormat format) {
    using Kind = media::TapeBlock::Kind;
    const HostFile from(file, HostFile::Mode::read);
    media::TapePlace reading;
    media::TapePlace writing;
    for (std::size_t number = 1;; ++number) {
        const media::TapeBlock block = media::read_tape_block(from, media::Tape::required_format(file), reading);
        if (block.kind == Kind::blank) {
            return;
        }
        if (block.kind != Kind::data && block.kind != Kind::mark) {
            throw InputError(fmt::format("{}: block {} is damaged, so the tape can be copied only in its own format",
                                         file.string(), number));
        }
        const std::uint64_t at = writing.offset;
        to.write(at, media::frame_tape_block(block.data, format, writing));
    }
}

void make_blank_tape(const std::filesystem::path& file) {
    media::Tape::required_format(file);
    if (std::error_code fault; std::filesystem::exists(std::filesystem::symlink_status(file, fault))) {
        throw InputError(fmt::format("{}: the file exists; a blank tape needs a new name", file.string()));
    }
    HostFile(file, HostFile::Mode::create).sync();
}

view::TapeMotion motion_of(const s360::TapeDrive& drive) {
    if (drive.rewinding()) {
        return view::TapeMotion::rewinding;
    }
    if (!drive.selected()) {
        return view::TapeMotion::still;
    }
    return drive.backward() ? view::TapeMotion::backward : view::TapeMotion::forward;
}

} // namespace

TapeDrives::TapeDrives(Clock& clock, s360::Model50& machine, const std::vector<Attachment>& attachments,
                       std::vector<view::Event>& events)
    : machine_(machine) {
    const auto control = std::make_shared<s360::TapeControl>();
    for (UnitAddress unit = first_tape_drive; unit <= last_tape_drive; unit = UnitAddress(unit.value() + 1)) {
        auto& drive = machine.attach(unit, std::make_unique<s360::TapeDrive>(clock, control));
        drive.on_notice([&events, unit](const std::string& text) {
            events.emplace_back(view::Notice{fmt::format("Tape drive {}: {}", unit.text(), text)});
        });
        Station& added = stations_.emplace_back(Station{unit, &drive});
        const auto attached = std::ranges::find_if(attachments, [&](const Attachment& each) {
            return each.kind == Attachment::Kind::file && each.units.front() == unit;
        });
        if (attached == attachments.end()) {
            continue;
        }
        media::Tape::required_format(attached->file);
        const media::Ring ring = attached->ring.value_or(media::Ring::in);
        if (std::error_code fault; ring == media::Ring::out || std::filesystem::exists(attached->file, fault)) {
            added.put_on(std::make_unique<media::Tape>(attached->file, ring));
        } else {
            added.to_be_made = attached->file;
        }
    }
}

void TapeDrives::mount_new_tapes() {
    for (Station& each : stations_) {
        if (!each.to_be_made.empty()) {
            each.put_on(std::make_unique<media::Tape>(std::exchange(each.to_be_made, {}), media::Ring::in));
        }
    }
}

void TapeDrives::thread() {
    for (const Station& each : stations_) {
        if (each.tape) {
            each.drive->mount(*each.tape);
        }
    }
}

void TapeDrives::sync() {
    for (const Station& each : stations_) {
        if (each.tape) {
            each.tape->sync();
        }
    }
}

TapeDrives::Station& TapeDrives::station(UnitAddress unit) {
    const auto found = std::ranges::find(stations_, unit, &Station::unit);
    if (found == stations_.end()) {
        throw InputError(fmt::format("There is no tape drive at {}.", unit.text()));
    }
    return *found;
}

media::Tape& TapeDrives::Station::reel() const {
    if (!tape) {
        throw InputError(fmt::format("There is no tape on drive {}.", unit.text()));
    }
    return *tape;
}

void TapeDrives::Station::require_idle() const {
    if (drive->busy()) {
        throw InputError(fmt::format("A program is moving the tape on drive {}. Wait, or press STOP on the processor.",
                                     unit.text()));
    }
}

void TapeDrives::Station::take_off() {
    if (tape) {
        tape->sync();
    }
    drive->unload();
    tape.reset();
}

void TapeDrives::Station::put_on(std::unique_ptr<media::Tape> another) {
    take_off();
    tape = std::move(another);
    drive->mount(*tape);
}

std::string TapeDrives::apply(const view::MountTape& mount) {
    Station& place = station(mount.unit);
    place.require_idle();
    if (mount.blank) {
        make_blank_tape(mount.file);
    }
    const auto open = [&](bool ring) {
        return std::make_unique<media::Tape>(mount.file, ring ? media::Ring::in : media::Ring::out);
    };
    if (std::error_code fault; place.tape && std::filesystem::equivalent(place.tape->path(), mount.file, fault)) {
        // Its own lock would be in the way.
        media::Tape::required_format(mount.file);
        const bool had_ring = place.tape->writable();
        place.take_off();
        try {
            place.put_on(open(mount.ring));
        } catch (const Error&) {
            place.put_on(open(had_ring));
            throw;
        }
    } else {
        place.put_on(open(mount.ring));
    }
    return fmt::format("{} is on drive {}, with its ring {}.", mount.file, mount.unit.text(),
                       mount.ring ? "in" : "out");
}

std::string TapeDrives::apply(const view::RewindTape& rewind) {
    const Station& place = station(rewind.unit);
    place.require_idle();
    if (place.drive->threaded() && machine_.powered()) {
        place.drive->rewind_by_hand();
    } else {
        place.drive->mount(place.reel());
    }
    return fmt::format("The tape on drive {} goes back to its load point.", rewind.unit.text());
}

std::string TapeDrives::apply(const view::UnloadTape& unload) {
    Station& place = station(unload.unit);
    place.require_idle();
    const std::string file = place.reel().path().string();
    place.take_off();
    return fmt::format("{} is off drive {}.", file, unload.unit.text());
}

std::string TapeDrives::apply(const view::CopyTape& copy) {
    const std::filesystem::path& original = station(copy.unit).reel().path();
    const media::TapeFormat format = media::Tape::required_format(copy.file);
    save_whole_file(copy.file, [&](HostFile& output) {
        if (format == media::Tape::required_format(original)) {
            copy_bytes(HostFile(original, HostFile::Mode::read), output);
        } else {
            convert_blocks(original, output, format);
        }
    });
    return fmt::format("The tape on drive {} is copied to {}.", copy.unit.text(), copy.file);
}

std::vector<view::TapeState> TapeDrives::states() const {
    std::vector<view::TapeState> all;
    for (const Station& each : stations_) {
        view::TapeState& state = all.emplace_back(view::TapeState{each.unit});
        if (each.tape) {
            const s360::TapeDrive& drive = *each.drive;
            state = {.unit = each.unit,
                     .mounted = true,
                     .file = each.tape->path().string(),
                     .ring = each.tape->writable(),
                     .threaded = drive.threaded(),
                     .ready = machine_.powered() && drive.ready(),
                     .selected = drive.selected(),
                     .past_end_marker = drive.past_end_marker(),
                     .motion = motion_of(drive),
                     .feet = drive.feet_wound(),
                     .blocks_passed = each.tape->blocks_passed()};
        }
    }
    return all;
}

} // namespace glasshouse::site
