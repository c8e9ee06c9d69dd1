#pragma once

#include "engine/os/programs/step_program.hpp"
#include "engine/os/utilities/control_statement.hpp"

#include <deque>
#include <functional>

namespace glasshouse::os {

inline constexpr dataset::Attributes utility_listing{
    dataset::Organization::sequential, {dataset::RecordKind::fixed, true, dataset::ControlCharacters::asa}, 121, 121};

/// Puts a line or a card, after its control character if the file's records have one.
void put_controlled(OutputFile& file, Byte control, ByteView text);

/// What the utilities share: SYSPRINT, the cards of SYSIN, the return code, and work that is done in pieces.
class Utility : public StepProgram {
public:
    WorkState run(StepServices& step) final;
    ConditionCode condition_code() const final { return code_; }

protected:
    /// What differs from one utility to the next.
    struct Manner {
        std::string_view heading;
        std::string_view syntax_message; ///< comes before the text of a jcl::JclError
        unsigned fault_code;
    };

    explicit Utility(const Manner& manner) : manner_(manner) {}

    /// Called whenever no piece of work is waiting, until it returns false. `cards` has what is left of SYSIN.
    virtual bool proceed(std::span<const std::string>& cards) = 0;
    /// A fault has been printed, and the waiting work dropped. False ends the program.
    virtual bool recover() { return false; }
    /// Prints the last lines.
    virtual void finish() {}

    StepServices& step() const { return *step_; }
    void print(std::string_view text, char control = ' ');
    void start_page() { lines_left_ = 0; }
    /// Takes a statement, and prints its cards.
    ControlStatement take_and_list(std::span<const std::string>& cards, std::string_view prefix = {});
    void raise_code(unsigned code);
    /// Throws UtilityFault, with this message number, if one of them is missing.
    void require_dds(std::string_view message_id, std::initializer_list<std::string_view> dd_names) const;

    /// Adds a piece of work, which is called until it returns true.
    void then(std::function<bool()> piece) { pieces_.push_back(std::move(piece)); }
    void then_once(std::function<void()> piece);
    /// `take` gets each record, and returns false to stop early. `next` is as InputFile::get.
    void then_read(std::function<std::optional<ByteView>()> next, std::function<bool(ByteView)> take);
    /// Calls `each` with 0, 1 and so on, `batch` at a time, while it returns true.
    void then_count(std::size_t batch, std::function<bool(std::size_t)> each);

    /// The most records that a utility holds in storage.
    static constexpr std::size_t most_records = 250'000;

private:
    bool begin();
    bool advance();
    bool fail(std::string_view message);

    Manner manner_;
    StepServices* step_ = nullptr;
    OutputFile* listing_ = nullptr;
    unsigned page_ = 0;
    unsigned lines_left_ = 0;
    std::vector<std::string> cards_;
    std::size_t cards_taken_ = 0;
    std::deque<std::function<bool()>> pieces_;
    ConditionCode code_{};
};

/// Null if there is none of that name.
std::unique_ptr<StepProgram> make_utility(std::string_view name);

std::unique_ptr<StepProgram> make_iebcopy();
std::unique_ptr<StepProgram> make_iebgener();
std::unique_ptr<StepProgram> make_iebptpch();
std::unique_ptr<StepProgram> make_iebupdte();
std::unique_ptr<StepProgram> make_iehlist();
std::unique_ptr<StepProgram> make_iehprogm();

} // namespace glasshouse::os
