#include "engine/station/input/intran.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

namespace glasshouse::station {

using ItemKind = SendQueue::Kind;

namespace {
/// The central system allows three minutes in slow input mode.
constexpr Duration between_reminders = std::chrono::minutes(2);
} // namespace

void Intran::advance(bool punch_waits) {
    punch_waits_ = punch_waits;
    remind_central();
    while (!at_.waiting && step()) {
    }
}

bool Intran::step() {
    if (keyboard_wanted_ && at_.phase == Phase::running && !at_.job_open && !at_.slow && !punch_waits_) {
        begin_keyboard();
    } else if (queue_.full() && !punch_waits_) {
        return false;
    } else if (at_.disk) {
        take_disk_record();
    } else if (at_.reader_on && !unread_.empty()) {
        const CardRead read = unread_.front();
        unread_.pop_front();
        signed_on() ? take_card(read) : take_first_card(read);
    } else {
        read_card();
        return false;
    }
    return true;
}

void Intran::read_card() {
    if (!at_.reader_on || !drivers_.cards.idle() || (punch_waits_ && !reading())) {
        return;
    }
    if ((at_.not_ready || at_.untended) && !std::exchange(at_.tried, true)) {
        drivers_.cards.test_reader([this](bool ready) {
            at_.not_ready = !ready;
            at_.untended = at_.untended && ready;
        });
    } else if (at_.not_ready || at_.untended) {
        drivers_.line.wake_soon();
    } else {
        drivers_.cards.read([this, era = era_](const CardRead& read) {
            if (era != era_) {
                tell_cut_off(read);
            } else if (read.outcome == CardRead::Outcome::read) {
                keep(read);
            } else {
                card_failed();
            }
        });
    }
}

void Intran::card_failed() {
    if (reading()) {
        reader_error();
    } else {
        at_.not_ready = true;
    }
}

void Intran::take_first_card(const CardRead& read) {
    const std::string card = read.card.text();
    if (is_for_monitor(card)) {
        return;
    }
    if (classify(card) != Statement::rjstart) {
        drivers_.typewriter.say(rjcon_.text(Message::rjstart_missing));
        at_.untended = true;
        return;
    }
    at_ = {.phase = Phase::offering_rjstart, .waiting = true};
    queue_.add({ItemKind::card, card});
    queue_.then([this, last = read.last] {
        at_ = {.phase = Phase::starting, .ran_out = last};
        if (last) {
            end_entry();
        }
    });
}

void Intran::take_card(const CardRead& read) {
    // Blank cards that follow a finished deck are meant for the punch.
    if (std::exchange(at_.ran_out, false) && read.blank()) {
        at_.reader_on = false;
    } else if (!read.card.valid_ebcdic()) {
        drivers_.typewriter.say("THE CARD JUST READ IS NOT EBCDIC");
        reader_error();
    } else if (!check(read.card.text())) {
        unread_.push_front(read);
    } else if (read.last && unread_.empty() && at_.reader_on) {
        at_.ran_out = true;
        if (!at_.disk) {
            deck_ran_out();
        }
    }
}

void Intran::deck_ran_out() {
    if (at_.in_data) {
        at_.ran_out = false;
        reader_error();
    } else {
        end_entry();
    }
}

void Intran::take_disk_record() {
    constexpr std::size_t record = media::Card::width;
    if (at_.disk && at_.disk->blocks == 0U) {
        at_.disk.reset();
    } else if (disk_records_.empty()) {
        read_disk();
    } else if (const std::string card = disk_records_.substr(0, record); at_.disk) {
        const DataSource before = *at_.disk;
        disk_records_.erase(0, record);
        if (before.blocks) {
            at_.disk->blocks = *before.blocks - std::min<std::uint32_t>(*before.blocks, record / disk_block_bytes);
        }
        if (!check(card)) {
            at_.disk = before;
            disk_records_.insert(0, card);
        }
    }
    if (!at_.disk && at_.ran_out && at_.reader_on) {
        deck_ran_out();
    }
}

void Intran::read_disk() {
    const Word sector = at_.disk.value_or(DataSource{}).sector.value_or(0);
    at_.waiting = true;
    drivers_.disk.read(sector, [this, sector, era = era_](const std::optional<SectorData>& data) {
        if (era != era_ || !at_.disk) {
            return;
        }
        if (data) {
            disk_records_ = ebcdic::decode(bytes_of(*data));
            at_.disk->sector = word(sector + 1U);
            at_.waiting = false;
        } else {
            cut_off(true);
        }
    });
}

bool Intran::check(const std::string& card) {
    Statement statement = !at_.job_open && is_for_monitor(card) ? Statement::blank : classify(card);
    if (at_.in_data && statement != Statement::delimiter) {
        statement = Statement::other;
    }
    const bool begins_entry = statement == Statement::jed || (statement == Statement::job && !at_.after_jed);
    const bool keyboard_first = keyboard_wanted_ && !punch_waits_;
    if (begins_entry && (at_.phase == Phase::starting || rjcon_.line() != LineKind::multipoint || keyboard_first)) {
        end_entry();
        if (keyboard_first) {
            return false;
        }
    }
    if (statement == Statement::data) {
        direct_input(card);
    } else if (statement == Statement::null) {
        end_input();
    } else if (statement != Statement::blank || at_.job_open) {
        send(card, statement);
    }
    return true;
}

void Intran::direct_input(const std::string& card) {
    const auto source = data_source(card);
    disk_records_.clear();
    at_.disk = source && source->sector ? source : std::nullopt;
    if (source) {
        at_.reader_on = at_.reader_on || !source->sector;
        return;
    }
    drivers_.typewriter.say(rjcon_.text(Message::data_invalid));
    if (at_.job_open) {
        cut_off(false);
    }
}

void Intran::send(const std::string& card, Statement statement) {
    using enum Statement;
    leave_slow_mode();
    queue_.add({ItemKind::card, card, statement == job ? std::optional(job_name(card)) : std::nullopt});
    at_.sent_cards = true;
    at_.job_open = statement == job || statement == jed || (at_.job_open && statement != end_of_job);
    at_.after_jed = statement == jed || (at_.after_jed && statement != job);
    at_.in_data = statement == dd_data || (at_.in_data && statement != delimiter);
    if (statement == rjend) {
        at_.rjend = true;
        keyboard_wanted_ = false;
        end_input();
    }
}

void Intran::leave_slow_mode() {
    if (std::exchange(at_.slow, false)) {
        queue_.add({ItemKind::heading, "R"});
        at_.sent_cards = true;
    }
}

void Intran::end_entry() {
    leave_slow_mode();
    const bool starting = std::exchange(at_.phase, Phase::running) == Phase::starting;
    if (std::exchange(at_.sent_cards, false) || starting) {
        queue_.add({ItemKind::whole});
        if (starting) {
            queue_.add({ItemKind::heading, "R"});
        }
        queue_.add({ItemKind::turn});
    }
    at_.job_open = at_.after_jed = at_.in_data = false;
}

void Intran::end_input() {
    end_entry();
    at_.reader_on = at_.ran_out = false;
    at_.disk.reset();
}

/// The job in hand goes no further. Its last block ends with ETB, so the EOT after heading R throws it away.
void Intran::cut_off(bool disk_error) {
    if (!at_.job_open) {
        end_entry();
    }
    const bool slow = disk_error && rjcon_.line() != LineKind::multipoint;
    leave_slow_mode();
    if (slow) {
        queue_.add({ItemKind::heading, "D"});
    }
    queue_.add({ItemKind::turn});
    broken_deck_ = at_.reader_on && !at_.ran_out;
    queue_.then([this, disk_error, within_job = at_.job_open] {
        if (const auto job = queue_.take_open_job(); job && within_job) {
            tell_cut_off(*job);
        }
        disk_error ? disk_error_() : resume();
    });
    at_ = {.phase = Phase::running, .reader_on = false, .waiting = true, .slow = slow};
}

void Intran::resume() {
    at_.waiting = false;
    if (std::exchange(at_.slow, false)) {
        queue_.add({ItemKind::heading, "R"});
        queue_.add({ItemKind::turn});
    }
}

void Intran::reader_error() {
    if (!std::exchange(at_.slow, true)) {
        queue_.add({ItemKind::heading, "D"});
        queue_.add({ItemKind::turn});
        slow_since_ = drivers_.line.now();
    }
    at_.waiting = true;
    const auto ask = [this] {
        drivers_.typewriter.ask(rjcon_.text(Message::card_reader_error), "AE", [this, era = era_](char reply) {
            if (era == era_) {
                at_.waiting = false;
                reply == 'E' ? end_input() : void();
            }
        });
    };
    // Punched output may be holding the line until the reader is seen to.
    punch_waits_ ? ask() : queue_.then(ask);
}

void Intran::remind_central() {
    at_.tried = at_.tried && !drivers_.tick;
    if (at_.slow && queue_.empty() && drivers_.line.now() - slow_since_ > between_reminders) {
        slow_since_ = drivers_.line.now();
        queue_.add({ItemKind::heading, "D"});
        queue_.add({ItemKind::turn});
    }
}

void Intran::start_reader() {
    at_.reader_on = !at_.rjend;
    at_.untended = false;
}

void Intran::tell_cut_off(const std::string& job) {
    drivers_.typewriter.say("JOB " + job + " MUST GO IN AGAIN");
}

void Intran::tell_cut_off(const CardRead& read) {
    if (const std::string card = read.card.text(); classify(card) == Statement::job) {
        tell_cut_off(job_name(card));
    }
}

void Intran::abandon(bool still_signed_on) {
    ++era_;
    drivers_.typewriter.forget_reading();
    for (const std::string& job : queue_.abandon()) {
        tell_cut_off(job);
    }
    for (const CardRead& read : std::exchange(unread_, {})) {
        tell_cut_off(read);
    }
    broken_deck_ = reading();
    keyboard_wanted_ = false;
    const bool slow = at_.slow || at_.keyboard;
    at_ = still_signed_on ? Position{.phase = Phase::running, .reader_on = false, .slow = slow}
                          : Position{.untended = true};
    resume();
}

} // namespace glasshouse::station
