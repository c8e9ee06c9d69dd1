#include "panels/unit_record/card_punch_view.hpp"

#include "panels/unit_record/card_art.hpp"

#include <QFileInfo>
#include <QMenu>

namespace glasshouse::panels {

CardPunchView::CardPunchView(QWidget* parent, Computer computer)
    : CardPiece(view::UnitRecordMachine::punch, "PUNCH",
                computer == Computer::ibm1130 ? tr("1442 punch of the 1130") : tr("2540 punch"),
                computer == Computer::ibm1130 ? "panels/ibm1130/punch.json" : "panels/2540-punch.json",
                tr("Cards that a job punches, with SYSOUT=B, come out here."), parent, computer) {
    add_save_actions();
    auto* forms = new QMenu(this);
    forms->addActions(actions());
    add_separator();
    const auto carry = [this] {
        if (require_cards()) {
            send(view::CarryCards{{cards().begin(), cards().end()}});
        }
    };
    const auto discard = [this] {
        if (require_cards()) {
            confirm(tr("Throw away the punched cards?"), tr("Throw Away"),
                    [this, seen = cards().size()] { remove_first_cards(seen); });
        }
    };
    add_action("CARRY CARDS", tr("Carry the Cards to the &Reader"), carry);
    add_action("DISCARD CARDS", tr("Throw the Cards &Away…"), discard);
    wire_key("SAVE CARDS", [this, forms] { pop_up("SAVE CARDS", *forms); });
    wire_key("TO READER", carry);
    wire_key("EMPTY PUNCH", discard);
}

void CardPunchView::show_snapshot(const view::Snapshot& snapshot) {
    const view::UnitRecordState& state = own_state(snapshot);
    if (std::exchange(powered_, state.powered) != state.powered) {
        light("PUNCH READY LAMP", powered_);
    }
    if (file_ != state.punch_file) {
        file_ = state.punch_file;
        refresh();
    }
}

void CardPunchView::show_event(const view::Event& event) {
    if (const auto* punched = own_event<view::CardsPunched>(event)) {
        if (cards().size() + punched->cards.size() > view::most_cards) {
            report(tr("The stacker is full. Its oldest cards are now only in %1").arg(shown_name(file_)), true);
        }
        add_cards(punched->cards);
        turn_to(cards().size() - 1);
    } else if (const auto* loaded = own_event<view::CardsLoaded>(event); loaded != nullptr && loaded->from_punch) {
        remove_first_cards(loaded->cards.size());
    }
    show_report(event, view::UnitRecordMachine::punch);
}

void CardPunchView::paint_machine(QPainter& painter) const {
    paint_punch(painter, on_1130() ? "1442" : "2540", cards().size());
}

QString CardPunchView::whereabouts(std::size_t /*card*/) const {
    return file_.empty() ? tr("in the stacker") : tr("also written to %1").arg(QFileInfo(shown_name(file_)).fileName());
}

} // namespace glasshouse::panels
