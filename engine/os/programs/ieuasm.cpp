#include "engine/os/programs/ieuasm.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/assembler/assembler.hpp"
#include "engine/os/jobs/job_context.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

namespace assembler = language::assembler;

constexpr dataset::Attributes assembler_listing{
    dataset::Organization::sequential, {dataset::RecordKind::fixed, true, dataset::ControlCharacters::asa}, 121, 1210};
constexpr dataset::Attributes assembler_deck{
    dataset::Organization::sequential, {dataset::RecordKind::fixed, true}, 80, 80};
constexpr std::size_t object_cards_a_call = 200;

class InputCards : public assembler::CardSource {
public:
    explicit InputCards(InputFile& file) : file_(file) {}

    std::optional<std::string> next() override {
        const auto record = file_.get();
        return record ? std::optional(ebcdic::decode(*record)) : std::nullopt;
    }

private:
    InputFile& file_;
};

class MemberCards : public assembler::CardSource {
public:
    explicit MemberCards(dataset::RecordReader reader) : reader_(std::move(reader)) {}

    std::optional<std::string> next() override {
        const auto record = reader_.next();
        return record ? std::optional(ebcdic::decode(*record)) : std::nullopt;
    }

private:
    dataset::RecordReader reader_;
};

class MacroDataSets : public assembler::MacroLibrary {
public:
    explicit MacroDataSets(std::vector<dataset::Library> libraries) : libraries_(std::move(libraries)) {}

    std::unique_ptr<assembler::CardSource> open(std::string_view name) override {
        for (const dataset::Library& library : libraries_) {
            if (const auto member = library.find(name)) {
                return std::make_unique<MemberCards>(library.open(*member));
            }
        }
        return nullptr;
    }

private:
    std::vector<dataset::Library> libraries_;
};

std::string heading_date(DateTime moment) {
    const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(moment));
    return fmt::format("{}/{:02}/{:02}", static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       static_cast<int>(date.year()) % 100);
}

class Ieuasm : public StepProgram {
public:
    WorkState run(StepServices& step) override {
        if (!assembler_) {
            return start(step);
        }
        if (assembling_) {
            assembling_ = assembler_->advance();
            return WorkState::more;
        }
        return punch_some();
    }

    ConditionCode condition_code() const override { return code_; }

private:
    WorkState start(StepServices& step) {
        if (!step.has_dd("SYSIN")) {
            step.write_to_programmer("IEU998I ASSEMBLY TERMINATED. MISSING DATA SET FOR SYSIN");
            code_ = ConditionCode{20};
            return WorkState::done;
        }
        assembler::Options options = assembler::read_options(step.parm());
        options.date = heading_date(step.job().queue.now());
        options.load = options.load && open_deck(step, "SYSGO", assembler::Message::no_sysgo, options);
        options.deck = options.deck && open_deck(step, "SYSPUNCH", assembler::Message::no_syspunch, options);
        assembler::LinePrinter printer;
        if (step.has_dd("SYSPRINT")) {
            printer = [&listing = step.open_output("SYSPRINT", assembler_listing, {})](std::string_view line) {
                listing.put(ebcdic::encode(line));
            };
        } else if (options.list) {
            step.write_to_programmer("IEU997I SYSPRINT DD CARD MISSING NOLIST OPTION USED");
        }
        input_.emplace(step.open_input("SYSIN"));
        library_.emplace(step.libraries("SYSLIB"));
        assembler_.emplace(*input_, *library_, std::move(options), std::move(printer));
        return WorkState::more;
    }

    bool open_deck(StepServices& step, std::string_view dd_name, assembler::Message missing,
                   assembler::Options& options) {
        if (!step.has_dd(dd_name)) {
            options.faults.push_back({missing});
            return false;
        }
        decks_.push_back(&step.open_output(dd_name, assembler_deck, {}));
        return true;
    }

    WorkState punch_some() {
        const assembler::Assembly& assembly = assembler_->result();
        const std::size_t end = std::min(assembly.deck.size(), punched_ + object_cards_a_call);
        for (; punched_ < end; ++punched_) {
            for (OutputFile* deck : decks_) {
                deck->put(assembly.deck[punched_]);
            }
        }
        if (punched_ < assembly.deck.size()) {
            return WorkState::more;
        }
        for (OutputFile* deck : decks_) {
            // An assembly that was cut short must not replace a member with nothing.
            if (assembly.deck.empty()) {
                deck->discard();
            } else {
                deck->close();
            }
        }
        code_ = static_cast<ConditionCode>(assembly.severity);
        return WorkState::done;
    }

    std::optional<InputCards> input_;
    std::optional<MacroDataSets> library_;
    std::optional<assembler::Assembler> assembler_;
    std::vector<OutputFile*> decks_;
    bool assembling_ = true;
    std::size_t punched_ = 0;
    ConditionCode code_{};
};

} // namespace

std::unique_ptr<StepProgram> make_ieuasm() {
    return std::make_unique<Ieuasm>();
}

} // namespace glasshouse::os
