#pragma once

#include "engine/tso/io/reading.hpp"
#include "engine/tso/parse/parser.hpp"

namespace glasshouse::tso::parsing {

/// Runs the parser to its end, and does its prompting. What is waiting keeps it alive.
class Dialogue : public std::enable_shared_from_this<Dialogue> {
public:
    /// IKJPARS's return codes.
    enum class Ending : s360::Word {
        parsed = 0,
        incomplete = 4,
        attention = 8,
        malformed = 12,
        no_storage = 16,
        stopped_by_exit = 20,
        conflict = 24,
    };

    explicit Dialogue(const Caller& caller) : caller_(caller) {}
    virtual ~Dialogue() = default;
    Dialogue(const Dialogue&) = delete;
    Dialogue& operator=(const Dialogue&) = delete;

protected:
    void begin(const Syntax& syntax, const CommandBuffer& command, Results& results);
    void resume();
    void finish(Ending ending);
    /// For what a service has thrown.
    static Ending ending_for(const os::Abend& cause);

    const Caller& caller() const { return caller_; }
    Parser& parser() { return *parser_; }

    /// Gives the verdict on the entry that was last stored, and sooner or later resumes or finishes.
    virtual void judge(const Operand& operand) = 0;
    virtual void ended(Ending ending) = 0;

private:
    void prompt(std::string text, bool first);
    void answer(const LineResult& result);
    void explain();

    Caller caller_;
    std::optional<Parser> parser_;
    Need need_;
    std::size_t levels_shown_ = 0;
    /// The topic of the last HELP command, which is not issued twice running.
    std::string helped_;
};

} // namespace glasshouse::tso::parsing
