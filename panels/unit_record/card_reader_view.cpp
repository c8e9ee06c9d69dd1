#include "panels/unit_record/card_reader_view.hpp"

#include "engine/core/resources.hpp"
#include "panels/unit_record/card_art.hpp"

#include <QFileDialog>
#include <QMenu>

namespace glasshouse::panels {

CardReaderView::CardReaderView(QWidget* parent, Computer computer)
    : CardPiece(view::UnitRecordMachine::reader, "READER",
                computer == Computer::ibm1130 ? tr("1130 reader") : tr("2540 reader"),
                computer == Computer::ibm1130 ? "panels/ibm1130/reader.json" : "panels/2540-reader.json",
                tr("Drop a deck here: a text file with a line for each card, or EBCDIC or binary cards.\n"
                   "Or press SAMPLE JOB."),
                parent, computer) {
    setAcceptDrops(true);
    QAction* open = add_action("OPEN DECK", tr("Put In a &Deck…"), [this] {
        ask_to_open(tr("Put In a Deck"), {}, [this](const QStringList& files) {
            load_decks(files);
        })->setFileMode(QFileDialog::ExistingFiles);
    });
    QMenu* samples = make_sample_menu();
    addAction(samples->menuAction());
    on_1130() ? wire_1130(samples) : wire_2540(samples);
    add_separator();
    add_save_actions();
    const auto take_out = [this] { send(view::ReaderKey::take_cards_out); };
    add_action("TAKE CARDS OUT", tr("Take the Cards &Out"), take_out);

    wire_key("READER START", [this] { send(view::ReaderKey::start); });
    wire_key("READER STOP", [this] { send(view::ReaderKey::stop); });
    wire_key("PUT IN DECK", [open] { open->trigger(); });
    wire_key("EMPTY READER", take_out);
}

void CardReaderView::wire_2540(QMenu* samples) {
    end_of_file_ = add_action("AUTOMATIC END OF FILE", tr("Press END OF &FILE After Each Deck"), [] {});
    end_of_file_->setCheckable(true);
    end_of_file_->setChecked(true);
    wire_key("END OF FILE", [this] { send(view::ReaderKey::end_of_file); });
    wire_key("SAMPLE JOB", [this, samples] { pop_up("SAMPLE JOB", *samples); });
}

void CardReaderView::wire_1130(const QMenu* samples) {
    const auto blanks = [this] { emit command(view::Ibm1130Command{view::LoadBlankCards{100}}); };
    add_action("ADD BLANK CARDS", tr("Put In 100 B&lank Cards"), blanks);
    add_action("COLD START CARD", tr("Put the &Cold Start Card in Front"),
               [this] { emit command(view::Ibm1130Command{view::LoadColdStartCard{}}); });
    wire_key("BLANK CARDS", blanks);
    wire_key("SAMPLE JOB", [samples] {
        if (QAction* first = samples->actions().value(0)) {
            first->trigger();
        }
    });
}

bool CardReaderView::with_end_of_file() const {
    return end_of_file_ != nullptr && end_of_file_->isChecked();
}

QMenu* CardReaderView::make_sample_menu() {
    auto* menu = new QMenu(tr("Put In a &Sample Job"), this);
    for (const Resource& file : all_resources()) {
        if (file.name.starts_with("samples/1130/")
                ? on_1130()
                : !on_1130() && file.name.starts_with("samples/") && file.name.ends_with(".jcl")) {
            const std::string resource_name(file.name);
            const QString job = QFileInfo(QString::fromStdString(resource_name)).baseName();
            QAction* action = menu->addAction(job, this, [this, resource_name] {
                send(view::LoadSample{resource_name, with_end_of_file()});
            });
            action->setObjectName(own_name("SAMPLE " + job));
        }
    }
    return menu;
}

void CardReaderView::load_decks(const QStringList& files) {
    view::LoadDecks load{{}, with_end_of_file()};
    std::ranges::transform(files, std::back_inserter(load.files), host_name);
    send(load);
}

void CardReaderView::files_dropped(const QStringList& files, QPoint /*place*/) {
    load_decks(files);
}

void CardReaderView::show_snapshot(const view::Snapshot& snapshot) {
    const view::UnitRecordState& state = own_state(snapshot);
    if (on_1130() && snapshot.ibm1130) {
        setWindowTitle(tr("%1 reader of the 1130").arg(QString::fromStdString(snapshot.ibm1130->reader).left(4)));
    }
    const std::array lamps{state.powered, state.reader_ready, state.end_of_file, state.validity_check};
    if (std::exchange(lamps_, lamps) != lamps) {
        light("READER POWER LAMP", state.powered);
        light("READER READY LAMP", state.reader_ready);
        if (!on_1130()) {
            light("END OF FILE LAMP", state.end_of_file);
        }
        light("VALIDITY CHECK LAMP", state.validity_check);
    }
    if (in_hopper_ == state.cards_in_hopper && in_stacker_ == state.cards_read) {
        return;
    }
    const bool fed = state.cards_read > in_stacker_;
    in_hopper_ = state.cards_in_hopper;
    in_stacker_ = state.cards_read;
    if (fed && in_hopper_ < cards().size()) {
        turn_to(cards().size() - in_hopper_ - 1);
    }
    refresh();
}

void CardReaderView::show_event(const view::Event& event) {
    if (const auto* loaded = own_event<view::CardsLoaded>(event)) {
        add_cards(loaded->cards);
        turn_to(cards().size() - std::min(cards().size(), loaded->cards.size()));
    } else if (own_event<view::CardsTakenOut>(event) != nullptr) {
        remove_first_cards(cards().size());
    }
    show_report(event, view::UnitRecordMachine::reader);
}

void CardReaderView::room_reopened() {
    remove_first_cards(cards().size());
}

void CardReaderView::paint_machine(QPainter& painter) const {
    paint_reader(painter, windowTitle().left(4), in_hopper_, in_stacker_);
}

QString CardReaderView::whereabouts(std::size_t card) const {
    return card + in_hopper_ >= cards().size() ? tr("in the hopper") : tr("read");
}

} // namespace glasshouse::panels
