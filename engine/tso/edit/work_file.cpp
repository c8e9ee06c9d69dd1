#include "engine/tso/edit/work_file.hpp"

#include "engine/tso/allocation/allocations.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

using conversation::ActiveArea;
using conversation::SlotChain;

constexpr std::size_t most_lines = 20'000;
constexpr std::size_t spare_lines = 250;

/// The name, the type, and a letter each for NUM and CAPS.
Lines note_of(const Form& form) {
    return {{LineNumber(0), fmt::format("{} {} {}{}", shown(form.name), form.type, form.numbered ? 'N' : '-',
                                        form.capitals ? 'C' : '-')}};
}

Form form_in(const Caller& caller, const Lines& note) {
    const auto words = note.empty() ? std::vector<std::string_view>{} : split(note.front().text, ' ');
    const auto name = words.size() == 3 ? QualifiedName::parse(words[0]) : std::nullopt;
    if (!name) {
        throw dataset::DataError("it does not say what was being edited");
    }
    Form form{*name, std::string(words[1]), words[2].starts_with('N'), words[2].ends_with('C')};
    if (const auto found = find_data_set(caller, name->data_set); found && found->label->attributes.block_size > 0) {
        form.attributes = found->label->attributes;
    }
    return form;
}

} // namespace

WorkFile::WorkFile(const Caller& caller)
    : caller_(caller),
      name_(caller.environment().terminal() != nullptr ? caller.environment().userid() + ".EDITWORK"
                                                       : os::spool::temporary_name(caller.job().number, "EDITWORK")) {
    const auto found = find_data_set(caller, name_);
    if (!found) {
        return;
    }
    reserve();
    volume_ = found->volume;
    try {
        area_ = std::make_unique<ActiveArea>(*volume_, name_);
        const auto files = area_->files();
        form_ = form_in(caller, files.size() == 2 ? files.front()->lines() : Lines{});
        note_ = files.front();
        file_ = files.back();
    } catch (const dataset::DataError& fault) {
        throw Refusal({fmt::format("IKJ52310I THE WORK FILE CANNOT BE READ. DELETE OR RENAME '{}'+", name_),
                       {"IKJ52310I " + os::spool::printable(fault)}});
    }
}

/// So that no job can scratch it meanwhile.
void WorkFile::reserve() {
    if (caller_.environment().terminal() != nullptr) {
        dd_name_ = allocate(caller_, {name_, {}}, os::jcl::DataSetStatus::old);
    }
}

void WorkFile::leave() {
    if (!dd_name_.empty()) {
        free_file(caller_, std::exchange(dd_name_, {}));
    }
    note_ = file_ = nullptr;
    area_.reset();
}

void WorkFile::discard() {
    leave();
    if (volume_ != nullptr) {
        std::exchange(volume_, nullptr)->scratch(name_);
        caller_.job().catalog.remove(name_);
    }
}

/// The old one goes only when the new one has been made.
void WorkFile::make_area(std::size_t lines) {
    os::JobContext& job = caller_.job();
    const std::string passing_name = os::spool::temporary_name(job.number, "EDITNEXT");
    // The work pack can never be taken off its drive.
    dataset::Volume& volume = job.queue.spool();
    const std::size_t a_track =
        SlotChain::slots_per_block * volume.geometry().records_per_track(0, SlotChain::block_size);
    const auto tracks = static_cast<unsigned>((lines + lines / 2 + spare_lines) / a_track + 1);
    if (&volume != volume_ && volume.find(name_) != nullptr) {
        throw Refusal({fmt::format("IKJ52310I AN UNCATALOGED {} ON {} IS IN THE WAY", name_, volume.serial())});
    }
    if (volume.free_tracks() < tracks + job.keep_free(volume) ||
        dataset::BlockFile::create(volume, passing_name, SlotChain::block_size, tracks,
                                   ordinal_date(job.queue.now())) != dataset::AllocateResult::allocated) {
        throw Refusal({fmt::format("IKJ52310I {} HAS NO ROOM FOR A WORK FILE OF {} LINES", volume.serial(), lines)});
    }
    discard();
    volume.rename(passing_name, name_);
    volume_ = &volume;
    if (caller_.environment().terminal() != nullptr &&
        job.catalog.add(name_, volume) != dataset::CatalogResult::cataloged) {
        discard();
        throw Refusal({fmt::format("IKJ52310I THE WORK FILE {} CANNOT BE CATALOGED", name_)});
    }
    reserve();
    area_ = std::make_unique<ActiveArea>(volume, name_);
    note_ = area_->create_file({"NOTE", {}, {}}, {});
    file_ = area_->create_file({"LINES", {}, {}}, {});
}

void WorkFile::assign(const Document& document, bool changed) {
    if (document.lines.size() > most_lines) {
        throw Refusal({fmt::format("IKJ52310I EDIT TAKES AT MOST {} LINES", most_lines)});
    }
    if (file_ == nullptr || !file_->assign(document.lines)) {
        make_area(document.lines.size());
        file_->assign(document.lines);
    }
    form_ = document.form;
    note_->assign(note_of(form_));
    if (!changed) {
        mark_saved();
    }
}

void WorkFile::put(const NumberedLine& line) {
    if (!file_->put(line)) {
        Document larger = document();
        larger.lines.insert(std::ranges::lower_bound(larger.lines, line.number, {}, &NumberedLine::number), line);
        assign(larger);
    }
}

void WorkFile::mark_saved() {
    conversation::Heading heading = file_->heading();
    heading.changed = false;
    file_->set_heading(heading);
}

} // namespace glasshouse::tso
