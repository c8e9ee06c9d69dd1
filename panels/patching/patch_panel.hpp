#pragma once

#include "panels/patching/jacks.hpp"
#include "panels/patching/sight_watch.hpp"
#include "panels/piece.hpp"

#include <set>

class QLabel;
class QPushButton;
class QScrollArea;

namespace glasshouse::panels {

class JackField;
class PlugForm;

/// The jack field, beside a form for the jack that is chosen.
class PatchPanel : public Piece {
    Q_OBJECT

public:
    PatchPanel();

    void show_snapshot(const view::Snapshot& snapshot) override;
    void show_event(const view::Event& event) override;
    void room_reopened() override;
    QSize sizeHint() const override { return {760, 480}; }

    void choose(const QString& jack);

signals:
    void lines_wanted(const QString& jack);
    void monitor_wanted(const QString& jack);

private:
    QWidget* make_side();
    void ask();
    void refresh();
    void show_chosen();
    void plug_in();
    void unplug();
    void test(view::TestJack::Test test);
    void send(const std::string& jack, const view::PatchCommand& order);
    void show_outcome(const QString& text, bool refused);
    std::optional<view::PlugEntry> chosen_plug() const;

    view::LineList lines_;
    std::vector<view::PlugEntry> plugs_;
    std::vector<view::TypewriterState> typewriters_;
    std::vector<Jack> jacks_;
    QString chosen_ = "020";
    /// The form no longer follows the room.
    bool edited_ = false;
    /// The jacks whose outcomes are this piece's to show.
    std::multiset<std::string> awaited_;

    JackField* field_;
    QScrollArea* field_scroller_;
    PlugForm* form_;
    QLabel* title_;
    QLabel* state_;
    QLabel* warning_;
    QLabel* outcome_;
    QPushButton* plug_in_;
    QPushButton* unplug_;
    QPushButton* pattern_;
    QPushButton* loopback_;
    SightWatch sight_;
};

} // namespace glasshouse::panels
