#pragma once

#include "panels/piece.hpp"

#include <QTimer>

#include <map>

class QCheckBox;
class QComboBox;
class QPushButton;
class QSpinBox;
class QTreeWidget;

namespace glasshouse::panels {

/// The 2703's lines: who is on each, and what kind of terminal it is set up for.
class LinesView : public Piece {
    Q_OBJECT

public:
    LinesView();

    void show_event(const view::Event& event) override;
    void room_reopened() override;
    /// Does nothing unless it is a line that is listed.
    void choose(const QString& line);

signals:
    void patch_panel_wanted(const QString& line);
    /// Each is "KEY=VALUE" for site.toml, and an empty value removes the key.
    void settings_wanted(const std::vector<std::string>& assignments);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QLayout* make_form();
    void ask();
    void show_table();
    void show_chosen();
    void take_form();
    void switch_service();
    void revert();
    std::vector<std::string> changes() const;
    int dial_lines_now() const;
    /// Null if there is none.
    const view::LineEntry* chosen() const;
    const view::LineSetup& setup_of(const view::LineEntry& line) const;

    view::LineList shown_;
    std::map<UnitAddress, view::LineSetup> edited_;
    QTreeWidget* table_;
    QComboBox* type_;
    QComboBox* code_;
    QCheckBox* interrupt_;
    QCheckBox* dial_;
    QSpinBox* dial_lines_;
    QPushButton* service_;
    QPushButton* apply_;
    QPushButton* revert_;
    QTimer refresh_;
};

} // namespace glasshouse::panels
