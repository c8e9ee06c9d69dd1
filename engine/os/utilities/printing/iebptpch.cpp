// IEBPTPCH prints or punches a sequential data set, or members of a library.

#include "engine/os/utilities/printing/print_output.hpp"
#include "engine/os/utilities/utility.hpp"

#include "engine/os/jobs/allocation/dd_files.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

class Iebptpch : public Utility {
public:
    Iebptpch() : Utility({"PRINT/PUNCH DATA SET UTILITY", "IEB405I PARAMETER INVALID OR OMITTED", 12}) {}

private:
    bool proceed(std::span<const std::string>& cards) override {
        if (!cards.empty()) {
            if (const ControlStatement statement = take_and_list(cards); !statement.empty()) {
                plan_.read(statement);
            }
            return true;
        }
        if (!std::exchange(statements_read_, true)) {
            start();
            return true;
        }
        if (next_part_ == parts_.size()) {
            return false;
        }
        begin_part(parts_[next_part_++]);
        return true;
    }

    /// After a wrong statement, the others are still checked.
    bool recover() override { return !statements_read_; }

    void start() {
        require_dds("IEB418I", {"SYSIN", "SYSUT1", "SYSUT2"});
        if (condition_code() != ConditionCode{}) {
            throw UtilityFault("IEB406I JOB TERMINATED AFTER CONTROL STATEMENTS");
        }
        if (!plan_.begun) {
            throw UtilityFault("IEB420I SYSIN IS EMPTY");
        }
        print("EOF ON SYSIN");
        parts_ = plan_.parts.empty() ? std::vector<PrintPart>(1) : plan_.parts;
        if (plan_.partitioned && !step().is_library("SYSUT1")) {
            throw UtilityFault("IEB418I SYSUT1 CANNOT BE OPENED - TYPORG=PO, BUT IT IS NOT PARTITIONED");
        }
        if (plan_.partitioned && parts_.front().member.empty()) {
            const auto groups = std::exchange(parts_, {}).front().groups;
            for (const dataset::Member& member : step().libraries("SYSUT1").front().list()) {
                parts_.push_back({member.name, groups});
            }
        }
        output_.emplace(step(), plan_);
    }

    void begin_part(const PrintPart& part) {
        progress_ = {&part};
        if (!plan_.partitioned) {
            InputFile& input = step().open_input("SYSUT1");
            if (step().allocation("SYSUT1").front().dd->kind == jcl::DdKind::data_set) {
                progress_.attributes = input.attributes();
            }
            then_read([&input] { return input.get(); }, [this](ByteView record) { return take(record); });
        } else if (open_member(part.member)) {
            output_->begin_member(part.member);
            then_read([this] { return member_->next(); }, [this](ByteView record) { return take(record); });
        } else {
            print(fmt::format("IEB408I MEMBER {} CANNOT BE FOUND", part.member));
            raise_code(8);
            return;
        }
        then_once([this] {
            put_held(true);
            print("END OF DATA FOR SDS OR MEMBER");
        });
    }

    bool open_member(const std::string& name) {
        return std::ranges::any_of(step().libraries("SYSUT1"), [&](const dataset::Library& library) {
            const auto member = library.find(name);
            if (member) {
                member_.emplace(library.open(*member));
                progress_.attributes = member_->attributes();
            }
            return member.has_value();
        });
    }

    bool take(ByteView record) {
        put_held(false);
        const std::size_t number = ++progress_.records;
        const auto& groups = progress_.part->groups;
        if (progress_.put == plan_.stop_after || (!groups.empty() && progress_.group == groups.size())) {
            return false;
        }
        const RecordGroup* const group = groups.empty() ? nullptr : &groups[progress_.group];
        progress_.group += group != nullptr && group->ends_with(record) ? 1U : 0U;
        if (number <= plan_.start_after || (number - plan_.start_after) % plan_.skip != 0) {
            return true;
        }
        ++progress_.put;
        if (plan_.preformatted != dataset::ControlCharacters::none) {
            output_->put_preformatted(record);
        } else if (group != nullptr && !group->fields.empty()) {
            output_->put_edited(group->edit(record));
        } else {
            progress_.held.emplace(record.begin(), record.end());
        }
        return true;
    }

    /// In blocked input, one asterisk ends a record and two end a block.
    void put_held(bool last) {
        if (const auto record = std::exchange(progress_.held, std::nullopt)) {
            const dataset::Attributes& input = progress_.attributes;
            const bool fills_block = input.format.kind == dataset::RecordKind::fixed && input.consistent() &&
                                     progress_.records % (input.block_size / input.longest_record()) == 0;
            const std::string_view mark = last || fills_block ? "**" : "*";
            output_->put_standard(*record, input.format.blocked ? mark : "");
        }
    }

    struct Progress {
        const PrintPart* part = nullptr;
        dataset::Attributes attributes{};
        std::size_t records = 0;
        unsigned put = 0;
        std::size_t group = 0;
        std::optional<Bytes> held{}; ///< until it is known whether another follows
    };

    PrintPlan plan_;
    bool statements_read_ = false;
    std::vector<PrintPart> parts_;
    std::size_t next_part_ = 0;
    Progress progress_;
    std::optional<PrintOutput> output_;
    std::optional<dataset::RecordReader> member_;
};

} // namespace

std::unique_ptr<StepProgram> make_iebptpch() {
    return std::make_unique<Iebptpch>();
}

} // namespace glasshouse::os
