#pragma once

#include "panels/patching/jacks.hpp"
#include "panels/patching/target.hpp"

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace glasshouse::panels {

class WireSettings;

/// What one jack is to be plugged into.
class PlugForm : public QWidget {
    Q_OBJECT

public:
    PlugForm();

    /// Starts afresh from the jack's present plug.
    void load(const Jack& jack, const std::vector<Jack>& all);
    /// Leaves the choice as it is, even of an adapter that has gone.
    void show_ports(const std::vector<view::SerialPortEntry>& ports);
    /// Nothing, if that is the choice.
    std::optional<view::PlugIn> order() const;

signals:
    /// By the user, and never by `load` or `show_ports`.
    void edited();

private:
    /// A scheme, a whole target for an adapter, or empty for nothing.
    QString way() const;
    QString scheme() const { return way().section(':', 0, 0); }
    QString usual_preset() const;
    bool takes_range() const;
    const view::SerialPortEntry* adapter() const;
    void list_ways(const QString& chosen);
    void list_lines(const std::vector<Jack>& all);
    void list_presets(const QString& chosen);
    void show_rows();
    PlugTarget target() const;

    Jack jack_;
    std::vector<view::SerialPortEntry> ports_;
    PlugTarget loaded_;
    QFormLayout* form_;
    QComboBox* way_;
    QLabel* warning_;
    QLineEdit* device_;
    QLineEdit* host_;
    QSpinBox* port_;
    QComboBox* first_;
    QComboBox* last_;
    QComboBox* preset_;
    WireSettings* settings_;
    bool preset_picked_ = false;
};

} // namespace glasshouse::panels
