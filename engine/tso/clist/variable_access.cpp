// IKJCT441: a program's access to the variables of the procedure that has called it.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/clist/exec.hpp"
#include "engine/tso/clist/procedure.hpp"
#include "engine/tso/clist/scope.hpp"
#include "engine/tso/clist/words.hpp"

namespace glasshouse::tso {

namespace {

using s360::Address;
using s360::Word;

enum class Entry : Word { retrieve = 1, update = 2, locate = 3, update_only = 18 };

enum class Code : Word {
    done = 0,
    not_to_be_scanned = 4,
    function = 8,
    label = 12,
    fixed = 16,
    no_more = 20,
    no_storage = 32,
    wrong_length = 36,
    wrong_list = 40,
    wrong_entry = 44,
    undefined = 52,
};

enum Parameter : std::size_t { entry, name_pointer, name_length, value_pointer, value_length, token, parameter_count };

/// The copies that programs have been given. Each lasts until its task asks for that variable again, or ends.
class Copies : public Environment::Part {
public:
    explicit Copies(Environment& environment) : execution_(environment.execution()) {}

    /// The name and then the value; nothing if there is no room.
    std::optional<Address> copy(const std::string& name, const std::string& value) {
        os::Area& area = areas_[&execution_.task()][name];
        const std::size_t length = name.size() + value.size();
        if (os::Region::rounded(length) != area.length) {
            execution_.free_storage(std::exchange(area, {}), os::Subpool::task);
            const auto place = execution_.region().get(length, execution_.own(os::Subpool::task));
            if (!place) {
                return std::nullopt;
            }
            area = {*place, os::Region::rounded(length)};
        }
        execution_.storage().store(area.start, ebcdic::encode(name + value));
        return area.start;
    }

    void task_ended(const os::ProgramTask& task) override { areas_.erase(&task); }

private:
    os::Execution& execution_;
    std::map<const os::ProgramTask*, std::map<std::string, os::Area>> areas_;
};

class Access {
public:
    Access(const Caller& caller, clist::Procedure& procedure)
        : caller_(caller), storage_(caller.storage()), procedure_(procedure), list_(caller.execution().address_in(1)) {}

    Code perform() {
        for (std::size_t each = 0; each < parameter_count; ++each) {
            if ((storage_.byte(list_ + 4 * each) >= 0x80) != (each == token) || place(each) == Address()) {
                return Code::wrong_list;
            }
        }
        const auto wanted = static_cast<Entry>(word(entry));
        if (wanted == Entry::locate) {
            return locate();
        }
        if (wanted != Entry::retrieve && wanted != Entry::update && wanted != Entry::update_only) {
            return Code::wrong_entry;
        }
        if (word(name_length) == 0 || word(name_length) > clist::longest_name) {
            return Code::wrong_length;
        }
        const std::string name = to_upper(storage_.text(Address(word(name_pointer)), word(name_length)));
        if (!clist::is_variable_name(name)) {
            return Code::wrong_list;
        }
        return wanted == Entry::retrieve ? retrieve(name, false) : update(name, wanted == Entry::update);
    }

private:
    Address place(std::size_t parameter) const { return storage_.address(list_ + 4 * parameter); }
    Word word(Parameter parameter) const { return storage_.word(place(parameter)); }
    bool is_set(const std::string& name) const { return procedure_.variables().find(name) != nullptr; }
    bool is_label(const std::string& name) const { return !is_set(name) && procedure_.program().labels.contains(name); }

    Code update(const std::string& name, bool creates) {
        if (word(value_length) == 0 || word(value_length) > clist::longest_text) {
            return Code::wrong_length;
        }
        if (clist::is_reserved(name)) {
            return Code::fixed;
        }
        if (is_label(name)) {
            return Code::label;
        }
        if (!creates && !is_set(name)) {
            return Code::undefined;
        }
        procedure_.assign(name, {ebcdic::decode(storage_.fetch(Address(word(value_pointer)), word(value_length)))});
        return Code::done;
    }

    Code retrieve(const std::string& name, bool with_name) {
        storage_.change(place(value_pointer), 4);
        storage_.change(place(value_length), 4);
        if (!clist::is_reserved(name) && !is_label(name) && !is_set(name)) {
            procedure_.assign(name, {});
        }
        const clist::Value value = clist::Scope(caller_, procedure_.variables()).value_of(name);
        const auto copy = caller_.environment().part<Copies>().copy(name, value.text);
        if (!copy) {
            return Code::no_storage;
        }
        if (with_name) {
            storage_.set_word(place(name_pointer), copy->value());
            storage_.set_word(place(name_length), static_cast<Word>(name.size()));
        }
        if (clist::is_function(name)) {
            return Code::function;
        }
        storage_.set_word(place(value_pointer), (*copy + name.size()).value());
        storage_.set_word(place(value_length), static_cast<Word>(value.text.size()));
        if (is_label(name)) {
            return Code::label;
        }
        const bool raw = value.kind == clist::Value::Kind::data && value.text.find('&') != std::string::npos;
        return raw ? Code::not_to_be_scanned : Code::done;
    }

    /// The variables that have been set, the other control variables, the functions, and then the labels.
    std::optional<std::string> name_at(std::size_t number) const {
        const clist::Variables& variables = procedure_.variables();
        if (number < variables.count()) {
            return variables.name_at(number);
        }
        std::vector<std::string_view> others(clist::fixed_variables.begin(), clist::fixed_variables.end());
        others.insert(others.end(), clist::function_names.begin(), clist::function_names.end());
        for (const auto& label : procedure_.program().labels) {
            others.push_back(label.first);
        }
        std::erase_if(others, [&variables](std::string_view name) { return variables.find(name) != nullptr; });
        number -= variables.count();
        return number < others.size() ? std::optional(std::string(others[number])) : std::nullopt;
    }

    Code locate() {
        const Word number = word(token);
        const auto name = name_at(number);
        storage_.set_word(place(token), name ? number + 1 : 0);
        return name ? retrieve(*name, true) : Code::no_more;
    }

    const Caller& caller_;
    os::ProgramStorage& storage_;
    clist::Procedure& procedure_;
    Address list_;
};

Code access(os::Execution& execution) {
    auto* const procedure = Environment::of(execution).part<InputStack>().nearest<clist::Procedure>();
    if (procedure == nullptr) {
        return Code::wrong_list;
    }
    const Caller caller(execution);
    try {
        return Access(caller, *procedure).perform();
    } catch (const os::Abend&) {
        return Code::wrong_list;
    } catch (const clist::Fault& fault) {
        return fault.code() == clist::FaultCode::storage ? Code::no_storage : Code::wrong_list;
    }
}

} // namespace

void access_variable(os::Execution& execution) {
    execution.reg(15) = static_cast<Word>(access(execution));
}

} // namespace glasshouse::tso
