#include "panels/packs/pack_tree.hpp"

#include <QDrag>
#include <QHeaderView>
#include <QScopedValueRollback>

#include <set>

namespace glasshouse::panels {
namespace {

QTreeWidgetItem* child_named(const QTreeWidgetItem& parent, const std::string& name) {
    const QString wanted = QString::fromStdString(name);
    for (int index = 0; index < parent.childCount(); ++index) {
        if (parent.child(index)->text(0) == wanted) {
            return parent.child(index);
        }
    }
    return nullptr;
}

} // namespace

PackTree::PackTree(std::function<QMimeData*()> drag_data, QWidget* parent)
    : QTreeWidget(parent), drag_data_(std::move(drag_data)) {
    setObjectName("pack_tree");
    setAccessibleName(tr("Data sets and members"));
    setColumnCount(2);
    setHeaderHidden(true);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
    setUniformRowHeights(true);
    setIndentation(12);
    setIconSize({10, 10});
    setTextElideMode(Qt::ElideMiddle);
    setDragDropMode(QAbstractItemView::DragOnly);
    connect(this, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        if (!changing_) {
            emit place_chosen(place_of(item));
        }
    });
}

PackPlace PackTree::place_of(const QTreeWidgetItem* item) {
    if (item == nullptr) {
        return {};
    }
    const std::string name = item->text(0).toStdString();
    return item->parent() == nullptr ? PackPlace{name} : PackPlace{item->parent()->text(0).toStdString(), name};
}

QTreeWidgetItem* PackTree::item_of(const PackPlace& place) const {
    QTreeWidgetItem* area = child_named(*invisibleRootItem(), place.area);
    return area == nullptr || place.member.empty() ? area : child_named(*area, place.member);
}

std::vector<std::string> PackTree::open_libraries() const {
    std::vector<std::string> names;
    for (int index = 0; index < topLevelItemCount(); ++index) {
        if (topLevelItem(index)->isExpanded()) {
            names.push_back(place_of(topLevelItem(index)).area);
        }
    }
    return names;
}

void PackTree::show_areas(const std::vector<Row>& rows) {
    show_rows(*invisibleRootItem(), rows);
}

void PackTree::show_members(const std::string& library, const std::vector<Row>& rows) {
    if (QTreeWidgetItem* item = item_of({library})) {
        show_rows(*item, rows);
    }
}

void PackTree::show_current(const PackPlace& place) {
    const QScopedValueRollback quietly(changing_, true);
    setCurrentItem(item_of(place));
}

void PackTree::show_rows(QTreeWidgetItem& parent, const std::vector<Row>& rows) {
    const QScopedValueRollback quietly(changing_, true);
    const PackPlace current = place_of(currentItem());
    std::set<QString> names;
    for (const Row& row : rows) {
        names.insert(QString::fromStdString(row.name));
    }
    for (int index = parent.childCount() - 1; index >= 0; --index) {
        if (!names.contains(parent.child(index)->text(0))) {
            delete parent.child(index);
        }
    }
    int index = 0;
    for (const Row& row : rows) {
        const QString name = QString::fromStdString(row.name);
        if (index == parent.childCount() || parent.child(index)->text(0) != name) {
            parent.insertChild(index, new QTreeWidgetItem({name}));
        }
        QTreeWidgetItem& item = *parent.child(index++);
        item.setData(0, Qt::DecorationRole, row.colour);
        item.setText(1, row.size);
        item.setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        item.setChildIndicatorPolicy(row.library ? QTreeWidgetItem::ShowIndicator : QTreeWidgetItem::DontShowIndicator);
    }
    while (parent.childCount() > index) {
        delete parent.child(index);
    }
    if (place_of(currentItem()) != current) {
        setCurrentItem(item_of(current));
    }
}

void PackTree::startDrag(Qt::DropActions /*actions*/) {
    if (QMimeData* carried = drag_data_()) {
        auto* drag = new QDrag(this);
        drag->setMimeData(carried);
        drag->exec(Qt::CopyAction);
    }
}

} // namespace glasshouse::panels
