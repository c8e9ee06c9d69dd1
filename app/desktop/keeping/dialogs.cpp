#include "app/desktop/keeping/dialogs.hpp"

#include <QDate>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QLabel>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QStandardPaths>
#include <QVBoxLayout>

namespace glasshouse::app {

namespace {

// Qt guesses the format of a box's informative text, so both parts go in the main text.
QMessageBox& plain_box(QWidget& window, QMessageBox::Icon icon, const QString& headline, const QString& detail) {
    auto* box = new QMessageBox(icon, "Glasshouse", {}, QMessageBox::NoButton, &window);
    box->setTextFormat(Qt::PlainText);
    box->setText(headline + "\n\n" + detail);
    box->setTextInteractionFlags(Qt::TextSelectableByMouse);
    return *box;
}

std::filesystem::path chosen_path(const QFileDialog& dialog) {
    return QFile::encodeName(dialog.selectedFiles().value(0)).toStdString();
}

} // namespace

KeepingDialogs::KeepingDialogs(QWidget& window)
    : window_(window), folder_(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation)) {
    if (!QFileInfo::exists(folder_)) {
        folder_ = QDir::homePath();
    }
}

QString KeepingDialogs::text_of(const std::filesystem::path& path) {
    return QFile::decodeName(path.c_str());
}

void KeepingDialogs::tell(const QString& headline, const QString& detail) {
    open(plain_box(window_, QMessageBox::Information, headline, detail), "keeping report", [] {});
}

void KeepingDialogs::complain(const QString& headline, const QString& cause) {
    open(plain_box(window_, QMessageBox::Warning, headline, cause), "keeping failure", [] {});
}

void KeepingDialogs::confirm(const QString& question, const QString& detail, const QString& action,
                             std::function<void()> then) {
    QMessageBox& box = plain_box(window_, QMessageBox::Question, question, detail);
    QPushButton* proceed = box.addButton(action, QMessageBox::AcceptRole);
    proceed->setObjectName("proceed");
    box.setDefaultButton(box.addButton(QMessageBox::Cancel));
    connect(&box, &QDialog::finished, this, [&box, proceed, then = std::move(then)] {
        if (box.clickedButton() == proceed) {
            then();
        }
    });
    open(box, "keeping question", [] {});
}

void KeepingDialogs::choose(const QString& title, const QString& question, const QStringList& items,
                            std::function<void(int)> then) {
    auto* dialog = new QDialog(&window_);
    dialog->setWindowTitle(title);
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(question);
    label->setWordWrap(true);
    auto* list = new QListWidget;
    list->setObjectName("drives");
    list->setAccessibleName("Drives");
    list->addItems(items);
    list->setCurrentRow(0);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* column = new QVBoxLayout(dialog);
    column->addWidget(label);
    column->addWidget(list);
    column->addWidget(buttons);
    dialog->resize(360, 280);
    connect(list, &QListWidget::itemDoubleClicked, dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    open(*dialog, "keeping choice", [list, then = std::move(then)] { then(list->currentRow()); });
}

void KeepingDialogs::choose_file_to_write(const QString& title, const QString& name, const QString& kind,
                                          const QString& suffix, TakePath then) {
    auto* dialog = new QFileDialog(&window_, title, folder_, kind + " (*." + suffix + ')');
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(suffix);
    dialog->selectFile(QString(name).replace('/', '-') + QDate::currentDate().toString("-yyyy-MM-dd.") + suffix);
    open(*dialog, "keeping file", [this, dialog, then = std::move(then)] {
        folder_ = text_of(chosen_path(*dialog).parent_path());
        then(chosen_path(*dialog));
    });
}

void KeepingDialogs::choose_file_to_read(const QString& title, const QString& filter, TakePath then) {
    auto* dialog = new QFileDialog(&window_, title, folder_, filter + ";;All files (*)");
    dialog->setFileMode(QFileDialog::ExistingFile);
    open(*dialog, "keeping file", [this, dialog, then = std::move(then)] {
        folder_ = text_of(chosen_path(*dialog).parent_path());
        then(chosen_path(*dialog));
    });
}

void KeepingDialogs::dismiss() {
    if (auto* dialog = qobject_cast<QDialog*>(latest_)) {
        dialog->disconnect(this);
        dialog->reject();
    }
}

void KeepingDialogs::open(QDialog& dialog, const char* name, std::function<void()> accepted) {
    dialog.setObjectName(name);
    connect(&dialog, &QDialog::accepted, this, std::move(accepted));
    connect(&dialog, &QDialog::finished, &dialog, &QObject::deleteLater);
    latest_ = &dialog;
    dialog.open();
}

} // namespace glasshouse::app
