#include "panels/paper/paper_files.hpp"

#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"
#include "panels/paper/stationery.hpp"
#include "panels/paper/type_head.hpp"

#include <QFile>
#include <QPainter>
#include <QPdfWriter>
#include <QSaveFile>

namespace glasshouse::panels {
namespace {

// Ten characters and six lines to the inch.
constexpr int dots_an_inch = 120;
constexpr int column_dots = 12;
constexpr int line_dots = 20;

void require_saved(bool done, const QSaveFile& file) {
    if (!done) {
        throw Error(QString("%1: it cannot be saved: %2").arg(file.fileName(), file.errorString()).toStdString());
    }
}

/// Fanfold is parted at its folds. Other paper is cut into sheets of 11 inches, with margins.
struct Pagination {
    Pagination(const Paper& paper, const PaperStyle& style)
        : folded(style.mechanism == Mechanism::chain), lines(folded ? paper.form_lines() : 60), margin(folded ? 0 : 3),
          first(folded ? paper.first_line() / lines * lines : paper.first_line()),
          pages(static_cast<int>((paper.last_inked_line() - first) / lines) + 1) {}

    qint64 top_of(int page) const { return first + static_cast<qint64>(page) * lines; }

    bool folded;
    int lines;
    int margin;
    qint64 first;
    int pages;
};

} // namespace

void write_paper_text(const Paper& paper, const PaperStyle& style, const QString& file) {
    require_replaceable(QFile::encodeName(file).toStdString());
    QSaveFile output(file);
    require_saved(output.open(QIODevice::WriteOnly), output);
    const Pagination cut(paper, style);
    for (int page = 0; page < cut.pages; ++page) {
        const qint64 last = std::min(cut.top_of(page + 1) - 1, paper.last_inked_line());
        QString text = paper.text({cut.top_of(page), 0}, {last, paper.columns()});
        while (cut.folded && text.endsWith('\n')) {
            text.chop(1);
        }
        output.write((text + (cut.folded ? "\n\f" : "\n")).toUtf8());
    }
    require_saved(output.commit(), output);
}

bool write_paper_pdf(const Paper& paper, const PaperStyle& style, const QString& file, const PageProgress& progress) {
    require_replaceable(QFile::encodeName(file).toStdString());
    QSaveFile output(file);
    require_saved(output.open(QIODevice::WriteOnly), output);
    const Pagination cut(paper, style);
    const qreal side = style.mechanism == Mechanism::teletype ? 6.5 * column_dots : 8.375 * column_dots;
    const QRectF sheet(0, 0, style.columns * column_dots + 2 * side, (cut.lines + 2 * cut.margin) * line_dots);

    QPdfWriter document(&output);
    document.setCreator("Glasshouse");
    document.setResolution(dots_an_inch);
    document.setPageSize(QPageSize(sheet.size() / dots_an_inch, QPageSize::Inch, {}, QPageSize::ExactMatch));
    document.setPageMargins({});
    TypeHead head(style, TypeHead::Medium::document);
    head.set_pitch(column_dots);

    QPainter painter(&document);
    for (int page = 0; page < cut.pages; ++page) {
        if (!progress(page, cut.pages)) {
            return false;
        }
        if (page > 0) {
            document.newPage();
        }
        Stationery{style, sheet, line_dots, 0, 0, paper.form_lines(), QColor(0xB9B9B4)}.paint(painter);
        const qint64 top = cut.top_of(page);
        const qint64 last = std::min(top + cut.lines - 1, paper.last_inked_line());
        for (qint64 line = std::max(top, paper.first_line()); line <= last; ++line) {
            const qreal baseline = (static_cast<qreal>(line - top + cut.margin) + 0.8) * line_dots;
            head.print(painter, {side, baseline}, paper.strikes(line), line);
        }
    }
    painter.end();
    require_saved(output.commit(), output);
    return true;
}

} // namespace glasshouse::panels
