#pragma once

#include "engine/view/room.hpp"

#include <QWidget>

namespace glasshouse::panels {

/// The 5251's tube and keyboard: 24 rows of 80 green characters. Messages roll up above an input line, unless a
/// formatted display has the screen.
class DisplayScreen : public QWidget {
    Q_OBJECT

public:
    static constexpr int rows = 24;
    static constexpr int columns = 80;

    explicit DisplayScreen(QWidget* parent = nullptr);

    void show_state(const view::System34State& state);
    void roll(const QString& line);
    /// As if on the keyboard, with '\n' for Enter.
    void type(const QString& keys);
    void enter(bool by_command_key);
    /// What is on the tube, a line a row.
    QString text() const;
    /// The parts of it that are in reverse image.
    QStringList reversed_text() const;
    /// All the messages that can be rolled back to.
    QString messages() const { return messages_.join('\n'); }

    QSize sizeHint() const override { return {720, 480}; }

signals:
    void entered(const glasshouse::view::System34Command& command);

protected:
    void paintEvent(QPaintEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    bool focusNextPrevChild(bool next) override;

private:
    enum class Look { normal, bright, underlined, reversed };
    struct Run {
        QPoint at;
        QString text;
        Look look = Look::normal;
    };

    bool has_form() const { return !state_.fields.empty(); }
    std::vector<Run> runs() const;
    void add_form(std::vector<Run>& runs) const;
    void add_console(std::vector<Run>& runs) const;
    QPoint cursor_cell() const;
    QRectF text_area() const;
    bool edit(int key);
    void insert(const QString& text);
    void choose_field(qsizetype field);
    void roll_back(int lines);

    view::System34State state_;
    QStringList messages_;
    int rolled_back_ = 0;
    /// What has been keyed: in each field of a formatted display, or else on the one input line.
    QStringList inputs_{QString()};
    qsizetype field_ = 0;
    qsizetype cursor_ = 0;
};

} // namespace glasshouse::panels
