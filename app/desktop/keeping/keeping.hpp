#pragma once

#include "app/desktop/keeping/dialogs.hpp"
#include "engine/core/unit_address.hpp"

#include <memory>
#include <optional>

namespace glasshouse::media {
struct ImageFacts;
struct Progress;
} // namespace glasshouse::media

namespace glasshouse::app {

class BackgroundWork;
class Desktop;
struct DriveFacts;

/// Saves and restores packs and the whole site, with the dialogs for it. Every call returns at once, and failures
/// are shown to the user. Destroy it before the desktop's window.
class Keeping : public QObject {
public:
    explicit Keeping(Desktop& desktop);
    ~Keeping() override;

    void save_pack(UnitAddress unit);
    void restore_pack(UnitAddress unit);
    void choose_pack_to_save();
    /// Takes a saved site, a cartridge, or a pack for the drive that has its serial; otherwise it asks for the drive.
    void restore_from(const std::filesystem::path& saved_pack_or_site);
    void choose_pack_to_restore();
    void save_cartridge();
    void restore_cartridge();
    void save_site();
    void restore_site();

    // What follows the choice of a file.
    void save_pack_as(UnitAddress unit, const std::filesystem::path& file);
    void save_cartridge_as(const std::filesystem::path& file);
    void save_site_as(const std::filesystem::path& file);
    void restore_to(std::optional<UnitAddress> unit, const std::filesystem::path& file);

    bool busy() const { return work_ != nullptr; }
    /// Lets a save end, and gives up a restore, which has changed nothing yet. False if the save failed.
    /// Closing the window or quitting calls it; so should anything else that closes the room.
    bool finish();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    enum class Purpose { save, restore };
    using Step = std::function<void()>;

    /// Shows the cause, and returns false, if the step throws.
    bool attempt(Purpose purpose, const Step& step);
    void in_background(Purpose purpose, const QString& caption, std::function<void(const media::Progress&)> work,
                       Step then);
    bool end_work();
    void announce_saved(const QString& what, const std::filesystem::path& file);

    // In cartridges.cpp.
    void stage_cartridge(const std::filesystem::path& file);

    // In restoring.cpp.
    void stage_site(const std::filesystem::path& file);
    void find_drive(const std::filesystem::path& file, const media::ImageFacts& image, std::optional<UnitAddress> unit);
    void stage_pack(const std::filesystem::path& file, const media::ImageFacts& image, const DriveFacts& drive);

    Desktop& desktop_;
    KeepingDialogs dialogs_;
    std::unique_ptr<BackgroundWork> work_;
    Purpose purpose_ = Purpose::save;
    Step after_work_;
};

} // namespace glasshouse::app
