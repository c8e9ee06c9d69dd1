#pragma once

#include "engine/station/stub.hpp"

#include <string>

namespace glasshouse::station {

/// Works the console printer and keyboard. Messages and questions take their turns.
class Typewriter {
public:
    using Answered = std::function<void(const std::string& line)>;

    explicit Typewriter(Stub& stub) : stub_(stub) {}

    void say(const std::string& line) { turns_.push_back({line + '\n'}); }
    /// Asks until one of the letters in `replies` is typed, followed by EOF.
    void ask(const std::string& question, std::string_view replies, const std::function<void(char)>& then);
    void read_line(const std::string& prompt, Answered then) { turns_.push_back({prompt + '\n', std::move(then)}); }
    void await_key(const std::string& prompt, Answered then) {
        turns_.push_back({prompt + '\n', std::move(then), true});
    }
    /// Withdraws any `read_line`.
    void forget_reading();

    bool idle() const { return turns_.empty() && to_type_.empty() && !typing_; }
    /// Empty unless a key is awaited.
    std::string question() const;

    void advance();
    void interrupt();

private:
    struct Turn {
        std::string text;
        Answered then{};
        bool any_key = false;
        std::string replies{};
    };

    void take_key(Word key);
    void end_line();

    Stub& stub_;
    std::deque<Turn> turns_;
    std::string to_type_;
    std::string line_;
    bool begun_ = false; ///< the first turn is a question, and has been put
    bool typing_ = false;
    bool selected_ = false;
    bool spare_end_ = false; ///< an EOF may follow a key that needed none
};

} // namespace glasshouse::station
