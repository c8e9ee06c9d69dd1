#pragma once

// The questions and reports of saving and restoring. None of them blocks, and all their text is shown as plain text.

#include <QObject>
#include <QPointer>
#include <QStringList>
#include <filesystem>
#include <functional>

class QDialog;

namespace glasshouse::app {

class KeepingDialogs : public QObject {
public:
    using TakePath = std::function<void(const std::filesystem::path&)>;

    explicit KeepingDialogs(QWidget& window);

    static QString text_of(const std::filesystem::path& path);

    void tell(const QString& headline, const QString& detail);
    void complain(const QString& headline, const QString& cause);
    void confirm(const QString& question, const QString& detail, const QString& action, std::function<void()> then);
    void choose(const QString& title, const QString& question, const QStringList& items, std::function<void(int)> then);
    void choose_file_to_write(const QString& title, const QString& name, const QString& kind, const QString& suffix,
                              TakePath then);
    void choose_file_to_read(const QString& title, const QString& filter, TakePath then);
    /// Withdraws the question that is open, if there is one.
    void dismiss();

private:
    void open(QDialog& dialog, const char* name, std::function<void()> accepted);

    QWidget& window_;
    QString folder_;
    QPointer<QObject> latest_;
};

} // namespace glasshouse::app
