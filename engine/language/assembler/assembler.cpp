#include "engine/language/assembler/assembler.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/assembler/listing/source_listing.hpp"
#include "engine/language/assembler/listing/tables.hpp"
#include "engine/language/assembler/macro/generator.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <queue>

namespace glasshouse::language::assembler {

namespace {

/// In short statements, or lines of the listing.
constexpr std::size_t work_a_call = 1000;

std::uint64_t collating_key(std::string_view name) {
    std::array<Byte, 8> codes{};
    ebcdic::store(codes, 0, codes.size(), name);
    return std::uint64_t{load32(codes, 0)} << 32U | load32(codes, 4);
}

} // namespace

/// Each phase does one item of its work, and returns what that cost.
class Assembler::Phases {
public:
    Phases(CardSource& cards, MacroLibrary& library, Options options, LinePrinter printer)
        : options_(std::move(options)), printer_(std::move(printer)),
          editor_(source_, program_.store, library, cards, {}), layout_(program_),
          generator_(source_, program_, layout_, library, options_) {
        for (const Fault& fault : options_.faults) {
            program_.report(fault);
        }
    }

    bool advance() {
        for (std::size_t work = 0; work < work_a_call;) {
            if (pages_ && !pages_->waiting.empty()) {
                printer_(pages_->waiting.front());
                pages_->waiting.pop_front();
                ++work;
            } else if (phase_ == nullptr) {
                return false;
            } else {
                work += (this->*phase_)();
            }
        }
        return true;
    }

    Assembly result;

private:
    using Phase = std::size_t (Phases::*)();

    std::size_t go_to(Phase phase) {
        phase_ = phase;
        item_ = 0;
        return 1;
    }

    bool listing() const { return pages_ && options_.list; }

    std::size_t read() {
        if (const auto excess = excess_size()) {
            return terminate(*excess);
        }
        return editor_.done() ? go_to(&Phases::generate) : editor_.step();
    }

    std::size_t generate() {
        if (const auto excess = excess_size()) {
            return terminate(*excess);
        }
        if (layout_.pooling()) {
            layout_.place_literal();
            return 1;
        }
        if (!generator_.done()) {
            const std::size_t cost = generator_.step();
            generation_steps_ += cost;
            return cost;
        }
        layout_.begin_last_pool();
        if (layout_.pooling()) {
            return 1;
        }
        layout_.finish();
        encoder_.emplace(program_, options_);
        open_pages();
        return go_to(&Phases::list_dictionary);
    }

    std::optional<std::string> excess_size() const {
        const Limits& limits = options_.limits;
        if (source_.input_cards + source_.library_cards > limits.cards) {
            return fmt::format("MORE THAN {} CARDS", limits.cards);
        }
        if (program_.statements.size() > limits.statements || program_.store.size() > limits.characters) {
            return "TOO MANY STATEMENTS";
        }
        if (generation_steps_ > limits.generation_steps) {
            return "CONDITIONAL ASSEMBLY DOES NOT END";
        }
        if (layout_.text_size() > limits.text_bytes) {
            return fmt::format("MORE THAN {} BYTES OF TEXT", limits.text_bytes);
        }
        return program_.diagnostics.full() ? std::optional<std::string>("TOO MANY ERRORS") : std::nullopt;
    }

    /// The diagnostics are listed at once, and there is no module.
    std::size_t terminate(const std::string& cause) {
        const std::size_t line = program_.statements.empty() ? source_.input_cards : program_.statements.back().line;
        program_.report({Message::terminated, encoder_ ? cause : fmt::format("{}, AT CARD {}", cause, line)});
        open_pages();
        return go_to(&Phases::gather_diagnostics);
    }

    void open_pages() {
        if (printer_ && !pages_) {
            pages_.emplace(options_.lines_a_page, program_.deck_name);
            begin_external_symbols(*pages_);
        }
    }

    std::size_t list_dictionary() {
        const auto& symbols = encoder_->module().symbols;
        if (listing() && item_ < symbols.size()) {
            list_external_symbol(*pages_, symbols[item_++]);
            return 1;
        }
        source_listing_.emplace(program_, listing() ? &*pages_ : nullptr, options_.date);
        return go_to(&Phases::encode);
    }

    std::size_t encode() {
        if (program_.diagnostics.full()) {
            return terminate("TOO MANY ERRORS");
        }
        if (item_ < program_.statements.size()) {
            const auto number = static_cast<StatementNumber>(++item_);
            const Encoded& encoded = encoder_->encode(number);
            source_listing_->list(number, encoded);
            const std::size_t size = encoded.code.size() + program_.statements[number - 1].operand.size();
            return 1 + size / 32 + (program_.diagnostics.flagged(number) ? 10 : 0);
        }
        std::ranges::stable_sort(encoder_->module().relocations, {},
                                 [](const object::Relocation& item) { return std::pair(item.section, item.target); });
        go_to(&Phases::punch);
        return work_a_call;
    }

    std::size_t punch() {
        result.deck = encoder_->deck();
        result.module = std::move(encoder_->module());
        go_to(listing() ? &Phases::list_relocations : &Phases::gather_diagnostics);
        return result.deck.size();
    }

    std::size_t list_relocations() {
        if (item_ == result.module.relocations.size()) {
            return go_to(options_.cross_reference ? &Phases::sort_symbols : &Phases::gather_diagnostics);
        }
        if (item_ == 0) {
            begin_relocations(*pages_);
        }
        list_relocation(*pages_, result.module.relocations[item_++]);
        return 1;
    }

    std::size_t sort_symbols() {
        if (item_ < program_.symbol_order.size()) {
            sorted_.emplace(collating_key(program_.symbol_order[item_].first), item_);
            ++item_;
            return 1;
        }
        if (!sorted_.empty()) {
            begin_cross_reference(*pages_);
        }
        return go_to(&Phases::list_symbols);
    }

    std::size_t list_symbols() {
        if (sorted_.empty()) {
            return go_to(&Phases::gather_diagnostics);
        }
        const auto& [name, symbol] = program_.symbol_order[sorted_.top().second];
        sorted_.pop();
        list_references(*pages_, program_, name, *symbol);
        return 1 + symbol->references.size() / 8;
    }

    std::size_t gather_diagnostics() {
        result.severity = program_.diagnostics.severity();
        result.diagnostics = program_.diagnostics.take();
        for (Diagnostic& diagnostic : result.diagnostics) {
            diagnostic.line = diagnostic.statement == 0 ? 0 : program_.statements[diagnostic.statement - 1].line;
        }
        if (pages_ && (!result.diagnostics.empty() || !listing())) {
            begin_diagnostics(*pages_);
        }
        return go_to(pages_ ? &Phases::list_diagnostics : nullptr);
    }

    std::size_t list_diagnostics() {
        if (item_ < result.diagnostics.size()) {
            list_diagnostic(*pages_, result.diagnostics[item_++]);
            return 1;
        }
        list_summary(*pages_, program_.diagnostics, source_.input_cards, source_.library_cards,
                     options_in_effect(options_));
        return go_to(nullptr);
    }

    using SortKey = std::pair<std::uint64_t, std::size_t>;

    Options options_;
    LinePrinter printer_;
    Program program_;
    Source source_;
    Editor editor_;
    Layout layout_;
    Generator generator_;
    std::optional<Encoder> encoder_;
    std::optional<Pages> pages_;
    std::optional<SourceListing> source_listing_;
    std::priority_queue<SortKey, std::vector<SortKey>, std::greater<>> sorted_;
    Phase phase_ = &Phases::read;
    std::size_t item_ = 0;
    std::size_t generation_steps_ = 0;
};

Assembler::Assembler(CardSource& source, MacroLibrary& library, Options options, LinePrinter printer)
    : phases_(std::make_unique<Phases>(source, library, std::move(options), std::move(printer))) {}

Assembler::~Assembler() = default;

bool Assembler::advance() {
    return phases_->advance();
}

Assembly& Assembler::result() {
    return phases_->result;
}

Assembly assemble(std::string_view source, const Options& options, const LinePrinter& printer) {
    TextCards cards{std::string(source)};
    SuppliedMacros library;
    Assembler assembler(cards, library, options, printer);
    while (assembler.advance()) {
    }
    return std::move(assembler.result());
}

} // namespace glasshouse::language::assembler
