#pragma once

#include "engine/station/system34/disk.hpp"

#include <deque>
#include <functional>

namespace glasshouse::station::system34 {

/// An input field of a formatted display.
struct Field {
    std::string keyword;
    std::string caption;
    std::string hint;
    std::size_t width = 8;
    std::string value{};
    bool secret = false;
    bool wrong = false; ///< it is shown in reverse image
};

struct Form {
    std::string title;
    std::vector<Field> fields{};
    std::string error{};
};

/// The system console's messages and halts, and the history file that keeps them.
class Console {
public:
    static constexpr std::string_view history_label = "HISTORY";

    /// `shown` is given each line.
    Console(Disk& disk, std::function<void(const std::string&)> shown) : disk_(disk), shown_(std::move(shown)) {}

    /// Shows it, and logs it.
    void say(const std::string& text);
    void show(const std::string& text) const { shown_(text); }
    void log(const std::string& text) { unlogged_.push_back(text); }
    /// Brings the history file up to date.
    void write_history();

    /// A message that needs one of the digits in `options` for an answer. Halts are answered in turn.
    void halt(const std::string& text, std::string options, std::function<void(char)> answered);
    /// The one that is to be answered now; empty if there is none.
    std::string current_halt() const;
    void answer(std::string_view reply);
    void drop_halts() { halts_.clear(); }

    void sound_alarm() { ++alarms_; }
    unsigned alarms() const { return alarms_; }

private:
    struct Halt {
        std::string text;
        std::string options;
        std::function<void(char)> answered;
    };

    Disk& disk_;
    std::function<void(const std::string&)> shown_;
    std::vector<std::string> unlogged_;
    std::optional<std::size_t> logged_;
    bool history_failed_ = false;
    std::deque<Halt> halts_;
    unsigned alarms_ = 0;
};

} // namespace glasshouse::station::system34
