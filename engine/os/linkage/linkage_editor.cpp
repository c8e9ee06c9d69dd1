#include "engine/os/linkage/linkage_editor.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/linkage/listing.hpp"
#include "engine/os/jobs/allocation/dd_files.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

namespace linkage = language::linkage;

class LinkageEditor : public StepProgram {
public:
    WorkState run(StepServices& step) override {
        if (!input_) {
            return start(step);
        }
        if (auto module = input_->advance()) {
            finish(step, *module);
        }
        return input_->ended() ? WorkState::done : WorkState::more;
    }

    ConditionCode condition_code() const override { return static_cast<ConditionCode>(4 * severity_); }

private:
    WorkState start(StepServices& step) {
        for (const char* needed : {"SYSPRINT", "SYSLIN", "SYSLMOD"}) {
            if (!step.has_dd(needed)) {
                step.write_to_programmer(fmt::format("IEW0284 ERROR - DDNAME {} CANNOT BE OPENED", needed));
                severity_ = 4;
                return WorkState::done;
            }
        }
        options_ = LinkOptions(step.parm());
        listing_ = &step.open_output("SYSPRINT", link_listing, {});
        print("1LINKAGE EDITOR OPTIONS SPECIFIED " + (step.parm().empty() ? "NONE" : step.parm()));
        input_.emplace(step, !options_.has("NCAL"), [this](std::string_view statement) {
            if (options_.has("LIST")) {
                print(" IEW0000     " + std::string(statement));
            }
        });
        return WorkState::more;
    }

    void finish(StepServices& step, GatheredModule& module) {
        const linkage::Linked linked = module.linker.finish();
        const bool storable = module.linker.severity() < 4 && !linked.module.text.empty();
        const std::vector<std::string> outcome = storable ? store(step, module, linked) : std::vector<std::string>();
        if (storable && (options_.has("MAP") || options_.has("XREF"))) {
            print_all(linkage::map_lines(linked, 0, options_.has("XREF")));
        }
        print_all(outcome);
        print_all(linkage::problem_lines(module.linker.problems()));
        severity_ = std::max(severity_, module.linker.severity());
    }

    /// Gives the lines that say what became of the module.
    std::vector<std::string> store(StepServices& step, GatheredModule& module, const linkage::Linked& linked) const {
        const DdAllocation& output = step.allocation("SYSLMOD").front();
        if (output.dd->kind == jcl::DdKind::dummy) {
            return {};
        }
        dataset::Library library = library_to_change(step.job(), output);
        const std::size_t block_size = prepare(library, output);
        std::string name = module.name.empty() ? output.dd->member : module.name;
        name = name.empty() ? "TEMPNAME" : name;
        const bool replace = module.name.empty() || module.replace;
        if (!replace && library.find(name)) {
            module.linker.complain(linkage::Complaint::name_taken, name);
            name = "TEMPNAME";
        }
        const bool existed = library.find(name).has_value();
        if (existed && !replace) {
            module.linker.complain(linkage::Complaint::not_stored, name);
            return {};
        }
        std::erase_if(module.aliases, [&](const std::string& alias) {
            const bool taken = alias == name || (!replace && library.find(alias));
            if (taken && alias != name) {
                module.linker.complain(linkage::Complaint::not_stored, alias);
            }
            return taken;
        });

        const linkage::ModuleAttributes attributes = attributes_for(module.linker.severity());
        LoadMember member = make_load_member(linked, attributes, name, module.aliases, block_size);
        const auto result =
            library.stow(std::move(member.entries), member.blocks, step.job().keep_free(*output.volume));
        if (result == dataset::StowResult::directory_full) {
            module.linker.complain(linkage::Complaint::directory_full, name);
            return {};
        }
        if (result != dataset::StowResult::stowed) {
            throw library_full(output);
        }
        const char* const added = replace ? "DOES NOT EXIST BUT HAS BEEN ADDED TO" : "NOW ADDED TO";
        std::vector lines{fmt::format("0****{:8}  {} DATA SET", name, existed ? "NOW REPLACED IN" : added)};
        for (const std::string& alias : module.aliases) {
            lines.push_back(fmt::format(" ****{:8}  IS AN ALIAS FOR THIS MEMBER", alias));
        }
        if (!attributes.executable) {
            lines.emplace_back(" **MODULE HAS BEEN MARKED NOT EXECUTABLE");
        }
        return lines;
    }

    /// Makes it a load library, unless that would spoil members of another kind. Gives the longest text record.
    static std::size_t prepare(const dataset::Library& library, const DdAllocation& output) {
        dataset::Attributes label = library.data_set().attributes;
        if (label.format.kind != dataset::RecordKind::undefined && !library.list().empty()) {
            throw dd_abend("IEC141I", 0x013, output, "THE LIBRARY HOLDS MEMBERS THAT ARE NOT LOAD MODULES");
        }
        const auto capacity = static_cast<unsigned>(output.volume->geometry().track_capacity);
        const bool usable = label.format.kind == dataset::RecordKind::undefined && label.block_size >= 1024;
        label = {label.organization, dataset::format_u, 0, usable ? std::min(label.block_size, capacity) : capacity};
        if (label != library.data_set().attributes) {
            output.volume->set_attributes(output.name, label);
        }
        return std::size_t{label.block_size} / 1024 * 1024;
    }

    linkage::ModuleAttributes attributes_for(unsigned severity) const {
        return {severity < (options_.has("LET") ? 3U : 2U), options_.has("RENT"),
                options_.has("RENT") || options_.has("REUS"), options_.has("REFR"), options_.has("OL")};
    }

    void print(std::string_view line) { listing_->put(ebcdic::encode(line)); }
    void print_all(const std::vector<std::string>& lines) {
        for (const std::string& line : lines) {
            print(line);
        }
    }

    LinkOptions options_{{}};
    OutputFile* listing_ = nullptr;
    std::optional<LinkInput> input_;
    unsigned severity_ = 0;
};

} // namespace

LoadMember make_load_member(const linkage::Linked& linked, const linkage::ModuleAttributes& attributes,
                            const std::string& name, std::span<const std::string> aliases, std::size_t longest_block) {
    linkage::StoredModule stored =
        linkage::store(linked.module, {attributes, linked.module.length, linked.entry}, longest_block);
    std::vector<dataset::Member> entries{{name, {}, stored.user_data, false, 1}};
    for (const std::string& alias : aliases) {
        entries.push_back(
            {alias, {}, stored.alias_data(name, linked.address_of(alias).value_or(linked.entry)), true, 1});
    }
    return {std::move(entries), std::move(stored.blocks)};
}

std::unique_ptr<StepProgram> make_linkage_editor() {
    return std::make_unique<LinkageEditor>();
}

} // namespace glasshouse::os
