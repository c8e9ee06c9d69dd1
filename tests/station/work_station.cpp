#include "tests/station/work_station.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/ibm1130/cold_start.hpp"

#include <fmt/core.h>

namespace glasshouse::station::test {

using namespace std::chrono_literals;
using line::bsc::Link;
using line::bsc::Rules;

Cards operator+(Cards first, const Cards& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Cards numbered(const std::string& word, unsigned count) {
    Cards cards;
    for (unsigned number = 0; number < count; ++number) {
        cards.push_back(fmt::format("{} {:04}", word, number));
    }
    return cards;
}

Cards job(const std::string& name, unsigned data_cards) {
    return Cards{"//" + name + " JOB 1", "//IN DD *"} + numbered(name, data_cards) + Cards{"/*"};
}

std::vector<Frame> data_set(const std::string& heading, const Cards& records) {
    const std::size_t size = parse_number(heading.substr(3)).value_or(80);
    std::vector<Frame> blocks{Frame::heading_alone(ebcdic::encode(heading))};
    for (const std::string& record : records) {
        if (blocks.size() == 1 || blocks.back().text().size() + size > 400) {
            blocks.push_back(Frame::transparent_text({}, false));
        }
        append(blocks.back().parts.back(), ebcdic::encode(padded(record, size)));
    }
    blocks.back().last = true;
    return blocks;
}

std::string lines_of(const Cards& cards) {
    std::string text;
    for (const std::string& card : cards) {
        text += card + '\n';
    }
    return text;
}

FarEnd::FarEnd(Clock& clock, line::End& end, LineKind kind)
    : clock_(clock), end_(end), kind_(kind),
      link_({.role = kind == LineKind::multipoint ? Rules::Role::control : Rules::Role::secondary}),
      pulse_(clock.timers(), [this] { work(); }) {
    end.watch([this] { work(); });
    end.set_ready(true);
}

Cards FarEnd::cards() const {
    Cards cards = log;
    std::erase_if(cards, [](const std::string& each) { return each.starts_with('<'); });
    return cards;
}

void FarEnd::work() {
    const Time now = clock_.now();
    if (!pulse_.pending()) {
        pulse_.start(300ms);
    }
    while (const auto sent = end_.receive()) {
        const auto byte = silent ? std::nullopt : noise(*sent);
        if (const auto frame = byte ? decoder_.take(*byte, now) : std::nullopt) {
            link_.received(*frame, now);
        }
    }
    if (silent || !end_.ready() || decoder_.within_frame(now)) {
        return;
    }
    link_.advance(now);
    while (const auto event = link_.take_event()) {
        take(*event);
    }
    take_turn();
    while (const auto frame = link_.take_output()) {
        for (const Byte byte : encode(*frame, line::bsc::Framing::full)) {
            if (const auto sent = noise(byte)) {
                end_.send(*sent);
            }
        }
        link_.transmitted(now);
    }
}

void FarEnd::take(Link::Event event) {
    answer_due_ = event == Link::Event::ended || event == Link::Event::aborted;
    quiet_until_ = clock_.now() + 200ms;
    if (event == Link::Event::block) {
        take_block();
    } else if (event == Link::Event::acknowledged) {
        output.pop_front();
    } else if (event == Link::Event::aborted) {
        ++discontinued;
        output.clear();
    } else if (event == Link::Event::ended && std::exchange(had_block_, false)) {
        log.emplace_back("<EOT>");
    }
}

void FarEnd::take_block() {
    const Frame& block = link_.block();
    const std::string text = ebcdic::decode(block.heading.value_or(block.text()));
    if (text.find(refused) != std::string::npos) {
        link_.refuse();
        answer_due_ = true;
        return;
    }
    had_block_ = true;
    if (block.heading) {
        log.push_back("<" + text + ">");
        slow_ = text == "D";
    } else {
        for (std::size_t at = 0; at < text.size(); at += 80) {
            log.emplace_back(trim_right(text.substr(at, 80)));
        }
        log.insert(log.end(), block.last ? 1 : 0, "<ETX>");
    }
    link_.accept();
}

void FarEnd::take_turn() {
    if (link_.state() == Link::State::holding) {
        output.empty() ? link_.end() : link_.send(output.front());
        quiet_until_ = clock_.now() + 200ms;
    }
    if (link_.state() != Link::State::idle || clock_.now() < quiet_until_) {
        return;
    }
    const bool has_output = !output.empty() && !slow_;
    if (kind_ == LineKind::multipoint) {
        selected_last_ = has_output && !selected_last_;
        selected_last_ ? link_.bid(ebcdic::encode("BB")) : link_.poll(ebcdic::encode("AA"));
    } else if (kind_ == LineKind::switched && std::exchange(answer_due_, false)) {
        has_output ? link_.bid() : link_.end();
    } else if (kind_ == LineKind::leased && has_output) {
        link_.bid();
    }
}

WorkStation::WorkStation(const ibm1130::Configuration& configuration, LineKind kind, Speed speed)
    : clock(DateTime{}, speed), machine(clock, configuration), central(clock, line.central(), kind) {
    auto own = std::make_unique<media::Cartridge>(0x1130);
    cartridge = own.get();
    install(*own, configuration);
    machine.disk().mount(std::move(own));
    machine.set_hook(&software);
    machine.adapter().plug(&line.remote());
    machine.console().on_type([this](std::string_view text, bool /*red*/) { typed += text; });
    machine.printer().on_print([this](std::string_view text) { printed += text; });
    machine.punch().on_punched([this](const media::Card& card) { punched.emplace_back(trim_right(card.text())); });
    machine.power_on();
    if (kind != LineKind::leased) {
        add({"// JOB", "// XEQ RJE00", kind == LineKind::switched ? "LINE=S" : "LINE=M(A,B)"});
    }
}

void WorkStation::add(const Cards& cards) {
    for (const std::string& card : cards) {
        machine.reader().add_cards({media::Card::from_text(card)});
    }
}

void WorkStation::load(const Cards& cards) {
    add(cards);
    machine.reader().add_card_in_front(ibm1130::cold_start_card());
    machine.program_load();
}

bool WorkStation::start() {
    load(sign_on + Cards{".."});
    return settle();
}

void WorkStation::patch(Word sector, std::size_t at, Word value) const {
    media::Cartridge::Sector words = cartridge->read(sector);
    words.at(at + 1) = value;
    cartridge->write(sector, words);
}

bool WorkStation::types(const std::string& text) {
    const bool found = until([&] { return typed.find(text) != std::string::npos; });
    typed.erase(0, found ? typed.find(text) + text.size() : 0);
    return found;
}

bool WorkStation::sends(const std::string& card) {
    std::size_t seen = 0;
    return until([&] {
        return std::exchange(seen, central.log.size()) != central.log.size() &&
               std::ranges::count(central.log, card) > 0;
    });
}

bool WorkStation::reply(const std::string& question, const std::string& line) {
    if (!until([&] {
            return machine.console().keyboard_selected() && software.status().question.starts_with(question);
        })) {
        return false;
    }
    machine.console().type(line + '\n');
    clock.run_for(10ms);
    return true;
}

bool WorkStation::request(const std::string& letter) {
    machine.program_stop();
    clock.run_for(10ms);
    machine.program_start();
    return reply("OCR=", letter);
}

bool WorkStation::settle() {
    const bool done = until([&] {
        if (machine.running() || !central.output.empty() || clock.devices().next_event()) {
            return false;
        }
        const Status status = software.status();
        return status.input_sent && status.output_done;
    });
    clock.run_for(1s);
    return done;
}

bool WorkStation::exits() {
    clock.run_for(1s);
    return until([&] { return !machine.running() && software.status().stage == Status::Stage::monitor; });
}

} // namespace glasshouse::station::test
