// IEBUPDTE makes and changes card-image data sets and members. Each function's new master is made whole in storage
// first, so that a wrong statement leaves the old one as it was.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jobs/allocation/dd_files.hpp"
#include "engine/os/utilities/directory_edits.hpp"
#include "engine/os/utilities/updating/update_function.hpp"
#include "engine/os/utilities/utility.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

constexpr std::string_view update_prefix = "./";
constexpr std::size_t update_batch = 300;
constexpr dataset::Attributes new_master_attributes{dataset::Organization::sequential, dataset::format_fb, 80, 800};

/// Puts records in the places of as many others, which are fixed in length.
void rewrite_in_place(const DdAllocation& allocation, dataset::Ttr start, ByteView records) {
    const dataset::DataSet& data_set = allocated_data_set(allocation);
    for (dataset::Ttr place = start; !records.empty(); place = {place.track + 1, 1}) {
        media::Track track = *allocation.volume->read_track(data_set, place.track);
        for (; !records.empty() && place.record < track.record_count(); ++place.record) {
            const std::size_t length = std::min(track.record(place.record).data.size(), records.size());
            track.update_data(place.record, records.first(length));
            records = records.subspan(length);
        }
        allocation.volume->write_track(data_set, place.track, std::move(track));
    }
}

class Iebupdte : public Utility {
public:
    Iebupdte() : Utility({"IEBUPDTE LOG", "IEB805I CONTROL STATEMENT ERROR", 4}) {}

private:
    /// The function in hand.
    struct Work {
        UpdateFunction function;
        std::optional<dataset::Member> old_entry{};
        std::optional<dataset::RecordReader> reader{};
        std::vector<std::string> old_records{};
        std::optional<MasterUpdate> update{};
        std::vector<std::string> aliases{};
        std::vector<MasterUpdate::Line> lines{};
        OutputFile* output = nullptr;
    };

    bool proceed(std::span<const std::string>& cards) override {
        if (!std::exchange(begun_, true)) {
            stop_unless_present("SYSIN");
            return true;
        }
        for (std::size_t count = 0; !cards.empty() && !cards.front().starts_with(update_prefix); ++count) {
            if (count == update_batch) {
                return true;
            }
            const std::string& card = cards.front();
            cards = cards.subspan(1);
            take_data(card);
        }
        auto after = cards;
        const std::string next = cards.empty() ? "ENDUP" : take_statement(after, update_prefix).operation;
        if (work_ && (next == "ENDUP" || UpdateFunction::is_function(next))) {
            end_function();
            return true;
        }
        if (!cards.empty() && (!skipping_ || next == "ENDUP" || UpdateFunction::is_function(next))) {
            take_control(take_and_list(cards, update_prefix));
        } else {
            cards = after;
        }
        return next != "ENDUP";
    }

    bool recover() override {
        work_.reset();
        skipping_ = true;
        if (condition_code() >= ConditionCode{12}) {
            return false;
        }
        print("IEB808I TERMINATED THIS MEMBER. IEBUPDTE WILL TRY NEXT MEMBER.");
        return true;
    }

    void finish() override {
        if (functions_ == 0 && condition_code() == ConditionCode{}) {
            print("IEB823I SYSIN HAS NO RECORDS");
            raise_code(12);
        }
        print(fmt::format("IEB818I HIGHEST CONDITION CODE WAS {:08}", static_cast<unsigned>(condition_code())), '0');
        print("IEB819I END OF JOB IEBUPDTE.");
    }

    [[noreturn]] void stop(const std::string& message) {
        raise_code(12);
        throw UtilityFault(message);
    }

    void stop_unless_present(std::string_view dd_name) {
        if (!step().has_dd(dd_name)) {
            stop(fmt::format("IEB814I DDNAME {} CANNOT BE OPENED", dd_name));
        }
    }

    bool all_new() const { return split(step().parm(), ',').front() == "NEW"; }

    void take_data(const std::string& card) {
        if (work_ && work_->function.operation != "REPRO") {
            try {
                work_->update->add_data(card);
            } catch (const UtilityFault&) {
                print(card);
                throw;
            }
        } else if (!skipping_) {
            print(card);
            throw UtilityFault("IEB806I STATEMENT SEQUENCE ERROR - DATA MUST FOLLOW ADD, REPL OR CHANGE");
        }
    }

    void take_control(const ControlStatement& statement) {
        const std::string& operation = statement.operation;
        if (UpdateFunction::is_function(operation)) {
            skipping_ = false;
            ++functions_;
            begin_function(work_.emplace(Work{UpdateFunction(statement)}));
        } else if (operation == "ENDUP" || statement.empty()) {
            return;
        } else if (operation != "NUMBER" && operation != "DELETE" && operation != "ALIAS") {
            throw UtilityFault("IEB805I CONTROL STATEMENT ERROR - " + operation + " IS NO OPERATION");
        } else if (!work_) {
            throw UtilityFault("IEB806I STATEMENT SEQUENCE ERROR - NO FUNCTION STATEMENT COMES BEFORE IT");
        } else if (operation == "NUMBER") {
            work_->update->number({statement, "SEQ1 SEQ2 NEW1 INCR INSERT"});
        } else if (operation == "DELETE") {
            work_->update->remove({statement, "SEQ1 SEQ2"});
        } else {
            work_->aliases.push_back(member_name_in(ControlOperands(statement, "NAME").get("NAME"), "NAME"));
        }
    }

    void begin_function(Work& work) {
        if (!all_new()) {
            stop_unless_present("SYSUT1");
            find_old_member(work);
        } else if (work.function.reads_old_master()) {
            throw UtilityFault("IEB807I INVALID OPERATION - THERE IS NO OLD MASTER WITH PARM=NEW");
        }
        if (!work.function.in_place()) {
            stop_unless_present("SYSUT2");
            check_new_master(work.function);
        }
        if (work.function.reads_old_master()) {
            read_old_master(work);
        }
        then_once([&work] { work.update.emplace(std::move(work.old_records), work.function.options); });
    }

    void find_old_member(Work& work) {
        UpdateFunction& function = work.function;
        if (!step().is_library("SYSUT1")) {
            return;
        }
        const std::string& in_dd = step().allocation("SYSUT1").front().dd->member;
        const std::string name = function.old_name.empty() ? in_dd : function.old_name;
        for (const dataset::Library& library : step().libraries("SYSUT1")) {
            work.old_entry = library.find(name);
            if (work.old_entry) {
                work.reader.emplace(library.open(*work.old_entry));
            }
            if (work.old_entry || function.in_place()) {
                break;
            }
        }
        if (function.operation == "ADD" && work.old_entry) {
            throw UtilityFault(fmt::format("IEB807I INVALID OPERATION - {} IS IN THE OLD MASTER ALREADY", name));
        }
        if (function.operation != "ADD" && !work.old_entry) {
            throw UtilityFault(name.empty() ? "IEB805I CONTROL STATEMENT ERROR - NAME= IS MISSING"
                                            : "IEB820I CANNOT FIND MEMBER NAME " + name);
        }
    }

    void check_new_master(UpdateFunction& function) {
        const jcl::DdDescription& dd = *step().allocation("SYSUT2").front().dd;
        if (step().is_library("SYSUT2")) {
            function.new_name = function.new_name.empty() ? dd.member : function.new_name;
            if (function.new_name.empty()) {
                throw UtilityFault("IEB805I CONTROL STATEMENT ERROR - THE NEW MEMBER HAS NO NAME");
            }
            return;
        }
        function.new_name.clear();
        if (wrote_sequential_ && dd.kind == jcl::DdKind::data_set) {
            stop("IEB815I CANNOT PROCESS MORE THAN ONE PS DATA SET PER PASS");
        }
    }

    void read_old_master(Work& work) {
        InputFile* const file = work.reader ? nullptr : &step().open_input("SYSUT1");
        attributes_ = work.reader ? work.reader->attributes() : file->attributes();
        require_card_images(attributes_, "SYSUT1");
        then_read([&work, file] { return file != nullptr ? file->get() : work.reader->next(); },
                  [this, &work](ByteView record) {
                      if (work.old_records.size() == most_records) {
                          stop(fmt::format("IEB807I INVALID OPERATION - MORE THAN {} RECORDS", most_records));
                      }
                      work.old_records.push_back(ebcdic::decode(record));
                      return true;
                  });
    }

    void require_card_images(const dataset::Attributes& attributes, std::string_view dd_name) {
        if (attributes.format.kind != dataset::RecordKind::fixed || attributes.longest_record() > 80) {
            stop(fmt::format("IEB821I INVALID LOGICAL RECORD LENGTH - {} MUST HAVE FIXED RECORDS OF AT MOST 80 BYTES",
                             dd_name));
        }
    }

    void end_function() {
        Work& work = *work_;
        work.lines = work.update->finish();
        if (!work.function.in_place()) {
            work.output = &step().open_output("SYSUT2", attributes_, work.function.new_name);
            wrote_sequential_ = true;
        }
        then_count(update_batch, [this, &work](std::size_t index) {
            if (index < work.lines.size()) {
                put_line(work, work.lines[index]);
            }
            return index < work.lines.size();
        });
        then_once([this, &work] {
            work.function.in_place() ? rewrite(work) : stow(work);
            work_.reset();
        });
    }

    void put_line(const Work& work, const MasterUpdate::Line& line) {
        if (work.function.list_all || !line.remark.empty()) {
            print(line.remark.empty() ? line.record : fmt::format("{:80}  {}*", line.record, line.remark));
        }
        if (line.kept && work.output != nullptr) {
            work.output->put(ebcdic::encode(padded(line.record, 80)));
        }
    }

    void rewrite(const Work& work) {
        const auto parts = step().allocation("SYSUT1");
        if (parts.front().dd->kind != jcl::DdKind::data_set || (!work.old_entry && parts.size() > 1)) {
            stop("IEB807I INVALID OPERATION - UPDATE=INPLACE NEEDS ONE DATA SET ON A DISK");
        }
        require_permission_to_change(step().job(), parts.front());
        const auto present =
            work.old_entry ? step().libraries("SYSUT1").front().find(work.old_entry->name) : std::nullopt;
        if (present != work.old_entry) {
            throw UtilityFault("IEB807I INVALID OPERATION - ANOTHER JOB HAS CHANGED THE MEMBER MEANWHILE");
        }
        Bytes records;
        for (const MasterUpdate::Line& line : work.lines) {
            append(records, line.kept ? ebcdic::encode(padded(line.record, attributes_.longest_record())) : Bytes{});
        }
        rewrite_in_place(parts.front(), present ? present->start : dataset::Ttr{0, 1}, records);
        if (present) {
            edit_directory(work, "SYSUT1", present->name);
        }
    }

    void stow(const Work& work) {
        const std::string& name = work.function.new_name;
        const bool replaces = !name.empty() && step().libraries("SYSUT2").front().find(name);
        work.output->close();
        if (!name.empty()) {
            print(fmt::format("{} MEMBER NAME ({:8}) {}", replaces ? "IEB816I" : "IEB817I", name,
                              replaces ? "FOUND IN NM DIRECTORY. TTR IS NOW ALTERED."
                                       : "NOT FOUND IN NM DIRECTORY. STOWED WITH TTR."));
            edit_directory(work, "SYSUT2", name);
        } else if (!work.aliases.empty()) {
            print("IEB825I ALIAS IGNORED - SEQUENTIAL DATA SET");
            raise_code(4);
        }
    }

    void edit_directory(const Work& work, std::string_view dd_name, const std::string& member) {
        const bool inherits = work.old_entry && work.old_entry->user_ttrs == 0;
        if (const Bytes data = work.function.user_data(inherits ? work.old_entry->user_data : Bytes{}); !data.empty()) {
            set_user_data(step(), dd_name, member, data);
        }
        add_aliases(step(), dd_name, member, work.aliases);
    }

    bool begun_ = false;
    bool skipping_ = false;
    bool wrote_sequential_ = false;
    unsigned functions_ = 0;
    dataset::Attributes attributes_ = new_master_attributes;
    std::optional<Work> work_;
};

} // namespace

std::unique_ptr<StepProgram> make_iebupdte() {
    return std::make_unique<Iebupdte>();
}

} // namespace glasshouse::os
