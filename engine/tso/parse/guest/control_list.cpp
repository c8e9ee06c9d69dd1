#include "engine/tso/parse/guest/control_list.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/parse/guest/descriptor_list.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace glasshouse::tso::parsing {

namespace {

using Kind = Operand::Kind;

constexpr std::size_t header_length = 6;
constexpr std::size_t subfield_entry_length = 3;
constexpr std::size_t segment_header = 4;
/// Terms may share a list of reserved words, and each gets a copy.
constexpr std::size_t most_shared_names = 65'536;

/// The first three bits of an entry.
enum class Macro { end_of_field, posit, keyword, name, ident, reserved_word, term, expression };

namespace flag {
constexpr unsigned prompt = 0x1000;
constexpr unsigned default_value = 0x0800;
constexpr unsigned extended_format = 0x0400;
constexpr unsigned help = 0x0200;
constexpr unsigned exit = 0x0100;
constexpr unsigned list = 0x80;
constexpr unsigned as_is = 0x40;
constexpr unsigned range = 0x20;
// A term's.
constexpr unsigned subscripted = 0x10;
constexpr unsigned figurative_constants = 0x08;
} // namespace flag

void require(bool sound, const char* fault) {
    if (!sound) {
        throw Error(fault);
    }
}

void agree(bool sound, const char* fault) {
    if (!sound) {
        throw ConflictingEntries(fault);
    }
}

class Reader {
public:
    explicit Reader(ByteView bytes) : rest_(bytes) {}

    ByteView take(std::size_t length) {
        require(length <= rest_.size(), "an entry is too short for its fields");
        const ByteView taken = rest_.first(length);
        rest_ = rest_.subspan(length);
        return taken;
    }
    std::uint32_t number(std::size_t length) {
        std::uint32_t value = 0;
        for (const Byte byte : take(length)) {
            value = value << 8U | byte;
        }
        return value;
    }
    std::string text(std::size_t length) { return ebcdic::decode(take(length)); }
    /// After a byte that has its length less one.
    std::string counted_text() { return text(number(1) + 1); }
    std::string segment() {
        const std::size_t length = number(2);
        require(length >= segment_header, "a message segment is shorter than its header");
        take(2);
        return text(length - segment_header);
    }
    std::vector<std::string> second_level() {
        take(2);
        std::vector<std::string> messages(number(1));
        std::ranges::generate(messages, [this] { return segment(); });
        return messages;
    }

private:
    ByteView rest_;
};

/// An entry, before the offsets in it have been followed.
struct RawEntry {
    Macro macro{};
    unsigned flags = 0;
    std::size_t field = 0;
    Operand operand{};
    bool subscript = false;
    std::size_t subscript_at = 0;
    std::size_t reserved_words_at = 0;
    /// An expression's two operands and its chained term.
    std::array<std::size_t, 3> terms_at{};
    /// For each name; zero if it has none.
    std::vector<std::size_t> subfields_at{};

    bool has(unsigned bits) const { return (flags & bits) != 0; }
};

void read_prompt(Reader& reader, RawEntry& entry) {
    if (entry.has(flag::prompt | flag::default_value)) {
        const bool whole_length = entry.macro >= Macro::reserved_word;
        (entry.has(flag::prompt) ? entry.operand.prompt_text : entry.operand.default_text) =
            whole_length ? reader.text(reader.number(1)) : reader.counted_text();
    }
}

void read_help_and_exit(Reader& reader, RawEntry& entry) {
    if (entry.has(flag::help)) {
        entry.operand.second_level = reader.second_level();
    }
    if (entry.has(flag::exit)) {
        entry.operand.exit = reader.number(entry.has(flag::extended_format) ? 4 : 3);
    }
}

void read_options(RawEntry& entry) {
    entry.operand.takes_list = entry.has(flag::list);
    entry.operand.keeps_case = entry.has(flag::as_is);
    entry.operand.takes_range = entry.has(flag::range);
}

void read_posit(Reader& reader, RawEntry& entry) {
    static constexpr std::array kinds{Kind::delimiter,     Kind::string, Kind::value,    Kind::address,
                                      Kind::parenthesized, Kind::userid, Kind::data_set, Kind::data_set_pattern,
                                      Kind::quoted,        Kind::space,  Kind::job,      Kind::userid_two_passwords,
                                      Kind::address};
    const std::size_t code = reader.number(1);
    require(code >= 1 && code <= kinds.size(), "a positional operand is of no known type");
    Operand& operand = entry.operand;
    operand.kind = kinds[code - 1];
    operand.extended = code == kinds.size();
    read_options(entry);
    operand.may_be_quoted = entry.has(0x08);
    operand.prefixed = entry.has(0x04);
    operand.volume_serial = entry.has(0x02);
    operand.dd_name = entry.has(0x01);
    read_prompt(reader, entry);
    read_help_and_exit(reader, entry);
}

Characters read_characters(Reader& reader) {
    const std::uint32_t code = reader.number(1);
    require(code <= static_cast<unsigned>(Characters::plain_letters_and_digits), "FIRST or OTHER is of no known type");
    return static_cast<Characters>(code);
}

void read_ident(Reader& reader, RawEntry& entry) {
    Operand& operand = entry.operand;
    read_options(entry);
    const std::uint32_t options = reader.number(1);
    for (const auto& [bit, kind] :
         {std::pair{0x04U, Kind::hexadecimal}, {0x08U, Kind::characters}, {0x10U, Kind::integer}}) {
        if ((options & bit) != 0) {
            operand.kind = kind;
        }
    }
    operand.takes_asterisk = (options & 0x80U) != 0 && operand.kind != Kind::integer;
    operand.hidden_reply = (options & 0x20U) != 0;
    operand.first = read_characters(reader);
    operand.other = read_characters(reader);
    operand.what = reader.segment();
    if ((options & 0x40U) != 0) {
        operand.most_characters = reader.number(1);
    }
    read_prompt(reader, entry);
    read_help_and_exit(reader, entry);
}

void read_term(Reader& reader, RawEntry& entry) {
    static const std::map<std::uint32_t, Kind> kinds{
        {0x80, Kind::statement}, {0x40, Kind::variable}, {0x20, Kind::constant}, {0x10, Kind::constant_or_variable}};
    read_options(entry);
    const std::uint32_t type = reader.number(1);
    const auto kind = kinds.find(type & 0xF0U);
    agree(kind != kinds.end(), "a term is not of one type");
    entry.operand.kind = kind->second;
    entry.subscript = (type & 0x08U) != 0;
    entry.operand.what = reader.segment();
    read_prompt(reader, entry);
    entry.subscript_at = entry.has(flag::subscripted) ? reader.number(2) : 0;
    entry.reserved_words_at = entry.has(flag::figurative_constants) ? reader.number(2) : 0;
    read_help_and_exit(reader, entry);
}

void read_expression(Reader& reader, RawEntry& entry) {
    entry.operand.kind = Kind::expression;
    entry.operand.what = reader.segment();
    entry.reserved_words_at = reader.number(2);
    std::ranges::generate(entry.terms_at, [&reader] { return reader.number(2); });
    read_prompt(reader, entry);
    read_help_and_exit(reader, entry);
}

bool is_figurative(const RawEntry& entry) {
    return entry.macro == Macro::reserved_word && entry.has(0x80);
}

void read_operand(Reader& reader, RawEntry& entry) {
    entry.operand.strict = false;
    entry.operand.result_offset = reader.number(2);
    switch (entry.macro) {
    case Macro::posit:
        return read_posit(reader, entry);
    case Macro::ident:
        return read_ident(reader, entry);
    case Macro::term:
        return read_term(reader, entry);
    case Macro::expression:
        return read_expression(reader, entry);
    case Macro::keyword:
        entry.operand.kind = Kind::keyword;
        if (entry.has(flag::default_value)) {
            entry.operand.default_text = reader.counted_text();
        }
        return;
    default:
        entry.operand.kind = Kind::reserved_word;
        if (!is_figurative(entry)) {
            entry.operand.what = reader.segment();
            read_prompt(reader, entry);
            read_help_and_exit(reader, entry);
        }
    }
}

void read_name(Reader& reader, unsigned flags, RawEntry& owner) {
    Name& name = owner.operand.names.emplace_back(to_upper(reader.counted_text()));
    if (owner.macro != Macro::keyword) {
        return;
    }
    const bool subfield = (flags & 0x0400U) != 0;
    owner.subfields_at.push_back(subfield ? reader.number(2) : 0);
    require(!subfield || owner.subfields_at.back() != 0, "a name's subfield is not there");
    if ((flags & 0x10U) != 0) {
        name.inserted = reader.counted_text();
    }
    if ((flags & 0x02U) != 0) {
        name.aliases.resize(reader.number(1));
        std::ranges::generate(name.aliases, [&reader] { return to_upper(reader.counted_text()); });
    }
}

/// The entries by their offsets, and the following of the offsets within them.
class Entries {
public:
    explicit Entries(ByteView bytes) {
        RawEntry* last = nullptr;
        for (std::size_t at = header_length;;) {
            require(at < bytes.size(), "the list has no end");
            const auto macro = static_cast<Macro>(bytes[at] >> 5U);
            if (macro == Macro::end_of_field) {
                if (bytes.size() - at <= subfield_entry_length) {
                    return;
                }
                subfields_.emplace(at + 1, subfields_.size() + 1);
                at += subfield_entry_length;
                last = nullptr;
                continue;
            }
            Reader head(bytes.subspan(at));
            const unsigned flags = head.number(2);
            const std::size_t length = head.number(2);
            require(length > 4, "an entry is too short");
            Reader reader(head.take(length - 4));
            if (macro != Macro::name) {
                last = &(entries_[at] = {macro, flags, subfields_.size()});
                last->operand.entry_offset = at;
                read_operand(reader, *last);
            } else if (last != nullptr && (last->macro == Macro::keyword || last->macro == Macro::reserved_word)) {
                read_name(reader, flags, *last);
            } else {
                throw Error("a name follows neither a keyword nor a reserved word");
            }
            at += length;
        }
    }

    void build(std::deque<Syntax>& fields) {
        fields.resize(subfields_.size() + 1);
        for (auto& [at, entry] : entries_) {
            link_names(entry, fields);
            if (entry.macro == Macro::term && entry.has(flag::figurative_constants)) {
                link_figurative_constants(entry);
            }
        }
        for (auto& [at, entry] : entries_) {
            if (entry.macro == Macro::term && entry.has(flag::subscripted)) {
                link_subscript(entry);
            }
        }
        for (auto& [at, entry] : entries_) {
            if (entry.macro == Macro::expression) {
                link_expression(entry);
            }
        }
        for (auto& [at, entry] : entries_) {
            if (!taken_.contains(at) && !is_figurative(entry)) {
                agree(!entry.subscript, "a subscript belongs to no variable");
                fields[entry.field].push_back(std::move(entry.operand));
            }
        }
    }

private:
    RawEntry& expect(std::size_t at, Macro macro) {
        const auto found = entries_.find(at);
        agree(found != entries_.end() && found->second.macro == macro, "an offset leads to the wrong kind of entry");
        return found->second;
    }

    void take_part(RawEntry& whole, const RawEntry& part) {
        agree(taken_.insert(part.operand.entry_offset).second, "an entry is part of two others");
        agree(!part.operand.takes_list && !part.operand.takes_range, "part of an operand has LIST or RANGE");
        whole.operand.parts.push_back(part.operand);
    }

    void link_names(RawEntry& entry, std::deque<Syntax>& fields) const {
        for (std::size_t index = 0; index < entry.subfields_at.size(); ++index) {
            if (entry.subfields_at[index] != 0) {
                const auto found = subfields_.find(entry.subfields_at[index]);
                require(found != subfields_.end(), "a name's subfield is not there");
                entry.operand.names[index].subfield = {std::shared_ptr<void>(), &fields[found->second]};
            }
        }
    }

    void link_figurative_constants(RawEntry& term) {
        const RawEntry& words = expect(term.reserved_words_at, Macro::reserved_word);
        agree(term.operand.kind == Kind::constant || term.operand.kind == Kind::constant_or_variable,
              "a term that cannot be a constant has reserved words");
        agree(is_figurative(words), "a term's reserved words are an operand of their own");
        shared_names_ += words.operand.names.size();
        require(shared_names_ <= most_shared_names, "the terms have too many reserved words");
        term.operand.names = words.operand.names;
    }

    void link_subscript(RawEntry& term) {
        const RawEntry& subscript = expect(term.subscript_at, Macro::term);
        agree(term.operand.kind == Kind::variable || term.operand.kind == Kind::constant_or_variable,
              "a term that cannot be a variable has a subscript");
        agree(!term.subscript && subscript.subscript && subscript.operand.kind != Kind::statement &&
                  entries_.upper_bound(term.operand.entry_offset) == entries_.find(term.subscript_at),
              "a variable is not followed by its subscript");
        take_part(term, subscript);
    }

    void link_expression(RawEntry& expression) {
        const auto take_term = [&](std::size_t at) {
            const RawEntry& term = expect(at, Macro::term);
            agree(!term.subscript, "an expression's operand is a subscript");
            take_part(expression, term);
        };
        take_term(expression.terms_at[0]);
        const RawEntry& operators = expect(expression.reserved_words_at, Macro::reserved_word);
        agree(!is_figurative(operators), "an expression's operators are figurative constants");
        take_part(expression, operators);
        take_term(expression.terms_at[1]);
        if (expression.terms_at[2] != 0) {
            take_term(expression.terms_at[2]);
        }
    }

    std::map<std::size_t, RawEntry> entries_;
    /// From the offset that a name has for it, to its number.
    std::map<std::size_t, std::size_t> subfields_;
    std::set<std::size_t> taken_;
    std::size_t shared_names_ = 0;
};

void check_results(const Syntax& operands, std::size_t length) {
    for (const Operand& operand : operands) {
        const std::size_t size = descriptor_size(operand);
        require(size == 0 ||
                    (operand.result_offset >= DescriptorList::header_length && operand.result_offset + size <= length),
                "a descriptor lies outside the list");
        if (operand.kind == Kind::expression) {
            check_results(operand.parts, length);
        }
    }
}

void update(Syntax& operands, const Syntax& changed) {
    for (std::size_t index = 0; index < std::min(operands.size(), changed.size()); ++index) {
        Operand& operand = operands[index];
        const Operand& now = changed[index];
        if (operand.entry_offset != now.entry_offset || operand.kind != now.kind ||
            operand.result_offset != now.result_offset || operand.takes_list != now.takes_list ||
            operand.takes_range != now.takes_range || operand.names.size() != now.names.size()) {
            continue;
        }
        // The parser has pointers to the names and the parts.
        std::vector<Name> names = std::move(operand.names);
        Syntax parts = std::move(operand.parts);
        operand = now;
        for (std::size_t name = 0; name < names.size(); ++name) {
            names[name].text = now.names[name].text;
            names[name].aliases = now.names[name].aliases;
            names[name].inserted = now.names[name].inserted;
        }
        update(parts, now.parts);
        operand.names = std::move(names);
        operand.parts = std::move(parts);
    }
}

} // namespace

ControlList::ControlList(ByteView bytes) : bytes_(bytes.begin(), bytes.end()) {
    Reader header(bytes);
    header.take(2);
    descriptor_list_length_ = header.number(2);
    require(descriptor_list_length_ >= DescriptorList::header_length, "the descriptor list has no room for its header");
    Entries(bytes).build(fields_);
    for (const Syntax& field : fields_) {
        check_results(field, descriptor_list_length_);
    }
}

void ControlList::refresh(ByteView bytes) {
    if (std::ranges::equal(bytes, bytes_)) {
        return;
    }
    const ControlList changed(bytes);
    for (std::size_t index = 0; index < std::min(fields_.size(), changed.fields_.size()); ++index) {
        update(fields_[index], changed.fields_[index]);
    }
    bytes_ = changed.bytes_;
}

std::vector<std::string> read_second_level(ByteView bytes) {
    return Reader(bytes).second_level();
}

} // namespace glasshouse::tso::parsing
