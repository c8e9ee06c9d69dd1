#pragma once

#include "engine/tso/edit/work_file.hpp"
#include "engine/tso/parse/parse.hpp"

namespace glasshouse::tso {

/// EDIT from its first prompt to END.
class Editor : public std::enable_shared_from_this<Editor> {
public:
    Editor(const Caller& caller, WorkFile work)
        : caller_(caller), work_(std::move(work)), tabs_(work_.form().usual_tabs()) {}

    void start(bool inputting);

private:
    struct Subcommand {
        std::vector<std::string_view> names;
        Syntax syntax;
        /// It throws Refusal, and leaves what is to be typed in `shown_`.
        void (Editor::*action)(const Operands&);
    };
    struct Input {
        /// Nothing, when the numbers have run out.
        std::optional<LineNumber> next;
        bool replacing = false;
        bool prompting = true;
    };

    // editor.cpp: the dialogue.
    void proceed();
    void obey(const std::string& line);
    void run_other_command(const std::string& line, const std::string& name);
    void take_input(const Reply& reply);
    void finish();

    // subcommands.cpp
    static const std::vector<Subcommand>& subcommands();
    void input(const Operands& operands);
    void insert(const Operands& operands);
    void list(const Operands& operands);
    void erase(const Operands& operands);
    void change(const Operands& operands);
    void find(const Operands& operands);
    void top(const Operands& operands);
    void bottom(const Operands& operands);
    void up(const Operands& operands);
    void down(const Operands& operands);
    void copy(const Operands& operands) { transfer(operands, false); }
    void move(const Operands& operands) { transfer(operands, true); }
    void transfer(const Operands& operands, bool moving);
    void merge(const Operands& operands);
    void renumber(const Operands& operands);
    void unnumber(const Operands& operands);
    void scan(const Operands& operands);
    void set_tabs(const Operands& operands);
    void verify(const Operands& operands);
    void save(const Operands& operands);
    void submit(const Operands& operands);
    void end(const Operands& operands);

    // lines.cpp
    /// "number text", "* text", or either alone to delete.
    void edit_line(std::string_view line);
    /// With its tabs and case settled. Throws Refusal if it does not fit.
    std::string as_line(std::string_view typed) const;
    std::string in_case(const std::string& text) const;
    /// The lines that "first" and "last" name, which must be some.
    LineRange range_in(const Operands& operands) const;
    LineNumber place_in(const Item& item) const;
    /// They go after the line of that number, and those that are in their way are renumbered.
    void insert_after(std::optional<LineNumber> place, const std::vector<std::string>& texts, Lines into);
    void input_after(std::optional<LineNumber> place);
    void show(const NumberedLine& line, bool with_number = true);
    void go_to(std::optional<LineNumber> number);

    Caller caller_;
    WorkFile work_;
    conversation::TabStops tabs_;
    /// Nothing at the top, before the first line.
    std::optional<LineNumber> current_;
    std::uint32_t increment_ = usual_increment;
    std::optional<Input> input_;
    std::deque<std::string> shown_;
    std::string sought_;
    bool verifying_ = false;
    bool end_refused_ = false;
    bool ended_ = false;
};

} // namespace glasshouse::tso
