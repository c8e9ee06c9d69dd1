#pragma once

#include "panels/paper/paper_piece.hpp"

namespace glasshouse::panels {

/// The 1403 or a work station's printer, and the listing that has come out of it.
class PrinterView : public PaperPiece {
    Q_OBJECT

public:
    explicit PrinterView(QWidget* parent = nullptr, Computer computer = Computer::model50);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void room_reopened() override;

protected:
    QString objection_to(const QString& file) const override;

private:
    void show_1130(const view::Ibm1130State& state);
    void update_caption();

    QLabel* caption_;
    std::string file_;
    QAction* paper_out_ = nullptr;
    bool ready_ = false;
    bool out_of_paper_ = false;
};

} // namespace glasshouse::panels
