#pragma once

// The pages on which the pack view shows a VTOC and a track.

#include "engine/view/disks.hpp"

#include <QTreeWidget>

class QComboBox;
class QLabel;
class QPlainTextEdit;

namespace glasshouse::panels {

/// Read-only, in type of fixed width, with no folding of lines.
QPlainTextEdit* make_listing(const QString& name, const QString& title);
/// It shows only plain text, and never makes its parent wider.
QLabel* make_caption(const QString& name);

/// The DSCBs that are in use, each of which opens to show its fields.
class VtocPage : public QTreeWidget {
    Q_OBJECT

public:
    VtocPage();

    void show_vtoc(const view::VtocContents& vtoc);
    /// Opens a data set's format 1.
    void reveal(const std::string& data_set);

signals:
    void record_chosen(unsigned track, unsigned record);

private:
    view::VtocContents vtoc_;
};

/// A track's records, and the count, key and data of one, in hexadecimal and EBCDIC.
class TrackPage : public QWidget {
    Q_OBJECT

public:
    TrackPage();

    void show_track(const view::TrackContents& track, unsigned heads);
    /// By its number, on this track and on those that are shown later.
    void choose_record(unsigned record);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void show_record();

    QLabel* caption_;
    QComboBox* records_;
    QPlainTextEdit* dump_;
    view::TrackContents track_;
    unsigned record_ = 1;
};

} // namespace glasshouse::panels
