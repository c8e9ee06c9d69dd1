#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/generation/translator.hpp"
#include "engine/language/fortran/compiler/limits.hpp"
#include "engine/language/fortran/compiler/listing.hpp"
#include "engine/language/fortran/parser.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

/// Cards read, statements translated or lines written in one call.
constexpr int steps_in_a_call = 200;

struct NumberedStatement {
    Statement statement;
    std::uint32_t number = 0;
    bool faulty = false;
};

/// One program unit, from its first card to its object deck.
struct Compilation {
    explicit Compilation(const std::string& main_name) : unit(main_name) {}

    Unit unit;
    std::deque<SourceLine> cards;
    std::vector<std::uint32_t> card_statements;
    std::vector<const SourceLine*> pending;
    std::deque<NumberedStatement> statements;
    std::uint32_t statement_count = 0;
    std::optional<Translator> translator;
    ObjectCode object;
    std::int64_t size = 0;
    std::vector<std::string> map;
    std::vector<Bytes> deck;
    unsigned severity = 0;
    std::size_t next_finding = 0;
};

bool is_end_card(std::string_view card) {
    std::string text;
    for (const char character : card.substr(0, 72).substr(std::min<std::size_t>(6, card.size()))) {
        if (character != ' ' && text.size() <= 3) {
            text += character;
        }
    }
    return to_upper(text) == "END";
}

/// A card from an 026 keypunch, whose punches for ( ) = ' + mean other things in EBCDIC.
std::string from_bcd(std::string card) {
    constexpr std::string_view punched = "%<#@&";
    constexpr std::string_view meant = "()='+";
    for (char& character : card) {
        const std::size_t found = punched.find(character);
        character = found == std::string_view::npos ? character : meant[found];
    }
    return card;
}

/// Such a keypunch has no ampersand, so a CALL passes statement 10 as $10.
void take_bcd_labels(Action& action) {
    if (auto* conditional = std::get_if<LogicalIf>(&action)) {
        take_bcd_labels(conditional->consequent.front().action);
    } else if (auto* call = std::get_if<Call>(&action)) {
        for (Expression& argument : call->arguments) {
            if (argument.kind == Expression::Kind::name && argument.text.starts_with('$') &&
                parse_number(argument.text.substr(1))) {
                argument = {Expression::Kind::label, argument.position, argument.text.substr(1)};
            }
        }
    }
}

} // namespace

class Compiler::Passes {
public:
    Passes(CompilerFiles& files, Options options, DateTime now)
        : files_(files), options_(std::move(options)), listing_(files, options_, now),
          current_(std::make_unique<Compilation>(options_.name)) {}

    bool work() {
        for (steps_left_ = steps_in_a_call; steps_left_ > 0 && pass_ != nullptr; --steps_left_) {
            (this->*pass_)();
        }
        return pass_ != nullptr;
    }

    unsigned severity() const { return severity_; }

private:
    using Pass = void (Passes::*)();

    void begin(Pass pass) {
        pass_ = pass;
        next_ = 0;
    }

    void read() {
        Compilation& now = *current_;
        auto text = files_.read_card();
        if (!text || now.cards.size() == limit::cards) {
            end_source(text.has_value());
            return;
        }
        const auto number = static_cast<std::uint32_t>(now.cards.size() + 1);
        const SourceLine& card =
            now.cards.emplace_back(SourceLine{number, options_.bcd ? from_bcd(std::move(*text)) : std::move(*text)});
        now.card_statements.push_back(0);
        if (is_comment(card.text)) {
            return;
        }
        const bool continues = is_continuation(card.text);
        if (!continues) {
            take_statement();
        }
        now.pending.push_back(&card);
        if (!continues && is_end_card(card.text)) {
            take_statement();
            begin(&Passes::prepare);
        }
    }

    void end_source(bool too_long) {
        Unit& unit = current_->unit;
        source_ended_ = true;
        take_statement();
        if (too_long) {
            unit.note(Message::too_large, {}, fmt::format("MORE THAN {} CARDS IN A PROGRAM UNIT", limit::cards));
        } else if (current_->statement_count > 0) {
            unit.note(Message::no_end_card, {}, {});
        } else if (units_ == 0) {
            unit.note(Message::null_program, {}, {});
        } else {
            begin(&Passes::end_step);
            return;
        }
        begin(&Passes::prepare);
    }

    void take_statement() {
        Compilation& now = *current_;
        if (now.pending.empty()) {
            return;
        }
        ParsedStatement parsed = parse_leniently(now.pending);
        now.card_statements[now.pending.front()->number - 1] = ++now.statement_count;
        now.pending.clear();
        if (options_.bcd) {
            take_bcd_labels(parsed.statement.action);
        }
        bool faulty = false;
        for (const Complaint& complaint : parsed.complaints) {
            faulty = now.unit.findings.emplace_back(finding_for(complaint)).severity() >= error_severity || faulty;
        }
        try {
            if (faulty) {
                declare_faulty(now.unit, parsed.statement);
            } else {
                declare(now.unit, parsed.statement, now.statement_count == 1);
            }
        } catch (Rejection& rejection) {
            now.unit.findings.push_back(std::move(rejection.finding));
            faulty = true;
        }
        now.statements.push_back({std::move(parsed.statement), now.statement_count, faulty});
    }

    void prepare() {
        try {
            allocate(current_->unit);
            current_->translator.emplace(current_->unit, options_.identify);
        } catch (Rejection& rejection) {
            current_->unit.findings.push_back(std::move(rejection.finding));
            current_->statements.clear();
        }
        begin(&Passes::translate);
    }

    void translate() {
        Compilation& now = *current_;
        if (now.statements.empty()) {
            begin(&Passes::assemble);
            return;
        }
        const NumberedStatement& next = now.statements.front();
        const std::size_t before = now.unit.code.instructions().size();
        const std::int64_t initialized = now.unit.initialized_bytes;
        now.translator->translate(next.statement, next.number, next.faulty);
        steps_left_ -= (std::ssize(now.unit.code.instructions()) - static_cast<std::int64_t>(before)) / 16 +
                       (now.unit.initialized_bytes - initialized) / 64;
        now.statements.pop_front();
    }

    unsigned unit_severity() const {
        unsigned highest = 0;
        for (const Finding& finding : current_->unit.findings) {
            highest = std::max(highest, finding.severity());
        }
        return highest;
    }

    void make_deck() {
        Compilation& now = *current_;
        const Layout layout(now.unit.code);
        std::vector<EntryName> entries;
        if (now.unit.kind != Unit::Kind::block_data) {
            for (const Entry& entry : now.unit.entries) {
                entries.push_back({entry.name.text, entry.start});
            }
            now.size = layout.size();
        }
        now.object = make_object_code(now.unit.code, layout, entries);
        if (now.unit.kind == Unit::Kind::main) {
            now.object.module.entry = object::EntryPoint{.section = now.object.module.symbols.front().id};
        }
        if (options_.map) {
            now.map = storage_map(now.unit, layout);
        }
        if (!now.object.module.symbols.empty()) {
            now.deck = object::punch(now.object.module, now.unit.name());
        }
        steps_left_ -= std::ssize(now.deck);
    }

    void assemble() {
        Compilation& now = *current_;
        try {
            if (now.translator) {
                now.translator->finish();
            }
            if (unit_severity() < error_severity && now.statement_count > 0) {
                make_deck();
            }
        } catch (Rejection& rejection) {
            now.unit.findings.push_back(std::move(rejection.finding));
        }
        now.severity = unit_severity();
        // Those of the unit as a whole, on line 0, go last.
        std::ranges::stable_sort(now.unit.findings, {}, [](const Finding& finding) {
            return std::pair(finding.position.line - 1, finding.position.column);
        });
        listing_.begin_unit(now.unit.name());
        begin(&Passes::list_source);
    }

    void list_source() {
        Compilation& now = *current_;
        const auto rest = std::span(now.unit.findings).subspan(now.next_finding);
        if (next_ < now.cards.size()) {
            const SourceLine& card = now.cards[next_];
            const auto others = std::ranges::find_if(
                rest, [&](const Finding& finding) { return finding.position.line != card.number; });
            const std::span<const Finding> here(rest.begin(), others);
            listing_.card(card.text, now.card_statements[next_++], here);
            now.next_finding += here.size();
        } else if (!rest.empty()) {
            listing_.line("********       " + rest.front().text(), true);
            ++now.next_finding;
        } else {
            begin(&Passes::list_map);
        }
    }

    void list_map() {
        if (next_ < current_->map.size()) {
            listing_.line(current_->map[next_++]);
        } else {
            begin(&Passes::list_code);
        }
    }

    void list_code() {
        if (options_.list && next_ < current_->object.pieces.size()) {
            listing_.code(current_->object, next_++);
        } else {
            begin(&Passes::punch);
        }
    }

    void punch() {
        const Compilation& now = *current_;
        if (next_ < now.deck.size()) {
            files_.punch(now.deck[next_++]);
            return;
        }
        listing_.statistics(now.statement_count, now.size, now.unit.findings.size(), now.severity);
        severity_ = std::max(severity_, now.severity);
        diagnostics_ += now.unit.findings.size();
        ++units_;
        current_ = std::make_unique<Compilation>(options_.name);
        begin(source_ended_ ? &Passes::end_step : &Passes::read);
    }

    void end_step() {
        if (units_ > 1) {
            listing_.line(fmt::format("  *STATISTICS*  {} DIAGNOSTICS THIS STEP",
                                      diagnostics_ == 0 ? "NO" : fmt::format("{:03}", diagnostics_)),
                          true);
        }
        pass_ = nullptr;
    }

    CompilerFiles& files_;
    Options options_;
    Listing listing_;
    std::unique_ptr<Compilation> current_;
    Pass pass_ = &Passes::read;
    std::size_t next_ = 0;
    std::int64_t steps_left_ = 0;
    bool source_ended_ = false;
    std::size_t units_ = 0;
    std::size_t diagnostics_ = 0;
    unsigned severity_ = 0;
};

Compiler::Compiler(CompilerFiles& files, Options options, DateTime now)
    : passes_(std::make_unique<Passes>(files, std::move(options), now)) {}

Compiler::~Compiler() = default;

bool Compiler::work() {
    return passes_->work();
}

unsigned Compiler::return_code() const {
    return passes_->severity();
}

} // namespace glasshouse::language::fortran
