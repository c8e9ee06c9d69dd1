#include "panels/paper/machine_piece.hpp"

#include "panels/face/panel.hpp"
#include "panels/face/panel_view.hpp"
#include "panels/parts/lamps/lamp.hpp"
#include "panels/parts/push_button.hpp"

#include <QAction>
#include <QDropEvent>
#include <QFileDialog>
#include <QLabel>
#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QVBoxLayout>

namespace glasshouse::panels {
namespace {

constexpr qreal key_scale = 1.25;

QStringList local_files(const QMimeData& dragged) {
    QStringList files;
    for (const QUrl& url : dragged.urls()) {
        if (!url.isLocalFile()) {
            return {};
        }
        files << url.toLocalFile();
    }
    return files;
}

/// Always as a copy: a file manager may delete what it believes was moved.
void accept_as_copy(QDropEvent& event) {
    event.setDropAction(Qt::CopyAction);
    event.accept();
}

} // namespace

std::string host_name(const QString& file) {
    return QFile::encodeName(file).toStdString();
}

QString shown_name(const std::string& file) {
    return QFile::decodeName(file.c_str());
}

MachinePiece::MachinePiece(const QString& title, const std::string& keys, QWidget* parent, Computer computer)
    : Piece(parent), computer_(computer), layout_(new QVBoxLayout(this)), refusal_(make_caption("REFUSAL")),
      keys_(new Panel(Description::load(keys), this)) {
    setWindowTitle(title);
    setAccessibleName(title);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    keys_->setFixedHeight(qRound(keys_->extent().height() * key_scale));
    keys_->setMinimumWidth(qRound(keys_->extent().width() * 0.7));

    QPalette warning;
    warning.setColor(QPalette::Window, QColor(0x8E1B14));
    warning.setColor(QPalette::WindowText, Qt::white);
    refusal_->setPalette(warning);
    refusal_->setAutoFillBackground(true);
    refusal_->setWordWrap(true);
    refusal_->setCursor(Qt::PointingHandCursor);
    refusal_->setToolTip(tr("Click to put this away."));
    refusal_->installEventFilter(this);
    refusal_->hide();

    layout_->setContentsMargins({});
    layout_->setSpacing(0);
    layout_->addWidget(refusal_);
    layout_->addWidget(keys_);
}

QString MachinePiece::own_name(const QString& name) const {
    constexpr std::array prefixes{"", "1130 ", "34 "};
    return prefixes.at(static_cast<std::size_t>(computer_)) + name;
}

const view::UnitRecordState& MachinePiece::own_state(const view::Snapshot& snapshot) const {
    static const view::UnitRecordState absent;
    if (!on_1130()) {
        return snapshot.unit_record;
    }
    return snapshot.ibm1130 ? snapshot.ibm1130->unit_record : absent;
}

void MachinePiece::send(const view::UnitRecordCommand& sent) {
    if (const auto* key = std::get_if<view::PrinterKey>(&sent); key != nullptr && on_34()) {
        emit command(view::System34Command{*key});
        return;
    }
    if (!on_1130()) {
        emit command(sent);
        return;
    }
    std::visit(
        [this](const auto& order) {
            // The 1130 has no tapes.
            if constexpr (std::is_constructible_v<decltype(view::Ibm1130Command::order), decltype(order)>) {
                emit command(view::Ibm1130Command{order});
            }
        },
        sent);
}

PanelView& MachinePiece::make_keys_the_face() {
    layout_->removeWidget(keys_);
    keys_->setMinimumSize(0, 0);
    keys_->setMaximumSize(QWIDGETSIZE_MAX, QWIDGETSIZE_MAX);
    auto* view = new PanelView(keys_, this);
    add_widget(view, 1);
    return *view;
}

void MachinePiece::add_widget(QWidget* widget, int stretch) {
    layout_->insertWidget(layout_->indexOf(refusal_), widget, stretch);
}

QLabel* MachinePiece::make_caption(const QString& name) {
    auto* caption = new QLabel(this);
    caption->setObjectName(own_name(name));
    caption->setTextFormat(Qt::PlainText);
    caption->setContentsMargins(8, 3, 8, 3);
    caption->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return caption;
}

QAction* MachinePiece::add_action(const QString& name, const QString& text, const std::function<void()>& work,
                                  const QKeySequence& shortcut) {
    auto* action = new QAction(text, this);
    action->setObjectName(own_name(name));
    action->setShortcut(shortcut);
    action->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    connect(action, &QAction::triggered, this, work);
    addAction(action);
    return action;
}

void MachinePiece::add_separator() {
    addAction(QString())->setSeparator(true);
}

void MachinePiece::wire_key(const QString& name, const std::function<void()>& work) {
    connect(&keys_->part<QAbstractButton>(own_name(name)), &QAbstractButton::clicked, this, work);
}

void MachinePiece::pop_up(const QString& key, QMenu& menu) const {
    const auto& button = keys_->part<QAbstractButton>(own_name(key));
    menu.popup(button.mapToGlobal(button.rect().center()));
}

void MachinePiece::light(const QString& name, bool lit) const {
    if (name.endsWith(" LAMP")) {
        keys_->part<Lamp>(own_name(name)).set_share(lit ? 1 : 0);
    } else {
        keys_->part<PushButton>(own_name(name)).set_share(lit ? 1 : 0);
    }
}

QString MachinePiece::refusal() const {
    return refusal_->isHidden() ? QString() : refusal_->text();
}

void MachinePiece::report(const QString& text, bool refused) {
    refusal_->setText(text);
    refusal_->setVisible(refused);
    if (!text.isEmpty()) {
        emit notice(text);
    }
}

void MachinePiece::show_report(const view::Event& event, view::UnitRecordMachine machine) {
    if (const auto* told = own_event<view::UnitRecordReport>(event); told != nullptr && told->machine == machine) {
        report(QString::fromStdString(told->text), told->refused);
    }
}

bool MachinePiece::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::MouseButtonPress && watched == refusal_) {
        refusal_->hide();
    }
    return false;
}

QFileDialog* MachinePiece::ask_to_open(const QString& title, const QString& filter,
                                       const std::function<void(const QStringList&)>& chosen) {
    auto* dialog = new QFileDialog(this, title, {}, filter);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setFileMode(QFileDialog::ExistingFile);
    connect(dialog, &QFileDialog::accepted, this, [dialog, chosen] { chosen(dialog->selectedFiles()); });
    // The caller may still adjust it.
    QMetaObject::invokeMethod(
        dialog, [dialog] { dialog->open(); }, Qt::QueuedConnection);
    return dialog;
}

QFileDialog* MachinePiece::ask_to_save(const QString& title, const QString& filter, const QString& suggestion,
                                       const std::function<void(const QString&)>& chosen) {
    QFileDialog* dialog = ask_to_open(title, filter, [chosen](const QStringList& files) { chosen(files.value(0)); });
    dialog->setFileMode(QFileDialog::AnyFile);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(suggestion.section('.', -1));
    dialog->selectFile(suggestion);
    return dialog;
}

void MachinePiece::confirm(const QString& question, const QString& verb, const std::function<void()>& work) {
    auto* box = new QMessageBox(QMessageBox::Question, windowTitle(), question, QMessageBox::Cancel, this);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setTextFormat(Qt::PlainText);
    QPushButton* go_ahead = box->addButton(verb, QMessageBox::DestructiveRole);
    go_ahead->setObjectName("GO AHEAD");
    box->setDefaultButton(QMessageBox::Cancel);
    connect(go_ahead, &QPushButton::clicked, this, work);
    box->open();
}

void MachinePiece::dragEnterEvent(QDragEnterEvent* event) {
    if (!local_files(*event->mimeData()).isEmpty()) {
        accept_as_copy(*event);
    }
}

void MachinePiece::dropEvent(QDropEvent* event) {
    if (const QStringList files = local_files(*event->mimeData()); !files.isEmpty()) {
        accept_as_copy(*event);
        files_dropped(files, event->position().toPoint());
    }
}

} // namespace glasshouse::panels
