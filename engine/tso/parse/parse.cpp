#include "engine/tso/parse/parse.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/parse/dialogue.hpp"

namespace glasshouse::tso {

namespace {

using parsing::Entry;
using parsing::Found;

std::uint32_t number_of(const Operand& operand, const Found& found) {
    return operand.kind == Operand::Kind::integer ? found.number : parse_number(found.text.text).value_or(0);
}

const std::string& text_of(const Operand& operand, const Found& found) {
    return operand.kind == Operand::Kind::address ? found.typed : found.text.text;
}

Item item_of(const Operand& operand, const Entry& entry) {
    const Found& found = entry.first;
    if (operand.kind == Operand::Kind::keyword || operand.kind == Operand::Kind::reserved_word) {
        return {.text = operand.names[found.number - 1].text, .number = found.number};
    }
    return {text_of(operand, found),
            found.qualified,
            found.member.text,
            found.passwords.empty() ? "" : found.passwords.front().text,
            found.text.quoted,
            found.type,
            number_of(operand, found),
            entry.last ? text_of(operand, *entry.last) : "",
            entry.last ? number_of(operand, *entry.last) : 0};
}

class CommandDialogue : public parsing::Dialogue, parsing::Results {
public:
    CommandDialogue(const Caller& caller, Syntax syntax, Parsed parsed, Caller::Then failed)
        : Dialogue(caller), syntax_(std::move(syntax)), parsed_(std::move(parsed)), failed_(std::move(failed)) {}

    void start(const CommandBuffer& command) { begin(syntax_, command, *this); }

private:
    void store(const Operand& operand, std::size_t index, const Entry& entry) override {
        erase(operand, index);
        found_[&operand].push_back(item_of(operand, entry));
    }

    void erase(const Operand& operand, std::size_t index) override {
        std::vector<Item>& items = found_[&operand];
        items.resize(std::min(index, items.size()));
    }

    void judge(const Operand& operand) override {
        if (!operand.valid(found_[&operand].back())) {
            parser().reject(false);
        }
        caller().then([this, self = shared_from_this()] { resume(); });
    }

    void ended(Ending ending) override {
        if (ending == Ending::parsed) {
            parsed_(operands());
            return;
        }
        if (ending == Ending::malformed) {
            caller().say({"IKJ56719I COMMAND SYSTEM ERROR, TOO MANY OPERANDS"});
        }
        caller().flush_stack();
        caller().set_return_code(12);
        if (failed_) {
            failed_();
        }
    }

    Operands operands() const {
        Operands::Items named;
        for (const auto& [operand, items] : found_) {
            // A keyword may have the same name as the operand in its subfield, which is then the one that is wanted.
            if (!items.empty() && operand->kind != Operand::Kind::keyword) {
                named[operand->name] = items;
            }
        }
        for (const auto& [operand, items] : found_) {
            if (!items.empty() && operand->kind == Operand::Kind::keyword) {
                named.try_emplace(operand->name, items);
                named.try_emplace(items.front().text, items);
            }
        }
        return Operands(std::move(named));
    }

    Syntax syntax_;
    Parsed parsed_;
    Caller::Then failed_;
    std::map<const Operand*, std::vector<Item>> found_;
};

} // namespace

const std::vector<Item>& Operands::list(std::string_view name) const {
    static const std::vector<Item> none;
    const auto found = items_.find(name);
    return found == items_.end() ? none : found->second;
}

const Item& Operands::item(std::string_view name) const {
    static const Item none;
    return has(name) ? list(name).front() : none;
}

void parse(const Invocation& command, Syntax syntax, Parsed parsed, Caller::Then failed) {
    std::make_shared<CommandDialogue>(command, std::move(syntax), std::move(parsed), std::move(failed))
        ->start(command.buffer());
}

} // namespace glasshouse::tso
