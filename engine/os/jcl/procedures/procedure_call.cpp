#include "engine/os/jcl/procedures/procedure_call.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jcl/procedures/dd_override.hpp"
#include "engine/os/jcl/procedures/symbols.hpp"

#include <algorithm>
#include <deque>
#include <utility>

namespace glasshouse::os::jcl {

namespace {

constexpr std::size_t substitution_columns = 92;
constexpr std::string_view no_such_step = "IEF611I OVERRIDDEN STEP NOT FOUND IN PROCEDURE";

bool is_exec_keyword(std::string_view word) {
    return std::ranges::count(split("PARM COND TIME REGION ACCT DPRTY ROLL RD DYNAMNBR", ' '), word) > 0;
}

/// A DD statement that follows the call, and those concatenated to it.
struct DdChange {
    std::size_t step = 0;
    std::string name{};
    std::deque<JobStatement> parts{};
};

class CallExpansion {
public:
    CallExpansion(JobStatement exec, unsigned number, const ProcedureText& procedure)
        : procedure_(procedure), call_{number, exec.name}, exec_(std::move(exec)) {
        for (const Statement& statement : procedure.statements) {
            if (statement.operation == "EXEC") {
                step_names_.push_back(statement.name);
            }
        }
        for (const Operand& operand : std::span(exec_.operands).subspan(1)) {
            exec_.noting_faults([&] { take_call_operand(operand); });
        }
    }

    std::vector<JobStatement> expand(std::span<const InputStatement> overrides) {
        std::span<const Statement> body = procedure_.statements;
        for (; !body.empty() && body.front().comment; body = body.subspan(1)) {
            result_.push_back(from_procedure(body.front()));
        }
        if (!body.empty() && body.front().operation == "PROC") {
            take_defaults(body.front());
            body = body.subspan(1);
        }
        gather_changes(overrides);
        for (const Statement& statement : body) {
            take_statement(statement);
        }
        end_step();
        std::ranges::move(misplaced_, std::back_inserter(result_));
        finish_call();
        return std::move(result_);
    }

private:
    void take_call_operand(const Operand& operand) {
        const auto parts = split(operand.keyword, '.');
        if (!is_exec_keyword(parts.front())) {
            if (operand.keyword == "PGM" || operand.keyword == "PROC") {
                throw JclError("IEF652I MUTUALLY EXCLUSIVE KEYWORDS ON THE EXEC STATEMENT");
            }
            symbols_.assign(operand);
            assigned_.push_back(operand.keyword);
        } else if (parts.size() > 2 || (parts.size() == 2 && std::ranges::count(step_names_, parts[1]) == 0)) {
            reject(no_such_step, parts.front());
        } else {
            exec_changes_.push_back(operand);
        }
    }

    void take_defaults(const Statement& statement) {
        JobStatement& proc = result_.emplace_back(parse_statement(statement, statement.operands));
        mark(proc, false);
        for (const Operand& operand : proc.operands) {
            proc.noting_faults([&] { symbols_.assign(operand); });
        }
        proc.operation.clear();
    }

    void finish_call() {
        for (const std::string& name : assigned_) {
            if (!symbols_.used(name)) {
                exec_.faults.push_back("IEF657I SYMBOL NOT DEFINED IN PROCEDURE - " + name);
            }
        }
        if (step_names_.empty()) {
            exec_.faults.emplace_back("IEF607I THE PROCEDURE HAS NO STEPS");
        }
        if (!exec_.name.empty()) {
            exec_.noting_faults([&] { name_in(exec_.name, "NAME"); });
        }
        exec_.operation.clear();
        result_.insert(result_.begin(), std::move(exec_));
    }

    /// XX or ++ in place of the slashes; X/ or +/ if it is overridden.
    void mark(JobStatement& statement, bool overridden) const {
        const char sign = procedure_.in_stream ? '+' : 'X';
        for (ListedLine& line : statement.lines) {
            line.from_procedure = true;
            if (is_comment_card(line.text)) {
                line.text.replace(0, 2, "**");
            } else if (line.text.starts_with("//") || line.text.starts_with(std::string(2, sign))) {
                line.text.replace(0, 2, {sign, overridden ? '/' : sign});
            }
        }
    }

    JobStatement substituted(const InputStatement& input) {
        std::string operands;
        JobStatement trouble;
        trouble.noting_faults([&] { operands = symbols_.substitute(input.statement->operands); });
        JobStatement result = input.parsed(operands);
        std::ranges::move(trouble.faults, std::back_inserter(result.faults));
        if (operands != input.statement->operands) {
            // A symbol with no value may leave a comma over.
            std::erase_if(result.operands, [](const Operand& operand) { return operand.omitted(); });
            for (std::size_t at = 0; at < operands.size(); at += substitution_columns) {
                result.lines.push_back(
                    {"IEF653I SUBSTITUTION JCL - " + operands.substr(at, substitution_columns), true});
            }
        }
        return result;
    }

    JobStatement from_procedure(const Statement& statement) {
        JobStatement result = substituted({&statement});
        mark(result, false);
        result.call = call_;
        return result;
    }

    void gather_changes(std::span<const InputStatement> overrides) {
        std::vector<ListedLine> comments;
        bool placed = false;
        for (const InputStatement& input : overrides) {
            JobStatement dd = substituted(input);
            std::ranges::move(dd.lines, std::back_inserter(comments));
            if (input.statement->comment) {
                continue;
            }
            dd.lines = std::exchange(comments, {});
            if (!dd.name.empty()) {
                placed = begin_change(dd);
            } else if (changes_.empty() && misplaced_.empty()) {
                dd.faults.emplace_back("IEF606I MISPLACED DD STATEMENT");
            }
            if (placed) {
                changes_.back().parts.push_back(std::move(dd));
            } else {
                dd.operation.clear();
                misplaced_.push_back(std::move(dd));
            }
        }
    }

    /// A statement that names no step is for the same one as the statement before it.
    bool begin_change(JobStatement& dd) {
        std::size_t step = changes_.empty() ? 0 : changes_.back().step;
        if (const std::size_t dot = dd.name.find('.'); dot != std::string::npos) {
            step =
                static_cast<std::size_t>(std::ranges::find(step_names_, dd.name.substr(0, dot)) - step_names_.begin());
            dd.name.erase(0, dot + 1);
        }
        if (step >= step_names_.size() || dd.name.empty()) {
            dd.faults.emplace_back(dd.name.empty() ? "IEF632I FORMAT ERROR IN THE NAME FIELD" : no_such_step);
            return false;
        }
        changes_.push_back({step, dd.name});
        return true;
    }

    void take_statement(const Statement& statement) {
        JobStatement next = from_procedure(statement);
        const bool has_data = statement.operation == "DD" && starts_in_stream_data(statement.operands);
        if (statement.comment) {
            result_.push_back(std::move(next));
        } else if (statement.operation == "EXEC" && !called_procedure(next)) {
            end_step();
            override_exec(next);
            ++steps_begun_;
            result_.push_back(std::move(next));
        } else if (statement.operation == "DD" && steps_begun_ > 0 && !has_data &&
                   statement.cards.front().starts_with("//")) {
            take_dd(std::move(next));
        } else {
            next.operation.clear();
            next.faults = {"IEF601I INVALID STATEMENT IN PROCEDURE"};
            result_.push_back(std::move(next));
        }
    }

    /// PARM for the whole procedure goes to its first step and takes the others' away, and TIME is shared.
    void override_exec(JobStatement& exec) const {
        const auto replace = [&exec](std::string_view keyword, Operand operand) {
            operand.keyword = keyword;
            std::erase_if(exec.operands, [&](const Operand& old) { return old.keyword == keyword; });
            exec.operands.push_back(std::move(operand));
        };
        for (const Operand& change : exec_changes_) {
            if (is_exec_keyword(change.keyword)) {
                replace(change.keyword, change.keyword == "PARM" && steps_begun_ > 0 ? Operand{} : change);
                exec.shares_time = exec.shares_time || (change.keyword == "TIME" && steps_begun_ > 0);
            }
        }
        for (const Operand& change : exec_changes_) {
            if (const auto parts = split(change.keyword, '.'); parts.size() == 2 && parts[1] == exec.name) {
                replace(parts[0], change);
                exec.shares_time = exec.shares_time && parts[0] != "TIME";
            }
        }
    }

    void take_dd(JobStatement dd) {
        if (!dd.name.empty()) {
            end_concatenation();
            const auto change = std::ranges::find_if(changes_, [&](const DdChange& each) {
                return each.step + 1 == steps_begun_ && each.name == dd.name && !each.parts.empty();
            });
            if (change != changes_.end()) {
                concatenation_ = std::exchange(change->parts, {});
            }
        }
        if (!concatenation_.empty()) {
            const JobStatement& change = concatenation_.front();
            mark(dd, true);
            dd.lines.insert(dd.lines.begin(), change.lines.begin(), change.lines.end());
            dd.faults.insert(dd.faults.end(), change.faults.begin(), change.faults.end());
            dd.operands = overridden_dd(dd.operands, change.operands);
            dd.in_stream_number = change.in_stream_number;
            concatenation_.pop_front();
        }
        result_.push_back(std::move(dd));
    }

    void end_concatenation() { std::ranges::move(std::exchange(concatenation_, {}), std::back_inserter(result_)); }

    /// What overrode nothing is added to the step.
    void end_step() {
        end_concatenation();
        for (DdChange& change : changes_) {
            if (change.step + 1 == steps_begun_) {
                concatenation_ = std::exchange(change.parts, {});
                end_concatenation();
            }
        }
    }

    const ProcedureText& procedure_;
    ProcedureCall call_;
    JobStatement exec_;
    Symbols symbols_;
    std::vector<std::string> assigned_;
    std::vector<std::string> step_names_;
    std::vector<Operand> exec_changes_;
    std::vector<DdChange> changes_;
    std::deque<JobStatement> concatenation_;
    std::vector<JobStatement> misplaced_;
    std::size_t steps_begun_ = 0;
    std::vector<JobStatement> result_;
};

} // namespace

JobStatement InputStatement::parsed(std::string_view operands) const {
    JobStatement result = parse_statement(*statement, operands);
    result.in_stream_number = in_stream_number;
    return result;
}

std::vector<JobStatement> expand_call(JobStatement exec, unsigned call_number, const ProcedureText& procedure,
                                      std::span<const InputStatement> overrides) {
    return CallExpansion(std::move(exec), call_number, procedure).expand(overrides);
}

std::optional<std::string> called_procedure(const JobStatement& exec) {
    if (exec.operation != "EXEC" || exec.operands.empty() || exec.operands.front().omitted()) {
        return std::nullopt;
    }
    const Operand& first = exec.operands.front();
    return first.keyword.empty() || first.keyword == "PROC" ? std::optional(first.source) : std::nullopt;
}

} // namespace glasshouse::os::jcl
