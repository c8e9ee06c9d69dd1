#pragma once

#include "panels/packs/pack_browser.hpp"
#include "panels/packs/pack_map.hpp"
#include "panels/packs/pack_view.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QAction>
#include <QDropEvent>
#include <QMimeData>
#include <QTest>
#include <gmock/gmock.h>

#include <stdexcept>

namespace glasshouse::panels {

/// A pack view on the screen, worked with the mouse.
class PackViewFixture : public testing::Test {
protected:
    void SetUp() override {
        piece.resize(1000, 600);
        piece.show();
        ASSERT_TRUE(QTest::qWaitForWindowActive(&piece));
    }

    template <class Kind = QWidget>
    Kind& find(const QString& name) const {
        auto* found = piece.findChild<Kind*>(name);
        if (found == nullptr) {
            throw std::runtime_error("the pack view has no " + name.toStdString());
        }
        return *found;
    }

    PackBrowser& browser() const { return find<PackBrowser>("pack_browser"); }
    PackMap& map() const { return find<PackMap>("pack_map"); }
    PackTree& tree() const { return find<PackTree>("pack_tree"); }

    QPoint row_of(const PackPlace& place) const {
        return tree().viewport()->mapTo(&piece, tree().visualItemRect(tree().item_of(place)).center());
    }
    QPoint cell_of(unsigned track) const { return map().mapTo(&piece, map().cell(track).center().toPoint()); }

    void click(QPoint point) { QTest::mouseClick(piece.windowHandle(), Qt::LeftButton, {}, point); }
    void click(const QString& name) { click(find(name).mapTo(&piece, find(name).rect().center())); }

    /// Drags a new file in through the window, as a file manager does. False if the view will not have it.
    bool drop(const std::string& name, std::string_view contents, QPoint point) {
        test::write_file(files / name, contents);
        QMimeData carried;
        carried.setUrls({QUrl::fromLocalFile((files / name).c_str())});
        return drop(carried, point);
    }

    bool drop(const QMimeData& carried, QPoint point) {
        const Qt::DropActions offered = Qt::CopyAction | Qt::MoveAction;
        QDragEnterEvent enter(point, offered, &carried, Qt::LeftButton, Qt::ShiftModifier);
        QDragMoveEvent move(point, offered, &carried, Qt::LeftButton, Qt::ShiftModifier);
        QDropEvent release(point, offered, &carried, Qt::LeftButton, Qt::ShiftModifier);
        QCoreApplication::sendEvent(piece.windowHandle(), &enter);
        if (!enter.isAccepted()) {
            return false;
        }
        QCoreApplication::sendEvent(piece.windowHandle(), &move);
        QCoreApplication::sendEvent(piece.windowHandle(), &release);
        return release.isAccepted() && release.dropAction() == Qt::CopyAction;
    }

    test::ScratchFolder files;
    PackView piece;
};

} // namespace glasshouse::panels
