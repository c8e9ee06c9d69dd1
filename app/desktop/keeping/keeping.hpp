#pragma once

#include "engine/core/unit_address.hpp"

#include <QObject>
#include <filesystem>

namespace glasshouse::app {

class Desktop;

/// Saves and restores packs and the whole site, with the dialogs for it. Every call returns at once, and failures
/// are shown to the user. Destroy it before the desktop's window and room: that stops the work, and loses nothing.
class Keeping : public QObject {
public:
    explicit Keeping(Desktop& desktop);
    ~Keeping() override;

    void save_pack(UnitAddress unit);
    void restore_pack(UnitAddress unit);
    void choose_pack_to_save();
    /// Takes a saved site, or a pack for the drive that has its serial; otherwise it asks for the drive.
    void restore_from(const std::filesystem::path& saved_pack_or_site);
    void choose_pack_to_restore();
    void save_site();
    void restore_site();

private:
    Desktop& desktop_;
};

} // namespace glasshouse::app
