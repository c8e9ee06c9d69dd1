#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

namespace glasshouse::os {

/// The questions that wait for the operator's REPLY.
class OperatorReplies {
public:
    using Answer = std::function<void(std::string_view text)>;
    struct Question {
        std::string text;
        Answer answer;
    };

    explicit OperatorReplies(std::function<void(std::string_view)> write) : write_(std::move(write)) {}

    /// Types the question after its number. Dropping the result withdraws it. Null if all 100 numbers are in use.
    std::shared_ptr<Question> ask(std::string text, Answer answer);
    /// False if no question has this number.
    bool reply(unsigned number, std::string_view text);
    /// By number.
    std::map<unsigned, std::string> outstanding() const;

private:
    std::function<void(std::string_view)> write_;
    std::map<unsigned, std::weak_ptr<Question>> questions_;
    unsigned next_ = 0;
};

} // namespace glasshouse::os
