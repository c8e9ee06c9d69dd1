#include "engine/os/programs/ieyfort.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/fortran/compiler/compiler.hpp"
#include "engine/os/jobs/job_context.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

using language::fortran::Compiler;

constexpr dataset::Attributes fortran_listing{dataset::Organization::sequential,
                                              {dataset::RecordKind::fixed, true, dataset::ControlCharacters::asa},
                                              Compiler::line_length,
                                              Compiler::line_length};
constexpr dataset::Attributes fortran_deck{dataset::Organization::sequential, dataset::format_fb, 80, 80};

class Ieyfort : public StepProgram, language::fortran::CompilerFiles {
public:
    WorkState run(StepServices& step) override {
        if (!compiler_ && !start(step)) {
            return WorkState::done;
        }
        return compiler_->work() ? WorkState::more : WorkState::done;
    }

    ConditionCode condition_code() const override {
        return static_cast<ConditionCode>(compiler_ ? compiler_->return_code() : 16);
    }

private:
    bool start(StepServices& step) {
        for (const std::string_view dd_name : {"SYSIN", "SYSPRINT"}) {
            if (!step.has_dd(dd_name)) {
                step.write_to_programmer(fmt::format("IEY035I UNABLE TO OPEN {}", dd_name));
                return false;
            }
        }
        source_ = &step.open_input("SYSIN");
        listing_ = &step.open_output("SYSPRINT", fortran_listing, {});
        auto options = language::fortran::Options::from_parm(step.parm());
        options.load = options.load && open_deck(step, "SYSLIN", "IEY030I LINK EDIT OUTPUT DELETED");
        options.deck = options.deck && open_deck(step, "SYSPUNCH", "IEY029I DECK OUTPUT DELETED");
        compiler_.emplace(static_cast<CompilerFiles&>(*this), std::move(options), step.job().queue.now());
        return true;
    }

    bool open_deck(StepServices& step, std::string_view dd_name, std::string_view otherwise) {
        if (!step.has_dd(dd_name)) {
            print(fmt::format(" {} - {} DD STATEMENT MISSING", otherwise, dd_name));
            return false;
        }
        decks_.push_back(&step.open_output(dd_name, fortran_deck, {}));
        return true;
    }

    std::optional<std::string> read_card() override {
        const auto record = source_->get();
        return record ? std::optional(ebcdic::decode(record->first(std::min<std::size_t>(record->size(), 80))))
                      : std::nullopt;
    }

    void print(std::string_view line) override { listing_->put(ebcdic::encode(line)); }

    void punch(ByteView card) override {
        for (OutputFile* deck : decks_) {
            deck->put(card);
        }
    }

    InputFile* source_ = nullptr;
    OutputFile* listing_ = nullptr;
    std::vector<OutputFile*> decks_;
    std::optional<Compiler> compiler_;
};

} // namespace

std::unique_ptr<StepProgram> make_ieyfort() {
    return std::make_unique<Ieyfort>();
}

} // namespace glasshouse::os
