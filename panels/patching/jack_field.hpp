#pragma once

#include "panels/patching/jack_art.hpp"

#include <QWidget>

#include <map>

namespace glasshouse::panels {

class JackButton;

/// The strips of jacks, the sockets of the world outside, and the cords between them. Each jack is a button named
/// "JACK 020", and each socket one named "SOCKET 020". It is as tall as its width needs.
class JackField : public QWidget {
    Q_OBJECT

public:
    JackField();

    void show_jacks(const std::vector<Jack>& jacks);
    /// Rings it, and sends no signal. Returns its button, or null.
    QWidget* mark(const QString& jack);
    const std::vector<Cord>& cords() const { return cords_; }
    /// Where the designation cards are, in pixels.
    const QRegion& cards() const { return cards_; }

signals:
    void chosen(const QString& jack);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Strip {
        QString name;
        QRectF box;
    };

    JackButton& button(const QString& name, const QString& jack);
    void arrange();
    void add_strip(const QString& name, const std::vector<JackButton*>& buttons, int columns, qreal row_height);
    void hang_cords();

    std::vector<Jack> jacks_;
    std::map<QString, JackButton*> buttons_;
    std::vector<Strip> strips_;
    std::vector<Cord> cords_;
    QRegion cards_;
    QWidget* cord_layer_;
    QTransform to_pixels_;
};

} // namespace glasshouse::panels
