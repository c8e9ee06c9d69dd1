#include "panels/paper/paper_piece.hpp"

#include "engine/core/error.hpp"
#include "panels/paper/paper_files.hpp"

#include <QAction>
#include <QProgressDialog>

namespace glasshouse::panels {

void PaperPiece::load_paper(PaperView* paper, const QString& name) {
    paper_ = paper;
    paper->setObjectName("PAPER " + name);
    paper->setAccessibleName(tr("Paper of the %1").arg(windowTitle()));
    add_widget(paper, 1);
    setFocusProxy(paper);

    add_action(
        "COPY", tr("&Copy"), [paper] { paper->copy(); }, QKeySequence::Copy);
    select_all_ = add_action(
        "SELECT ALL", tr("Select &All"), [paper] { paper->select_all(); }, QKeySequence::SelectAll);
    add_action(
        "GO TO END", tr("Go to the &End"), [paper] { paper->go_to_end(); }, QKeySequence::MoveToEndOfDocument);
    add_separator();
    add_action("SAVE TEXT", tr("&Save as Text…"), [this, name] {
        ask_to_save(tr("Save the Paper as Text"), tr("Text (*.txt)"), "paper-" + name + ".txt",
                    [this](const QString& file) { save_text(file); });
    });
    add_action("SAVE PDF", tr("Save as P&DF…"), [this, name] {
        ask_to_save(tr("Save the Paper as PDF"), tr("PDF (*.pdf)"), "paper-" + name + ".pdf",
                    [this](const QString& file) {
                        // Not from inside the dialog, which is deleted while the progress is shown.
                        QMetaObject::invokeMethod(
                            this, [this, file] { save_pdf(file); }, Qt::QueuedConnection);
                    });
    });
    add_action("TEAR OFF", tr("&Tear Off the Paper…"), [this, paper] {
        confirm(tr("Tear off the paper and throw it away?"), tr("Tear Off"), [paper] { paper->tear_off(); });
    });
}

QString PaperPiece::keys_or_refusal(const std::function<QString()>& find_keys) {
    try {
        QString keys = find_keys();
        report({}, false);
        return keys;
    } catch (const InputError& fault) {
        report(QString::fromUtf8(fault.what()), true);
        return {};
    }
}

void PaperPiece::move_after_copy(QAction* action) {
    insertAction(select_all_, action);
}

bool PaperPiece::save(const QString& file, const std::function<bool()>& write) {
    if (const QString objection = objection_to(file); !objection.isEmpty()) {
        report(objection, true);
        return false;
    }
    try {
        const bool written = write();
        report(written ? tr("The paper is saved in %1.").arg(file) : tr("Nothing was saved."), false);
        return written;
    } catch (const Error& fault) {
        report(QString::fromUtf8(fault.what()), true);
        return false;
    }
}

bool PaperPiece::save_text(const QString& file) {
    return save(file, [&] {
        write_paper_text(paper_->paper(), paper_->paper_style(), file);
        return true;
    });
}

bool PaperPiece::save_pdf(const QString& file) {
    // A copy, for the machine goes on printing meanwhile.
    const Paper paper = paper_->paper();
    QProgressDialog progress(tr("Saving the paper as PDF…"), tr("Cancel"), 0, 0, this);
    progress.setWindowModality(Qt::WindowModal);
    progress.setMinimumDuration(500);
    return save(file, [&] {
        return write_paper_pdf(paper, paper_->paper_style(), file, [&](int done, int pages) {
            progress.setMaximum(pages);
            progress.setValue(done);
            return !progress.wasCanceled();
        });
    });
}

} // namespace glasshouse::panels
