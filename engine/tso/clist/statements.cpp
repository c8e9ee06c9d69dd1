// What each statement of a procedure does.

#include "engine/core/text.hpp"
#include "engine/tso/clist/procedure.hpp"
#include "engine/tso/clist/scope.hpp"
#include "engine/tso/clist/words.hpp"

#include <algorithm>
#include <fmt/format.h>

namespace glasshouse::tso::clist {

namespace {

constexpr std::size_t work_of_a_record = 1000;

/// TERMIN: the user types commands until one of the delimiters.
class TerminalInterlude : public InputSource {
public:
    /// `ended` is given the number of the delimiter, and what follows it.
    TerminalInterlude(std::vector<std::string> delimiters, std::function<void(std::size_t, std::string_view)> ended)
        : InputSource(Kind::terminal), delimiters_(std::move(delimiters)), ended_(std::move(ended)) {}

    bool resists_flush() const override { return true; }

    bool ends_with(std::string_view command) override {
        command = trim(command);
        const std::string_view word = command.substr(0, command.find(' '));
        const auto found = std::ranges::find(delimiters_, to_upper(word));
        if (found != delimiters_.end()) {
            ended_(static_cast<std::size_t>(found - delimiters_.begin()) + 1, trim(command.substr(word.size())));
        }
        return found != delimiters_.end();
    }

private:
    std::vector<std::string> delimiters_;
    std::function<void(std::size_t, std::string_view)> ended_;
};

struct ControlOption {
    std::string_view keyword;
    std::string_view variable;
    bool on;
};

constexpr std::array control_options{
    ControlOption{"ASIS", "SYSASIS", true},       ControlOption{"CAPS", "SYSASIS", false},
    ControlOption{"CONLIST", "SYSCONLIST", true}, ControlOption{"FLUSH", "SYSFLUSH", true},
    ControlOption{"LIST", "SYSLIST", true},       ControlOption{"MAIN", "SYSFLUSH", false},
    ControlOption{"MSG", "SYSMSG", true},         ControlOption{"PROMPT", "SYSPROMPT", true},
    ControlOption{"SYMLIST", "SYSSYMLIST", true},
};

} // namespace

bool code_meets(std::int32_t code, std::string_view condition) {
    Expansion comparison;
    for (const char character : fmt::format("{} {}", code, condition)) {
        comparison.push_back({character});
    }
    return holds(comparison);
}

Expansion Procedure::expand(const Caller& caller, std::string_view text) {
    return substitute(variables_.is_on("SYSASIS") ? std::string(text) : to_upper(text), Scope(caller, variables_),
                      work_);
}

std::string Procedure::expanded(const Caller& caller, std::string_view text) {
    return text_of(expand(caller, text));
}

std::vector<std::string> Procedure::names_in(const Caller& caller, std::string_view text) {
    std::vector<std::string> names = split_values(text);
    for (std::string& name : names) {
        name = to_upper(expanded(caller, name.substr(std::min(name.find_first_not_of('&'), name.size()))));
    }
    return names;
}

void Procedure::list(const Statement& statement, std::string_view done) {
    if (!waiting_ && variables_.is_on("SYSCONLIST") && !statement.text.empty()) {
        const std::string_view text = statement.text;
        stack_.show(fmt::format("{} {}", to_upper(text.substr(0, name_length(text))), done));
    }
}

/// The statements that only steer leave &LASTCC as it is.
Procedure::Outcome Procedure::branch(const Caller& caller, const Statement& statement) {
    switch (statement.verb) {
    case Verb::blank:
    case Verb::reply:
        break;
    case Verb::test: {
        // One that fails is taken as false.
        const std::size_t following = std::exchange(next_, statement.target);
        const Expansion condition = expand(caller, statement.operands);
        list(statement, text_of(trimmed(condition)));
        next_ = holds(condition) ? following : next_;
        break;
    }
    case Verb::jump:
        next_ = statement.target;
        break;
    case Verb::error:
    case Verb::attention: {
        list(statement, statement.operands);
        const Action action{std::exchange(next_, statement.target), statement.target};
        const bool off =
            !statement.operands.empty() || (statement.verb == Verb::attention && action.first == action.end);
        (statement.verb == Verb::error ? on_error_ : on_attention_) = off ? std::nullopt : std::optional(action);
        break;
    }
    case Verb::resume:
    case Verb::end_of_action:
        list(statement, {});
        if (!running_.empty()) {
            next_ = running_.back().resume;
            running_.pop_back();
        }
        break;
    case Verb::go_to: {
        const std::string label = to_upper(trim(expanded(caller, statement.operands)));
        list(statement, label);
        go_to(label);
        break;
    }
    case Verb::exit:
        return exit(caller, statement);
    case Verb::set:
        set(caller, statement);
        break;
    default:
        Outcome outcome = obey(caller, statement);
        note_code(0);
        return outcome;
    }
    return std::nullopt;
}

Procedure::Outcome Procedure::obey(const Caller& caller, const Statement& statement) {
    if (statement.verb == Verb::read || statement.verb == Verb::readdval) {
        return read(caller, statement);
    }
    if (statement.verb == Verb::global) {
        const std::vector<std::string> names = names_in(caller, statement.operands);
        list(statement, statement.operands);
        if (std::ranges::any_of(names, [](const auto& name) { return !is_variable_name(name) || is_reserved(name); })) {
            throw Fault(FaultCode::wrong_variable, "THE NAME OF A GLOBAL VARIABLE IS NOT VALID");
        }
        variables_.share(names);
        return std::nullopt;
    }
    if (statement.verb == Verb::openfile || statement.verb == Verb::getfile || statement.verb == Verb::putfile ||
        statement.verb == Verb::closfile) {
        return use_file(caller, statement);
    }
    const std::string operands = expanded(caller, statement.operands);
    list(statement, operands);
    if (statement.verb == Verb::termin) {
        return hand_to_terminal(caller, operands);
    }
    Terminal* const terminal = caller.environment().terminal();
    if (statement.verb == Verb::control) {
        control(operands);
    } else if (statement.verb == Verb::writenr && terminal != nullptr) {
        terminal->put_text(operands);
    } else {
        stack_.show(operands);
    }
    return std::nullopt;
}

void Procedure::set(const Caller& caller, const Statement& statement) {
    const std::string_view operands = statement.operands;
    const std::size_t sign = operands.find('=');
    const std::size_t word = find_keyword(operands, "EQ");
    const std::vector<std::string> names = names_in(caller, operands.substr(0, std::min(sign, word)));
    if (sign == word || names.size() != 1) {
        throw Fault(FaultCode::syntax, "SET NEEDS A VARIABLE AND AN EQUAL SIGN");
    }
    const Expansion value = expand(caller, operands.substr(sign < word ? sign + 1 : word + 2));
    list(statement, fmt::format("&{} = {}", names.front(), text_of(trimmed(value))));
    assign(names.front(), {assigned_value(value)});
    note_code(names.front() == "LASTCC" ? whole_number(variables_.text("LASTCC")).value_or(0) : 0);
}

void Procedure::control(std::string_view operands) {
    for (const std::string& each : split_values(operands)) {
        const Keyword word(each);
        if (word.name == "END" && word.has_value) {
            continue;
        }
        const bool negated = word.name.starts_with("NO");
        const std::string_view stem = std::string_view(word.name).substr(negated ? 2 : 0);
        const auto begins = [stem](const ControlOption& option) { return option.keyword.starts_with(stem); };
        if (std::ranges::count_if(control_options, begins) != 1) {
            throw Fault(FaultCode::wrong_keyword, fmt::format("{} IS NOT AN OPERAND OF CONTROL", each));
        }
        const ControlOption& option = *std::ranges::find_if(control_options, begins);
        variables_.set_control(std::string(option.variable), option.on != negated ? "ON" : "OFF");
    }
}

void Procedure::go_to(const std::string& label) {
    if (label.empty()) {
        throw Fault(FaultCode::no_label, "GOTO NEEDS A LABEL");
    }
    const auto found = program_.labels.find(label);
    if (found == program_.labels.end()) {
        throw Fault(FaultCode::no_such_label, fmt::format("THERE IS NO LABEL {}", label.substr(0, longest_name)));
    }
    next_ = found->second;
    while (!running_.empty() && (next_ < running_.back().action.first || next_ >= running_.back().action.end)) {
        running_.pop_back();
    }
}

InputSource::Fetched Procedure::exit(const Caller& caller, const Statement& statement) {
    std::int32_t code = 0;
    bool quits = false;
    list(statement, expanded(caller, statement.operands));
    for (const std::string& each : split_values(statement.operands)) {
        const Keyword word(each);
        if (!word.name.empty() && word.has_value && std::string_view("CODE").starts_with(word.name)) {
            code = number_value(expand(caller, word.value));
        } else if (!word.name.empty() && !word.has_value && std::string_view("QUIT").starts_with(word.name)) {
            quits = true;
        } else {
            throw Fault(FaultCode::wrong_keyword, "EXIT TAKES ONLY CODE(NUMBER) AND QUIT");
        }
    }
    return finish(caller, code, quits ? Fetched::Kind::failed : Fetched::Kind::end);
}

Procedure::Outcome Procedure::when(const Caller& caller, const Statement& statement, Use use) {
    const std::string operands(trim(expanded(caller, statement.operands)));
    list(statement, operands);
    const Keyword test(operands);
    if (trim(test.name) != "SYSRC" || !test.has_value) {
        throw Fault(FaultCode::syntax, "WHEN NEEDS SYSRC(OPERATOR NUMBER)");
    }
    if (!code_meets(command_code_, test.value)) {
        return std::nullopt;
    }
    const std::size_t end = std::min(closing_parenthesis(operands, operands.find('(')) + 1, operands.size());
    const std::string command(trim(std::string_view(operands).substr(end)));
    if (command.empty() || to_upper(command) == "END") {
        return finish(caller, command_code_, Fetched::Kind::end);
    }
    next_ = program_.statements.size();
    return give(caller, command, use);
}

Procedure::Outcome Procedure::read(const Caller& caller, const Statement& statement) {
    const std::vector<std::string> names = names_in(caller, statement.operands);
    list(statement, statement.operands);
    if (statement.verb == Verb::readdval) {
        distribute(names, std::string(variables_.text("SYSDVAL")));
        return std::nullopt;
    }
    Terminal* const terminal = caller.environment().terminal();
    if (terminal == nullptr) {
        throw Fault(FaultCode::no_input, "A BATCH JOB HAS NO TERMINAL TO READ");
    }
    const auto typed = terminal->get_line();
    if (!typed) {
        return Fetched{Fetched::Kind::wait};
    }
    const std::string line = variables_.is_on("SYSASIS") ? *typed : to_upper(*typed);
    if (names.empty()) {
        assign("SYSDVAL", {line, Value::Kind::data});
    }
    distribute(names, line);
    return std::nullopt;
}

void Procedure::distribute(const std::vector<std::string>& names, std::string_view line) {
    std::vector<std::string> values = split_values(line);
    values.resize(names.size());
    for (std::size_t place = 0; place < names.size(); ++place) {
        assign(names[place], {values[place], Value::Kind::data});
    }
}

Procedure::Outcome Procedure::use_file(const Caller& caller, const Statement& statement) {
    const std::string operands = to_upper(expanded(caller, statement.operands));
    list(statement, operands);
    const std::vector<std::string> words = split_values(operands);
    if (words.empty() || words.size() > (statement.verb == Verb::openfile ? 2U : 1U)) {
        throw Fault(FaultCode::wrong_file_name, "THE STATEMENT NEEDS THE NAME OF ONE FILE");
    }
    const std::string& name = words.front();
    work_ += work_of_a_record;
    if (statement.verb == Verb::openfile) {
        files_->open(name, words.size() == 2 ? words.back() : "INPUT");
    } else if (statement.verb == Verb::closfile) {
        files_->close(name);
    } else if (statement.verb == Verb::putfile) {
        files_->put(name, variables_.text(name));
    } else if (auto record = files_->get(name)) {
        assign(name, {std::move(*record), Value::Kind::data});
    } else {
        return Fetched{Fetched::Kind::wait};
    }
    return std::nullopt;
}

InputSource::Fetched Procedure::hand_to_terminal(const Caller& caller, std::string_view delimiters) {
    if (caller.environment().terminal() == nullptr) {
        throw Fault(FaultCode::no_input, "A BATCH JOB HAS NO TERMINAL TO READ");
    }
    std::vector<std::string> all = split_values(to_upper(delimiters));
    if (all.empty() || trim(delimiters).ends_with(',')) {
        all.emplace_back();
    }
    // It is above this procedure on the stack, and so goes first.
    const auto ended = [this](std::size_t number, std::string_view rest) {
        variables_.set_control("SYSDLM", std::to_string(number));
        variables_.set_control("SYSDVAL", variables_.is_on("SYSASIS") ? std::string(rest) : to_upper(rest));
    };
    if (!stack_.push(std::make_shared<TerminalInterlude>(std::move(all), ended))) {
        throw Fault(FaultCode::storage, "THE INPUT STACK IS FULL");
    }
    return {Fetched::Kind::more};
}

} // namespace glasshouse::tso::clist
