#pragma once

#include "panels/unit_record/card_piece.hpp"

namespace glasshouse::panels {

/// The punching side of the 2540, or of the 1130's 1442. Its stacker keeps its cards when the room is reopened.
class CardPunchView : public CardPiece {
    Q_OBJECT

public:
    explicit CardPunchView(QWidget* parent = nullptr, Computer computer = Computer::model50);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;

protected:
    void paint_machine(QPainter& painter) const override;
    QString whereabouts(std::size_t card) const override;

private:
    std::string file_;
    bool powered_ = false;
};

} // namespace glasshouse::panels
