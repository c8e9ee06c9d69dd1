#include "engine/os/jcl/procedures/expansion.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jcl/procedures/procedure_call.hpp"

#include <algorithm>
#include <map>

namespace glasshouse::os::jcl {

namespace {

constexpr std::size_t most_expanded_statements = 10'000;

class JobExpansion {
public:
    JobExpansion(std::span<const std::string> cards, const ProcedureLibrary& library)
        : statements_(join_statements(cards)), library_(library) {
        unsigned data_sets = 0;
        for (const Statement& statement : statements_) {
            const bool has_data =
                statement.operation == "DD" && !statement.unfinished && starts_in_stream_data(statement.operands);
            input_.push_back({&statement, has_data ? ++data_sets : 0});
        }
    }

    std::vector<JobStatement> expand() {
        while (next_ < input_.size()) {
            JobStatement statement = take();
            if (statement.operation == "PROC") {
                define(std::move(statement));
            } else if (const auto name = called_procedure(statement)) {
                call(std::move(statement), *name);
            } else if (statement.operation == "PEND") {
                list_only(std::move(statement)).faults.emplace_back("IEF668I PEND VERB ENCOUNTERED BEFORE PROC STMT");
            } else {
                result_.push_back(std::move(statement));
            }
        }
        return std::move(result_);
    }

private:
    JobStatement take() {
        const InputStatement& input = input_[next_++];
        return input.parsed(input.statement->operands);
    }

    JobStatement& list_only(JobStatement statement) {
        statement.operation.clear();
        return result_.emplace_back(std::move(statement));
    }

    void define(JobStatement proc) {
        const std::size_t first = next_ - 1;
        const std::size_t heading = result_.size();
        list_only(std::move(proc)).noting_faults([&] {
            if (statements_[first].name.empty()) {
                throw JclError("IEF662I INVALID LABEL ON THE PROC STATEMENT");
            }
            name_in(statements_[first].name, "NAME");
        });
        while (next_ < input_.size() && statements_[next_].operation != "PEND") {
            const bool has_data = input_[next_].in_stream_number != 0;
            // Its operands may make no sense until they have been substituted.
            list_only(take()).faults.assign(has_data ? 1 : 0, "IEF601I INVALID STATEMENT IN PROCEDURE");
        }
        if (next_ == input_.size()) {
            result_[heading].faults.emplace_back("IEF601I INVALID STATEMENT IN PROCEDURE - THERE IS NO PEND");
            return;
        }
        defined_.emplace(statements_[first].name, std::span(statements_).subspan(first, next_ - first));
        list_only(take());
    }

    /// The DD statements that come next, with the comments among them.
    std::span<const InputStatement> take_overrides() {
        const std::size_t first = next_;
        for (std::size_t at = first; at < input_.size(); ++at) {
            if (statements_[at].operation == "DD") {
                next_ = at + 1;
            } else if (!statements_[at].comment) {
                break;
            }
        }
        return std::span(input_).subspan(first, next_ - first);
    }

    void call(JobStatement exec, const std::string& name) {
        const auto overrides = take_overrides();
        std::optional<std::vector<JobStatement>> expanded;
        exec.noting_faults([&] {
            if (result_.size() > most_expanded_statements) {
                throw JclError("IEF602I THE JOB'S PROCEDURES HAVE TOO MANY STATEMENTS");
            }
            const auto own = defined_.find(name);
            if (own != defined_.end()) {
                expanded = expand_call(exec, ++calls_, {own->second, true}, overrides);
            } else {
                const std::vector<std::string> cards = cataloged(name);
                std::vector<Statement> statements = join_statements(cards);
                statements.erase(std::ranges::find(statements, "PEND", &Statement::operation), statements.end());
                expanded = expand_call(exec, ++calls_, {statements, false}, overrides);
            }
        });
        if (expanded) {
            std::ranges::move(*expanded, std::back_inserter(result_));
            return;
        }
        list_only(std::move(exec));
        for (const InputStatement& input : overrides) {
            list_only(input.parsed(input.statement->operands));
        }
    }

    std::vector<std::string> cataloged(const std::string& name) const {
        auto cards = library_ && is_name(name) ? library_(name) : std::nullopt;
        if (!cards) {
            throw JclError("IEF612I PROCEDURE NOT FOUND");
        }
        std::erase_if(*cards, [](const std::string& card) {
            return trim_right(card.substr(0, 72)).empty() || is_null_card(card);
        });
        return std::move(*cards);
    }

    std::vector<Statement> statements_;
    const ProcedureLibrary& library_;
    std::vector<InputStatement> input_;
    std::size_t next_ = 0;
    unsigned calls_ = 0;
    std::map<std::string, std::span<const Statement>> defined_;
    std::vector<JobStatement> result_;
};

} // namespace

std::vector<JobStatement> expand_job(std::span<const std::string> cards, const ProcedureLibrary& library) {
    return JobExpansion(cards, library).expand();
}

} // namespace glasshouse::os::jcl
