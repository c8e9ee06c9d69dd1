#pragma once

#include "panels/piece.hpp"

namespace glasshouse::panels {

class Model50Panel;

/// The Model 50's panel, with zoom.
class ProcessorPiece : public Piece {
    Q_OBJECT

public:
    ProcessorPiece();

    Model50Panel& panel() const { return *panel_; }
    void show_snapshot(const view::Snapshot& snapshot) override;

private:
    Model50Panel* panel_;
};

} // namespace glasshouse::panels
