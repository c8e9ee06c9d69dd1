#pragma once

// The engine behind IKJPARS and our own commands. It does no input or output: it stops, and says what it needs.

#include "engine/tso/message.hpp"
#include "engine/tso/parse/forms/forms.hpp"

#include <deque>
#include <map>

namespace glasshouse::tso::parsing {

/// Where the operands go as they are found.
class Results {
public:
    virtual ~Results() = default;

    /// `index` counts the items of a list, each of which comes after those before it.
    virtual void store(const Operand& operand, std::size_t index, const Entry& entry) = 0;
    /// Takes back the items from `index` on.
    virtual void erase(const Operand& operand, std::size_t index) = 0;
};

struct Need {
    enum class Kind {
        nothing, ///< it has finished
        turn,    ///< only to be advanced again, once `complaint` has been said
        reply,
        verdict, ///< on the entry that was last stored
        endless, ///< the syntax's defaults or insertions lead back to themselves
    };

    Kind kind = Kind::turn;
    /// Said first, unless it is empty.
    std::string complaint{};
    Message prompt{};
    /// Said in place of both if there can be no prompt.
    Message refusal{};
    bool hidden = false;
    /// The operands for HELP that would explain it, if there are any.
    std::string topic{};
    const Operand* operand = nullptr;
};

class Parser {
public:
    /// The syntax and the results must outlast it.
    Parser(const Syntax& syntax, std::string command, std::size_t offset, std::string prefix, Results& results);
    Parser(const Parser&) = delete;
    Parser& operator=(const Parser&) = delete;

    /// Does a bounded amount of work. A reply or a verdict must be given before it is called again.
    Need advance();
    void reply(std::string line);
    /// The verdict that an entry is invalid; a valid one needs none. `explained` if the user has been told.
    void reject(bool explained, std::optional<std::vector<std::string>> second_level = {});

    /// What the pieces' line numbers refer to.
    const std::deque<std::string>& lines() const { return lines_; }

private:
    /// The command's operands, a subfield or an expression.
    struct Field {
        enum class Stage {
            operand,   ///< before a positional operand
            item,      ///< before an item of its list
            supplied,  ///< a reply or a default is on top of the input
            passwords, ///< after a name that may have them
            stored,    ///< the entry stands, unless it is rejected
            keywords,
            defaults,
        };
        enum class List { none, own_parentheses, fields_parentheses };

        const Operand* operands = nullptr;
        std::size_t size = 0;
        /// How many inputs there were when it began. Its text ends with the last of them.
        std::size_t floor = 1;
        bool enclosed = false;
        /// The keyword whose subfield it is.
        const Name* owner = nullptr;
        bool expression = false;
        /// Its last input is its own, and goes with it.
        bool own_input = false;

        Stage stage = Stage::operand;
        std::size_t next = 0;
        std::size_t next_default = 0;
        /// The operand at `next`, or the term that stands for its expression.
        const Operand* current = nullptr;
        List list = List::none;
        std::size_t list_floor = 0;
        std::size_t items = 0;
        bool from_default = false;
        Entry entry{};
        /// Where an expression began, in the input at its floor.
        std::size_t start = 0;
        /// The delimiter that has opened the next string.
        std::optional<char> delimiter{};
        bool rest_of_line = false;
    };

    enum class Awaited { missing_operand, corrected_operand, password, keyword };

    Field& field() { return fields_.back(); }
    Cursor& input() { return inputs_.back(); }
    void push_input(std::string line);
    /// Moves to the next operand. False at the end of the field, or of the list.
    bool more();
    void step();
    void open_field(Field opened);
    void close_field();
    void ask(Awaited awaited, Need need);

    // positionals.cpp
    void begin_operand();
    void begin_rest_of_line();
    void begin_expression();
    void end_expression(const Field& parts, bool sound);
    void next_item();
    void scan_entry();
    Match scan_range(Cursor& cursor, Entry& entry);
    bool ends_properly(const Cursor& cursor, const Found& found);
    bool belongs_to_keyword();
    bool could_be_later_operand();
    void scan_string();
    void scan_supplied();
    void scan_passwords();
    void take_password(Cursor& cursor);
    void store_entry();
    void end_entry();
    void end_operand();
    void operand_missing();
    void operand_invalid(const std::string& shown, bool explained = false,
                         std::optional<std::vector<std::string>> second_level = {});
    void supply(std::string line, bool from_default);
    void operand_replied(std::string line);
    std::string topic() const;

    // keywords.cpp
    struct Lookup {
        const Operand* keyword = nullptr;
        std::size_t name = 0;
        bool ambiguous = false;
    };
    Lookup look_up(std::string_view word);
    bool has_keywords();
    void next_keyword();
    void choose(const Operand& keyword, std::size_t index);
    void forget(const Operand& operand);
    void next_default();

    std::string prefix_;
    Results& results_;
    std::deque<std::string> lines_;
    std::vector<Cursor> inputs_;
    std::deque<Field> fields_;
    std::map<const Operand*, const Name*> chosen_;
    std::optional<Need> need_;
    Awaited awaited_ = Awaited::keyword;
    /// Defaults and insertions since the user last replied.
    std::size_t unprompted_lines_ = 0;
};

} // namespace glasshouse::tso::parsing
