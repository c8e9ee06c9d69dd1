#pragma once

#include "app/desktop/keeping/keeping.hpp"

namespace glasshouse::app {

/// What the window does to the site as a whole: the File menu, saving and restoring, and changes to site.toml.
class SiteMenu : public QObject {
public:
    explicit SiteMenu(Desktop& desktop);

    Keeping& keeping() { return keeping_; }
    // What follows the choice of a folder.
    void open_site(const std::filesystem::path& folder);
    void new_site(const std::filesystem::path& folder);

private:
    void choose_folder(const QString& title, bool existing, void (SiteMenu::*then)(const std::filesystem::path&));
    void change_settings(const std::vector<std::string>& assignments);
    /// Asks first if the power is on. What `work` throws is shown under `failure`.
    void after_closing_down(const QString& purpose, const QString& failure, const std::function<void()>& work);

    Desktop& desktop_;
    KeepingDialogs dialogs_;
    Keeping keeping_;
};

} // namespace glasshouse::app
