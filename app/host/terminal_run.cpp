#include "app/host/terminal_run.hpp"

#include "app/host/host_time.hpp"
#include "app/host/posix_io.hpp"
#include "app/host/room_driver.hpp"
#include "engine/core/error.hpp"
#include "engine/site/station/station.hpp"

#include <QCoreApplication>
#include <fmt/core.h>
#include <iostream>

namespace glasshouse::app {

namespace {

site::Machines machines_for(const std::optional<site::WorkStation>& station) {
    if (!station) {
        return site::Machines::central;
    }
    return station == site::WorkStation::ibm1130 ? site::Machines::ibm1130 : site::Machines::system34;
}

class TerminalRun {
public:
    TerminalRun(const RunOptions& options, UnitAddress load_unit)
        : options_(options),
          driver_(options.site,
                  {.start = local_now(),
                   .speed = options.speed,
                   .machines = machines_for(options.station),
                   .start_subsystems = !options.manual,
                   .attachments = site::Attachment::parse_all(options.attachments,
                                                              options.station.value_or(site::WorkStation::ibm1130))},
                  {.events = [this](const std::vector<view::Event>& events) { show(events); },
                   .failed = [this](const std::string& cause) { give_up(cause); },
                   .ran = [this] { watch_for_wait(); },
                   .finished = [this](const std::optional<std::string>& error) { finished(error); }}) {
        if (options.station == site::WorkStation::ibm1130) {
            driver_.room().station()->power_on_and_load();
        } else if (options.station) {
            driver_.room().apply(view::System34Command{view::System34Key::power_on});
            driver_.room().apply(view::System34Command{view::System34Line{options.manual ? "" : "MRJE AUTO"}});
        } else {
            driver_.room().power_on_and_load(load_unit);
        }
        driver_.start();
    }

    void run() {
        loop_.exec();
        if (line_open_) {
            std::cout << std::endl;
        }
        if (failure_) {
            throw InputError(fmt::format("{}: {}", options_.site.string(), *failure_));
        }
        if (error_) {
            throw Error(*error_);
        }
    }

private:
    void show(const std::vector<view::Event>& events) {
        for (const view::Event& event : events) {
            if (const auto* notice = std::get_if<view::Notice>(&event)) {
                std::cerr << notice->text << std::endl;
            } else if (const auto* printed = std::get_if<view::Printed>(&event);
                       printed != nullptr && (!printed->keyed || !interactive_)) {
                show_text(printed->text, printed->keyed);
            } else if (const auto* station = std::get_if<view::Ibm1130Event>(&event)) {
                if (const auto* typed = std::get_if<view::Ibm1130Typed>(&station->news)) {
                    show_text(typed->text, false);
                }
            } else if (const auto* system34 = std::get_if<view::System34Event>(&event)) {
                show_news(*system34);
            }
        }
    }

    void show_news(const view::System34Event& event) {
        if (const auto* shown = std::get_if<view::System34Shown>(&event.news)) {
            show_text(shown->text + '\n', false);
        } else if (const auto* report = std::get_if<view::UnitRecordReport>(&event.news)) {
            std::cerr << report->text << std::endl;
        }
    }

    void type(const std::string& line) {
        if (options_.station == site::WorkStation::ibm1130) {
            driver_.apply(view::Ibm1130Command{view::Ibm1130Typing{line + '\n'}});
        } else if (options_.station) {
            driver_.apply(view::System34Command{view::System34Line{line}});
        } else {
            driver_.apply(view::TypeText{view::TypewriterModel::console, line + '\n'});
        }
    }

    void show_text(const std::string& text, bool keyed) {
        std::cout << text << std::flush;
        line_open_ = !text.ends_with('\n');
        if (!options_.until || keyed) {
            return;
        }
        recent_ += text;
        if (recent_.find(*options_.until) != std::string::npos) {
            driver_.close_down();
        }
        recent_.erase(0, recent_.size() - std::min(recent_.size(), options_.until->size()));
    }

    void watch_for_wait() {
        if (options_.until_wait && driver_.room().waiting_for_good()) {
            driver_.close_down();
        }
    }

    void give_up(const std::string& cause) {
        failure_ = cause;
        driver_.close_down();
    }

    void finished(const std::optional<std::string>& error) {
        error_ = error;
        loop_.quit();
    }

    const RunOptions& options_;
    const bool interactive_ = StandardInput::is_terminal();
    QEventLoop loop_;
    std::string recent_;
    bool line_open_ = false;
    std::optional<std::string> failure_;
    std::optional<std::string> error_;
    StopSignals signals_{[this] { driver_.close_down(); }};
    RoomDriver driver_;
    StandardInput input_{[this](const std::string& line) { type(line); }};
};

} // namespace

void run_in_terminal(const RunOptions& options) {
    const auto load_unit = UnitAddress::parse(options.load_unit);
    if (!load_unit) {
        throw InputError(fmt::format("--load {}: expected a unit address such as 230", options.load_unit));
    }
    int no_arguments = 0;
    const QCoreApplication application(no_arguments, nullptr);
    TerminalRun(options, *load_unit).run();
}

int reporting_failures(const char* program, const std::function<int()>& work) noexcept {
    survive_file_size_limit();
    try {
        return work();
    } catch (const std::exception& fault) {
        std::cerr << program << ": " << fault.what() << '\n';
        return dynamic_cast<const InputError*>(&fault) != nullptr ? 2 : 1;
    }
}

} // namespace glasshouse::app
