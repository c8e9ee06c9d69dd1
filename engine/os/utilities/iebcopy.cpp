// IEBCOPY copies, merges and compresses partitioned data sets.

#include "engine/dataset/records/blocker.hpp"
#include "engine/os/jobs/allocation/dd_files.hpp"
#include "engine/os/utilities/copy_plan.hpp"
#include "engine/os/utilities/directory_edits.hpp"
#include "engine/os/utilities/utility.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>
#include <utility>

namespace glasshouse::os {

namespace {

using dataset::Member;

/// The names under which one member's data goes across.
struct MemberCopy {
    std::string source{};
    std::vector<Member> entries{};
    std::set<std::string> renamed{};
};

/// Library::stow wants the numbers of the blocks that an entry's user data points to.
void point_by_number(Member& entry, std::span<const dataset::MemberBlock> blocks) {
    for (std::size_t at = 0; at / 4 < entry.user_ttrs && at + 4 <= entry.user_data.size(); at += 4) {
        if (entry.user_data[at + 3] != 0) {
            throw UtilityFault(fmt::format("IEB156I {} HAS A NOTE LIST, WHICH CANNOT BE COPIED", entry.name));
        }
        const auto place = dataset::Ttr::from_value(load24(entry.user_data, at));
        const auto block = std::ranges::lower_bound(blocks, place, {}, &dataset::MemberBlock::place);
        store24(entry.user_data, at, static_cast<std::size_t>(block - blocks.begin()));
    }
}

class Iebcopy : public Utility {
public:
    Iebcopy() : Utility({"IEBCOPY MESSAGES AND CONTROL STATEMENTS", "IEB105I PARAMETER INVALID", 8}) {}

private:
    bool proceed(std::span<const std::string>& cards) override {
        if (!inputs_.empty()) {
            const CopyInput input = inputs_.front();
            inputs_.pop_front();
            begin_input(input);
            return true;
        }
        auto after = cards;
        const ControlStatement next = cards.empty() ? ControlStatement{} : take_statement(after);
        if (reading_ && (cards.empty() || plan_.ended_by(next))) {
            begin_step();
        } else if (!cards.empty()) {
            take(take_and_list(cards));
        } else if (!std::exchange(any_statement_, true)) {
            plan_.inputs = {{"SYSUT1"}};
            begin_step();
        } else {
            return false;
        }
        return true;
    }

    /// The next COPY statement is sought.
    bool recover() override {
        inputs_.clear();
        reading_ = false;
        in_operation_ = false;
        skipping_ = true;
        return true;
    }

    void finish() override {
        print(fmt::format("IEB147I END OF JOB -{:02} WAS HIGHEST SEVERITY CODE",
                          static_cast<unsigned>(condition_code())));
    }

    void take(const ControlStatement& statement) {
        if (statement.empty() || (skipping_ && !CopyStep::is_copy(statement))) {
            return;
        }
        any_statement_ = true;
        skipping_ = false;
        if (CopyStep::is_copy(statement)) {
            plan_ = {};
        } else if (!in_operation_) {
            throw UtilityFault("IEB104I INVALID COMMAND OR KEYWORD - A COPY STATEMENT MUST COME FIRST");
        } else if (!reading_) {
            plan_ = {.output = plan_.output, .list = plan_.list};
        }
        in_operation_ = reading_ = true;
        plan_.read(statement);
    }

    const DdAllocation& library_dd(const std::string& dd_name) const {
        require_dds("IEB120I", {dd_name});
        if (!step().is_library(dd_name)) {
            throw UtilityFault(fmt::format("IEB120I {} VALIDATION ERROR - IT IS NOT A PARTITIONED DATA SET", dd_name));
        }
        return step().allocation(dd_name).front();
    }

    dataset::Library output() const { return library_to_change(step().job(), library_dd(plan_.output)); }

    void begin_step() {
        reading_ = false;
        if (plan_.inputs.empty()) {
            throw UtilityFault("IEB110I OUTDD OR INDD NOT SPECIFIED");
        }
        output();
        inputs_.assign(plan_.inputs.begin(), plan_.inputs.end());
        unfound_ = plan_.members;
    }

    void begin_input(const CopyInput& input) {
        const DdAllocation& from = library_dd(input.dd_name);
        const DdAllocation& to = library_dd(plan_.output);
        const bool same = from.volume == to.volume && from.name == to.name;
        if (same && plan_.choice != CopyStep::Choice::selected) {
            compress(input.dd_name, to);
        } else {
            settle_attributes(from, to);
            choose(dataset::Library(*from.volume, from.name), input.replace);
            print(copies_.empty()
                      ? "IEB159I NO MEMBERS COPIED FROM INPUT DATA SET REFERENCED BY " + input.dd_name
                      : "IEB167I FOLLOWING MEMBER(S) COPIED FROM INPUT DATA SET REFERENCED BY " + input.dd_name + " -");
            then_count(1, [this, &from](std::size_t index) {
                if (index < copies_.size()) {
                    copy(dataset::Library(*from.volume, from.name), copies_[index]);
                }
                return index + 1 < copies_.size();
            });
        }
        if (inputs_.empty()) {
            then_once([this] { end_step(); });
        }
    }

    void compress(const std::string& dd_name, const DdAllocation& allocation) {
        const JobContext& job = step().job();
        if (job.queue.reservations().held_by_another(job.number, allocation.name)) {
            throw UtilityFault(fmt::format("IEB120I {} VALIDATION ERROR - ANOTHER JOB IS USING {}, SO IT CANNOT BE "
                                           "COMPRESSED. USE DISP=OLD",
                                           dd_name, allocation.name));
        }
        print("IEB161I COMPRESS TO BE DONE USING INDD NAMED " + dd_name);
        dataset::Library library = output();
        const std::vector<Member> before = library.list();
        library.condense();
        const std::vector<Member> after = library.list();
        if (before == after) {
            print("IEB153I ALL MEMBERS COMPRESSED-ALL WERE ORIGINALLY COMPRESSED");
            return;
        }
        for (std::size_t index = 0; plan_.list && index < after.size(); ++index) {
            print(before[index] == after[index]
                      ? fmt::format("IEB152I {:8} COMPRESSED-WAS ALREADY IN PLACE AND NOT MOVED", after[index].name)
                      : fmt::format("IEB154I {:8} HAS BEEN SUCCESSFULLY COPIED", after[index].name));
        }
    }

    /// An empty library takes what it lacks from the input. One with members keeps what it has.
    void settle_attributes(const DdAllocation& from, const DdAllocation& to) const {
        const dataset::Attributes& input = allocated_data_set(from).attributes;
        const dataset::Attributes& label = allocated_data_set(to).attributes;
        if (input.format.kind == dataset::RecordKind::unknown) {
            return;
        }
        const bool settled = label.consistent() && !output().list().empty();
        dataset::Attributes wanted = settled ? label : completed(to.dcb.filled_from(label), input);
        wanted.organization = label.organization;
        if (wanted.format.kind != input.format.kind) {
            throw UtilityFault(fmt::format("IEB127I RECFM INCOMPATIBLE - {} IS {}, AND {} IS {}", from.dd->name,
                                           input.format.text(), to.dd->name, wanted.format.text()));
        }
        const bool undefined = input.format.kind == dataset::RecordKind::undefined;
        const bool holds_records = input.format.kind == dataset::RecordKind::fixed
                                       ? wanted.longest_record() == input.longest_record()
                                       : undefined || wanted.longest_record() >= input.longest_record();
        if (!holds_records || input.key_length != 0) {
            throw UtilityFault(fmt::format("IEB124I INVALID LRECL OR KEY LENGTH - {} CANNOT HOLD THE RECORDS OF {}",
                                           to.dd->name, from.dd->name));
        }
        const auto capacity = static_cast<unsigned>(to.volume->geometry().track_capacity);
        if (undefined) {
            wanted.block_size = std::min(std::max(wanted.block_size, input.block_size), capacity);
        }
        if (!wanted.consistent() || wanted.block_size > capacity) {
            throw UtilityFault(fmt::format("IEB125I INVALID BLOCKSIZE {} FOR {}", wanted.block_size, to.dd->name));
        }
        to.volume->set_attributes(to.name, wanted);
    }

    /// What the input has to give: a selected member comes from the first input that has it.
    std::vector<MemberChoice> take_choices(const Member& entry, bool replace) {
        const auto named = [&entry](const MemberChoice& choice) { return choice.name == entry.name; };
        if (plan_.choice != CopyStep::Choice::selected) {
            return std::ranges::any_of(plan_.members, named) ? std::vector<MemberChoice>{}
                                                             : std::vector<MemberChoice>{{entry.name, "", replace}};
        }
        std::vector<MemberChoice> choices;
        std::ranges::copy_if(unfound_, std::back_inserter(choices), named);
        std::erase_if(unfound_, named);
        return choices;
    }

    void choose(const dataset::Library& input, bool replace) {
        std::set<std::string> taken;
        for (const Member& entry : output().list()) {
            taken.insert(entry.name);
        }
        copies_.clear();
        std::map<dataset::Ttr, std::size_t> places;
        for (const Member& entry : input.list()) {
            for (const MemberChoice& choice : take_choices(entry, replace)) {
                Member copied = entry;
                copied.name = choice.new_name.empty() ? entry.name : choice.new_name;
                if (!taken.insert(copied.name).second && !replace && !choice.replace) {
                    continue;
                }
                const std::size_t place = places.try_emplace(entry.start, copies_.size()).first->second;
                MemberCopy& copy = place == copies_.size() ? copies_.emplace_back(entry.name) : copies_[place];
                if (!choice.new_name.empty()) {
                    copy.renamed.insert(copied.name);
                }
                copy.entries.push_back(std::move(copied));
            }
        }
    }

    void copy(const dataset::Library& input, MemberCopy& member) {
        const auto source = input.find(member.source);
        if (!source) {
            report_unfound(member.source);
            return;
        }
        const DdAllocation& to = library_dd(plan_.output);
        const dataset::Attributes& wanted = allocated_data_set(to).attributes;
        std::vector<Bytes> blocks;
        if (wanted.format.kind != dataset::RecordKind::undefined && wanted.consistent() && source->user_ttrs == 0 &&
            input.data_set().attributes.block_size != wanted.block_size) {
            blocks = dataset::block_records(wanted, input.open(*source).read_all());
        } else {
            std::vector<dataset::MemberBlock> stored = input.read_blocks(*source);
            std::ranges::for_each(member.entries, [&stored](Member& entry) { point_by_number(entry, stored); });
            for (dataset::MemberBlock& block : stored) {
                if (block.data.size() > wanted.block_size) {
                    throw UtilityFault(fmt::format("IEB125I INVALID BLOCKSIZE - {} HAS A BLOCK OF {} BYTES",
                                                   member.source, block.data.size()));
                }
                blocks.push_back(std::move(block.data));
            }
        }
        const auto result = output().stow(member.entries, blocks, step().job().keep_free(*to.volume));
        if (result == dataset::StowResult::directory_full) {
            throw UtilityFault("IEB148I NO SPACE IN OUTPUT DIRECTORY FOR " + member.source);
        }
        require_stowed(result, to);
        for (const Member& entry : plan_.list ? std::span(member.entries) : std::span<Member>{}) {
            print(member.renamed.contains(entry.name)
                      ? fmt::format("IEB155I {:8} HAS BEEN SUCCESSFULLY COPIED AND IS A 'NEWNAME'", entry.name)
                      : fmt::format("IEB154I {:8} HAS BEEN SUCCESSFULLY COPIED", entry.name));
        }
    }

    void report_unfound(const std::string& name) {
        print(fmt::format("IEB177I {:8} WAS SELECTED BUT NOT FOUND IN ANY INPUT DATA SET", name));
        raise_code(4);
    }

    void end_step() {
        for (const MemberChoice& choice :
             plan_.choice == CopyStep::Choice::selected ? unfound_ : std::vector<MemberChoice>{}) {
            report_unfound(choice.name);
        }
        const dataset::LibraryUsage usage = output().usage();
        print(fmt::format("IEB144I THERE ARE {:07} UNUSED TRACKS IN OUTPUT DATA SET REFERENCED BY {}",
                          usage.tracks - usage.tracks_used, plan_.output));
        print(fmt::format("IEB149I THERE ARE {:07} UNUSED DIRECTORY BLOCKS IN OUTPUT DIRECTORY",
                          usage.directory_blocks - usage.directory_blocks_used));
    }

    CopyStep plan_;
    bool any_statement_ = false;
    bool in_operation_ = false; ///< a COPY statement has named the output
    bool reading_ = false;      ///< the step in `plan_` has not been carried out
    bool skipping_ = false;
    std::deque<CopyInput> inputs_;
    std::vector<MemberChoice> unfound_;
    std::vector<MemberCopy> copies_;
};

} // namespace

std::unique_ptr<StepProgram> make_iebcopy() {
    return std::make_unique<Iebcopy>();
}

} // namespace glasshouse::os
