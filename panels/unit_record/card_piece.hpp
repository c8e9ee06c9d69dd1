#pragma once

#include "panels/paper/machine_piece.hpp"

#include <deque>

class QSlider;

namespace glasshouse::panels {

class CardTable;

/// A reader or a punch, with the cards that are in it, to be leafed through and saved.
class CardPiece : public MachinePiece {
    Q_OBJECT

public:
    /// The newest `view::most_cards` of them.
    const std::deque<view::CardImage>& cards() const { return cards_; }
    void save_cards(const QString& file, view::CardFormat format);

protected:
    /// `name` begins the names of its widgets, and `hint` stands where there is no card.
    CardPiece(view::UnitRecordMachine machine, const QString& name, const QString& title, const std::string& keys,
              const QString& hint, QWidget* parent, Computer computer);

    void add_save_actions();
    /// Says so if there are none.
    bool require_cards();
    void add_cards(const std::vector<view::CardImage>& more);
    void remove_first_cards(std::size_t count);
    void turn_to(std::size_t card);
    /// Call it when the cards have moved in the machine.
    void refresh();

    virtual void paint_machine(QPainter& painter) const = 0;
    /// Where a card is, to end the words "Card 1 of 2, ".
    virtual QString whereabouts(std::size_t card) const = 0;
    void wheelEvent(QWheelEvent* event) override;

private:
    view::UnitRecordMachine machine_;
    std::deque<view::CardImage> cards_;
    CardTable* table_;
    QSlider* leaf_;
    QLabel* caption_;
};

} // namespace glasshouse::panels
