#pragma once

#include "engine/conversation/active_area.hpp"
#include "engine/tso/edit/document.hpp"

namespace glasshouse::tso {

/// The lines that EDIT is working on, as an active file in an active area of the user's own, userid.EDITWORK. Each
/// change is on the pack at once, so the file outlasts a lost call or a crash. Calls throw Refusal or another Error.
class WorkFile {
public:
    /// Opens what an earlier EDIT has left, if one has.
    explicit WorkFile(const Caller& caller);

    /// Whether there are changes that have not been saved.
    bool changed() const { return file_ != nullptr && file_->heading().changed; }
    const Form& form() const { return form_; }
    const conversation::ActiveFile& lines() const { return *file_; }
    Document document() const { return {form_, file_->lines()}; }

    /// Takes the place of whatever it had.
    void assign(const Document& document, bool changed = true);
    void put(const NumberedLine& line);
    std::size_t erase(LineRange range) { return file_->erase(range); }
    void mark_saved();
    /// Gives up the area, and leaves it on the pack.
    void leave();
    /// Scratches the area.
    void discard();

private:
    void make_area(std::size_t lines);
    void reserve();

    Caller caller_;
    std::string name_;
    std::string dd_name_;
    dataset::Volume* volume_ = nullptr;
    std::unique_ptr<conversation::ActiveArea> area_;
    /// One line, which says what `form_` does.
    conversation::ActiveFile* note_ = nullptr;
    conversation::ActiveFile* file_ = nullptr;
    Form form_;
};

} // namespace glasshouse::tso
