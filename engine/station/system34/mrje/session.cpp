#include "engine/station/system34/mrje/session.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/station/system34/transfer/line_records.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station::system34 {

namespace ml = line::multileaving;
using Kind = ml::Event::Kind;

namespace {

/// Long enough for the other end to see that the call has ended.
constexpr Duration rest_before_redialling = std::chrono::seconds(2);

struct MountRequest {
    std::string device;
    std::string forms;
};

std::string word_after(std::string_view text, std::string_view marker) {
    const std::size_t at = text.find(marker);
    const std::string_view rest = at == std::string_view::npos ? "" : trim(text.substr(at + marker.size()));
    return std::string(rest.substr(0, rest.find_first_of(" '")));
}

/// JES2 says `SETUP -- R1.PR1 -- F = 1234`, and HASP `LOAD '1234' FORMS IN RM1.PR1`.
std::optional<MountRequest> mount_request_in(std::string_view text) {
    MountRequest request{word_after(text, " SETUP -- "), word_after(text, " F = ")};
    if (request.device.empty()) {
        request = {word_after(text, " FORMS IN "), word_after(text, "LOAD '")};
    }
    const bool ours = request.device.ends_with(".PR1") || request.device.ends_with(".PU1");
    return ours && !request.forms.empty() ? std::optional(request) : std::nullopt;
}

} // namespace

Session::Session(Facilities& system, Configuration configuration, bool automatic)
    : system_(system), configuration_(std::move(configuration)), automatic_(automatic), link_(configuration_.rules),
      printer_(Rcb::printer, system, configuration_), punch_(Rcb::punch, system, configuration_),
      alarm_(system.clock.timers(), system.stir) {
    for (unsigned number = 1; number <= configuration_.readers; ++number) {
        readers_.emplace_back(number, system.console,
                              [this](Reader& reader, const std::string& text) { obey_from_file(reader, text); });
    }
    if (!configuration_.first_file.empty()) {
        read_file(Statement("READFILE CMD-YES,NAME-" + configuration_.first_file), nullptr);
    }
    set_up_adapter(system, false);
    dial();
}

void Session::dial() {
    stage_ = Stage::dialling;
    link_.reset();
    system_.adapter.enable(link_);
    system_.console.say("MRJE IS WAITING FOR THE LINE");
}

void Session::work() {
    if (stage_ == Stage::resting && system_.clock.now() >= redial_at_) {
        dial();
    }
    const bool lost = system_.adapter.collect();
    if (stage_ == Stage::dialling && system_.adapter.carrier()) {
        stage_ = Stage::calling;
        link_.call();
    }
    while (const auto event = stage_ < Stage::halted ? link_.take_event() : std::nullopt) {
        take(*event);
    }
    if (lost && stage_ < Stage::halted) {
        line_error("THE CALL WAS LOST");
    }
    if (stage_ == Stage::signed_on) {
        attend_streams();
    }
    watch_for_end();
    // The host deletes what we acknowledge.
    system_.console.write_history();
    if (system_.disk.settled()) {
        system_.adapter.proceed();
    }
}

void Session::take(const ml::Event& event) {
    const Rcb stream = event.record.rcb;
    switch (event.kind) {
    case Kind::connected:
        link_.streams().put({Rcb::general, ml::srcb::sign_on, ebcdic::encode(configuration_.sign_on_card)});
        break;
    case Kind::general:
        if (event.record.srcb == ml::srcb::sign_off) {
            system_.console.say("THE HOST HAS ENDED THE SESSION");
            terminate();
        }
        break;
    case Kind::requested:
        output(stream).requested();
        break;
    case Kind::record:
        stream == Rcb::message ? take_message(printable(event.record.text()))
                               : output(stream).take(event.record, configuration_.carriage);
        break;
    case Kind::end_of_file:
        output(stream).end_of_file();
        break;
    case Kind::delivered:
        take_delivered(event.record);
        break;
    case Kind::noted:
        system_.console.say(event.text);
        break;
    case Kind::failed:
        line_error(event.text);
        break;
    }
}

void Session::take_delivered(const Record& record) {
    if (record.rcb == Rcb::command) {
        commands_.pop_front();
        --commands_put_;
    } else if (record.rcb != Rcb::general) {
        readers_.at(ml::number_of(record.rcb) - 1).delivered();
    } else if (record.srcb == ml::srcb::sign_on) {
        stage_ = Stage::signed_on;
        system_.console.say("MRJE HAS SENT ITS SIGN-ON");
    } else {
        terminate();
    }
}

void Session::take_message(const std::string& text) {
    system_.console.say(text);
    if (const auto request = mount_request_in(text)) {
        mount_forms(request->device.ends_with(".PR1") ? printer_ : punch_, request->device,
                    request->forms.starts_with("STD") ? "" : request->forms);
    }
}

void Session::mount_forms(Output& output, const std::string& device, const std::string& forms) {
    const bool paper_changes = output.goes_to_paper(forms) && !configuration_.special_forms_to_disk;
    const auto start = [this, &output, device, forms](char /*option*/) {
        output.set_forms(forms);
        send_command("$S " + device);
    };
    if (paper_changes && !automatic_) {
        system_.console.halt(fmt::format("MOUNT FORMS {}, AND THEN TAKE 1", forms.empty() ? "STD" : forms), "1", start);
    } else {
        start('1');
    }
}

void Session::send_command(const std::string& text) {
    commands_.push_back(text);
}

void Session::attend_streams() {
    ml::Streams& streams = link_.streams();
    for (; commands_put_ < commands_.size(); ++commands_put_) {
        streams.put(Record::of_text(Rcb::command, commands_[commands_put_]));
    }
    if (Reader& first = readers_.front(); !first.active() && !system_.decks.empty()) {
        first.add_file(std::move(system_.decks.front()), false, false);
        system_.decks.pop_front();
    }
    for (Reader& reader : readers_) {
        if (reader.feed(streams)) {
            system_.stir();
        }
    }
    printer_.attend(streams);
    punch_.attend(streams);
}

bool Session::streams_active() const {
    return printer_.is_open() || punch_.is_open() || !commands_.empty() || !system_.decks.empty() ||
           std::ranges::any_of(readers_, &Reader::active);
}

void Session::watch_for_end() {
    const Time now = system_.clock.now();
    if (!end_delay_ || stage_ == Stage::signing_off || ended() || (stage_ == Stage::signed_on && streams_active())) {
        end_at_.reset();
    } else if (end_at_ = end_at_.value_or(now + *end_delay_); now < *end_at_) {
        alarm_.start_at(stage_ == Stage::resting ? std::min(*end_at_, redial_at_) : *end_at_);
    } else if (stage_ == Stage::signed_on) {
        stage_ = Stage::signing_off;
        link_.streams().put({Rcb::general, ml::srcb::sign_off, ebcdic::encode(padded("/*SIGNOFF", 80))});
    } else {
        terminate();
    }
}

void Session::drop_line() {
    system_.adapter.disable();
    std::ranges::for_each(readers_, &Reader::line_lost);
    printer_.line_lost();
    punch_.line_lost();
    commands_put_ = 0;
}

void Session::line_error(const std::string& cause) {
    if (stage_ == Stage::signing_off) {
        terminate();
        return;
    }
    drop_line();
    stage_ = Stage::halted;
    const auto go_on = [this](char option) {
        if (option == '2') {
            terminate();
            return;
        }
        stage_ = Stage::resting;
        redial_at_ = system_.clock.now() + rest_before_redialling;
        alarm_.start_at(redial_at_);
    };
    if (automatic_) {
        system_.console.say("BSC ERROR: " + cause);
        go_on('1');
    } else {
        system_.console.halt(fmt::format("BSC ERROR: {}. 1 CALLS AGAIN, 2 ENDS", cause), "12", go_on);
    }
}

void Session::terminate() {
    if (std::exchange(stage_, Stage::ended) == Stage::ended) {
        return;
    }
    drop_line();
    for (const Reader& reader : readers_) {
        if (reader.active()) {
            system_.console.say(ml::name_of(reader.stream()) + " HAD NOT SENT ALL ITS INPUT");
        }
    }
    const ml::Link::Statistics& line = link_.statistics();
    system_.console.say(fmt::format("TEXT BLOCKS SENT {}, RECEIVED {}", line.blocks_sent, line.blocks_received));
    system_.console.say(fmt::format("NAKS RECEIVED {}, DATA CHECKS {}, LOST DATA {}", line.naks_received,
                                    line.data_checks, line.lost_data));
    system_.console.say(
        fmt::format("INVALID RESPONSES {}, RECEIVE TIME-OUTS {}", line.invalid_responses, line.time_outs));
    try {
        log_counters(system_.disk, {{"TEXT BLOCKS SENT", line.blocks_sent},
                                    {"TEXT BLOCKS RECEIVED", line.blocks_received},
                                    {"NAKS RECEIVED", line.naks_received},
                                    {"DATA CHECKS", line.data_checks},
                                    {"LOST DATA", line.lost_data},
                                    {"INVALID RESPONSES", line.invalid_responses},
                                    {"RECEIVE TIME-OUTS", line.time_outs}});
    } catch (const Error&) {
        system_.console.say("THE BSC COUNTERS CANNOT BE WRITTEN");
    }
}

void Session::enter(const std::string& line, bool by_command_key) {
    Reader* const reader = by_command_key ? nullptr : keyboard_reader();
    const bool statement = line.starts_with(".. ");
    if (trim(line).empty() && reader == nullptr && correcting_ == nullptr) {
        return;
    }
    system_.console.say(printable(trim_right(line)));
    if (Reader* const corrected = std::exchange(correcting_, nullptr)) {
        corrected->set_paused(false);
        if (!trim(line).empty()) {
            obey_from_file(*corrected, line.substr(statement ? 3 : 0));
        }
    } else if (statement) {
        obey(line.substr(3), reader);
    } else if (reader != nullptr) {
        reader->key_in(line);
    } else {
        send_command(to_upper(line));
    }
}

Reader* Session::keyboard_reader() {
    const auto found = std::ranges::find_if(readers_, &Reader::on_keyboard);
    return found == readers_.end() ? nullptr : &*found;
}

bool Session::at_rest() const {
    if (stage_ == Stage::dialling || stage_ == Stage::halted) {
        return true;
    }
    return stage_ == Stage::signed_on && !end_delay_ && !printer_.is_open() && !punch_.is_open() && commands_.empty() &&
           system_.decks.empty() && std::ranges::none_of(readers_, &Reader::busy);
}

std::string Session::prompt() const {
    if (correcting_ != nullptr) {
        return "THE CORRECTED STATEMENT";
    }
    const auto keyboard = std::ranges::find_if(readers_, &Reader::on_keyboard);
    return keyboard == readers_.end() ? "A HOST COMMAND, OR .. AND A STATEMENT"
                                      : fmt::format("A CARD FOR {}, OR .. EOF", ml::name_of(keyboard->stream()));
}

std::vector<std::string> Session::status() const {
    constexpr std::array stages{"WAITING FOR THE LINE", "CALLING",    "SIGNED ON", "SIGNING OFF",
                                "LINE ERROR",           "LINE ERROR", "ENDED"};
    std::string readers;
    for (const Reader& reader : readers_) {
        readers += fmt::format("{:26}", reader.status());
    }
    const std::string line = fmt::format("{} {}", configuration_.remote, stages.at(static_cast<std::size_t>(stage_)));
    return {fmt::format("{:26}{:26}{}", printer_.status(), punch_.status(), line), readers};
}

} // namespace glasshouse::station::system34
