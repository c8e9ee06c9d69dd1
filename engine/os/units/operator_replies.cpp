#include "engine/os/units/operator_replies.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

std::shared_ptr<OperatorReplies::Question> OperatorReplies::ask(std::string text, Answer answer) {
    constexpr unsigned numbers = 100;
    for (unsigned tried = 0; tried < numbers; ++tried) {
        const unsigned number = next_++ % numbers;
        if (questions_[number].expired()) {
            write_(fmt::format("*{:02} {}", number, text));
            auto question = std::make_shared<Question>(Question{std::move(text), std::move(answer)});
            questions_[number] = question;
            return question;
        }
    }
    return nullptr;
}

bool OperatorReplies::reply(unsigned number, std::string_view text) {
    const auto found = questions_.extract(number);
    const auto question = found ? found.mapped().lock() : nullptr;
    if (question) {
        question->answer(text);
    }
    return question != nullptr;
}

std::map<unsigned, std::string> OperatorReplies::outstanding() const {
    std::map<unsigned, std::string> texts;
    for (const auto& [number, held] : questions_) {
        if (const auto question = held.lock()) {
            texts[number] = question->text;
        }
    }
    return texts;
}

} // namespace glasshouse::os
