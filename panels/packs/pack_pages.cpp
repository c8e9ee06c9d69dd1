#include "panels/packs/pack_pages.hpp"

#include "engine/core/ebcdic.hpp"

#include <QComboBox>
#include <QHeaderView>
#include <QLabel>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QTextBlock>
#include <QVBoxLayout>

#include <set>

namespace glasshouse::panels {
namespace {

QString dumped(const QString& title, ByteView bytes, std::size_t per_line) {
    QString lines = bytes.empty() ? QString() : title + '\n';
    for (std::size_t start = 0; start < bytes.size(); start += per_line) {
        QString digits;
        QString characters;
        for (const Byte code : bytes.subspan(start, std::min(per_line, bytes.size() - start))) {
            const QChar character = QChar::fromLatin1(ebcdic::decode(code));
            digits += QString::asprintf(characters.size() % 4 == 0 ? " %02X" : "%02X", code);
            characters += character.isPrint() ? character : QChar('.');
        }
        lines += QString::asprintf("%04zX ", start) + digits.leftJustified(static_cast<qsizetype>(per_line * 9 / 4)) +
                 "  " + characters + '\n';
    }
    return lines;
}

} // namespace

QPlainTextEdit* make_listing(const QString& name, const QString& title) {
    auto* listing = new QPlainTextEdit;
    listing->setObjectName(name);
    listing->setAccessibleName(title);
    listing->setReadOnly(true);
    listing->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
    listing->setAcceptDrops(false);
    listing->viewport()->setAcceptDrops(false);
    listing->setLineWrapMode(QPlainTextEdit::NoWrap);
    listing->setMinimumSize(60, 24);
    QFont font = listing->font();
    font.setFamilies({"DejaVu Sans Mono", "Courier New"});
    font.setStyleHint(QFont::Monospace);
    listing->setFont(font);
    return listing;
}

QLabel* make_caption(const QString& name) {
    auto* caption = new QLabel;
    caption->setObjectName(name);
    caption->setTextFormat(Qt::PlainText);
    caption->setWordWrap(true);
    caption->setMinimumWidth(1);
    caption->setContentsMargins(4, 1, 4, 1);
    return caption;
}

VtocPage::VtocPage() {
    setObjectName("vtoc_page");
    setAccessibleName(tr("Volume table of contents"));
    setColumnCount(2);
    setHeaderHidden(true);
    header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    setUniformRowHeights(true);
    setIndentation(12);
    setMinimumSize(60, 24);
    connect(this, &QTreeWidget::itemActivated, this, [this](QTreeWidgetItem* item) {
        if (item->parent() != nullptr) {
            const view::VtocEntry& entry =
                vtoc_.entries.at(static_cast<std::size_t>(indexOfTopLevelItem(item->parent())));
            emit record_chosen(entry.track, entry.record);
        }
    });
}

void VtocPage::show_vtoc(const view::VtocContents& vtoc) {
    if (vtoc == vtoc_) {
        return;
    }
    vtoc_ = vtoc;
    const int scrolled = verticalScrollBar()->value();
    std::set<QString> open;
    for (int index = 0; index < topLevelItemCount(); ++index) {
        if (topLevelItem(index)->isExpanded()) {
            open.insert(topLevelItem(index)->text(0));
        }
    }
    clear();
    for (const view::VtocEntry& entry : vtoc.entries) {
        auto* item = new QTreeWidgetItem(this, {QString::fromStdString(entry.title)});
        item->setFirstColumnSpanned(true);
        for (const view::NamedValue& field : entry.fields) {
            item->addChild(
                new QTreeWidgetItem({QString::fromStdString(field.name), QString::fromStdString(field.value)}));
            item->child(item->childCount() - 1)->setToolTip(0, tr("Double-click for the DSCB's own bytes"));
        }
        item->setExpanded(open.contains(item->text(0)));
    }
    if (!vtoc.fault.empty()) {
        (new QTreeWidgetItem(this, {tr("There is no VTOC to show: %1").arg(QString::fromStdString(vtoc.fault))}))
            ->setFirstColumnSpanned(true);
    }
    doItemsLayout();
    verticalScrollBar()->setValue(scrolled);
}

void VtocPage::reveal(const std::string& data_set) {
    for (QTreeWidgetItem* item :
         findItems(": " + QString::fromStdString(data_set), Qt::MatchEndsWith | Qt::MatchCaseSensitive)) {
        collapseAll();
        item->setExpanded(true);
        setCurrentItem(item);
        scrollToItem(item, QAbstractItemView::PositionAtTop);
    }
}

TrackPage::TrackPage()
    : caption_(make_caption("track_caption")), records_(new QComboBox),
      dump_(make_listing("record_dump", tr("The record in hexadecimal and EBCDIC"))) {
    records_->setObjectName("track_records");
    records_->setAccessibleName(tr("Record"));
    records_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins(0, 0, 0, 0);
    rows->setSpacing(1);
    rows->addWidget(caption_);
    rows->addWidget(records_);
    rows->addWidget(dump_, 1);
    connect(records_, &QComboBox::currentIndexChanged, this, [this] {
        record_ = records_->currentData().toUInt();
        show_record();
    });
}

void TrackPage::show_track(const view::TrackContents& track, unsigned heads) {
    if (track == track_) {
        return;
    }
    track_ = track;
    const QString where =
        tr("Cylinder %1, head %2").arg(track.track / std::max(heads, 1U)).arg(track.track % std::max(heads, 1U));
    caption_->setText(track.fault.empty() ? tr("%1: %2 bytes free").arg(where).arg(track.bytes_free)
                                          : where + ": " + QString::fromStdString(track.fault));
    caption_->setVisible(!track.home_address.empty() || !track.fault.empty());
    const QSignalBlocker quietly(records_);
    records_->clear();
    for (const view::TrackRecord& record : track.records) {
        const QString what = record.data.empty() ? tr("end of file")
                                                 : tr("key %1, data %2").arg(record.key.size()).arg(record.data.size());
        records_->addItem(record.count.empty() ? tr("The track's bytes")
                                               : tr("Record %1: %2").arg(record.number).arg(what),
                          record.number);
    }
    choose_record(record_);
}

void TrackPage::choose_record(unsigned record) {
    const QSignalBlocker quietly(records_);
    record_ = record;
    const int index = records_->findData(record);
    records_->setCurrentIndex(index >= 0 ? index : std::min(1, records_->count() - 1));
    show_record();
}

void TrackPage::show_record() {
    const int columns = (width() - 28) / std::max(dump_->fontMetrics().horizontalAdvance('0'), 1);
    std::size_t per_line = 32;
    while (per_line > 8 && static_cast<int>(7 + per_line * 13 / 4) > columns) {
        per_line /= 2;
    }
    const int index = records_->currentIndex();
    QString text = index <= 0 ? dumped(tr("Home address"), track_.home_address, per_line) : QString();
    if (index >= 0) {
        const view::TrackRecord& record = track_.records.at(static_cast<std::size_t>(index));
        text += dumped(tr("Count, CCHHR %1").arg(QString::fromStdString(record.identifier)), record.count, per_line) +
                dumped(tr("Key"), record.key, per_line) + dumped(tr("Data"), record.data, per_line);
    }
    if (text != dump_->toPlainText()) {
        const int scrolled = dump_->verticalScrollBar()->value();
        const bool same_record = text.section('\n', 0, 0) == dump_->document()->firstBlock().text();
        dump_->setPlainText(text);
        dump_->verticalScrollBar()->setValue(same_record ? scrolled : 0);
    }
}

void TrackPage::resizeEvent(QResizeEvent* /*event*/) {
    show_record();
}

} // namespace glasshouse::panels
