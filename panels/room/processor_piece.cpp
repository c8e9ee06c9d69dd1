#include "panels/room/processor_piece.hpp"

#include "panels/face/panel_view.hpp"
#include "panels/model50_panel.hpp"

#include <QAction>
#include <QVBoxLayout>

namespace glasshouse::panels {

ProcessorPiece::ProcessorPiece() : panel_(new Model50Panel) {
    setWindowTitle(tr("Model 50"));
    setFocusProxy(panel_);
    auto* view = new PanelView(panel_, this);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(view);
    connect(panel_, &Model50Panel::command, this, [this](const view::Command& sent) {
        // A notice is about the last button, or what came of it.
        if (std::holds_alternative<view::PressButton>(sent)) {
            emit notice({});
        }
        emit command(sent);
    });
    addAction(tr("Zoom &In"), view, &PanelView::zoom_in)
        ->setShortcuts({QKeySequence::ZoomIn, Qt::CTRL | Qt::Key_Equal});
    addAction(tr("Zoom &Out"), QKeySequence::ZoomOut, view, &PanelView::zoom_out);
    addAction(tr("&Whole Panel"), Qt::CTRL | Qt::SHIFT | Qt::Key_W, view, &PanelView::show_whole);
    addAction(tr("&Automatic Zoom"), Qt::CTRL | Qt::Key_0, view, &PanelView::zoom_automatically);
}

void ProcessorPiece::show_snapshot(const view::Snapshot& snapshot) {
    panel_->show_lamps(snapshot.lamps);
}

} // namespace glasshouse::panels
