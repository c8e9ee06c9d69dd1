#include "engine/core/text.hpp"
#include "engine/station/input/intran.hpp"

namespace glasshouse::station {

void Intran::begin_keyboard() {
    end_entry();
    keyboard_wanted_ = false;
    at_.keyboard = at_.waiting = true;
    queue_.add({SendQueue::Kind::heading, "D"});
    queue_.add({SendQueue::Kind::turn});
    queue_.then([this] { prompt(); });
}

void Intran::prompt() {
    drivers_.typewriter.read_line(rjcon_.text(Message::proceed),
                                  [this](const std::string& line) { take_command(line); });
}

void Intran::take_command(const std::string& line) {
    const std::string card = padded(line, media::Card::width);
    const Statement statement = line.empty() ? Statement::null : classify(card);
    if ((!line.empty() && !card.starts_with(".. ")) || trim_right(line).size() > card.size()) {
        drivers_.typewriter.say(rjcon_.text(Message::invalid_input));
        prompt();
        return;
    }
    if (statement != Statement::null && statement != Statement::data) {
        queue_.add({SendQueue::Kind::card, card});
        queue_.add({SendQueue::Kind::whole});
        if (statement != Statement::rjend) {
            queue_.add({SendQueue::Kind::turn});
            queue_.then([this] { prompt(); });
            return;
        }
        at_.rjend = true;
        end_input();
    }
    queue_.add({SendQueue::Kind::heading, "R"});
    queue_.add({SendQueue::Kind::turn});
    at_.keyboard = at_.waiting = false;
    if (statement == Statement::data) {
        direct_input(card);
    }
}

} // namespace glasshouse::station
