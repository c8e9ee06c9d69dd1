#pragma once

#include "panels/paper/machine_piece.hpp"

namespace glasshouse::panels {

class TapeDriveButton;

/// The row of 2400s. The keys and actions work the chosen drive.
class TapeView : public MachinePiece {
    Q_OBJECT

public:
    explicit TapeView(QWidget* parent = nullptr);

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;

    void mount(const QString& file, bool ring);
    void mount_blank(const QString& file);
    void save_copy(const QString& file);

protected:
    void files_dropped(const QStringList& files, QPoint place) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    const view::TapeState& chosen() const;
    /// Says so if the chosen drive has none.
    bool require_tape();
    /// An action, and the key that does the same.
    void offer(const QString& key, const QString& text, const std::function<void()>& work);
    void ask_to_mount(bool ring);

    std::vector<TapeDriveButton*> drives_;
};

} // namespace glasshouse::panels
