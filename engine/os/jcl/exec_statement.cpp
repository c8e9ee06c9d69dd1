#include "engine/os/jcl/exec_statement.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jcl/dd_statement.hpp"
#include "engine/os/jcl/refer_back.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::jcl {

namespace {

constexpr std::size_t longest_parm = 100;
constexpr unsigned unlimited_minutes = 1440;
constexpr unsigned largest_region = 16383;

ConditionTest condition_test_in(const Operand& test, const JobDescription& job) {
    limit_positionals(test, "COND", 3);
    ConditionTest result{
        number_in(test.item(0), "COND", 0, 4095),
        static_cast<ConditionTest::Comparison>(choice_in(test.item(1), "COND", {"GT", "GE", "EQ", "LT", "LE", "NE"})),
        std::nullopt};
    if (const Operand step = test.item(2); !step.omitted()) {
        if (!job.steps.empty()) {
            result.step =
                find_step(step.source, std::span(job.steps).first(job.steps.size() - 1), job.steps.back().call.number);
        }
        if (!result.step) {
            reject("IEF645I INVALID REFER BACK", "COND");
        }
    }
    return result;
}

/// `after_abend` is null on a JOB statement, which cannot have EVEN or ONLY.
std::vector<ConditionTest> conditions_in(const Operand& operand, const JobDescription& job, AfterAbend* after_abend) {
    if (parse_number(operand.item(0).text)) {
        return {condition_test_in(operand, job)};
    }
    limit_positionals(operand, "COND", 8);
    std::vector<ConditionTest> tests;
    for (const Operand& item : operand.items()) {
        if (item.list.empty() && after_abend != nullptr) {
            *after_abend = choice_in(item, "COND", {"EVEN", "ONLY"}) == 0 ? AfterAbend::even : AfterAbend::only;
        } else {
            tests.push_back(condition_test_in(item, job));
        }
    }
    return tests;
}

/// Those that enclose a value go, and a pair within one stands for one.
std::string without_apostrophes(std::string_view list) {
    std::string text;
    bool enclosed = false;
    for (std::size_t at = 0; at < list.size(); ++at) {
        if (list[at] != '\'') {
            text += list[at];
        } else if (enclosed && list.substr(at).starts_with("''")) {
            text += list[at++];
        } else {
            enclosed = !enclosed;
        }
    }
    return text;
}

std::string parm_in(const Operand& operand) {
    std::string parm = operand.quoted ? operand.text : operand.source;
    if (operand.source.starts_with('(')) {
        parm = without_apostrophes(parm.substr(1, parm.size() - 2));
    }
    for (std::size_t at = parm.find("&&"); at != std::string::npos; at = parm.find("&&", at + 1)) {
        parm.erase(at, 1);
    }
    if (parm.size() > longest_parm) {
        reject("IEF642I EXCESSIVE PARAMETER LENGTH", "PARM");
    }
    return parm;
}

std::optional<Duration> time_in(const Operand& operand) {
    limit_positionals(operand, "TIME", 2);
    const bool has_seconds = !operand.item(1).omitted();
    const unsigned minutes =
        operand.item(0).omitted() && has_seconds ? 0 : number_in(operand.item(0), "TIME", 0, unlimited_minutes);
    const unsigned seconds = has_seconds ? number_in(operand.item(1), "TIME", 0, 59) : 0;
    if (minutes == unlimited_minutes) {
        return Duration::max();
    }
    const Duration limit = std::chrono::minutes(minutes) + std::chrono::seconds(seconds);
    return limit == Duration::zero() ? std::nullopt : std::optional(limit);
}

/// Storage of both hierarchies is the same here.
unsigned region_in(const Operand& operand) {
    limit_positionals(operand, "REGION", 2);
    unsigned total = 0;
    for (const Operand& item : operand.items()) {
        const std::string& size = item.text;
        const auto amount = size.ends_with('K') ? parse_number(size.substr(0, size.size() - 1)) : std::nullopt;
        if (!item.omitted() && (!amount || *amount > largest_region)) {
            reject("IEF632I FORMAT ERROR", "REGION");
        }
        total += amount.value_or(0);
    }
    return total;
}

void require_inert(const Operand& operand, std::string_view keywords, std::string_view statement) {
    if (std::ranges::count(split(keywords, ' '), operand.keyword) == 0) {
        throw JclError(fmt::format("IEF630I UNIDENTIFIED KEYWORD {} ON THE {} STATEMENT", operand.keyword, statement));
    }
}

void apply_program(const Operand& operand, JobDescription& job) {
    StepDescription& step = job.steps.back();
    if (!operand.text.starts_with("*.")) {
        step.program = name_in(operand.text, "PGM");
        return;
    }
    const DdDescription& earlier = referred_dd(operand.text, job, "PGM");
    if (earlier.kind != DdKind::data_set) {
        reject("IEF645I INVALID REFER BACK", "PGM");
    }
    DdDescription library;
    library.name = program_library_dd;
    library.data_set = earlier.data_set;
    library.serial = earlier.serial;
    library.status = DataSetStatus::shared;
    library.normal = earlier.normal == Disposition::pass ? Disposition::pass : Disposition::keep;
    step.program = earlier.member;
    step.dds.push_back(std::move(library));
}

void apply_message_level(const Operand& operand, JobDescription& job) {
    limit_positionals(operand, "MSGLEVEL", 2);
    const std::size_t statements = choice_in(operand.item(0), "MSGLEVEL", {"0", "1", "2", ""});
    job.list_statements = statements != 0;
    job.list_procedures = statements != 0 && statements != 2;
    job.list_allocations = choice_in(operand.item(1), "MSGLEVEL", {"0", "1", ""}) != 0;
}

char job_class_in(const Operand& operand) {
    const char job_class = output_class_in(operand, "CLASS");
    if (job_class < 'A' || job_class > 'O') {
        reject("IEF632I FORMAT ERROR - THE CLASSES ARE A TO O -", "CLASS");
    }
    return job_class;
}

} // namespace

void apply_job_operand(const Operand& operand, JobDescription& job) {
    const std::string& keyword = operand.keyword;
    if (keyword == "CLASS") {
        job.job_class = job_class_in(operand);
    } else if (keyword == "MSGCLASS") {
        job.message_class = operand.text == "*" ? job.message_class : output_class_in(operand, "MSGCLASS");
    } else if (keyword == "PRTY") {
        job.priority = number_in(operand, "PRTY", 0, 13);
    } else if (keyword == "MSGLEVEL") {
        apply_message_level(operand, job);
    } else if (keyword == "COND") {
        job.conditions = conditions_in(operand, job, nullptr);
    } else if (keyword == "TYPRUN") {
        job.hold = choice_in(operand, "TYPRUN", {"HOLD"}) == 0;
    } else if (keyword == "TIME") {
        job.time_limit = time_in(operand);
    } else if (keyword == "REGION") {
        job.region = region_in(operand);
    } else if (keyword == "RESTART") {
        limit_positionals(operand, "RESTART", 1);
        job.restart_step = operand.item(0).text == "*" ? "" : operand.item(0).text;
    } else if (!keyword.empty()) {
        require_inert(operand, "ROLL RD NOTIFY", "JOB");
    }
}

void apply_exec_operand(const Operand& operand, JobDescription& job) {
    StepDescription& step = job.steps.back();
    if (operand.keyword == "PGM") {
        apply_program(operand, job);
    } else if (operand.keyword == "PARM") {
        step.parm = parm_in(operand);
    } else if (operand.keyword == "COND") {
        step.conditions = conditions_in(operand, job, &step.after_abend);
    } else if (operand.keyword == "TIME") {
        step.time_limit = time_in(operand);
    } else if (operand.keyword == "REGION") {
        const unsigned region = region_in(operand);
        step.region = job.region != 0 ? job.region : region;
    } else if (operand.keyword == "DYNAMNBR") {
        step.dynamic_allocations = number_in(operand, "DYNAMNBR", 0, 1635);
    } else {
        require_inert(operand, "ROLL RD ACCT DPRTY", "EXEC");
    }
}

bool ConditionTest::satisfied_by(unsigned return_code) const {
    return std::array{(code > return_code), code >= return_code, code == return_code,
                      (code < return_code), code <= return_code, code != return_code}
        .at(static_cast<std::size_t>(comparison));
}

} // namespace glasshouse::os::jcl
