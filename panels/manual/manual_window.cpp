#include "panels/manual/manual_window.hpp"

#include <QAbstractTextDocumentLayout>
#include <QApplication>
#include <QFile>
#include <QGridLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScrollBar>
#include <QShortcut>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace glasshouse::panels {
namespace {

constexpr int file_role = Qt::UserRole;

QString manual_file(const QString& name) {
    QFile file(":/manual/" + name);
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

/// As Markdown's usual renderers name a heading.
QString anchor_for(const QString& heading) {
    static const QRegularExpression punctuation("[^\\w -]");
    return heading.toLower().remove(punctuation).replace(' ', '-');
}

void style_table(QTextTable& table, const QPalette& palette) {
    QTextTableFormat format = table.format();
    format.setBorderCollapse(true);
    format.setBorder(1);
    format.setBorderBrush(palette.mid());
    format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
    format.setCellPadding(4);
    format.setTopMargin(6);
    format.setBottomMargin(10);
    table.setFormat(format);
}

/// Qt sets Markdown solid, with no room around headings or in tables.
void style_page(QTextDocument& document, const QPalette& palette) {
    QTextCursor edit(&document);
    edit.beginEditBlock();
    for (QTextFrame* frame : document.rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            style_table(*table, palette);
        }
    }
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 0) {
            format.setTopMargin(20);
            format.setBottomMargin(8);
        } else if (format.hasProperty(QTextFormat::BlockCodeLanguage)) {
            format.setLeftMargin(24);
        }
        QTextCursor(block).setBlockFormat(format);
    }
    edit.endEditBlock();
}

} // namespace

ManualWindow::ManualWindow(QWidget* parent)
    : QWidget(parent, Qt::Window), pages_(new QListWidget), text_(new QTextBrowser), search_(new QLineEdit) {
    setObjectName("MANUAL");
    setWindowTitle(tr("Glasshouse Manual"));
    resize(1040, 760);
    pages_->setAccessibleName(tr("Pages"));
    pages_->setFixedWidth(240);
    pages_->setSpacing(2);
    pages_->setWordWrap(true);
    search_->setPlaceholderText(tr("Find in the manual"));
    search_->setAccessibleName(search_->placeholderText());
    search_->setFixedWidth(pages_->width());
    search_->setClearButtonEnabled(true);
    text_->setOpenLinks(false);
    text_->document()->setDocumentMargin(20);
    // What is found must stand out while the focus is still in the search field.
    QPalette colours = text_->palette();
    for (const QPalette::ColorRole role : {QPalette::Highlight, QPalette::HighlightedText}) {
        colours.setBrush(QPalette::Inactive, role, colours.brush(QPalette::Active, role));
    }
    text_->setPalette(colours);

    auto* layout = new QGridLayout(this);
    layout->addWidget(search_, 0, 0);
    layout->addWidget(pages_, 1, 0);
    layout->addWidget(text_, 0, 1, 2, 1);

    connect(pages_, &QListWidget::currentRowChanged, this, &ManualWindow::show_page);
    connect(text_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) { follow(link.toString()); });
    connect(search_, &QLineEdit::returnPressed, this, [this] {
        if (!find_next(search_->text())) {
            QApplication::beep();
            search_->selectAll();
        }
    });
    connect(new QShortcut(QKeySequence::Find, this), &QShortcut::activated, this, [this] {
        search_->setFocus();
        search_->selectAll();
    });
    connect(new QShortcut(QKeySequence::Close, this), &QShortcut::activated, this, &QWidget::close);
    list_pages();
    pages_->setCurrentRow(0);
}

void ManualWindow::list_pages() {
    const QRegularExpression row(R"(^\| \[(.+?)\]\(docs/(.+?\.md)\))", QRegularExpression::MultilineOption);
    for (const QRegularExpressionMatch& page : row.globalMatch(manual_file("README.md"))) {
        pages_->addItem(page.captured(1));
        pages_->item(pages_->count() - 1)->setData(file_role, page.captured(2));
    }
}

void ManualWindow::show_page(int row) {
    if (row >= 0) {
        text_->setMarkdown(manual_file("docs/" + pages_->item(row)->data(file_role).toString()));
        style_page(*text_->document(), palette());
    }
}

bool ManualWindow::follow(const QString& link) {
    const QString file = link.section('#', 0, 0);
    int row = file.isEmpty() ? pages_->currentRow() : 0;
    while (!file.isEmpty() && row < pages_->count() && pages_->item(row)->data(file_role) != file) {
        ++row;
    }
    if (row == pages_->count()) {
        return false;
    }
    pages_->setCurrentRow(row);
    return !link.contains('#') || scroll_to_heading(link.section('#', 1));
}

bool ManualWindow::scroll_to_heading(const QString& anchor) {
    const QTextDocument& document = *text_->document();
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() > 0 && anchor_for(block.text()) == anchor) {
            // Going to the end first has the whole page laid out.
            text_->moveCursor(QTextCursor::End);
            text_->setTextCursor(QTextCursor(block));
            text_->verticalScrollBar()->setValue(qRound(document.documentLayout()->blockBoundingRect(block).top()) -
                                                 12);
            return true;
        }
    }
    return false;
}

bool ManualWindow::find_next(const QString& text) {
    if (text.isEmpty()) {
        return false;
    }
    if (text_->find(text)) {
        return true;
    }
    for (int step = 1; step <= pages_->count(); ++step) {
        const int row = (pages_->currentRow() + step) % pages_->count();
        QTextDocument page;
        page.setMarkdown(manual_file("docs/" + pages_->item(row)->data(file_role).toString()));
        if (!page.find(text).isNull()) {
            pages_->setCurrentRow(row);
            text_->moveCursor(QTextCursor::Start);
            return text_->find(text);
        }
    }
    return false;
}

} // namespace glasshouse::panels
