#include "engine/station/output/revout.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station {

using Control = Heading::Control;
using Device = Heading::Device;

bool Revout::devices_done() const {
    return cards_.empty() && under_way_ == 0 && drivers_.printer.idle() && !typing_;
}

bool Revout::idle() const {
    return devices_done() && !end_due_;
}

bool Revout::flowing() const {
    if (heading_.device == Device::console) {
        return under_way_ == 0 && !drivers_.printer.not_ready();
    }
    return heading_.device == Device::punch ? punched_some_ && !punch_stalled_
                                            : drivers_.printer.steps_begun() != steps_before_;
}

void Revout::begin(const Heading& heading) {
    end_data_set();
    heading_ = heading;
    if (heading.device == Device::printer && heading.control == Control::none) {
        drivers_.printer.skip(1);
    } else if (heading.device == Device::user_exit && exit_ != nullptr) {
        exit_->begin(heading);
    }
}

void Revout::finish_line() {
    if (std::exchange(line_used_, false)) {
        drivers_.printer.space(1);
        spaced_ahead_ = true;
    }
}

void Revout::end_data_set() {
    finish_line();
    if (heading_.device == Device::user_exit && exit_ != nullptr) {
        exit_->end();
    }
    if (const auto stored = std::exchange(stored_, std::nullopt)) {
        exit_sectors_used_ += static_cast<Word>((stored->bytes + sector_bytes - 1) / sector_bytes);
        drivers_.typewriter.say(fmt::format("DATA {:04}0{}0{} TO DISK AT {:04X}, {:04}", heading_.record_size,
                                            static_cast<int>(heading_.control), static_cast<int>(heading_.format),
                                            stored->first_sector,
                                            (stored->bytes + disk_block_bytes - 1) / disk_block_bytes));
    }
    heading_ = {};
}

void Revout::take(ByteView block) {
    steps_before_ = drivers_.printer.steps_begun();
    punched_some_ = false;
    const std::vector<Bytes> records = heading_.records_in(block);
    if (heading_.device == Device::user_exit) {
        if (exit_ == nullptr) {
            store(block);
        } else if (!exit_->take(records)) {
            failure_ = Message::disk_error_output;
        }
        return;
    }
    std::vector<std::string> lines;
    for (const Bytes& record : records) {
        const bool controlled = heading_.control != Control::none && !record.empty();
        const Byte control = controlled ? record.front() : ebcdic::blank;
        const std::string text = ebcdic::decode(ByteView(record).subspan(controlled ? 1 : 0));
        if (heading_.device == Device::printer) {
            print(control, text);
        } else if (heading_.device == Device::console) {
            lines.push_back(printable(trim_right(text)));
        } else {
            const Byte second = heading_.control == Control::asa ? ebcdic::encode('W') : Byte{0x41};
            cards_.push_back({media::Card::from_text(text), control == second});
        }
    }
    if (!lines.empty()) {
        type(std::move(lines));
    }
}

void Revout::print(Byte control, const std::string& text) {
    if (heading_.control == Control::asa) {
        print_by_asa(ebcdic::decode(control), text);
    } else if (heading_.control == Control::none || !print_by_machine_code(control, text)) {
        finish_line();
        drivers_.printer.list(text);
        spaced_ahead_ = true;
    }
}

void Revout::print_by_asa(char control, const std::string& text) {
    const std::size_t lines = std::string_view("+ 0-").find(control);
    const std::size_t channel = std::string_view("123456789ABC").find(control);
    if (channel != std::string_view::npos) {
        drivers_.printer.skip(static_cast<unsigned>(channel) + 1);
    } else if (lines != std::string_view::npos) {
        drivers_.printer.space(static_cast<unsigned>(lines) - (spaced_ahead_ && lines > 0 ? 1U : 0U));
    } else {
        finish_line();
        drivers_.printer.list(text);
        spaced_ahead_ = true;
        return;
    }
    drivers_.printer.print(text);
    line_used_ = true;
    spaced_ahead_ = false;
}

/// The low three bits say whether to print first, and the rest how to move.
bool Revout::print_by_machine_code(Byte control, const std::string& text) {
    const unsigned order = control & 7U;
    const unsigned motion = control >> 3U;
    const bool skips = motion > 16 && motion <= 28;
    if ((order != 1 && order != 3) || (motion > 3 && !skips)) {
        return false;
    }
    if (order == 1) {
        drivers_.printer.print(text);
    }
    skips ? drivers_.printer.skip(motion - 16) : drivers_.printer.space(motion);
    line_used_ = motion == 0 && (line_used_ || order == 1);
    spaced_ahead_ = !line_used_;
    return true;
}

void Revout::type(std::vector<std::string> lines) {
    ++under_way_;
    drivers_.stub.xio(DeviceCode::switches, Function::read, 0, 0, [this, lines = std::move(lines)](Word switches) {
        --under_way_;
        typing_ = (switches & 0x8000U) == 0;
        spaced_ahead_ = spaced_ahead_ || !typing_;
        for (const std::string& line : lines) {
            typing_ ? drivers_.typewriter.say(line) : drivers_.printer.list(line);
        }
    });
}

void Revout::store(ByteView block) {
    Stored stored = stored_.value_or(Stored{word(unsigned{rjcon_.first_exit_sector()} + exit_sectors_used_)});
    const std::size_t sectors = (stored.bytes + block.size() + sector_bytes - 1) / sector_bytes;
    if (rjcon_.first_exit_sector() < first_free_sector ||
        stored.first_sector + sectors > rjcon_.last_exit_sector() + 1U) {
        failure_ = Message::end_of_disk_area;
        return;
    }
    // A sector that is not yet full is written all the same, since the block is about to be acknowledged.
    auto sector = static_cast<Word>(stored.first_sector + stored.bytes / sector_bytes);
    Bytes bytes = stored.last_sector;
    append(bytes, block);
    stored.bytes += block.size();
    stored.last_sector.assign(bytes.end() - static_cast<std::ptrdiff_t>(bytes.size() % sector_bytes), bytes.end());
    for (std::size_t at = 0; at < bytes.size(); at += sector_bytes) {
        ++under_way_;
        drivers_.disk.write(sector++, sector_of(ByteView(bytes).subspan(at)),
                            [this, stored](const std::optional<SectorData>& written) {
                                failure_ = written ? failure_ : Message::disk_error_output;
                                if (--under_way_ == 0 && !failure_) {
                                    stored_ = stored;
                                }
                            });
    }
}

void Revout::advance() {
    typing_ = typing_ && !drivers_.typewriter.idle();
    if (dropping_ && !punching_) {
        cards_.clear();
    }
    if (!cards_.empty() && !punching_ && drivers_.cards.idle()) {
        punch_next();
    }
    if (end_due_ && devices_done()) {
        end_due_ = false;
        end_data_set();
    }
}

void Revout::punch_next() {
    if (punch_stalled_ && !drivers_.tick) {
        drivers_.line.wake_soon();
    } else if (!drivers_.cards.shares_hopper()) {
        punch_card();
    } else if (input_.take_broken_deck()) {
        ask_for_blanks();
    } else if (!input_.reading()) {
        punching_ = true;
        drivers_.cards.read([this](const CardRead& read) { check_blank(read); });
    }
}

void Revout::check_blank(const CardRead& read) {
    if (read.outcome != CardRead::Outcome::read) {
        punch_not_ready();
    } else if (read.blank()) {
        punch_card();
    } else {
        input_.keep(read);
        ask_for_blanks();
    }
}

void Revout::ask_for_blanks() {
    punching_ = true;
    drivers_.typewriter.await_key(rjcon_.text(Message::punched_output),
                                  [this](const std::string& /*line*/) { punching_ = false; });
}

void Revout::punch_card() {
    punching_ = true;
    drivers_.cards.punch(cards_.front().card, cards_.front().second_stacker, [this](bool punched) {
        if (!punched) {
            punch_not_ready();
            return;
        }
        cards_.pop_front();
        punching_ = punch_stalled_ = false;
        punched_some_ = true;
    });
}

void Revout::punch_not_ready() {
    punching_ = false;
    if (!std::exchange(punch_stalled_, true)) {
        drivers_.typewriter.say("PU NR");
    }
}

} // namespace glasshouse::station
