#include "app/desktop/site_menu.hpp"

#include "app/desktop/desktop.hpp"
#include "app/host/host_time.hpp"
#include "engine/site/generation/new_site.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/site/settings/settings_text.hpp"
#include "panels/ibm1130/cartridge_view.hpp"
#include "panels/office/lines_view.hpp"
#include "panels/packs/pack_view.hpp"

#include <QAction>
#include <QDesktopServices>
#include <QFileDialog>

namespace glasshouse::app {

SiteMenu::SiteMenu(Desktop& desktop) : desktop_(desktop), dialogs_(desktop.window()), keeping_(desktop) {
    QList<QAction*> actions;
    const auto offer = [&](const QString& text, const QKeySequence& keys, const std::function<void()>& work) {
        QAction* action = actions.emplace_back(new QAction(text, this));
        action->setShortcut(keys);
        connect(action, &QAction::triggered, this, work);
    };
    const auto separate = [&] { actions.emplace_back(new QAction(this))->setSeparator(true); };
    offer(tr("&New Site…"), {}, [this] { choose_folder(tr("New Site"), false, &SiteMenu::new_site); });
    offer(tr("&Open Site…"), {}, [this] { choose_folder(tr("Open Site"), true, &SiteMenu::open_site); });
    offer(tr("Show the Site's &Folder"), {}, [this] {
        QDesktopServices::openUrl(
            QUrl::fromLocalFile(KeepingDialogs::text_of(std::filesystem::absolute(desktop_.site()))));
    });
    separate();
    offer(tr("&Save the Whole Site…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, [this] { keeping_.save_site(); });
    offer(tr("&Restore the Whole Site…"), {}, [this] { keeping_.restore_site(); });
    offer(tr("Save a &Pack…"), {}, [this] { keeping_.choose_pack_to_save(); });
    offer(tr("Restore a P&ack…"), {}, [this] { keeping_.choose_pack_to_restore(); });

    panels::RoomWindow& window = desktop.window();
    window.add_file_actions(actions);
    connect(&window.packs(), &panels::PackView::save_wanted, &keeping_, &Keeping::save_pack);
    connect(&window.packs(), &panels::PackView::restore_wanted, &keeping_, &Keeping::restore_pack);
    connect(&window.packs().cartridge(), &panels::CartridgeView::save_wanted, &keeping_, &Keeping::save_cartridge);
    connect(&window.packs().cartridge(), &panels::CartridgeView::restore_wanted, &keeping_,
            &Keeping::restore_cartridge);
    connect(&window.lines(), &panels::LinesView::settings_wanted, this, &SiteMenu::change_settings);
}

void SiteMenu::choose_folder(const QString& title, bool existing,
                             void (SiteMenu::*then)(const std::filesystem::path&)) {
    auto* dialog = new QFileDialog(&desktop_.window(), title, QDir::homePath());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(existing ? QFileDialog::Directory : QFileDialog::AnyFile);
    dialog->setAcceptMode(existing ? QFileDialog::AcceptOpen : QFileDialog::AcceptSave);
    dialog->setOptions(QFileDialog::ShowDirsOnly | QFileDialog::DontConfirmOverwrite);
    connect(
        dialog, &QFileDialog::fileSelected, this,
        [this, then](const QString& folder) { (this->*then)(QFile::encodeName(folder).toStdString()); },
        Qt::QueuedConnection);
    dialog->open();
}

void SiteMenu::open_site(const std::filesystem::path& folder) {
    after_closing_down(tr("Only one site is open at a time."), tr("That site cannot be opened."),
                       [this, folder] { desktop_.move_to(folder); });
}

void SiteMenu::new_site(const std::filesystem::path& folder) {
    after_closing_down(tr("Only one site is open at a time."), tr("The site cannot be made."), [this, folder] {
        site::create_site(folder, {}, local_now());
        desktop_.move_to(folder);
    });
}

void SiteMenu::change_settings(const std::vector<std::string>& assignments) {
    after_closing_down(tr("The lines are changed with the power off."), tr("The lines cannot be changed."),
                       [this, assignments] {
                           desktop_.check_attachments_allow(site::changed_settings(desktop_.site(), assignments));
                           desktop_.reopen([&] { site::change_settings(desktop_.site(), assignments); });
                       });
}

void SiteMenu::after_closing_down(const QString& purpose, const QString& failure, const std::function<void()>& work) {
    const auto attempt = [this, failure, work] {
        try {
            if (keeping_.finish()) {
                work();
            }
        } catch (const std::exception& fault) {
            dialogs_.complain(failure, QString::fromUtf8(fault.what()));
        }
    };
    if (desktop_.powered()) {
        dialogs_.confirm(tr("Close down the system?"),
                         purpose + ' ' + tr("Users are logged off, and their work is kept."), tr("Close Down"),
                         attempt);
    } else {
        attempt();
    }
}

} // namespace glasshouse::app
