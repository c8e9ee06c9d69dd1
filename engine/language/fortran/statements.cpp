#include "engine/core/text.hpp"
#include "engine/language/fortran/grammar.hpp"

#include <array>

namespace glasshouse::language::fortran {

namespace {

constexpr std::uint32_t largest_stop_code = 99999;

/// Passes a word, a literal or one other character, and gives the change in the depth of parentheses.
int skip_piece(Scanner& in) {
    if (in.sees_literal()) {
        if (!in.take_literal()) {
            in.take();
        }
        return 0;
    }
    if (!in.take_word().empty()) {
        return 0;
    }
    const char symbol = in.take();
    return static_cast<int>(symbol == '(') - static_cast<int>(symbol == ')');
}

/// Moves to the next `symbol` that is outside parentheses and literals.
bool skip_to(Scanner& in, std::string_view symbol) {
    for (int depth = 0; !in.at_end(); depth += skip_piece(in)) {
        if (depth == 0 && in.sees(symbol)) {
            return true;
        }
    }
    return false;
}

/// No word is reserved, so only the shape of the whole tells DO 5 I = 1.5 from DO 5 I = 1,5.
bool has_assignment_shape(Scanner in) {
    if (!in.sees_name()) {
        return false;
    }
    const std::string word = in.take_word();
    if (in.accept("(")) {
        return skip_to(in, ")") && in.sees(")=");
    }
    return in.accept("=") && !(word.starts_with("DO") && word.size() > 2 && is_digit(word[2]) && skip_to(in, ","));
}

/// Hollerith text can give a FORMAT the shape of an assignment.
bool is_valid_format(Scanner in) {
    if (!in.accept("FORMAT") || !in.sees("(")) {
        return false;
    }
    try {
        format_statement(in);
    } catch (const StatementAbandoned&) {
        return false;
    }
    return in.at_end();
}

bool holds_equal_sign(Scanner in) {
    while (!in.at_end() && !in.sees("=")) {
        in.take();
    }
    return !in.at_end();
}

Action assignment_statement(Scanner& in) {
    Expression target = assignment_target(in);
    in.expect("=");
    return Assignment{std::move(target), expression(in)};
}

Action assign_statement(Scanner& in) {
    const Label label = in.label();
    in.expect("TO");
    return Assign{label, in.name()};
}

std::vector<Label> label_list(Scanner& in) {
    return parenthesized_list(in, [](Scanner& at) { return at.label(); });
}

Action go_to_statement(Scanner& in) {
    if (in.sees("(")) {
        auto targets = label_list(in);
        in.expect_idle_comma();
        return ComputedGoTo{std::move(targets), in.name()};
    }
    if (!in.sees_name()) {
        return GoTo{in.label()};
    }
    in.beyond_level_e("ASSIGNED GO TO", in.position());
    Name name = in.name();
    if (in.lenient() && in.at_end()) {
        return AssignedGoTo{std::move(name), {}};
    }
    in.expect_idle_comma();
    return AssignedGoTo{std::move(name), label_list(in)};
}

template <typename... Kinds>
bool is_one_of(const Action& action) {
    return (std::holds_alternative<Kinds>(action) || ...);
}

Action if_statement(Scanner& in) {
    const Nesting nesting = in.nest();
    in.expect("(");
    Expression value = expression(in);
    in.expect(")");
    if (is_digit(in.peek())) {
        require_arithmetic(in, value);
        const Label negative = in.label();
        in.expect(",");
        const Label zero = in.label();
        in.expect(",");
        return ArithmeticIf{std::move(value), negative, zero, in.label()};
    }
    const Position start = in.position();
    in.beyond_level_e("LOGICAL IF", start);
    require_logical(in, value);
    Action action = statement(in);
    if (!is_one_of<Assignment, Assign, GoTo, ComputedGoTo, AssignedGoTo, ArithmeticIf, Continue, Pause, Stop, Call,
                   Return, InputOutput, Trace, Display>(action)) {
        in.fail_at(Fault::not_conditional, start);
    }
    LogicalIf result{std::move(value), {}};
    result.consequent.push_back({start, std::nullopt, std::move(action)});
    return result;
}

Action do_statement(Scanner& in) {
    return Do{in.label(), loop_control(in)};
}

std::optional<Expression> stop_code(Scanner& in) {
    return in.at_end() ? std::nullopt : std::optional(integer_constant(in, 0, largest_stop_code));
}

Action pause_statement(Scanner& in) {
    if (!in.sees_literal()) {
        return Pause{stop_code(in)};
    }
    in.beyond_level_e("PAUSE MESSAGE", in.position());
    return Pause{literal(in)};
}

Expression call_argument(Scanner& in) {
    const Position start = in.position();
    if (!in.accept("&")) {
        return argument(in);
    }
    in.beyond_level_e("STATEMENT NUMBER ARGUMENT", start);
    return {Expression::Kind::label, start, std::to_string(in.label().number)};
}

Action call_statement(Scanner& in) {
    Call call{in.name(), {}};
    if (in.sees("(")) {
        call.arguments = parenthesized_list(in, call_argument);
    }
    return call;
}

Action return_statement(Scanner& in) {
    if (in.at_end()) {
        return Return{};
    }
    in.beyond_level_e("NUMBERED RETURN", in.position());
    return Return{integer_or_variable(in)};
}

template <typename Bare>
Action bare(Scanner& /*in*/) {
    return Bare{};
}

template <InputOutput::Verb verb>
Action transfer(Scanner& in) {
    return input_output_statement(in, verb);
}

template <Subprogram::Kind kind>
Action heading(Scanner& in) {
    return subprogram_statement(in, kind);
}

enum class Offered { always, beyond_e, in_g };

struct StatementRule {
    std::string_view keyword;
    Action (*read)(Scanner&);
    Offered offered = Offered::always;
};

/// A keyword comes before any that it begins with.
constexpr auto statement_rules = std::to_array<StatementRule>({
    {"IF", if_statement},
    {"GOTO", go_to_statement},
    {"DO", do_statement},
    {"CONTINUE", bare<Continue>},
    {"CALL", call_statement},
    {"RETURN", return_statement},
    {"ASSIGN", assign_statement, Offered::beyond_e},
    {"PAUSE", pause_statement},
    {"STOP", [](Scanner& in) -> Action { return Stop{stop_code(in)}; }},
    {"READ", transfer<InputOutput::Verb::read>},
    {"WRITE", transfer<InputOutput::Verb::write>},
    {"PRINT", transfer<InputOutput::Verb::print>, Offered::beyond_e},
    {"PUNCH", transfer<InputOutput::Verb::punch>, Offered::beyond_e},
    {"FIND", transfer<InputOutput::Verb::find>},
    {"BACKSPACE", transfer<InputOutput::Verb::backspace>},
    {"REWIND", transfer<InputOutput::Verb::rewind>},
    {"ENDFILE", transfer<InputOutput::Verb::end_file>},
    {"END", bare<End>},
    {"FORMAT", format_statement},
    {"DEFINEFILE", define_file_statement},
    {"NAMELIST", namelist_statement, Offered::beyond_e},
    {"DIMENSION", dimension_statement},
    {"COMMON", common_statement},
    {"EQUIVALENCE", equivalence_statement},
    {"EXTERNAL", [](Scanner& in) -> Action { return External{name_list(in)}; }},
    {"IMPLICIT", implicit_statement, Offered::beyond_e},
    {"DATA", data_statement, Offered::beyond_e},
    {"BLOCKDATA", bare<BlockData>, Offered::beyond_e},
    {"FUNCTION", heading<Subprogram::Kind::function>},
    {"SUBROUTINE", heading<Subprogram::Kind::subroutine>},
    {"ENTRY", heading<Subprogram::Kind::entry>, Offered::beyond_e},
    {"DEBUG", debug_statement, Offered::in_g},
    {"AT", [](Scanner& in) -> Action { return At{in.label()}; }, Offered::in_g},
    {"TRACEON", [](Scanner& /*in*/) -> Action { return Trace{true}; }, Offered::in_g},
    {"TRACEOFF", [](Scanner& /*in*/) -> Action { return Trace{false}; }, Offered::in_g},
    {"DISPLAY", [](Scanner& in) -> Action { return Display{name_list(in)}; }, Offered::in_g},
});

} // namespace

Action statement(Scanner& in) {
    if (has_assignment_shape(in) && !is_valid_format(in)) {
        return assignment_statement(in);
    }
    if (auto typed = typed_statement(in)) {
        return std::move(*typed);
    }
    const Position start = in.position();
    for (const StatementRule& rule : statement_rules) {
        if (!in.accept(rule.keyword)) {
            continue;
        }
        if (rule.offered == Offered::beyond_e) {
            in.beyond_level_e("STATEMENT", start);
        } else if (rule.offered == Offered::in_g && in.level() != Level::g) {
            in.fail_at(Fault::debug_level, start);
        }
        return rule.read(in);
    }
    if (!in.sees_name() || !holds_equal_sign(in)) {
        in.fail(Fault::statement_expected);
    }
    return assignment_statement(in);
}

} // namespace glasshouse::language::fortran
