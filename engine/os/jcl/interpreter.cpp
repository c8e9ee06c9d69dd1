#include "engine/os/jcl/interpreter.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jcl/dd_statement.hpp"
#include "engine/os/jcl/exec_statement.hpp"
#include "engine/os/jcl/procedures/expansion.hpp"
#include "engine/os/jcl/refer_back.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace glasshouse::os::jcl {

namespace {

constexpr std::size_t most_steps = 255;
constexpr std::size_t most_dds_in_step = 255;

using Keywords = std::set<std::string>;

/// Applies each operand that is not nullified, whatever is wrong with the others, and returns their keywords.
Keywords each_operand(JobStatement& statement, std::size_t most_positionals,
                      const std::function<void(const Operand&)>& apply) {
    Keywords keywords;
    std::size_t positionals = 0;
    for (const Operand& operand : statement.operands) {
        if (operand.keyword.empty() && (!keywords.empty() || ++positionals > most_positionals)) {
            statement.faults.push_back(fmt::format(
                "IEF640I EXCESSIVE NUMBER OF POSITIONAL PARAMETERS ON THE {} STATEMENT", statement.operation));
        } else if (!operand.keyword.empty() && operand.source.empty()) {
            continue;
        } else if (!operand.keyword.empty() && !keywords.insert(operand.keyword).second) {
            statement.faults.push_back("IEF652I MUTUALLY EXCLUSIVE KEYWORDS - " + operand.keyword + " IS GIVEN TWICE");
        } else {
            statement.noting_faults([&] { apply(operand); });
        }
    }
    return keywords;
}

bool conflicting(const DdDescription& dd, const Keywords& keywords) {
    const std::size_t others = keywords.size() - keywords.count("DCB");
    return (dd.kind == DdKind::sysout && keywords.contains("DISP")) ||
           (dd.kind == DdKind::in_stream &&
            others > keywords.count("DLM") + keywords.count("TERM") + keywords.count("DSNAME")) ||
           (keywords.contains("DDNAME") && others > 1) || (keywords.contains("SPACE") && keywords.contains("SUBALLOC"));
}

/// The writers own the printer and the punch, so what is meant for one goes by way of its class.
void spool_unit_record(DdDescription& dd) {
    const auto unit_among = [&dd](std::string_view names) {
        return std::ranges::count(split(names, ' '), dd.unit) > 0;
    };
    if (dd.kind == DdKind::data_set && unit_among("SYSCP 2540-2 00D 1403 00E")) {
        dd.kind = DdKind::sysout;
        dd.sysout_class = unit_among("1403 00E") ? 'A' : 'B';
    }
}

/// Nobody sees a scratch tape, so work space on a disk serves as well.
void put_scratch_tape_on_disk(DdDescription& dd) {
    if (dd.kind == DdKind::data_set && is_tape_unit(dd.unit) && dd.temporary() && dd.serial.empty()) {
        dd.unit = "SYSSQ";
        dd.space = dd.space.value_or(SpaceRequest{.unit = SpaceRequest::Unit::tracks, .primary = 20, .secondary = 100});
    }
}

class Interpreter {
public:
    explicit Interpreter(char default_message_class) {
        job().name = "JOBFAIL";
        job().message_class = default_message_class;
    }

    void read(JobStatement& statement) {
        statement.noting_faults([&] { dispatch(statement); });
        for (ListedLine& line : statement.lines) {
            if ((line.from_procedure ? job().list_procedures : job().list_statements) || statement.operation == "JOB" ||
                !statement.faults.empty()) {
                result_.listing.push_back(std::move(line.text));
            }
        }
        std::ranges::for_each(statement.faults, [this](const std::string& fault) { fail(fault); });
    }

    Interpretation finish() {
        end_step();
        if (job().steps.empty() && !result_.failed) {
            fail("IEF607I JOB HAS NO STEPS");
        } else if (const auto first = find_step(job().restart_step, job().steps, 0)) {
            job().first_step = *first;
        } else if (!job().restart_step.empty()) {
            fail("IEF006I RESTARTING JOB - STEP NOT FOUND - " + job().restart_step);
        }
        return std::move(result_);
    }

private:
    JobDescription& job() { return result_.job; }

    void fail(const std::string& message) {
        result_.listing.push_back(message);
        result_.failed = true;
    }

    void dispatch(JobStatement& statement) {
        if (statement.operation == "JOB") {
            statement.noting_faults([&] { job().name = name_in(statement.name, "NAME"); });
            each_operand(statement, 2, [this](const Operand& operand) { apply_job_operand(operand, job()); });
        } else if (statement.operation == "EXEC") {
            read_exec(statement);
        } else if (statement.operation == "DD") {
            read_dd(statement);
        } else if (!statement.operation.empty()) {
            statement.faults = {"IEF605I UNIDENTIFIED OPERATION FIELD"};
        }
    }

    void read_exec(JobStatement& statement) {
        if (job().steps.size() == most_steps) {
            throw JclError("IEF602I EXCESSIVE NUMBER OF EXECUTE STATEMENTS");
        }
        end_step();
        StepDescription& step = job().steps.emplace_back();
        step.call = statement.call;
        step.shares_time = statement.shares_time;
        step.region = job().region;
        step.dds = job_library_;
        dds_in_step_ = 0;
        const Keywords keywords =
            each_operand(statement, 0, [this](const Operand& operand) { apply_exec_operand(operand, job()); });
        // It is named only now, so that PGM cannot refer to the step itself.
        if (!statement.name.empty()) {
            step.name = name_in(statement.name, "NAME");
        }
        if (!keywords.contains("PGM") && statement.readable) {
            throw JclError("IEF646I REQUIRED POSITIONAL PARAMETER MISSING ON THE EXEC STATEMENT");
        }
    }

    /// STEPLIB takes the place of JOBLIB. A new JOBLIB is made by the first step that has it.
    void end_step() {
        if (job().steps.empty() || job_library_.empty()) {
            return;
        }
        std::vector<DdDescription>& dds = job().steps.back().dds;
        if (std::ranges::count(dds, "STEPLIB", &DdDescription::name) > 0) {
            dds.erase(dds.begin(), dds.begin() + std::ssize(job_library_));
            return;
        }
        for (DdDescription& dd : job_library_) {
            dd.status = dd.status == DataSetStatus::fresh ? DataSetStatus::old : dd.status;
            dd.normal = dd.normal == Disposition::pass ? Disposition::pass : Disposition::keep;
        }
    }

    void read_dd(JobStatement& statement) {
        const bool before_steps = job().steps.empty();
        const bool first = dds_in_step_++ == 0;
        if ((statement.name.empty() && first) || (before_steps && statement.name != (first ? "JOBLIB" : ""))) {
            throw JclError("IEF606I MISPLACED DD STATEMENT");
        }
        if (dds_in_step_ > most_dds_in_step) {
            throw JclError("IEF240I TOO MANY DD STATEMENTS IN THE STEP");
        }
        DdDescription dd;
        if (!statement.name.empty()) {
            statement.noting_faults([&] { dd.name = name_in(statement.name, "NAME"); });
        }
        const Keywords keywords =
            each_operand(statement, 1, [&](const Operand& operand) { apply_dd_operand(operand, job(), dd); });
        if (conflicting(dd, keywords)) {
            statement.faults.emplace_back("IEF652I MUTUALLY EXCLUSIVE KEYWORDS ON THE DD STATEMENT");
        }
        spool_unit_record(dd);
        if (dd.kind == DdKind::in_stream) {
            dd.in_stream_number = statement.in_stream_number;
        } else if (dd.data_set.empty()) {
            dd.data_set = fmt::format("&&{:07}", ++unnamed_count_);
        }
        put_scratch_tape_on_disk(dd);
        before_steps ? add_to_job_library(std::move(dd)) : add_to_step(std::move(dd));
    }

    void add_to_job_library(DdDescription dd) {
        if (dd.kind != DdKind::data_set) {
            throw JclError("IEF606I MISPLACED DD STATEMENT - JOBLIB MUST NAME A DATA SET");
        }
        const bool kept = dd.normal == Disposition::catalog || dd.normal == Disposition::keep;
        if (dd.status != DataSetStatus::fresh) {
            dd.normal = Disposition::keep;
        } else if (!kept) {
            dd.normal = Disposition::pass;
        }
        job_library_.push_back(std::move(dd));
    }

    /// A statement that DDNAME was waiting for takes that one's name and place, and its concatenation follows it.
    void add_to_step(DdDescription dd) {
        std::vector<DdDescription>& dds = job().steps.back().dds;
        if (!dd.name.empty()) {
            const auto waiting = std::ranges::find(dds, dd.name, &DdDescription::postponed_to);
            next_place_ = waiting - dds.begin();
            if (waiting != dds.end()) {
                dd.name = waiting->name;
                dd.dcb = dd.dcb.filled_from(waiting->dcb);
                dds.erase(waiting);
            }
        }
        dds.insert(dds.begin() + std::min(next_place_++, std::ssize(dds)), std::move(dd));
    }

    Interpretation result_;
    std::vector<DdDescription> job_library_;
    std::size_t dds_in_step_ = 0;
    std::ptrdiff_t next_place_ = 0;
    unsigned unnamed_count_ = 0;
};

} // namespace

Interpretation interpret(std::span<const std::string> cards, char default_message_class,
                         const ProcedureLibrary& procedures) {
    Interpreter interpreter(default_message_class);
    for (JobStatement& statement : expand_job(cards, procedures)) {
        interpreter.read(statement);
    }
    return interpreter.finish();
}

} // namespace glasshouse::os::jcl
