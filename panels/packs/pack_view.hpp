#pragma once

#include "panels/piece.hpp"

namespace glasshouse::panels {

/// The disk drives, and what is on the pack of the one that is selected.
class PackView : public Piece {
    Q_OBJECT

public:
    PackView() { setWindowTitle(tr("Disk packs")); }

    void select(UnitAddress unit) { unit_ = unit; }
    UnitAddress selected() const { return unit_; }

signals:
    void save_wanted(glasshouse::UnitAddress unit);
    void restore_wanted(glasshouse::UnitAddress unit);

private:
    UnitAddress unit_;
};

} // namespace glasshouse::panels
