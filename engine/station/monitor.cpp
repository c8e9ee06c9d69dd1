#include "engine/station/monitor.hpp"

#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::station {

Monitor::Monitor(const Clock& clock, const line::bsc::Rules& rules, UserExit* const& exit)
    : drivers_(stub_, clock), rules_(rules), exit_(exit) {
    drivers_.disk.read(dcom_sector,
                       [this](const std::optional<SectorData>& dcom) { dcom ? take_devices(*dcom) : disk_error(); });
}

Status Monitor::status() const {
    Status status{.stage = Status::Stage::monitor,
                  .question = drivers_.typewriter.question(),
                  .output_done = drivers_.printer.idle(),
                  .data_sets = data_sets_};
    if (director_) {
        director_->report(status);
    }
    return status;
}

void Monitor::interrupt(unsigned level, Word level_status) {
    if (level == ibm1130::read_punch::column_level) {
        drivers_.cards.column_interrupt();
    } else if (level == ibm1130::adapter::level) {
        (level_status & ibm1130::adapter::ilsw) != 0 ? drivers_.line.interrupt() : drivers_.printer.interrupt();
    } else if (level == ibm1130::disk::level) {
        drivers_.disk.interrupt();
    } else if (level == ibm1130::console::level) {
        serve_level_4(level_status);
    } else if (level == ibm1130::switches::level) {
        stub_.sense(DeviceCode::switches, 0, [this](Word status) {
            if ((status & ibm1130::switches::program_stop) != 0) {
                program_stop();
            }
        });
    }
}

void Monitor::serve_level_4(Word level_status) {
    if ((level_status & ibm1130::console::ilsw) != 0) {
        drivers_.typewriter.interrupt();
    } else if ((level_status & ibm1130::read_punch::ilsw) != 0) {
        drivers_.cards.interrupt(DeviceCode::read_punch);
    } else if ((level_status & ibm1130::reader2501::ilsw) != 0) {
        drivers_.cards.interrupt(DeviceCode::reader2501);
    } else {
        drivers_.printer.interrupt();
    }
}

/// The request stands until PROGRAM START, so the level is kept on, and the mainline goes on within it.
void Monitor::program_stop() {
    stub_.stay_on_level();
    if (director_) {
        director_->operator_request();
    } else {
        halted_ = on_level_5_ = true;
    }
}

void Monitor::started_by_hand() {
    halted_ = false;
    if (std::exchange(on_level_5_, false)) {
        stub_.leave_level();
    } else if (director_) {
        director_->started_by_hand();
    }
}

void Monitor::advance() {
    const bool tick = drivers_.line.take_tick();
    drivers_.line.check_deadline();
    // What one part does may let another go on, with no interrupt between.
    for (int pass = 0; pass < 3; ++pass) {
        drivers_.tick = tick && pass == 0;
        run_program();
    }
    if (const bool stalled = drivers_.printer.not_ready();
        std::exchange(told_printer_, stalled) != stalled && stalled) {
        drivers_.typewriter.say("PR NR");
    }
    if (told_printer_) {
        drivers_.line.wake_soon();
    }
    drivers_.line.advance();
    drivers_.printer.advance(tick);
    drivers_.disk.advance();
    drivers_.typewriter.advance();
}

void Monitor::run_program() {
    if (!director_) {
        read_control_card();
        return;
    }
    director_->advance();
    if (const auto ending = director_->ending()) {
        data_sets_ = status().data_sets;
        director_.reset();
        if (ending == Director::Ending::dump) {
            dump();
        }
    }
}

void Monitor::read_control_card() {
    if (halted_ || !drivers_.idle()) {
        return;
    }
    if (reader_stalled_ && !drivers_.tick) {
        drivers_.line.wake_soon();
        return;
    }
    drivers_.cards.read([this](const CardRead& read) {
        reader_stalled_ = read.outcome != CardRead::Outcome::read;
        if (!reader_stalled_) {
            take_card(read);
        }
    });
}

void Monitor::take_card(const CardRead& read) {
    const std::string card = to_upper(read.card.text());
    const std::vector<std::string_view> fields = fields_of(card);
    const bool control = card.starts_with("// ");
    if (std::exchange(generating_, false)) {
        generate(card);
    } else if (read.blank()) {
        halted_ = halted_ || read.last;
    } else if (control && fields[1] == "XEQ") {
        first_deck_ = false;
        generating_ = fields[2] == "RJE00";
        if (fields[2] == "RJE") {
            start_rje(std::nullopt);
        } else if (!generating_) {
            drivers_.typewriter.say(printable(fields[2]) + " IS NOT ON THIS CARTRIDGE");
        }
    } else if (control && (fields[1] == "JOB" || fields[1].starts_with('*'))) {
        first_deck_ = first_deck_ || fields[1] == "JOB";
    } else if (std::exchange(first_deck_, false) || classify(card) == Statement::rjstart) {
        start_rje(read);
    }
}

void Monitor::read_system_sectors(const std::function<void(const SectorData&, const Rjcon&)>& then) {
    drivers_.disk.read(dcom_sector, [this, then](const std::optional<SectorData>& dcom) {
        // The cartridge may have been changed for one that is not ours.
        if (!dcom || dcom->at(dcom::version) != 1) {
            disk_error();
            return;
        }
        drivers_.disk.read(rjcon_sector, [this, then, devices = *dcom](const std::optional<SectorData>& rjcon) {
            rjcon ? then(devices, Rjcon{*rjcon}) : disk_error();
        });
    });
}

void Monitor::take_devices(const SectorData& dcom) {
    drivers_.cards.use_2501(dcom[dcom::reader] == dcom::ibm2501);
    drivers_.printer.use_1403(dcom[dcom::printer] == dcom::ibm1403);
}

void Monitor::start_rje(const std::optional<CardRead>& first) {
    read_system_sectors([this, first](const SectorData& dcom, const Rjcon& /*rjcon*/) {
        if (dcom[dcom::printer] != dcom::ibm1132 && dcom[dcom::printer] != dcom::ibm1403) {
            drivers_.typewriter.say("J10 INVALID PRINTER");
        } else if (dcom[dcom::reader] != dcom::ibm1442 && dcom[dcom::reader] != dcom::ibm2501) {
            drivers_.typewriter.say("J11 INVALID READER");
        } else {
            take_devices(dcom);
            director_ = std::make_unique<Director>(drivers_, rules_, exit_, first);
        }
    });
}

void Monitor::generate(const std::string& card) {
    drivers_.typewriter.say(printable(trim_right(card)));
    read_system_sectors([this, card](const SectorData& /*dcom*/, Rjcon rjcon) {
        if (!rjcon.generate(card)) {
            drivers_.typewriter.say("J01 INVALID CARD");
            return;
        }
        drivers_.disk.write(rjcon_sector, rjcon.words, [this](const std::optional<SectorData>& written) {
            if (!written) {
                disk_error();
            }
        });
    });
}

void Monitor::disk_error() {
    drivers_.typewriter.ask("J14 DISK ERROR OCR=", "TX", [this](char reply) {
        if (reply == 'T') {
            dump();
        }
    });
}

void Monitor::dump() {
    constexpr unsigned words_in_line = 16;
    const ibm1130::Storage& storage = stub_.storage();
    drivers_.printer.skip(1);
    drivers_.printer.list("CORE DUMP. A LINE THAT IS THE SAME AS THE LAST IS LEFT OUT.");
    std::string before;
    for (unsigned address = 0; address < storage.size(); address += words_in_line) {
        std::string words;
        for (unsigned place = 0; place < words_in_line; ++place) {
            words += fmt::format(" {:04X}", storage[address + place]);
        }
        if (std::exchange(before, words) != words) {
            drivers_.printer.list(fmt::format("{:04X} {}", address, words));
        }
    }
}

} // namespace glasshouse::station
