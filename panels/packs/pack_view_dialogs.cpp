// The pack view's questions, and text on its way in and out. No dialog blocks, so the room goes on behind it.

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "panels/packs/pack_browser.hpp"
#include "panels/packs/pack_view.hpp"

#include <QDropEvent>
#include <QFileDialog>
#include <QInputDialog>
#include <QLabel>
#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QRegularExpression>
#include <QToolBar>

namespace glasshouse::panels {
namespace {

QStringList dropped_files(const QDropEvent& event) {
    QStringList files;
    for (const QUrl& url : event.mimeData()->urls()) {
        if (url.isLocalFile()) {
            files.push_back(url.toLocalFile());
        }
    }
    return files;
}

std::filesystem::path host_path(const QString& path) {
    return QFile::encodeName(path).toStdString();
}

bool is_pack_file(const QString& path) {
    return path.endsWith(".ckd", Qt::CaseInsensitive);
}

} // namespace

void PackView::ask_for_text(const QString& title, const QString& question, const QString& suggestion,
                            const std::function<void(const QString&)>& then) {
    auto* dialog = new QInputDialog(this);
    dialog->setObjectName("pack_name_dialog");
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(title);
    dialog->setLabelText("<p>" + question.toHtmlEscaped());
    dialog->setTextValue(suggestion);
    connect(dialog, &QInputDialog::textValueSelected, this, [then](const QString& text) { then(text.trimmed()); });
    dialog->open();
}

void PackView::ask_for_file(const QString& title, const QString& filter, const QString& to_save,
                            const std::function<void(const QString&)>& then) {
    auto* dialog = new QFileDialog(this, title, {}, filter);
    dialog->setObjectName("pack_file_dialog");
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    if (to_save.isEmpty()) {
        dialog->setFileMode(QFileDialog::ExistingFile);
    } else {
        dialog->setAcceptMode(QFileDialog::AcceptSave);
        dialog->selectFile(to_save);
    }
    connect(dialog, &QFileDialog::fileSelected, this, then);
    dialog->open();
}

void PackView::ask_for_new_pack() {
    const QString address = QString::fromStdString(unit_.text());
    ask_for_text(tr("New Pack"), tr("Volume serial of the new pack on %1, one to six letters and digits:").arg(address),
                 "VOL" + address, [this, unit = unit_](const QString& serial) {
                     send(view::NewPack{unit, serial.toStdString()});
                 });
}

void PackView::offer_shelf(const view::Shelf& shelf) {
    const auto browse = [this] {
        ask_for_file(tr("Mount Pack"), tr("Disk packs (*.ckd);;All files (*)"), {},
                     [this](const QString& path) { mount_file(path); });
    };
    if (shelf.files.empty()) {
        browse();
        return;
    }
    auto* menu = new QMenu(this);
    menu->setObjectName("pack_shelf");
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const std::filesystem::path& file : shelf.files) {
        menu->addAction(QString::fromStdString(file.stem().string()).replace('&', "&&"), this,
                        [this, order = view::MountPack{shelf.unit, file}] { send(order); });
    }
    menu->addSeparator();
    menu->addAction(tr("&Other File..."), this, browse);
    const QWidget* button = tools_->widgetForAction(mount_);
    menu->popup(isVisible() ? button->mapToGlobal(button->rect().bottomLeft()) : QCursor::pos());
}

void PackView::mount_file(const QString& path) {
    send(view::MountPack{unit_, host_path(path)});
}

void PackView::ask_to_replace(const view::ImportText& import) {
    auto* box = new QMessageBox(QMessageBox::Question, tr("Replace"),
                                tr("%1 exists already. Replace it with the text of %2?")
                                    .arg(QString::fromStdString(import.name).toUpper(),
                                         QString::fromStdString(import.file.filename().string())),
                                QMessageBox::Cancel, this);
    box->setObjectName("replace_question");
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QPushButton* replace = box->addButton(tr("&Replace"), QMessageBox::AcceptRole);
    replace->setObjectName("replace");
    box->setDefaultButton(QMessageBox::Cancel);
    connect(replace, &QPushButton::clicked, this, [this, import] {
        emit command(view::ImportText{import.unit, import.name, import.file, true});
    });
    box->open();
}

void PackView::import_file(const QString& path) {
    const view::PackArea* chosen = browser_->area(browser_->place().area);
    show_message({}, false);
    import_into(chosen != nullptr && chosen->kind == view::PackArea::Kind::library ? chosen : nullptr, path);
}

void PackView::import_into(const view::PackArea* target, const QString& path) {
    const bool library = target != nullptr && target->kind == view::PackArea::Kind::library;
    const auto import = [this, unit = unit_, path, owner = library ? target->name : ""](const QString& name) {
        const PackPlace place = owner.empty() ? PackPlace{name.toStdString()} : PackPlace{owner, name.toStdString()};
        if (!name.isEmpty()) {
            emit command(view::ImportText{unit, place.qualified(), host_path(path)});
        }
    };
    if (target != nullptr && target->kind == view::PackArea::Kind::sequential) {
        import(QString::fromStdString(target->name));
        return;
    }
    const QFileInfo file(path);
    const std::string name = to_upper(file.completeBaseName().toStdString());
    const auto parts = split(name, '.');
    if (library ? is_name(name) : name.size() <= 44 && !parts.empty() && std::ranges::all_of(parts, [](auto part) {
                                      return is_name(part);
                                  })) {
        import(QString::fromStdString(name));
        return;
    }
    static const QRegularExpression not_in_a_name("^[^A-Z@#$]+|[^A-Z0-9@#$]");
    ask_for_text(tr("Import Text"),
                 (library ? tr("Member name for %1, up to eight letters and digits:")
                          : tr("Data set name for %1, or LIBRARY(MEMBER):"))
                     .arg(file.fileName()),
                 QString::fromStdString(name).remove(not_in_a_name).left(8), import);
}

void PackView::export_to(const QString& path) {
    const view::ReadText query{unit_, browser_->place().qualified()};
    exports_.push_back({query, path});
    send(query);
}

void PackView::finish_exports(const view::TextContents& text) {
    const auto wanted = std::ranges::find_if(
        exports_, [&](const Export& each) { return each.query.unit == text.unit && each.query.name == text.name; });
    if (wanted == exports_.end()) {
        return;
    }
    const QString path = wanted->path;
    exports_.erase(wanted);
    try {
        if (!text.fault.empty()) {
            throw Error(text.fault);
        }
        write_text_file(path, text.text);
    } catch (const Error& fault) {
        tell(fault.what(), true);
        return;
    }
    const QString done = tr("%1 is written to %2.").arg(QString::fromStdString(text.name), path);
    tell(text.unprintable == 0 ? done
                               : tr("%1 Bytes that are not text became blanks; there were %2.")
                                     .arg(done, QString::number(text.unprintable)),
         text.unprintable > 0);
}

void PackView::dragEnterEvent(QDragEnterEvent* event) {
    // A member that slips a little under the mouse must not be put back over itself.
    const bool ours = isAncestorOf(qobject_cast<QWidget*>(event->source()));
    if (!ours && drive() != nullptr && !dropped_files(*event).isEmpty()) {
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void PackView::dragMoveEvent(QDragMoveEvent* event) {
    const view::PackArea* target = browser_->area_at(browser_->mapFrom(this, event->position().toPoint()));
    QString effect = tr("Drop to make a new data set");
    if (is_pack_file(dropped_files(*event).value(0))) {
        effect = tr("Drop to mount the pack on %1").arg(QString::fromStdString(unit_.text()));
    } else if (target != nullptr && target->kind == view::PackArea::Kind::library) {
        effect = tr("Drop to make a member of %1").arg(QString::fromStdString(target->name));
    } else if (target != nullptr && target->kind == view::PackArea::Kind::sequential) {
        effect = tr("Drop to replace %1").arg(QString::fromStdString(target->name));
    }
    show_message(effect, false);
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

void PackView::dragLeaveEvent(QDragLeaveEvent* /*event*/) {
    show_message({}, false);
}

void PackView::dropEvent(QDropEvent* event) {
    const view::PackArea* under = browser_->area_at(browser_->mapFrom(this, event->position().toPoint()));
    const view::PackArea target = under != nullptr ? *under : view::PackArea{};
    show_message({}, false);
    for (const QString& path : dropped_files(*event)) {
        if (is_pack_file(path)) {
            mount_file(path);
        } else {
            import_into(&target, path);
        }
    }
    // Never a move, after which the source would delete its file.
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace glasshouse::panels
