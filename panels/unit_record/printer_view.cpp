#include "panels/unit_record/printer_view.hpp"

#include "panels/sound/sounds.hpp"

#include <QAction>
#include <QFileInfo>
#include <QLabel>

namespace glasshouse::panels {

namespace {

struct PrinterDesign {
    const char* title;
    const char* keys;
    const char* name;
    const char* paper;
    int positions;
};

const PrinterDesign& design_for(Computer computer) {
    static constexpr std::array<PrinterDesign, 3> designs{
        {{"1403 printer", "panels/1403.json", "PRINTER 1403", "1403", 132},
         {"1130 printer", "panels/ibm1130/printer.json", "PRINTER 1130", "1130-printer", 120},
         {"5211 printer of the System/34", "panels/system34/printer.json", "PRINTER 34", "5211", 132}}};
    return designs.at(static_cast<std::size_t>(computer));
}

} // namespace

PrinterView::PrinterView(QWidget* parent, Computer computer)
    : PaperPiece(tr(design_for(computer).title), design_for(computer).keys, parent, computer),
      caption_(make_caption("PRINTER CAPTION")) {
    const PrinterDesign& design = design_for(computer);
    setObjectName(design.name);
    load_paper(new PaperView({Mechanism::chain, design.positions, 0xFBFBF5, 0x1D1B26}, this), design.paper);
    if (on_1130()) {
        add_separator();
        paper_out_ = add_action("PAPER OUT", tr("Take the Paper &Out"),
                                [this] { emit command(view::Ibm1130Command{view::SetPaper{out_of_paper_}}); });
    }
    add_widget(caption_, 0);
    wire_key("PRINTER START", [this] { send(view::PrinterKey::start); });
    wire_key("PRINTER STOP", [this] { send(view::PrinterKey::stop); });
    if (!on_34()) {
        wire_key("CARRIAGE SPACE", [this] { send(view::PrinterKey::carriage_space); });
        wire_key("CARRIAGE RESTORE", [this] { send(view::PrinterKey::carriage_restore); });
    }
    update_caption();
}

void PrinterView::show_snapshot(const view::Snapshot& snapshot) {
    view::UnitRecordState state = own_state(snapshot);
    if (on_34()) {
        state.printer_ready = snapshot.system34 && snapshot.system34->printer_ready;
        state.printer_file = snapshot.system34 ? snapshot.system34->printer_file : "";
    }
    if (on_1130() && snapshot.ibm1130) {
        show_1130(*snapshot.ibm1130);
    }
    if (std::exchange(ready_, state.printer_ready) != state.printer_ready) {
        light("PRINT READY LAMP", ready_);
    }
    if (file_ != state.printer_file) {
        file_ = state.printer_file;
        caption_->setToolTip("<qt>" + shown_name(file_).toHtmlEscaped() + "</qt>");
        update_caption();
    }
}

void PrinterView::show_1130(const view::Ibm1130State& state) {
    setWindowTitle(tr("%1 printer of the 1130").arg(QString::fromStdString(state.printer)));
    light("END OF FORMS LAMP", state.out_of_paper && state.unit_record.powered);
    if (std::exchange(out_of_paper_, state.out_of_paper) != state.out_of_paper) {
        paper_out_->setText(out_of_paper_ ? tr("Put Paper &In") : tr("Take the Paper &Out"));
    }
}

void PrinterView::show_event(const view::Event& event) {
    if (const auto* printed =
            on_34() ? system34_event<view::LinesPrinted>(event) : own_event<view::LinesPrinted>(event)) {
        const QString lines = QString::fromStdString(printed->text);
        Sounds::printed(this, Mechanism::chain, lines);
        paper_view().set_form_lines(printed->form_lines);
        paper_view().print(lines, false);
        update_caption();
    }
    if (!on_34()) {
        show_report(event, view::UnitRecordMachine::printer);
    }
}

/// The new room's carriage tape starts at the top of a form.
void PrinterView::room_reopened() {
    const Paper& paper = paper_view().paper();
    if (paper.carrier().line % paper.form_lines() != 0 || paper.carrier().column != 0) {
        paper_view().print("\f", false);
        update_caption();
    }
}

QString PrinterView::objection_to(const QString& file) const {
    const QFileInfo chosen(file);
    const QFileInfo growing(shown_name(file_));
    const bool same = chosen.exists() ? chosen == growing : chosen.absoluteFilePath() == growing.absoluteFilePath();
    return same ? tr("%1: the printer is writing to that file; choose another name").arg(file) : QString();
}

void PrinterView::update_caption() {
    const Paper& paper = paper_view().paper();
    const qint64 line = paper.carrier().line;
    const QString place =
        tr("At page %1, line %2.").arg(line / paper.form_lines() + 1).arg(line % paper.form_lines() + 1);
    const QString file = on_1130() || on_34() ? QFileInfo(shown_name(file_)).fileName() : shown_name(file_);
    caption_->setText(file_.empty() ? place : tr("%1 All that is printed is also kept in %2").arg(place, file));
}

} // namespace glasshouse::panels
