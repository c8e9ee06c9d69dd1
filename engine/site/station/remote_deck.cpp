#include "engine/site/station/remote_deck.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jcl/card_scanner.hpp"
#include "engine/rje/statement.hpp"
#include "engine/site/room.hpp"
#include "engine/site/station/station.hpp"

#include <algorithm>
#include <set>

namespace glasshouse::site {

namespace {

/// Longer than any pause of a working line.
constexpr Duration settling_time = std::chrono::seconds(30);

struct RemoteDeck {
    media::Deck cards;
    std::multiset<std::string> jobs{};
};

RemoteDeck with_signing_on(const std::filesystem::path& file) {
    RemoteDeck deck{media::read_deck(file)};
    os::jcl::CardScanner scanner;
    bool signs_on = false;
    for (const media::Card& card : deck.cards) {
        const std::string text = card.text();
        if (scanner.scan(text) == os::jcl::CardKind::job) {
            deck.jobs.insert(os::jcl::job_statement_name(text).value_or(""));
        }
        signs_on = signs_on || (deck.jobs.empty() && rje::Statement::is_on(text) &&
                                rje::Statement::of_station(rje::Statement::text_of(text)).operation() == "RJSTART");
    }
    if (!signs_on) {
        deck.cards.insert(deck.cards.begin(),
                          {media::Card::from_text(".. RJSTART TERM1"), media::Card::from_text(".. LOGON GST,GST")});
    }
    deck.cards.insert(deck.cards.end(), scanner.in_data() ? 1 : 0, media::Card::from_text("/*"));
    deck.cards.push_back(media::Card::from_text(".."));
    return deck;
}

std::string typed_on_1130(Room& room) {
    std::string text;
    for (const view::Event& event : room.take_events()) {
        if (const auto* station = std::get_if<view::Ibm1130Event>(&event)) {
            const auto* typed = std::get_if<view::Ibm1130Typed>(&station->news);
            text += typed == nullptr ? "" : typed->text;
        }
    }
    return text;
}

/// Why it could not finish, if it could not.
std::optional<std::string> run_to_the_end(Room& room) {
    std::optional<std::string> failure;
    Time busy_at = room.clock().now();
    std::size_t cards_before = 0;
    const auto stopped = [&] {
        const station::Status status = room.station()->software_status();
        const std::size_t cards = room.station()->machine().reader().hopper().size();
        if (std::exchange(cards_before, cards) != cards || !status.output_done || room.has_job_under_way()) {
            busy_at = room.clock().now();
        }
        failure =
            status.question.empty() ? room.take_failure() : "the 1130 has stopped at " + std::string(status.question);
        return failure.has_value();
    };
    for (Time end = room.clock().now() + std::chrono::hours(24); room.clock().now() < end;) {
        if (room.run_until(stopped, settling_time) || room.clock().now() - busy_at >= settling_time) {
            return failure;
        }
    }
    return "the jobs have not ended in a day";
}

} // namespace

bool run_deck_through_1130(const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                           const TextSink& print, const TextSink& complain) {
    RemoteDeck remote = with_signing_on(deck);
    if (remote.jobs.empty()) {
        throw InputError(fmt::format("{}: it has no JOB statement", deck.string()));
    }
    bool succeeded = true;
    // It comes last, or its lines would fall among the 1130's.
    std::string printed_centrally;
    RoomOptions options{.start = now, .machines = Machines::both};
    options.printer = [&](std::string_view text) { printed_centrally += text; };
    options.station_printer = print;
    options.adjust = [&](os::Installation& installation) {
        installation.automatic_commands = {"S RJE"};
        installation.initiators = 1;
        installation.separator_pages = false;
        installation.job_ended = [&](const os::Job& job) {
            if (job.origin.subsystem == rje::subsystem_name && !remote.jobs.extract(job.name).empty()) {
                succeeded = succeeded && job.outcome.succeeded();
            }
        };
    };

    Room room(site, std::move(options));
    room.power_on_and_load(system_drive);
    std::optional<std::string> failure;
    room.run_until([&] { return (failure = room.take_failure()) || room.waiting_for_good(); }, std::chrono::minutes(1));
    if (!failure) {
        room.station()->machine().reader().add_cards(remote.cards);
        room.station()->power_on_and_load();
        failure = run_to_the_end(room);
    }
    const std::string console = typed_on_1130(room);
    room.close();
    print(printed_centrally);
    if (failure) {
        throw InputError(fmt::format("{}: {}", site.string(), *failure));
    }
    for (const std::string& name : remote.jobs) {
        complain(fmt::format("{}: the job {} has not run", deck.string(), to_utf8(name)));
    }
    if (!remote.jobs.empty()) {
        complain("The 1130 typed:\n" + console);
    }
    return succeeded && remote.jobs.empty();
}

} // namespace glasshouse::site
