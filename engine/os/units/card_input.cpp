#include "engine/os/units/card_input.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/media/cards/card.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {
constexpr Byte read_and_feed = 0x02;
} // namespace

CardInput::CardInput(Dispatcher& dispatcher, UnitIo& unit, JobQueue& jobs, OperatorConsole& console,
                     const Installation& installation)
    : unit_(unit), console_(console), refused_(installation.cards_refused),
      reader_(jobs, {},
              {.enqueued =
                   [this, tell = installation.job_read](const Job& job) {
                       flushing_ = false;
                       if (tell) {
                           tell(job);
                       }
                   },
               .refused = [this](const std::string& /*job*/, const std::string& message) { complain(message); },
               .stray_card = [this](std::string_view card) { stray(card); },
               .command = [this](std::string_view card) { obey(card); }}),
      task_(dispatcher, [this] { step(); }) {
    unit_.set_owner(&task_);
    task_.post();
}

void CardInput::set_started(bool started) {
    started_ = started;
    task_.post();
}

void CardInput::step() {
    if (const auto result = unit_.take_result()) {
        if (result->unit_exception()) {
            reader_.finish();
            flushing_ = false;
            has_cards_ = false;
        } else if (!result->unit_check()) {
            reader_.feed(ebcdic::decode(result->data));
        } else if (result->data.empty()) {
            has_cards_ = false;
        } else {
            reader_.abandon();
            complain("IEF406I READER 00C, A CARD HAS AN INVALID PUNCH, ITS JOB IS FLUSHED");
            flushing_ = true;
        }
    }
    has_cards_ = unit_.take_ready() || has_cards_;
    if (started_ && has_cards_ && !unit_.busy()) {
        unit_.read(read_and_feed, media::Card::width);
    }
}

void CardInput::stray(std::string_view card) {
    if (card.starts_with("// ") && !flushing_) {
        obey(card);
    } else if (!std::exchange(flushing_, true)) {
        complain(fmt::format("IEF412I READER 00C, NO JOB CARD BEFORE {}", trim_right(card)));
    }
}

void CardInput::obey(std::string_view card) {
    console_.enter(std::string(trim(card.substr(2, 69))));
}

void CardInput::complain(const std::string& message) {
    console_.write(message);
    if (refused_) {
        refused_(message);
    }
}

} // namespace glasshouse::os
