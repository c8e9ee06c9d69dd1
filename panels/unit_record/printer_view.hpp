#pragma once

#include "panels/paper/paper_piece.hpp"

namespace glasshouse::panels {

/// The 1403, and the listing that has come out of it.
class PrinterView : public PaperPiece {
    Q_OBJECT

public:
    explicit PrinterView(QWidget* parent = nullptr);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void room_reopened() override;

protected:
    QString objection_to(const QString& file) const override;

private:
    void update_caption();

    QLabel* caption_;
    std::string file_;
    bool ready_ = false;
};

} // namespace glasshouse::panels
