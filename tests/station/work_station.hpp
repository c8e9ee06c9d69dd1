#pragma once

#include "engine/ibm1130/machine.hpp"
#include "engine/station/own_cartridge.hpp"
#include "engine/station/software.hpp"

namespace glasshouse::station::test {

using Cards = std::vector<std::string>;
using line::bsc::Frame;

Cards operator+(Cards first, const Cards& second);
Cards numbered(const std::string& word, unsigned count);
/// With so many numbered data cards.
Cards job(const std::string& name, unsigned data_cards = 3);
/// A heading, and fixed records in blocks of at most 400 bytes.
std::vector<Frame> data_set(const std::string& heading, const Cards& records);

std::string lines_of(const Cards& cards);

inline const Cards sign_on = Cards{".. RJSTART TERM1", ".. LOGON GST,GST"};
inline const Cards signed_on = sign_on + Cards{"<ETX>", "<R>", "<EOT>"};
inline const Cards whole{"<ETX>", "<EOT>"};
inline const Cards null{".."};
inline const ibm1130::Configuration fast{.reader = ibm1130::ReaderModel::ibm2501,
                                         .printer = ibm1130::PrinterModel::ibm1403};

/// A central system that takes what it is sent, and sends what it is given.
class FarEnd {
public:
    FarEnd(Clock& clock, line::End& end, LineKind kind);

    void give(const std::vector<Frame>& blocks) { output.insert(output.end(), blocks.begin(), blocks.end()); }

    /// Cards, and "<D>", "<R>", "<ETX>" and "<EOT>" after a transmission that had any block.
    Cards log;
    /// The log without its marks.
    Cards cards() const;
    std::deque<Frame> output;
    /// A block that holds this is answered EOT.
    std::string refused = "NOTHING IS REFUSED";
    unsigned discontinued = 0;
    bool silent = false;
    /// May change or drop any byte, going either way.
    std::function<std::optional<Byte>(Byte)> noise = [](Byte byte) { return byte; };

private:
    void work();
    void take(line::bsc::Link::Event event);
    void take_block();
    void take_turn();

    Clock& clock_;
    line::End& end_;
    LineKind kind_;
    line::bsc::Link link_;
    line::bsc::Decoder decoder_{line::bsc::Framing::full};
    Timer pulse_;
    Time quiet_until_{};
    bool had_block_ = false;
    bool slow_ = false;
    bool answer_due_ = false;
    bool selected_last_ = false;
};

/// A bare 1130 with our cartridge, on a line to a FarEnd.
struct WorkStation {
    explicit WorkStation(const ibm1130::Configuration& configuration = {}, LineKind kind = LineKind::leased,
                         Speed speed = Speed::max);

    void add(const Cards& cards);
    /// PROGRAM LOAD, with these behind the cold start card.
    void load(const Cards& cards);
    /// Loads with nothing to send, and waits until that is done.
    bool start();
    void patch(Word sector, std::size_t at, Word value) const;

    bool until(const std::function<bool()>& done) { return clock.run_until(done, std::chrono::minutes(5)); }
    /// Waits for the text, and forgets the console's paper up to its end.
    bool types(const std::string& text);
    bool sends(const std::string& card);
    /// Waits until a question that starts so is open.
    bool reply(const std::string& question, const std::string& line);
    bool request(const std::string& letter);
    bool settle();
    bool exits();

    Clock clock;
    line::Line line{clock.devices()};
    Software software{clock, {}};
    ibm1130::Machine machine;
    FarEnd central;
    media::Cartridge* cartridge = nullptr;
    std::string typed;
    std::string printed;
    Cards punched;
};

} // namespace glasshouse::station::test
