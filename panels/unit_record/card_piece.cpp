#include "panels/unit_record/card_piece.hpp"

#include "panels/unit_record/card_table.hpp"

#include <QAction>
#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>
#include <QWheelEvent>

namespace glasshouse::panels {

CardPiece::CardPiece(view::UnitRecordMachine machine, const QString& name, const QString& title,
                     const std::string& keys, const QString& hint, QWidget* parent, Computer computer)
    : MachinePiece(title, keys, parent, computer), machine_(machine),
      table_(new CardTable([this](QPainter& painter) { paint_machine(painter); }, hint, this)),
      leaf_(new QSlider(Qt::Horizontal, this)), caption_(make_caption(name + " CAPTION")) {
    setObjectName(name + (on_1130() ? " 1130" : " 2540"));
    table_->setObjectName(own_name(name + " CARD"));
    table_->setAccessibleName(tr("A card in the %1").arg(title));
    table_->setFocusPolicy(Qt::ClickFocus);
    table_->setFocusProxy(leaf_);
    leaf_->setObjectName(own_name(name + " LEAF"));
    leaf_->setAccessibleName(tr("Leaf through the cards"));
    leaf_->setToolTip(tr("Leaf through the cards, with the arrow keys or the wheel."));
    leaf_->setFocusPolicy(Qt::StrongFocus);
    leaf_->setRange(0, 0);
    leaf_->setPageStep(20);
    setFocusProxy(leaf_);
    connect(leaf_, &QSlider::valueChanged, this, &CardPiece::refresh);

    auto* row = new QWidget(this);
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins(0, 0, 6, 0);
    layout->addWidget(caption_, 1);
    layout->addWidget(leaf_, 1);
    add_widget(table_, 1);
    add_widget(row, 0);
    caption_->setText(tr("No cards."));
}

void CardPiece::add_save_actions() {
    const auto add = [this](const QString& name, const QString& text, const QString& ending, view::CardFormat format) {
        add_action(name, text, [this, ending, format] {
            if (require_cards()) {
                ask_to_save(tr("Save the Cards"), {}, "cards." + ending,
                            [this, format](const QString& file) { save_cards(file, format); });
            }
        });
    };
    add("SAVE CARDS TEXT", tr("Save the Cards as &Text…"), "txt", view::CardFormat::text);
    add("SAVE CARDS EBCDIC", tr("Save the Cards as &EBCDIC…"), "ebc", view::CardFormat::ebcdic);
    add("SAVE CARDS BINARY", tr("Save the Cards as Column &Binary…"), "bin", view::CardFormat::binary);
}

bool CardPiece::require_cards() {
    if (cards_.empty()) {
        report(tr("There are no cards in the %1.").arg(windowTitle()), true);
    }
    return !cards_.empty();
}

void CardPiece::save_cards(const QString& file, view::CardFormat format) {
    if (require_cards()) {
        send(view::SaveCards{{cards_.begin(), cards_.end()}, host_name(file), format, machine_});
    }
}

void CardPiece::add_cards(const std::vector<view::CardImage>& more) {
    cards_.insert(cards_.end(), more.begin(), more.end());
    remove_first_cards(cards_.size() - std::min(cards_.size(), view::most_cards));
}

void CardPiece::remove_first_cards(std::size_t count) {
    const auto removed = static_cast<int>(std::min(count, cards_.size()));
    const int shown = leaf_->value() - removed;
    cards_.erase(cards_.begin(), cards_.begin() + removed);
    leaf_->setRange(0, std::max(0, static_cast<int>(cards_.size()) - 1));
    leaf_->setValue(shown);
    refresh();
}

void CardPiece::turn_to(std::size_t card) {
    leaf_->setValue(static_cast<int>(card));
}

void CardPiece::refresh() {
    const auto shown = static_cast<std::size_t>(leaf_->value());
    const bool any = shown < cards_.size();
    table_->show_card(any ? std::optional(cards_[shown]) : std::nullopt);
    table_->update();
    caption_->setText(any ? tr("Card %1 of %2, %3.").arg(shown + 1).arg(cards_.size()).arg(whereabouts(shown))
                          : tr("No cards."));
}

void CardPiece::wheelEvent(QWheelEvent* event) {
    if (const int turn = event->angleDelta().y(); turn != 0) {
        leaf_->triggerAction(turn < 0 ? QSlider::SliderSingleStepAdd : QSlider::SliderSingleStepSub);
    }
}

} // namespace glasshouse::panels
