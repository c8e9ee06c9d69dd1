#include "panels/typewriter/typewriter.hpp"

#include "panels/face/panel.hpp"
#include "panels/parts/lamp.hpp"
#include "panels/typewriter/paper_view.hpp"

#include <QAbstractButton>
#include <QKeyEvent>
#include <QVBoxLayout>

namespace glasshouse::panels {
namespace {

using view::TypewriterModel;

constexpr qreal key_scale = 1.25;

bool is_console(TypewriterModel model) {
    return model == TypewriterModel::console;
}

} // namespace

Typewriter::Typewriter(TypewriterModel model, QWidget* parent)
    : Piece(parent), model_(model), paper_(new PaperView(QColor(is_console(model) ? 0xB01818 : 0x17161A), this)),
      keys_(new Panel(Description::load(is_console(model)                    ? "panels/1052.json"
                                        : model == TypewriterModel::teletype ? "panels/teletype.json"
                                                                             : "panels/2741.json"),
                      this)) {
    using view::TypewriterKey;
    using view::TypewriterState;
    const QString address = is_console(model) ? "1052" : model == TypewriterModel::teletype ? "33" : "2741";
    setObjectName("TYPEWRITER " + address);
    setWindowTitle(is_console(model)                    ? tr("1052 console")
                   : model == TypewriterModel::teletype ? tr("Teletype 33")
                                                        : tr("2741 terminal"));
    setAccessibleName(windowTitle());
    setFocusProxy(paper_);
    paper_->setObjectName("PAPER " + address);
    paper_->setAccessibleName(tr("Paper and keyboard of the %1").arg(windowTitle()));
    keys_->setFixedHeight(qRound(keys_->extent().height() * key_scale));
    keys_->setMinimumWidth(qRound(keys_->extent().width()));

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(paper_, 1);
    layout->addWidget(keys_);

    connect(paper_, &PaperView::typed, this, [this](const QString& keys) {
        emit command(view::TypeText{model_, keys.toStdString()});
    });
    if (is_console(model)) {
        wire_key("REQUEST", view::PressKey{model, TypewriterKey::request});
        wire_key("CANCEL", view::PressKey{model, TypewriterKey::cancel});
        wire_key("EOB", view::TypeText{model, "\n"});
        wire_lamp("POWER LAMP", &TypewriterState::connected);
        wire_lamp("REQUEST PENDING LAMP", &TypewriterState::request_pending);
        wire_lamp("PROCEED LAMP", &TypewriterState::proceed);
    } else if (model == TypewriterModel::teletype) {
        wire_key("BREAK", view::PressKey{model, TypewriterKey::attention});
        wire_key("RETURN", view::TypeText{model, "\n"});
        wire_key("ORIG", view::PressKey{model, TypewriterKey::originate});
        wire_key("CLR", view::PressKey{model, TypewriterKey::clear});
    } else {
        wire_key("ATTN", view::PressKey{model, TypewriterKey::attention});
        wire_key("RETURN", view::TypeText{model, "\n"});
        wire_lamp("LINE LAMP", &TypewriterState::connected);
        wire_lamp("KEYBOARD UNLOCKED LAMP", &TypewriterState::proceed);
    }
}

void Typewriter::wire_key(const QString& name, const view::Command& sent) {
    auto& key = keys_->part<QAbstractButton>(name);
    key.setFocusPolicy(Qt::TabFocus);
    connect(&key, &QAbstractButton::clicked, this, [this, sent] {
        paper_->setFocus();
        emit command(sent);
    });
}

void Typewriter::wire_lamp(const QString& name, bool view::TypewriterState::*source) {
    lamps_.emplace_back(&keys_->part<Lamp>(name), source);
}

void Typewriter::show_snapshot(const view::Snapshot& snapshot) {
    const auto state = std::ranges::find(snapshot.typewriters, model_, &view::TypewriterState::typewriter);
    show_state(state == snapshot.typewriters.end() ? view::TypewriterState{} : *state);
}

void Typewriter::show_event(const view::Event& event) {
    if (const auto* printed = std::get_if<view::Printed>(&event); printed != nullptr && printed->typewriter == model_) {
        print(*printed);
    }
}

void Typewriter::print(const view::Printed& printed) {
    paper_->print(QString::fromStdString(printed.text), printed.keyed);
}

void Typewriter::show_state(const view::TypewriterState& state) {
    for (const auto& [lamp, source] : lamps_) {
        lamp->set_share(state.*source ? 1 : 0);
    }
}

QString Typewriter::text() const {
    return paper_->paper().text();
}

void Typewriter::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        keys_->part<QAbstractButton>(is_console(model_) ? "CANCEL" : "ATTN").click();
    } else if (is_console(model_) && event->keyCombination() == (Qt::CTRL | Qt::Key_R)) {
        keys_->part<QAbstractButton>("REQUEST").click();
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace glasshouse::panels
