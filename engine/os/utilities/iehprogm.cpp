// IEHPROGM scratches and renames data sets and members, and keeps the catalog.

#include "engine/core/text.hpp"
#include "engine/os/utilities/utility.hpp"
#include "engine/os/utilities/volume_operand.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr std::string_view unmounted_message = "IEH211I REQUIRED VOLUME COULD NOT BE MOUNTED";

/// A request that is well formed, but cannot be granted.
struct Refused {
    std::string name;
    std::string reason;
};

class Iehprogm : public Utility {
public:
    Iehprogm()
        : Utility(
              {"SYSTEM SUPPORT UTILITIES ---- IEHPROGM", "IEH202I INVALID KEYWORD OR CONTROL STATEMENT SYNTAX", 4}) {}

private:
    bool proceed(std::span<const std::string>& cards) override {
        if (cards.empty()) {
            return false;
        }
        const ControlStatement statement = take_and_list(cards);
        try {
            if (!statement.empty()) {
                perform(statement);
            }
        } catch (const Refused& refusal) {
            print(fmt::format("IEH207I STATUS OF USERS REQUEST TO {} {}", statement.operation, refusal.name));
            print("        ACTION TAKEN: NONE.  REASON: " + refusal.reason);
            raise_code(8);
        } catch (const UtilityFault&) {
            raise_code(8);
            throw;
        }
        return true;
    }

    bool recover() override { return true; }
    void finish() override { print("UTILITY END", '0'); }

    JobContext& job() const { return step().job(); }

    void perform(const ControlStatement& statement) {
        const std::string& operation = statement.operation;
        if (operation == "SCRATCH") {
            const ControlOperands operands(statement, "DSNAME VTOC VOL PURGE MEMBER SYS");
            if (operands.has("VTOC")) {
                scratch_volume(operands);
                return;
            }
            scratch(operands);
        } else if (operation == "RENAME") {
            rename({statement, "DSNAME VOL NEWNAME MEMBER"});
        } else if (operation == "CATLG") {
            catalog({statement, "DSNAME VOL CVOL"});
        } else if (operation == "UNCATLG") {
            uncatalog({statement, "DSNAME CVOL"});
        } else if (operation == "BLDX" || operation == "DLTX") {
            check_index({statement, "INDEX CVOL"}, operation == "BLDX");
        } else if (std::ranges::count(split("BLDA DLTA BLDG CONNECT RELEASE ADD REPLACE DELETEP LIST", ' '),
                                      operation) > 0) {
            throw UtilityFault(fmt::format("IEH210I YOUR REQUEST CANNOT BE SERVICED - {} IS NOT SUPPORTED", operation));
        } else {
            throw UtilityFault("IEH201I INVALID REQUEST. STATEMENT IGNORED");
        }
        print("NORMAL END OF TASK RETURNED FROM " + operation);
    }

    /// Empty if the job may do as it likes with the name.
    std::string objection(const std::string& name, bool others_may_share) const {
        const DataSetReservations& reservations = job().queue.reservations();
        if ((job().options.in_use && job().options.in_use(name)) ||
            (others_may_share ? reservations.owned_by_another(job().number, name)
                              : reservations.held_by_another(job().number, name))) {
            return "THE DATA SET IS IN USE";
        }
        const bool allowed = job().authority(name) == DataSetPermission::change && !name.starts_with(spool::prefix);
        return allowed ? "" : "THIS JOB IS NOT AUTHORIZED TO CHANGE IT";
    }

    void require_free(const std::string& name, bool others_may_share = false) const {
        if (std::string reason = objection(name, others_may_share); !reason.empty()) {
            throw Refused{name, std::move(reason)};
        }
    }

    bool protected_by_date(const dataset::DataSet& data_set, const ControlOperands& operands) const {
        return !operands.has("PURGE") && !data_set.expired(ordinal_date(job().queue.now()));
    }

    dataset::Volume& writable_volume(const ControlOperands& operands) const {
        dataset::Volume& volume = volume_in(operands.get("VOL"), job(), unmounted_message);
        if (volume.tracks().read_only()) {
            throw Refused{"ON " + volume.serial(), "THE VOLUME IS WRITE-PROTECTED"};
        }
        return volume;
    }

    const dataset::DataSet& subject(const ControlOperands& operands, const dataset::Volume& volume) const {
        const std::string name = qualified_name_in(operands.get("DSNAME"), "DSNAME");
        require_free(name, operands.has("MEMBER"));
        const dataset::DataSet* const data_set = volume.find(name);
        if (data_set == nullptr) {
            throw Refused{name, "DATA SET NOT FOUND ON " + volume.serial()};
        }
        if (operands.has("MEMBER") && data_set->attributes.organization != dataset::Organization::partitioned) {
            throw Refused{name, "THE DATA SET IS NOT PARTITIONED"};
        }
        return *data_set;
    }

    void scratch(const ControlOperands& operands) const {
        dataset::Volume& volume = writable_volume(operands);
        const dataset::DataSet& data_set = subject(operands, volume);
        const std::string name = data_set.name;
        if (protected_by_date(data_set, operands)) {
            throw Refused{name, "THE EXPIRATION DATE HAS NOT PASSED, AND PURGE IS NOT GIVEN"};
        }
        if (const std::string member = operands.member("MEMBER"); member.empty()) {
            volume.scratch(name);
        } else if (!dataset::Library(volume, name).remove(member)) {
            throw Refused{name, fmt::format("MEMBER {} NOT FOUND", member)};
        }
    }

    /// The system's and the users' libraries go only when they are named. SYS finds nothing: the job queue
    /// scratches the temporary data sets that a failure leaves.
    void scratch_volume(const ControlOperands& operands) {
        const std::string serial = writable_volume(operands).serial();
        std::vector<std::string> names;
        for (const dataset::DataSet* const data_set : writable_volume(operands).list()) {
            if (!operands.has("SYS") && !data_set->name.starts_with(spool::prefix)) {
                names.push_back(data_set->name);
            }
        }
        then_count(4, [this, serial, names, operands](std::size_t index) {
            dataset::Volume* const volume = job().queue.volumes().find(serial);
            if (index == names.size() || volume == nullptr) {
                print("NORMAL END OF TASK RETURNED FROM SCRATCH");
                return false;
            }
            const std::string& name = names[index];
            const dataset::DataSet* const data_set = volume->find(name);
            const bool stays = data_set == nullptr || name.starts_with("SYS1.") || name.starts_with("CRJE.") ||
                               name.starts_with("RJE.") || !objection(name, false).empty() ||
                               protected_by_date(*data_set, operands);
            print(fmt::format("{:14}{}", !stays && volume->scratch(name) ? "SCRATCHED" : "NOT SCRATCHED", name));
            return true;
        });
    }

    void rename(const ControlOperands& operands) const {
        dataset::Volume& volume = writable_volume(operands);
        const std::string name = subject(operands, volume).name;
        if (operands.has("MEMBER")) {
            rename_member({volume, name}, operands.member("MEMBER"),
                          member_name_in(operands.get("NEWNAME"), "NEWNAME"));
            return;
        }
        const std::string new_name = qualified_name_in(operands.get("NEWNAME"), "NEWNAME");
        require_free(new_name);
        if (!volume.rename(name, new_name)) {
            throw Refused{name, fmt::format("{} IS ON THE VOLUME ALREADY", new_name)};
        }
    }

    static void rename_member(dataset::Library library, const std::string& member, const std::string& new_name) {
        const auto entry = library.find(member);
        if (!entry || library.find(new_name)) {
            throw Refused{library.data_set().name, entry ? fmt::format("MEMBER {} EXISTS ALREADY", new_name)
                                                         : fmt::format("MEMBER {} NOT FOUND", member)};
        }
        dataset::Member renamed = *entry;
        renamed.name = new_name;
        library.remove(member);
        if (library.put_entry(renamed) != dataset::StowResult::stowed) {
            library.put_entry(*entry);
            throw Refused{library.data_set().name, "THE DIRECTORY IS FULL"};
        }
    }

    void require_system_catalog(const ControlOperands& operands) const {
        if (operands.has("CVOL") &&
            &volume_in(operands.get("CVOL"), job(), unmounted_message) != &job().catalog.volume()) {
            throw UtilityFault("IEH210I YOUR REQUEST CANNOT BE SERVICED - ONLY THE SYSTEM PACK'S CATALOG IS KEPT");
        }
    }

    void catalog(const ControlOperands& operands) const {
        require_system_catalog(operands);
        const std::string name = qualified_name_in(operands.get("DSNAME"), "DSNAME");
        require_free(name, true);
        const auto result = job().catalog.add(name, volume_in(operands.get("VOL"), job(), unmounted_message));
        constexpr std::array reasons{"", "THE NAME IS CATALOGED ALREADY",
                                     "THE NAME CONFLICTS WITH AN INDEX OR A CATALOGED NAME", "THE CATALOG IS FULL"};
        if (result != dataset::CatalogResult::cataloged) {
            throw Refused{name, reasons.at(static_cast<std::size_t>(result))};
        }
    }

    void uncatalog(const ControlOperands& operands) const {
        require_system_catalog(operands);
        const std::string name = qualified_name_in(operands.get("DSNAME"), "DSNAME");
        require_free(name);
        if (!job().catalog.remove(name)) {
            throw Refused{name, "THE NAME IS NOT CATALOGED"};
        }
    }

    /// The catalog builds an index with its first entry and deletes it with its last, so there is only this to do.
    void check_index(const ControlOperands& operands, bool building) const {
        require_system_catalog(operands);
        const std::string index = qualified_name_in(operands.get("INDEX"), "INDEX");
        for (const dataset::CatalogEntry& entry : job().catalog.list()) {
            if (entry.name.starts_with(index + '.')) {
                throw Refused{index, building ? "THE INDEX EXISTS ALREADY" : "THE INDEX IS NOT EMPTY"};
            }
            if ((index + '.').starts_with(entry.name + '.')) {
                throw Refused{index, entry.name + " IS THE NAME OF A DATA SET"};
            }
        }
    }
};

} // namespace

std::unique_ptr<StepProgram> make_iehprogm() {
    return std::make_unique<Iehprogm>();
}

} // namespace glasshouse::os
