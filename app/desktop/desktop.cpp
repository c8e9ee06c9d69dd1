#include "app/desktop/desktop.hpp"

#include "app/desktop/room_thread.hpp"
#include "app/desktop/site_menu.hpp"
#include "app/host/host_time.hpp"
#include "engine/core/error.hpp"
#include "engine/site/generation/new_site.hpp"
#include "engine/site/settings/settings.hpp"
#include "panels/ibm1130/console.hpp"
#include "panels/model50_panel.hpp"

#include <QAction>
#include <QDir>
#include <QFile>
#include <QStandardPaths>

namespace glasshouse::app {

namespace {

std::chrono::seconds kept_seconds(const QSettings& settings, const char* key) {
    return std::chrono::seconds(settings.value(key).toUInt());
}

QString name_of(const std::filesystem::path& site) {
    return QDir(QDir(QFile::decodeName(site.c_str())).absolutePath()).dirName();
}

QString settings_file(const char* name) {
    return QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation) + "/glasshouse/" + name;
}

} // namespace

std::filesystem::path default_site() {
    const QString data = QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation);
    std::filesystem::path site = std::filesystem::path(QFile::encodeName(data).toStdString()) / "glasshouse" / "site";
    std::error_code ignored;
    if (!std::filesystem::exists(site, ignored)) {
        // It takes its name only when it is whole, so that an interrupted first run leaves nothing in the way.
        const std::filesystem::path unfinished = site.parent_path() / "site.unfinished";
        std::filesystem::remove_all(unfinished, ignored);
        site::create_site(unfinished, {}, local_now());
        std::filesystem::rename(unfinished, site);
    }
    return site;
}

Desktop::Desktop(RunOptions options)
    : options_(std::move(options)), window_(name_of(site())),
      meters_(settings_file("hour-meters.ini"), QSettings::IniFormat),
      preferences_(settings_file("window.ini"), QSettings::IniFormat) {
    window_.set_speed(options_.speed);
    window_.restore_layout(preferences_.value("layout").toByteArray());
    window_.sound().setChecked(preferences_.value("sound").toBool());
    open_room();
    site_menu_ = std::make_unique<SiteMenu>(*this);
    QObject::connect(&meter_timer_, &QTimer::timeout, &window_, [this] { keep_meter_readings(); });
    meter_timer_.start(std::chrono::minutes(1));
    QObject::connect(&window_, &panels::RoomWindow::command, &window_, [this](const view::Command& command) {
        if (const auto* set = std::get_if<view::SetSpeed>(&command)) {
            options_.speed = set->speed;
        }
        if (room_) {
            room_->apply(command);
        }
    });
}

Desktop::~Desktop() {
    site_menu_.reset();
    preferences_.setValue("layout", window_.save_layout());
    preferences_.setValue("sound", window_.sound().isChecked());
    close();
}

void Desktop::open_room() {
    if (!meters_.group().isEmpty()) {
        meters_.endGroup();
    }
    meters_.beginGroup(QDir(QFile::decodeName(site().c_str())).canonicalPath());
    kept_readings_ = {kept_seconds(meters_, "customer-seconds"), kept_seconds(meters_, "service-seconds")};
    window_.panel().set_earlier_readings(kept_readings_);
    room_ = std::make_unique<RoomThread>(
        site(),
        site::RoomOptions{.start = local_now(),
                          .speed = options_.speed,
                          .machines = site::Machines::all,
                          .on_screen = true,
                          .reopened = site_menu_ != nullptr,
                          .attachments = site::Attachment::parse_all(options_.attachments)},
        RoomThread::Observer{.event = [this](const view::Event& event) { window_.show_event(event); },
                             .snapshot =
                                 [this](const view::Snapshot& snapshot) {
                                     powered_ = snapshot.lamps.power > 0 ||
                                                (snapshot.ibm1130 && snapshot.ibm1130->unit_record.powered) ||
                                                (snapshot.system34 && snapshot.system34->powered);
                                     window_.show_snapshot(snapshot);
                                 },
                             .stopped = [this] { window_.close(); }});
    room_->apply(view::SetSwitches{window_.panel().switches()});
    room_->apply(view::Ibm1130Command{window_.station().switches()});
    if (site_menu_) {
        window_.set_site_name(name_of(site()));
        window_.room_reopened();
    }
}

void Desktop::check_attachments_allow(const site::Settings& settings) const {
    for (const site::Attachment& attachment : site::Attachment::parse_all(options_.attachments)) {
        for (const UnitAddress unit : attachment.units) {
            if (attachment.kind != site::Attachment::Kind::file && unit >= site::first_dial_line &&
                std::ranges::count(settings.terminal_lines, unit, &crje::LineOptions::unit) == 0) {
                attachment.reject("it needs line " + unit.text());
            }
        }
    }
}

void Desktop::move_to(const std::filesystem::path& folder) {
    site::read_settings(folder);
    const std::filesystem::path before = site();
    try {
        reopen([&] { options_.site = folder; });
    } catch (const Error&) {
        if (!room_) {
            options_.site = before;
            open_room();
        }
        throw;
    }
}

void Desktop::with_room(const std::function<void(site::Room&)>& work) {
    if (!room_) {
        throw Error("The room is not open.");
    }
    room_->with_room(work);
}

void Desktop::reopen(const std::function<void()>& meanwhile) {
    std::exception_ptr failure;
    try {
        const auto error = close();
        room_.reset();
        powered_ = false;
        window_.show_snapshot({});
        if (error) {
            throw Error(*error);
        }
        meanwhile();
    } catch (const std::exception&) {
        failure = std::current_exception();
    }
    open_room();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

std::optional<std::string> Desktop::close() {
    if (!room_) {
        return std::nullopt;
    }
    auto error = room_->close();
    keep_meter_readings();
    return error;
}

void Desktop::keep_meter_readings() {
    const view::MeterReadings readings = window_.panel().meter_readings();
    if (std::exchange(kept_readings_, readings) != readings) {
        meters_.setValue("customer-seconds", static_cast<qint64>(readings.customer.count()));
        meters_.setValue("service-seconds", static_cast<qint64>(readings.service.count()));
        meters_.sync();
    }
}

} // namespace glasshouse::app
