#pragma once

#include "engine/tso/environment.hpp"
#include "engine/tso/io/input_source.hpp"

namespace glasshouse::tso {

/// The sources of a step's input, with the terminal or SYSTSIN at the bottom, and its chain of second-level messages.
///
/// To run what a command stacks, and no more:
///
///     const std::size_t floor = InputStack::of(caller).add_floor();
///     ... run the command, and those that caller.next_command_above(floor, ...) gives, until end_of_input ...
///     InputStack::of(caller).remove_floor(floor);
class InputStack : public Environment::Part {
public:
    static constexpr std::size_t most_sources = 64;

    explicit InputStack(Environment& environment);
    static InputStack& of(const Caller& caller) { return caller.environment().part<InputStack>(); }

    /// One when only the bottom is there.
    std::size_t depth() const { return sources_.size(); }
    /// Adds a barrier, at which flushes stop, and gives the depth with it. It goes at the end of the current task at
    /// the latest. Throws Abend if the stack is full.
    std::size_t add_floor();
    /// With all that is above it.
    void remove_floor(std::size_t floor);
    /// For a monitor's attention exit. True if a procedure has an attention routine, which the next request for a
    /// command will run. It is false the second time that it is asked with no line typed in between.
    bool offer_attention();

    /// False if the stack is full.
    bool push(std::shared_ptr<InputSource> source);
    /// An element that leads to the terminal, or to a batch job's own files.
    std::shared_ptr<InputSource> bottom_again() const;
    void replace_bottom(std::shared_ptr<InputSource> source);
    void remove(const InputSource& source);
    void delete_top();
    /// False if there is no procedure above the first barrier.
    bool delete_procedure();
    void delete_barrier();
    /// DELETE=ALL. After an attention no procedure can resist it.
    void flush();
    /// The user has given up whatever was being done.
    void clear() { cut_to(1); }
    void close_files();
    /// A line has been asked for since any attention.
    void note_reading();

    /// The one from which input now comes.
    std::shared_ptr<InputSource> current() const;
    InputSource& bottom() const { return *sources_.front(); }
    bool is_bottom(const InputSource& source) const { return &source == sources_.front().get(); }
    /// The topmost of its kind; null if there is none.
    template <std::derived_from<InputSource> Source>
    Source* nearest() const {
        for (std::size_t place = depth(); place > 0; --place) {
            if (auto* const found = dynamic_cast<Source*>(sources_[place - 1].get())) {
                return found;
            }
        }
        return nullptr;
    }

    /// Writes where PUTLINE does: the terminal, unless a source takes it. A program's text has its `editing`.
    void write(std::string_view line, bool is_message = false, std::optional<Editing> editing = std::nullopt);
    /// As `write`, but past any procedure that traps output.
    void show(std::string_view line);

    void chain(std::string second_level);
    bool has_chain() const { return !chain_.empty(); }
    std::deque<std::string> take_chain() { return std::exchange(chain_, {}); }

    /// Frees the storage of a list that has left the stack, once the task that stacked it has ended.
    void retire_list(s360::Address descriptor, os::Subpool subpool, const os::ProgramTask* stacker);
    /// True the first time that the current task asks.
    bool first_end_of_input();

    void task_ended(const os::ProgramTask& task) override;

private:
    struct RetiredList {
        Bytes descriptor;
        os::Subpool subpool{};
        const os::ProgramTask* stacker = nullptr;
    };

    void cut_to(std::size_t depth);
    void free_list(s360::Address at, const RetiredList& list);
    void write_past(bool procedures, std::string_view line, bool is_message, std::optional<Editing> editing);

    Environment& environment_;
    std::vector<std::shared_ptr<InputSource>> sources_;
    std::deque<std::string> chain_;
    std::map<s360::Address, RetiredList> retired_;
    unsigned interruptions_seen_ = 0;
    std::optional<unsigned> lines_at_attention_;
    const os::ProgramTask* told_of_end_ = nullptr;
};

} // namespace glasshouse::tso
