#pragma once

#include "panels/paper/machine_piece.hpp"
#include "panels/paper/paper_view.hpp"

namespace glasshouse::panels {

/// A machine with paper in it, which can be copied from, saved and torn off.
class PaperPiece : public MachinePiece {
    Q_OBJECT

public:
    /// This piece's focus proxy.
    PaperView& paper_view() const { return *paper_; }
    /// All that is on the paper, as Paper::text() gives it.
    QString text() const { return paper_->paper().text(); }

    // Each reports how it went, and returns whether the file was written.
    bool save_text(const QString& file);
    bool save_pdf(const QString& file);

protected:
    using MachinePiece::MachinePiece;

    /// Call it once. `name` goes into object names and suggested file names.
    void load_paper(PaperView* paper, const QString& name);
    /// Puts an action that was added last among those for editing.
    void move_after_copy(QAction* action);
    /// Nothing, if finding the keys throws InputError, which is then reported.
    QString keys_or_refusal(const std::function<QString()>& find_keys);
    /// Why the paper must not be saved under this name, if it must not.
    virtual QString objection_to(const QString& /*file*/) const { return {}; }

private:
    bool save(const QString& file, const std::function<bool()>& write);

    PaperView* paper_ = nullptr;
    QAction* select_all_ = nullptr;
};

} // namespace glasshouse::panels
