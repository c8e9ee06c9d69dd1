#include "panels/system34/screen.hpp"

#include "panels/parts/shading.hpp"
#include "panels/typewriter/typed_text.hpp"

#include <QApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QRegularExpression>

namespace glasshouse::panels {
namespace {

constexpr int first_message_row = 4;
constexpr int message_rows = 16;
constexpr int prompt_row = 21;
constexpr int input_row = 22;
constexpr int first_field_row = 3;
constexpr int field_column = 34;
constexpr qsizetype input_length = 120;
constexpr qsizetype most_messages = 5000;
/// A character's cell is this much higher than it is wide.
constexpr qreal cell_shape = 2.1;

constexpr QRgb phosphor = 0x3FCB62;
constexpr QRgb bright_phosphor = 0xB6FFC4;
constexpr QRgb dark_glass = 0x0A130D;

QString shown(const std::string& text) {
    return QString::fromStdString(text);
}

QString without_password(QString line) {
    static const QRegularExpression password("(?<=PASSWORD-)[^, ]+", QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch found = password.match(line);
    return found.hasMatch()
               ? line.replace(found.capturedStart(), found.capturedLength(), QString(found.capturedLength(), '*'))
               : line;
}

} // namespace

DisplayScreen::DisplayScreen(QWidget* parent) : QWidget(parent) {
    setObjectName("SCREEN 34");
    setAccessibleName(tr("Screen and keyboard of the System/34"));
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(200, 130);
    setAttribute(Qt::WA_OpaquePaintEvent);
}

void DisplayScreen::show_state(const view::System34State& state) {
    view::System34State seen = state;
    seen.sending = seen.receiving = false;
    if (seen == state_) {
        return;
    }
    if (seen.fields != state_.fields) {
        inputs_.clear();
        for (const view::System34Field& field : seen.fields) {
            inputs_.append(shown(field.value));
        }
        inputs_.resize(std::max<qsizetype>(inputs_.size(), 1));
        const auto wrong = std::ranges::find_if(seen.fields, &view::System34Field::wrong);
        choose_field(wrong == seen.fields.end() ? 0 : wrong - seen.fields.begin());
    }
    state_ = std::move(seen);
    update();
}

void DisplayScreen::roll(const QString& line) {
    for (qsizetype at = 0; at == 0 || at < line.size(); at += columns) {
        messages_.append(line.mid(at, columns));
    }
    messages_.remove(0, std::max<qsizetype>(0, messages_.size() - most_messages));
    rolled_back_ = 0;
    update();
}

void DisplayScreen::add_form(std::vector<Run>& runs) const {
    runs.push_back(
        {{(columns - static_cast<int>(state_.form_title.size())) / 2, 1}, shown(state_.form_title), Look::bright});
    int row = first_field_row;
    for (const view::System34Field& field : state_.fields) {
        const QString& value = inputs_.at(row - first_field_row);
        const auto width = static_cast<int>(field.width);
        QString caption = shown(field.caption) + ' ';
        while (caption.size() < field_column - 4) {
            caption += caption.size() % 2 == 0 ? '.' : ' ';
        }
        runs.push_back({{2, row}, caption});
        runs.push_back({{field_column, row},
                        (field.secret ? QString(value.size(), '*') : value).leftJustified(width),
                        field.wrong ? Look::reversed : Look::underlined});
        if (const int hint_column = field_column + 11; width < 11) {
            runs.push_back({{hint_column, row}, shown(field.hint)});
        }
        ++row;
    }
    runs.push_back({{2, prompt_row}, shown(state_.prompt)});
    runs.push_back({{2, rows - 1}, shown(state_.form_error), Look::bright});
}

void DisplayScreen::add_console(std::vector<Run>& runs) const {
    runs.push_back({{0, 0}, ("SYSTEM/34 " + shown(state_.program)).trimmed(), Look::bright});
    if (state_.decks_waiting > 0) {
        runs.push_back({{52, 0}, QString("DECKS WAITING FOR MRJE: %1").arg(state_.decks_waiting), Look::bright});
    }
    int row = 1;
    for (const std::string& line : state_.status) {
        runs.push_back({{0, row++}, shown(line).left(columns)});
    }
    const qsizetype end = messages_.size() - rolled_back_;
    for (qsizetype line = std::max<qsizetype>(0, end - message_rows); line < end; ++line) {
        runs.push_back({{0, first_message_row + message_rows - static_cast<int>(end - line)}, messages_.at(line)});
    }
    const bool halted = !state_.halt.empty();
    runs.push_back({{0, prompt_row},
                    halted ? shown(state_.halt).left(columns) : "ENTER " + shown(state_.prompt),
                    halted ? Look::reversed : Look::bright});
    const QString input = without_password(inputs_.front()).leftJustified(input_length);
    runs.push_back({{0, input_row}, input.left(columns), Look::underlined});
    runs.push_back({{0, input_row + 1}, input.mid(columns), Look::underlined});
}

std::vector<DisplayScreen::Run> DisplayScreen::runs() const {
    std::vector<Run> all;
    if (state_.powered) {
        has_form() ? add_form(all) : add_console(all);
    }
    return all;
}

QString DisplayScreen::text() const {
    QStringList lines(rows, QString(columns, ' '));
    for (const Run& run : runs()) {
        lines[run.at.y()].replace(run.at.x(), run.text.size(), run.text);
    }
    return lines.join('\n');
}

QStringList DisplayScreen::reversed_text() const {
    QStringList parts;
    for (const Run& run : runs()) {
        if (run.look == Look::reversed) {
            parts.append(run.text.trimmed());
        }
    }
    return parts;
}

QPoint DisplayScreen::cursor_cell() const {
    const auto place = static_cast<int>(cursor_);
    return has_form() ? QPoint(field_column + place, first_field_row + static_cast<int>(field_))
                      : QPoint(place % columns, input_row + place / columns);
}

QRectF DisplayScreen::text_area() const {
    const qreal cell = std::min(width() / (columns + 9.0), height() / (cell_shape * (rows + 4.0)));
    return centred({cell * columns, cell * cell_shape * rows}).translated(QRectF(rect()).center());
}

void DisplayScreen::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QRectF area = text_area();
    const QSizeF cell(area.width() / columns, area.height() / rows);
    const qreal unit = cell.width();
    painter.fillRect(rect(), linear({}, QPointF(0, height()), {{0, QColor(0xDDD8C8)}, {1, QColor(0xC9C4B4)}}));
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0x26272A));
    painter.drawRoundedRect(area.adjusted(-3.6 * unit, -3.4 * unit, 3.6 * unit, 3.4 * unit), 2 * unit, 2 * unit);
    painter.setBrush(radial(area.center(), area.width() * 0.7,
                            {{0, QColor(state_.powered ? 0x12261A : 0x1C211E)}, {1, QColor(dark_glass)}}));
    painter.drawRoundedRect(area.adjusted(-2.2 * unit, -2 * unit, 2.2 * unit, 2 * unit), 3 * unit, 3 * unit);

    QFont type;
    type.setFamilies({"DejaVu Sans Mono", "Courier New"});
    type.setPixelSize(std::max(1, qRound(unit / 0.6)));
    painter.setFont(type);
    const auto box_of = [&](QPoint at, qsizetype length) {
        return QRectF(area.left() + at.x() * unit, area.top() + at.y() * cell.height(),
                      static_cast<qreal>(length) * unit, cell.height());
    };
    for (const Run& run : runs()) {
        const QRectF box = box_of(run.at, run.text.size());
        if (run.look == Look::reversed) {
            painter.fillRect(box, QColor(phosphor));
        } else if (run.look == Look::underlined) {
            painter.fillRect(QRectF(box.left(), box.bottom() - 1.5, box.width(), 1), QColor(phosphor).darker(170));
        }
        const QRgb lit = run.look == Look::normal ? phosphor : bright_phosphor;
        painter.setPen(QColor(run.look == Look::reversed ? dark_glass : lit));
        // A character at a time, since a font's advance is not a whole cell at every size.
        for (int index = 0; index < run.text.size(); ++index) {
            if (run.text.at(index) != ' ') {
                painter.drawText(box_of(run.at + QPoint(index, 0), 1), Qt::AlignCenter | Qt::TextDontClip,
                                 run.text.at(index));
            }
        }
    }
    if (state_.powered) {
        QColor glow(bright_phosphor);
        glow.setAlpha(hasFocus() ? 170 : 60);
        painter.fillRect(box_of(cursor_cell(), 1), glow);
    }
}

void DisplayScreen::choose_field(qsizetype field) {
    field_ = (field + inputs_.size()) % inputs_.size();
    cursor_ = inputs_.at(field_).size();
    update();
}

void DisplayScreen::insert(const QString& text) {
    const qsizetype most =
        has_form() ? static_cast<qsizetype>(state_.fields.at(static_cast<std::size_t>(field_)).width) : input_length;
    if (inputs_.at(field_).size() + text.size() <= most) {
        inputs_[field_].insert(cursor_, text);
        cursor_ += text.size();
    } else {
        QApplication::beep();
    }
}

void DisplayScreen::enter(bool by_command_key) {
    if (has_form()) {
        view::System34Fields fields;
        std::ranges::transform(inputs_, std::back_inserter(fields.values), &QString::toStdString);
        emit entered({fields});
    } else {
        emit entered({view::System34Line{std::exchange(inputs_.front(), {}).toStdString(), by_command_key}});
        cursor_ = 0;
    }
    update();
}

void DisplayScreen::type(const QString& keys) {
    const QStringList lines = state_.powered ? keys.split('\n') : QStringList();
    for (qsizetype line = 0; line < lines.size(); ++line) {
        const bool ended = line + 1 < lines.size();
        if (ended && !has_form()) {
            // The station itself says so if the line is too long.
            inputs_.front().insert(cursor_, lines.at(line));
        } else {
            insert(lines.at(line));
        }
        if (ended) {
            enter(false);
        }
    }
    update();
}

void DisplayScreen::roll_back(int lines) {
    rolled_back_ = std::clamp(rolled_back_ + lines, 0, std::max(0, static_cast<int>(messages_.size()) - message_rows));
    update();
}

bool DisplayScreen::edit(int key) {
    QString& input = inputs_[field_];
    switch (key) {
    case Qt::Key_Backspace:
        input.remove(std::max<qsizetype>(0, cursor_ - 1), cursor_ > 0 ? 1 : 0);
        [[fallthrough]];
    case Qt::Key_Left:
        cursor_ = std::max<qsizetype>(0, cursor_ - 1);
        return true;
    case Qt::Key_Right:
        cursor_ = std::min(input.size(), cursor_ + 1);
        return true;
    case Qt::Key_Home:
    case Qt::Key_End:
        cursor_ = key == Qt::Key_Home ? 0 : input.size();
        return true;
    case Qt::Key_Delete:
        input.remove(cursor_, 1);
        return true;
    case Qt::Key_Escape:
        input.clear();
        cursor_ = 0;
        return true;
    case Qt::Key_Up:
    case Qt::Key_Down:
        choose_field(field_ + (key == Qt::Key_Up ? -1 : 1));
        return true;
    case Qt::Key_PageUp:
    case Qt::Key_PageDown:
        roll_back(key == Qt::Key_PageUp ? message_rows : -message_rows);
        return true;
    default:
        return false;
    }
}

void DisplayScreen::keyPressEvent(QKeyEvent* event) {
    const bool shortcut = (event->modifiers() & (Qt::ControlModifier | Qt::AltModifier)) != 0;
    const QString text = typeable(event->text());
    if (state_.powered && (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)) {
        enter(shortcut);
    } else if (!state_.powered || (!edit(event->key()) && (shortcut || text.isEmpty()))) {
        QWidget::keyPressEvent(event);
    } else {
        type(text);
    }
    update();
}

bool DisplayScreen::focusNextPrevChild(bool next) {
    // Tab goes from field to field, and leaves the screen from the last.
    const qsizetype wanted = field_ + (next ? 1 : -1);
    if (wanted < 0 || wanted >= inputs_.size()) {
        return QWidget::focusNextPrevChild(next);
    }
    choose_field(wanted);
    return true;
}

void DisplayScreen::wheelEvent(QWheelEvent* event) {
    roll_back(event->angleDelta().y() / 40);
}

void DisplayScreen::mousePressEvent(QMouseEvent* event) {
    const QRectF area = text_area();
    const int field = static_cast<int>((event->position().y() - area.top()) / area.height() * rows) - first_field_row;
    if (has_form() && field >= 0 && field < inputs_.size()) {
        choose_field(field);
    }
}

} // namespace glasshouse::panels
