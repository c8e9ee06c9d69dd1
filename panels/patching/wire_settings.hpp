#pragma once

#include "panels/patching/target.hpp"

#include <QWidget>

class QComboBox;
class QFormLayout;

namespace glasshouse::panels {

/// A box for a form that scrolls: the wheel leaves it alone, and a long entry does not widen it.
QComboBox* form_choice(const QString& name, const QString& accessible_name);
QFormLayout* tight_form(QWidget* owner);

/// Every option of resources/lines/presets.tsv, each in a box named as in "SETTING baud". A changed one is bold.
class WireSettings : public QWidget {
    Q_OBJECT

public:
    /// What decides which options there are, and their usual values.
    struct Use {
        QString scheme{};
        QString preset{}; ///< a column of the table, or empty
        bool toward_host = false;
        QString type{}; ///< of the terminal

        bool operator==(const Use&) const = default;
    };

    WireSettings();

    void set_use(const Use& use);
    /// Options that are not settings are passed over.
    void set_changes(const PlugOptions& changes);
    /// Those that apply, and that the preset does not give.
    PlugOptions changes() const;
    QString value(const QString& option) const;

signals:
    void edited();

private:
    struct Setting {
        QString option;
        QComboBox* box;
        PlugOptions columns;
    };

    void add(const QString& option, const QString& choices, const QString& meaning, const PlugOptions& columns);
    bool applies(const QString& option) const;
    QString usual(const Setting& setting) const;
    void take(const Setting& setting);
    void show_values();
    void show_whether_changed(const Setting& setting);

    QFormLayout* form_;
    std::vector<Setting> settings_;
    Use use_;
    PlugOptions changes_;
};

} // namespace glasshouse::panels
