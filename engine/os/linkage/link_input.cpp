#include "engine/os/linkage/link_input.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/jobs/job_context.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using language::linkage::Complaint;

constexpr int cards_in_a_turn = 1000;
/// Ends an INCLUDE that includes itself.
constexpr std::size_t most_inclusions = 5000;
/// For the step. A load module counts as the cards that would hold it.
constexpr std::size_t most_cards = 250'000;
constexpr std::size_t most_aliases = 64;

std::size_t worth_in_cards(const language::linkage::LoadModule& module) {
    std::size_t bytes = 16 * module.symbols.size() + 8 * module.relocations.size();
    for (const language::object::Text& run : module.text) {
        bytes += run.bytes.size();
    }
    return 1 + bytes / 56;
}

/// Split at the commas that are outside parentheses.
std::vector<std::string_view> outer_items(std::string_view text) {
    std::vector<std::string_view> items;
    int depth = 0;
    std::size_t start = 0;
    for (std::size_t at = 0; at <= text.size(); ++at) {
        if (at == text.size() || (text[at] == ',' && depth == 0)) {
            items.push_back(text.substr(start, at - start));
            start = at + 1;
        } else if (text[at] == '(' || text[at] == ')') {
            depth += text[at] == '(' ? 1 : -1;
        }
    }
    return items;
}

std::string_view take_word(std::string_view& text) {
    text = trim(text);
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(word.size());
    return word;
}

} // namespace

LinkOptions::LinkOptions(std::string_view parm) {
    for (const std::string_view item : outer_items(parm)) {
        const std::size_t equals = std::min(item.find('='), item.size());
        options_.emplace(trim(item.substr(0, equals)), item.substr(std::min(equals + 1, item.size())));
    }
}

std::string LinkOptions::value(std::string_view option) const {
    const auto found = options_.find(option);
    return found == options_.end() ? std::string() : found->second;
}

std::optional<language::linkage::LoadModule> fetch_module(const dataset::Library& library,
                                                          const dataset::Member& member) {
    const auto data = language::linkage::DirectoryData::read(member.user_data);
    if (!data) {
        return std::nullopt;
    }
    std::vector<Bytes> blocks;
    for (dataset::MemberBlock& block : library.read_blocks(member)) {
        blocks.push_back(std::move(block.data));
    }
    return language::linkage::fetch(blocks, data->length);
}

LinkInput::LinkInput(StepServices& step, bool automatic_call, std::function<void(std::string_view)> list)
    : step_(step), automatic_call_(automatic_call), list_(std::move(list)), sources_{{"SYSLIN"}} {}

std::optional<GatheredModule> LinkInput::advance() {
    if (cards_ > most_cards) {
        complain(Complaint::too_large, fmt::format("MORE THAN {} CARDS", most_cards));
        ended_ = true;
        return std::exchange(module_, {});
    }
    if (sources_.size() > (calling_ ? primary_sources_ : 0)) {
        read_cards();
        return std::nullopt;
    }
    if (!calling_ || next_reference_ < module_.linker.references().size()) {
        calling_ = true;
        call_next();
        return std::nullopt;
    }
    for (const std::string& name : module_.linker.references()) {
        const auto library = call_libraries_.find(name);
        const bool sought = automatic_call_ && (library == call_libraries_.end() || !library->second.empty());
        if (!module_.linker.defines(name)) {
            complain(sought ? Complaint::unresolved : Complaint::left_unresolved, name);
        }
    }
    calling_ = false;
    ended_ = sources_.empty();
    primary_sources_ = next_reference_ = 0;
    call_libraries_.clear();
    GatheredModule module = std::exchange(module_, {});
    const bool nothing = module.linker.empty() && module.linker.problems().empty() && module.name.empty();
    return std::exchange(given_one_, true) && nothing ? std::nullopt : std::optional(std::move(module));
}

void LinkInput::call_next() {
    const std::vector<std::string>& references = module_.linker.references();
    while (next_reference_ < references.size()) {
        const std::string name = references[next_reference_++];
        const auto named = call_libraries_.find(name);
        Source source{named == call_libraries_.end() ? "SYSLIB" : named->second, name};
        if (automatic_call_ && !module_.linker.defines(name) && step_.is_library(source.dd_name)) {
            if (open_member(source, step_.libraries(source.dd_name)) && source.reader) {
                sources_.push_front(std::move(source));
            }
            return;
        }
    }
}

void LinkInput::read_cards() {
    Source& source = sources_.front();
    if (source.file == nullptr && !source.reader) {
        // The cards of a terminal are typed between this call and the next.
        if (!open(source)) {
            sources_.pop_front();
        }
        return;
    }
    const bool was_calling = calling_;
    for (int count = 0; count < cards_in_a_turn && included_.empty() && calling_ == was_calling; ++count) {
        const auto card = source.file != nullptr ? source.file->get() : source.reader->next();
        if (!card) {
            end_deck();
            sources_.pop_front();
            return;
        }
        ++cards_;
        take_card(*card);
    }
    sources_.insert(sources_.begin(), included_.begin(), included_.end());
    included_.clear();
}

/// False if there are no cards to read: it was a load module, or is not there.
bool LinkInput::open(Source& source) {
    const auto parts = step_.allocation(source.dd_name);
    const bool library = step_.is_library(source.dd_name);
    if (parts.empty() || (!source.member.empty() && !library)) {
        complain(Complaint::library_not_open, source.dd_name);
        return false;
    }
    if (library && source.member.empty() && parts.size() == 1) {
        source.member = parts.front().dd->member;
    }
    if (source.member.empty() && (!library || parts.size() > 1)) {
        source.file = &step_.open_input(source.dd_name);
        return true;
    }
    if (!open_member(source, step_.libraries(source.dd_name))) {
        complain(Complaint::no_such_member, source.member.empty() ? source.dd_name : source.member);
    }
    return source.reader.has_value();
}

/// Adds a load module at once, and leaves the source ready to read any other member.
bool LinkInput::open_member(Source& source, const std::vector<dataset::Library>& libraries) {
    for (const dataset::Library& library : libraries) {
        const auto member = source.member.empty() ? std::nullopt : library.find(source.member);
        if (!member) {
            continue;
        }
        if (library.data_set().attributes.format.kind != dataset::RecordKind::undefined) {
            source.reader = library.open(*member);
        } else if (const auto module = fetch_module(library, *member)) {
            cards_ += worth_in_cards(*module);
            module_.linker.add(module->as_object());
        } else {
            complain(Complaint::invalid_load_module, source.member);
        }
        return true;
    }
    return false;
}

void LinkInput::end_deck() {
    if (deck_.begun()) {
        complain(Complaint::no_end_card);
        module_.linker.add(deck_.take());
    }
    if (!continued_.empty()) {
        complain(Complaint::invalid_statement, std::exchange(continued_, {}));
    }
}

void LinkInput::take_card(ByteView card) {
    using language::object::DeckReader;
    if (DeckReader::is_object_card(card)) {
        const auto result = deck_.add(card);
        if (result == DeckReader::Result::ended) {
            module_.linker.add(deck_.take());
        } else if (result == DeckReader::Result::invalid) {
            complain(Complaint::invalid_card, printable(ebcdic::decode(card)));
        }
        return;
    }
    const std::string text = padded(printable(ebcdic::decode(card)), 72);
    std::string_view field = std::string_view(text).substr(0, 71);
    if (trim(field).empty() || text[0] == '*') {
        return;
    }
    list_(trim(field));
    if (continued_.empty()) {
        continued_ = std::string(take_word(field)) + ' ';
    }
    continued_ += take_word(field);
    if (text[71] == ' ' || !continued_.ends_with(',') || continued_.size() > 4096) {
        const std::string statement = std::exchange(continued_, {});
        std::string_view operands = statement;
        const std::string_view verb = take_word(operands);
        take_statement(verb, trim(operands));
    }
}

void LinkInput::take_statement(std::string_view verb, std::string_view operands) {
    if (verb == "SETSSI" || verb == "IDENTIFY" || verb == "HIARCHY" || verb == "INSERT") {
        return;
    }
    if (verb == "OVERLAY") {
        complain(Complaint::not_overlaid);
        return;
    }
    for (const std::string_view item : outer_items(operands)) {
        const std::size_t bracket = std::min(item.find('('), item.size());
        std::vector<std::string> list;
        if (bracket < item.size() && item.ends_with(')')) {
            for (const std::string_view name : split(item.substr(bracket + 1, item.size() - bracket - 2), ',')) {
                list.emplace_back(name);
            }
        }
        const bool formed = (bracket == item.size() || !list.empty()) &&
                            std::ranges::all_of(list, [](const std::string& name) { return is_name(name); });
        if (!formed || !obey(verb, item.substr(0, bracket), list)) {
            complain(Complaint::invalid_statement, std::string(verb) + ' ' + std::string(operands));
            return;
        }
    }
}

bool LinkInput::obey(std::string_view verb, std::string_view name, const std::vector<std::string>& list) {
    if (verb == "LIBRARY") {
        for (const std::string& member : list) {
            call_libraries_[member] = name == "*" ? std::string_view() : name;
        }
        return !list.empty();
    }
    if (!is_name(name)) {
        return false;
    }
    const std::string first = list.empty() ? std::string() : list.front();
    if (verb == "INCLUDE") {
        include(name, list.empty() ? std::vector{first} : list);
    } else if (verb == "ENTRY" && list.empty()) {
        module_.linker.set_entry(std::string(name));
    } else if (verb == "ALIAS" && list.empty()) {
        add_alias(name);
    } else if (verb == "CHANGE" && list.size() == 1) {
        module_.linker.change(std::string(name), first);
    } else if (verb == "REPLACE" && list.size() <= 1) {
        module_.linker.replace(std::string(name), first);
    } else if (verb == "NAME" && (list.empty() || first == "R") && !calling_) {
        module_.name = name;
        module_.replace = !list.empty();
        calling_ = true;
        primary_sources_ = sources_.size();
    } else {
        return false;
    }
    return true;
}

void LinkInput::include(std::string_view dd_name, const std::vector<std::string>& members) {
    for (const std::string& member : members) {
        if (++inclusions_ > most_inclusions) {
            complain(Complaint::too_large, fmt::format("MORE THAN {} INCLUDES", most_inclusions));
            return;
        }
        included_.push_back({std::string(dd_name), member});
    }
}

void LinkInput::add_alias(std::string_view name) {
    if (module_.aliases.size() == most_aliases) {
        complain(Complaint::too_large, fmt::format("MORE THAN {} ALIASES", most_aliases));
    } else if (std::ranges::count(module_.aliases, name) == 0) {
        module_.aliases.emplace_back(name);
    }
}

void LinkInput::complain(Complaint complaint, std::string subject) {
    module_.linker.complain(complaint, std::move(subject));
}

} // namespace glasshouse::os
