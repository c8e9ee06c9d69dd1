#include "app/desktop/desktop.hpp"
#include "app/desktop/site_menu.hpp"
#include "app/host/command_line.hpp"
#include "app/host/posix_io.hpp"
#include "engine/core/error.hpp"
#include "engine/core/resources.hpp"

#include <QApplication>
#include <QMessageBox>
#include <iostream>

namespace glasshouse::app {
namespace {

bool has_display() {
#if defined(Q_OS_UNIX) && !defined(Q_OS_MACOS)
    return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
           !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#else
    return true;
#endif
}

void show_failure(const char* cause) {
    QMessageBox box(QMessageBox::Critical, "Glasshouse", QString::fromUtf8(cause));
    box.setTextFormat(Qt::PlainText);
    box.exec();
}

QIcon program_icon() {
    const std::string_view png = resource("icons/glasshouse.png");
    QPixmap picture;
    picture.loadFromData(QByteArray::fromRawData(png.data(), static_cast<qsizetype>(png.size())));
    return picture;
}

void run_on_desktop(RunOptions options, char** argv) {
    int just_the_name = 1;
    const QApplication application(just_the_name, argv);
    QApplication::setApplicationName("glasshouse");
    QApplication::setApplicationVersion(GLASSHOUSE_VERSION);
    const StopSignals stop_signals([] { QApplication::exit(); });
    QApplication::setDesktopFileName("glasshouse");
    QApplication::setWindowIcon(program_icon());
    // A file is a saved pack or site, which a file manager has asked us to open.
    std::filesystem::path saved;
    if (std::error_code ignored; std::filesystem::is_regular_file(options.site, ignored)) {
        saved = std::exchange(options.site, {});
    }
    // Someone who names a site has a terminal to read errors in; someone who clicked an icon has not.
    const bool from_icon = options.site.empty() && !StandardInput::is_terminal();
    try {
        if (options.site.empty()) {
            options.site = default_site();
        }
        Desktop desktop(options);
        desktop.window().show();
        if (!saved.empty()) {
            desktop.site_menu().keeping().restore_from(saved);
        }
        QApplication::exec();
        desktop.site_menu().keeping().finish();
        if (const auto error = desktop.close()) {
            throw Error(*error);
        }
    } catch (const Error& fault) {
        if (from_icon) {
            show_failure(fault.what());
        }
        throw;
    }
}

int run_desktop_program(int argc, char** argv) {
    const bool display = has_display();
    RunOptions options{.site = {}, .speed = display ? Speed::real : Speed::max};
    std::string site;
    CLI::App program("Glasshouse, a 1970 IBM computer room", "glasshouse");
    program.set_version_flag("--version", "glasshouse " GLASSHOUSE_VERSION);
    program.add_option(
        "SITE", site,
        "a site's folder, or a saved pack or site to restore; without it, your own site is used, and made if need be");
    add_room_options(program, options);
    if (const auto status = parse_command_line(program, argc, argv)) {
        return *status;
    }
    options.site = site;
    if (display) {
        run_on_desktop(options, argv);
        return 0;
    }
    if (site.empty()) {
        options.site = default_site();
    }
    std::cerr << "There is no display, so " << options.site.string()
              << " runs here, with this terminal as its console.\n"
              << (options.attachments.empty() ? "To dial in, start with --attach 040-047=telnet:2741. " : "")
              << "Ctrl-C closes down.\n";
    run_in_terminal(options);
    return 0;
}

} // namespace
} // namespace glasshouse::app

int main(int argc, char** argv) {
    using namespace glasshouse::app;
    return reporting_failures("glasshouse", [&] { return run_desktop_program(argc, argv); });
}
