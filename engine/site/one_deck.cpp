#include "engine/site/one_deck.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jcl/card_scanner.hpp"
#include "engine/site/room.hpp"
#include "engine/site/settings/settings.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace {

bool has_job(const media::Deck& deck) {
    return std::ranges::any_of(
        deck, [](const media::Card& card) { return os::jcl::job_statement_name(card.text()).has_value(); });
}

InputError no_job(const std::filesystem::path& deck) {
    return InputError{fmt::format("{}: it has no JOB statement", deck.string())};
}

} // namespace

bool run_one_deck(const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                  const TextSink& print, const TextSink& complain) {
    // A pipe can be read only once, so its lack of a job comes out afterwards.
    if (std::error_code fault; std::filesystem::is_regular_file(deck, fault) && !has_job(media::read_deck(deck))) {
        throw no_job(deck);
    }
    bool any_job = false;
    bool succeeded = true;
    std::map<os::JobNumber, std::string> unfinished;
    RoomOptions options{.start = now, .printer = print};
    options.attachments.push_back({.origin = deck.string() + ": ", .units = {os::reader_unit}, .file = deck});
    options.adjust = [&](os::Installation& installation) {
        // A later job of the deck may need what an earlier one does, whatever its DD statements say.
        installation.initiators = 1;
        installation.separator_pages = false;
        installation.job_read = [&](const os::Job& job) {
            any_job = true;
            unfinished.emplace(job.number, job.name);
        };
        installation.job_ended = [&](const os::Job& job) {
            if (unfinished.erase(job.number) > 0 && !job.outcome.succeeded()) {
                succeeded = false;
            }
        };
        installation.cards_refused = [&](const std::string& message) {
            complain(fmt::format("{}: {}", deck.string(), to_utf8(message)));
            succeeded = false;
        };
    };

    Room room(site, std::move(options));
    room.power_on_and_load(system_drive);
    std::optional<std::string> failure;
    const bool finished = room.run_until([&] { return (failure = room.take_failure()) || room.waiting_for_good(); },
                                         std::chrono::hours(24));
    if (!failure && !finished && room.has_job_under_way()) {
        failure = "a job was still running after 24 hours of the site's time";
    } else if (!failure && (!finished || !room.system_idle())) {
        failure = "the pack on 230 did not load Glasshouse's operating system";
    }
    room.close();
    if (failure) {
        throw InputError(fmt::format("{}: {}", site.string(), *failure));
    }
    if (succeeded && !any_job) {
        throw no_job(deck);
    }
    for (const auto& [number, name] : unfinished) {
        complain(fmt::format("{}: the job {} has not run, and stays on the queue", deck.string(), name));
    }
    return succeeded && unfinished.empty();
}

} // namespace glasshouse::site
