#pragma once

#include "engine/view/disks.hpp"

#include <QTreeWidget>

#include <functional>

namespace glasshouse::panels {

/// An area of a pack by its name, and perhaps one of its members. Empty for none.
struct PackPlace {
    std::string area{};
    std::string member{};

    std::string qualified() const { return member.empty() ? area : area + '(' + member + ')'; }
    bool operator==(const PackPlace&) const = default;
};

/// The map's legend, and the way down from a pack to its data sets and members.
class PackTree : public QTreeWidget {
    Q_OBJECT

public:
    struct Row {
        std::string name;
        QColor colour;
        QString size;
        bool library = false;
    };

    /// `drag_data` gives what a drag of the current row carries, or null.
    explicit PackTree(std::function<QMimeData*()> drag_data, QWidget* parent = nullptr);

    /// Rows that stay keep their state. If the current row goes, there is none.
    void show_areas(const std::vector<Row>& rows);
    void show_members(const std::string& library, const std::vector<Row>& rows);
    /// Gives no signal.
    void show_current(const PackPlace& place);

    static PackPlace place_of(const QTreeWidgetItem* item);
    QTreeWidgetItem* item_of(const PackPlace& place) const;
    std::vector<std::string> open_libraries() const;

signals:
    void place_chosen(const glasshouse::panels::PackPlace& place);

protected:
    void startDrag(Qt::DropActions actions) override;

private:
    void show_rows(QTreeWidgetItem& parent, const std::vector<Row>& rows);

    std::function<QMimeData*()> drag_data_;
    bool changing_ = false;
};

} // namespace glasshouse::panels
