// IEBGENER copies SYSUT1 to SYSUT2, editing its records and splitting it into members as SYSIN says.

#include "engine/os/utilities/directory_edits.hpp"
#include "engine/os/utilities/generate_plan.hpp"
#include "engine/os/utilities/utility.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

constexpr std::size_t most_generate_cards = 1000;
/// What one call may do, with each record and each field counted as its length and a little more.
constexpr std::size_t generate_work_limit = 32'000;
constexpr std::size_t generate_item_cost = 80;

class Iebgener : public Utility {
public:
    Iebgener() : Utility({"DATA SET UTILITY - GENERATE", "IEB340I INVALID PARAMETER", 12}) {}

private:
    bool proceed(std::span<const std::string>& cards) override {
        if (input_ != nullptr) {
            return false;
        }
        require_dds("IEB316I", {"SYSIN", "SYSUT1", "SYSUT2"});
        if (cards.size() > most_generate_cards) {
            throw UtilityFault("IEB342I INVALID SPACE ALLOCATION - TOO MANY CONTROL STATEMENTS");
        }
        plan_ = read_generate_plan(std::exchange(cards, {}));
        for (const std::string& line : plan_.listing) {
            print(line);
        }
        if (plan_.failed) {
            throw UtilityFault("IEB346I NOTHING WAS COPIED");
        }
        if (!plan_.groups.front().member.empty() && !step().is_library("SYSUT2")) {
            throw UtilityFault("IEB311I CONFLICTING DCB PARAMETERS - MEMBER NEEDS A PARTITIONED SYSUT2");
        }
        input_ = &step().open_input("SYSUT1");
        begin_group();
        then([this] { return copy_some(); });
        return true;
    }

    bool recover() override {
        if (output_ != nullptr) {
            output_->discard();
        }
        return false;
    }

    void begin_group() {
        const RecordGroup& group = plan_.groups[group_];
        if (output_ == nullptr || !group.member.empty()) {
            close_output();
            output_ = &step().open_output("SYSUT2", input_->attributes(), group.member);
            member_group_ = &group;
        }
        std::size_t length = 0;
        for (const FieldEdit& field : group.fields) {
            length = std::max(length, field.to + field.output_length());
        }
        if (group.fields.empty() && input_->attributes().format.kind == dataset::RecordKind::fixed) {
            length = input_->attributes().longest_record();
        }
        require_room_for(length);
    }

    void close_output() {
        if (output_ != nullptr) {
            output_->close();
            add_aliases(step(), "SYSUT2", member_group_->member, member_group_->aliases);
        }
    }

    void require_room_for(std::size_t length) const {
        if (length > output_->attributes().longest_record()) {
            throw UtilityFault(
                fmt::format("IEB311I CONFLICTING DCB PARAMETERS - SYSUT2 CANNOT HOLD RECORDS OF {} BYTES", length));
        }
    }

    bool copy_some() {
        for (std::size_t work = 0; work < generate_work_limit;) {
            const auto record = input_->get();
            if (!record || (group_ended_ && group_ + 1 == plan_.groups.size())) {
                close_output();
                print(record ? "PROCESSING ENDED AT THE LAST IDENT" : "PROCESSING ENDED AT EOD", '0');
                return true;
            }
            if (group_ended_) {
                ++group_;
                begin_group();
            }
            const RecordGroup& group = plan_.groups[group_];
            const Bytes edited = group.edit(*record);
            require_room_for(edited.size());
            output_->put(edited);
            group_ended_ = group.ends_with(*record);
            work += edited.size() + generate_item_cost * (1 + group.fields.size());
        }
        return false;
    }

    InputFile* input_ = nullptr;
    OutputFile* output_ = nullptr;
    GeneratePlan plan_;
    std::size_t group_ = 0;
    const RecordGroup* member_group_ = nullptr;
    bool group_ended_ = false;
};

} // namespace

std::unique_ptr<StepProgram> make_iebgener() {
    return std::make_unique<Iebgener>();
}

} // namespace glasshouse::os
