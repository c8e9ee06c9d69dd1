// A FORTRAN program, for the syntax checker and then the compiler, after a byte that holds their options.

#include "engine/language/fortran/checker.hpp"
#include "engine/language/fortran/compiler/compiler.hpp"
#include "engine/language/object/deck_reader.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

using language::fortran::Compiler;
using language::object::DeckReader;

class CheckedFiles : public language::fortran::CompilerFiles {
public:
    explicit CheckedFiles(language::SourceLines lines) : lines_(lines) {}

    std::optional<std::string> read_card() override {
        return next_ < lines_.size() ? std::optional(lines_[next_++].text) : std::nullopt;
    }

    void print(std::string_view line) override {
        require(!line.empty() && line.size() <= Compiler::line_length, "a line fits the listing");
    }

    void punch(ByteView card) override {
        const DeckReader::Result result = reader_.add(card);
        require(result != DeckReader::Result::invalid, "the compiler's cards can be read");
        if (result == DeckReader::Result::ended) {
            reader_.take();
        }
    }

private:
    language::SourceLines lines_;
    std::size_t next_ = 0;
    DeckReader reader_;
};

} // namespace

void fortran(std::string_view input) {
    const unsigned choice = take_byte(input);
    const auto lines = numbered_lines_of(input);
    for (const auto& each : language::fortran::check(lines, static_cast<language::fortran::Level>(choice % 3))) {
        require(each.line >= 1 && each.line <= lines.size() && !each.text.empty(),
                "a message names a line and a fault");
    }
    CheckedFiles files(lines);
    const auto bit = [choice](unsigned number) { return (choice >> number & 1U) != 0; };
    Compiler compiler(files, {.identify = bit(0), .bcd = bit(1), .list = bit(2), .map = bit(3)}, {});
    while (compiler.work()) {
    }
}

} // namespace glasshouse::fuzz
