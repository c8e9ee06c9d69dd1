#pragma once

#include "panels/piece.hpp"

#include <QKeySequence>

#include <functional>

class QAbstractButton;
class QFileDialog;
class QLabel;
class QMenu;
class QVBoxLayout;

namespace glasshouse::panels {

class Panel;
class PanelView;

enum class Computer { model50, ibm1130, system34 };

/// The event, if it is of this kind.
template <class Kind>
const Kind* unit_record_event(const view::Event& event) {
    return std::get_if<Kind>(std::get_if<view::UnitRecordEvent>(&event));
}

template <class Kind>
const Kind* ibm1130_event(const view::Event& event) {
    const auto* own = std::get_if<view::Ibm1130Event>(&event);
    return own == nullptr ? nullptr : std::get_if<Kind>(&own->news);
}

template <class Kind>
const Kind* system34_event(const view::Event& event) {
    const auto* own = std::get_if<view::System34Event>(&event);
    return own == nullptr ? nullptr : std::get_if<Kind>(&own->news);
}

/// A machine's picture above a strip of its lamps and keys. Its actions are also its context menu, and a refusal
/// stays in sight until it is clicked or something else succeeds.
class MachinePiece : public Piece {
    Q_OBJECT

public:
    /// Empty while there is none.
    QString refusal() const;

protected:
    /// `keys` names the strip's description.
    MachinePiece(const QString& title, const std::string& keys, QWidget* parent, Computer computer = Computer::model50);

    bool on_1130() const { return computer_ == Computer::ibm1130; }
    bool on_34() const { return computer_ == Computer::system34; }
    /// On a work station the names of keys, lamps and actions begin with "1130 " or "34 ". The functions below add
    /// that.
    QString own_name(const QString& name) const;
    const view::UnitRecordState& own_state(const view::Snapshot& snapshot) const;
    template <class Kind>
    const Kind* own_event(const view::Event& event) const {
        return on_1130() ? ibm1130_event<Kind>(event) : unit_record_event<Kind>(event);
    }
    /// For a machine whose description is the whole of it, and no strip.
    PanelView& make_keys_the_face();

    /// Puts a widget above the strip, and below those that were added before.
    void add_widget(QWidget* widget, int stretch);
    /// A line of plain text that never makes the piece wider.
    QLabel* make_caption(const QString& name);
    /// Its shortcut works only while the focus is in this piece.
    QAction* add_action(const QString& name, const QString& text, const std::function<void()>& work,
                        const QKeySequence& shortcut = {});
    void add_separator();
    void wire_key(const QString& name, const std::function<void()>& work);
    void pop_up(const QString& key, QMenu& menu) const;
    /// A lamp, or the bulb in a key.
    void light(const QString& name, bool lit) const;
    Panel& keys() const { return *keys_; }

    void report(const QString& text, bool refused);
    /// Shows it, if it is a report for this machine.
    void show_report(const view::Event& event, view::UnitRecordMachine machine);
    void send(const view::UnitRecordCommand& sent);

    // These dialogs return at once.
    QFileDialog* ask_to_open(const QString& title, const QString& filter,
                             const std::function<void(const QStringList&)>& chosen);
    QFileDialog* ask_to_save(const QString& title, const QString& filter, const QString& suggestion,
                             const std::function<void(const QString&)>& chosen);
    void confirm(const QString& question, const QString& verb, const std::function<void()>& work);

    /// For a piece that accepts drops: local files, and where they fell.
    virtual void files_dropped(const QStringList& /*files*/, QPoint /*place*/) {}
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    Computer computer_;
    QVBoxLayout* layout_;
    QLabel* refusal_;
    Panel* keys_;
};

/// A file's name as the engine takes it, and back.
std::string host_name(const QString& file);
QString shown_name(const std::string& file);

} // namespace glasshouse::panels
