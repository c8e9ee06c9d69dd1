#pragma once

#include "panels/unit_record/card_piece.hpp"

class QMenu;

namespace glasshouse::panels {

/// The reading side of the 2540, or the 1130's reader. Its cards are those in the stacker, and then those in the
/// hopper.
class CardReaderView : public CardPiece {
    Q_OBJECT

public:
    explicit CardReaderView(QWidget* parent = nullptr, Computer computer = Computer::model50);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void room_reopened() override;

    void load_decks(const QStringList& files);

protected:
    void files_dropped(const QStringList& files, QPoint place) override;
    void paint_machine(QPainter& painter) const override;
    QString whereabouts(std::size_t card) const override;

private:
    QMenu* make_sample_menu();
    void wire_2540(QMenu* samples);
    void wire_1130(const QMenu* samples);
    bool with_end_of_file() const;

    QAction* end_of_file_ = nullptr;
    std::size_t in_hopper_ = 0;
    std::size_t in_stacker_ = 0;
    std::array<bool, 4> lamps_{};
};

} // namespace glasshouse::panels
