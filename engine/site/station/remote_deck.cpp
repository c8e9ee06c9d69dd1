#include "engine/site/station/remote_deck.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jcl/card_scanner.hpp"
#include "engine/rje/statement.hpp"
#include "engine/site/room.hpp"
#include "engine/site/station/station.hpp"
#include "engine/site/system34/system34.hpp"

#include <algorithm>
#include <set>

namespace glasshouse::site {

namespace {

/// Longer than any pause of a working line.
constexpr Duration settling_time = std::chrono::seconds(30);

std::multiset<std::string> jobs_in(const media::Deck& deck) {
    std::multiset<std::string> jobs;
    os::jcl::CardScanner scanner;
    for (const media::Card& card : deck) {
        if (const std::string text = card.text(); scanner.scan(text) == os::jcl::CardKind::job) {
            jobs.insert(os::jcl::job_statement_name(text).value_or(""));
        }
    }
    return jobs;
}

media::Deck with_signing_on(media::Deck deck) {
    os::jcl::CardScanner scanner;
    bool job_seen = false;
    bool signs_on = false;
    for (const media::Card& card : deck) {
        const std::string text = card.text();
        job_seen = scanner.scan(text) == os::jcl::CardKind::job || job_seen;
        signs_on = signs_on || (!job_seen && rje::Statement::is_on(text) &&
                                rje::Statement::of_station(rje::Statement::text_of(text)).operation() == "RJSTART");
    }
    if (!signs_on) {
        deck.insert(deck.begin(),
                    {media::Card::from_text(".. RJSTART TERM1"), media::Card::from_text(".. LOGON GST,GST")});
    }
    deck.insert(deck.end(), scanner.in_data() ? 1 : 0, media::Card::from_text("/*"));
    deck.push_back(media::Card::from_text(".."));
    return deck;
}

/// A way in by a work station.
class Road {
public:
    virtual ~Road() = default;

    virtual std::string_view console_heading() const = 0;
    virtual void start(Room& room, const media::Deck& deck) = 0;
    /// Whether it has been at work since this was last asked.
    virtual bool busy(Room& room) = 0;
    /// Why it cannot go on, if it cannot.
    virtual std::optional<std::string> stopped(Room& room) const = 0;
};

class Ibm1130Road : public Road {
public:
    std::string_view console_heading() const override { return "The 1130 typed"; }

    void start(Room& room, const media::Deck& deck) override {
        room.station()->machine().reader().add_cards(with_signing_on(deck));
        room.station()->power_on_and_load();
    }

    bool busy(Room& room) override {
        const std::size_t cards = room.station()->machine().reader().hopper().size();
        return std::exchange(cards_, cards) != cards || !room.station()->software_status().output_done;
    }

    std::optional<std::string> stopped(Room& room) const override {
        const std::string question(room.station()->software_status().question);
        return question.empty() ? std::nullopt : std::optional("the 1130 has stopped at " + question);
    }

private:
    std::size_t cards_ = 0;
};

class System34Road : public Road {
public:
    std::string_view console_heading() const override { return "The System/34 showed"; }

    void start(Room& room, const media::Deck& deck) override {
        room.system34()->add_deck("DECK", deck);
        room.system34()->system().set_power(true);
        room.system34()->system().enter("MRJE AUTO,STANDARD-PRINTER,SPECIAL-PRINTER,FILE-");
    }

    bool busy(Room& room) override {
        const station::system34::Program* const program = room.system34()->system().program();
        return program != nullptr && !program->at_rest();
    }

    std::optional<std::string> stopped(Room& room) const override {
        return room.system34()->system().program() != nullptr ? std::nullopt
                                                              : std::optional<std::string>("MRJE has ended");
    }
};

std::string stations_console(Room& room) {
    std::string text;
    for (const view::Event& event : room.take_events()) {
        if (const auto* station = std::get_if<view::Ibm1130Event>(&event)) {
            const auto* typed = std::get_if<view::Ibm1130Typed>(&station->news);
            text += typed == nullptr ? "" : typed->text;
        } else if (const auto* system34 = std::get_if<view::System34Event>(&event)) {
            const auto* shown = std::get_if<view::System34Shown>(&system34->news);
            text += shown == nullptr ? "" : shown->text + '\n';
        }
    }
    return text;
}

/// Why it could not finish, if it could not.
std::optional<std::string> run_to_the_end(Room& room, Road& road) {
    std::optional<std::string> failure;
    Time busy_at = room.clock().now();
    const auto stopped = [&] {
        if (road.busy(room) || room.has_job_under_way()) {
            busy_at = room.clock().now();
        }
        failure = road.stopped(room);
        failure = failure ? failure : room.take_failure();
        return failure.has_value();
    };
    for (Time end = room.clock().now() + std::chrono::hours(24); room.clock().now() < end;) {
        if (room.run_until(stopped, settling_time) || room.clock().now() - busy_at >= settling_time) {
            return failure;
        }
    }
    return "the jobs have not ended in a day";
}

bool run_deck_through(Road& road, const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                      const TextSink& print, const TextSink& complain) {
    const media::Deck cards = media::read_deck(deck);
    std::multiset<std::string> jobs = jobs_in(cards);
    if (jobs.empty()) {
        throw InputError(fmt::format("{}: it has no JOB statement", deck.string()));
    }
    bool succeeded = true;
    // It comes last, or its lines would fall among the station's.
    std::string printed_centrally;
    RoomOptions options{.start = now, .machines = Machines::all};
    options.printer = [&](std::string_view text) { printed_centrally += text; };
    options.station_printer = print;
    options.adjust = [&](os::Installation& installation) {
        installation.automatic_commands = {"S RJE"};
        installation.initiators = 1;
        installation.separator_pages = false;
        installation.job_ended = [&](const os::Job& job) {
            if (job.origin.subsystem == rje::subsystem_name && !jobs.extract(job.name).empty()) {
                succeeded = succeeded && job.outcome.succeeded();
            }
        };
    };

    Room room(site, std::move(options));
    room.power_on_and_load(system_drive);
    std::optional<std::string> failure;
    room.run_until([&] { return (failure = room.take_failure()) || room.waiting_for_good(); }, std::chrono::minutes(1));
    if (!failure) {
        road.start(room, cards);
        failure = run_to_the_end(room, road);
    }
    const std::string console = stations_console(room);
    room.close();
    print(printed_centrally);
    for (const std::string& name : failure ? std::multiset<std::string>() : jobs) {
        complain(fmt::format("{}: the job {} has not run", deck.string(), to_utf8(name)));
    }
    if (!jobs.empty() && !console.empty()) {
        complain(fmt::format("{}:\n{}", road.console_heading(), console));
    }
    if (failure) {
        throw InputError(fmt::format("{}: {}", site.string(), *failure));
    }
    return succeeded && jobs.empty();
}

} // namespace

bool run_deck_through_1130(const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                           const TextSink& print, const TextSink& complain) {
    Ibm1130Road road;
    return run_deck_through(road, site, deck, now, print, complain);
}

bool run_deck_through_system34(const std::filesystem::path& site, const std::filesystem::path& deck, DateTime now,
                               const TextSink& print, const TextSink& complain) {
    System34Road road;
    return run_deck_through(road, site, deck, now, print, complain);
}

} // namespace glasshouse::site
