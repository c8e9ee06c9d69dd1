// Each entry of a library module is an SVC 250 and what it stands for: a routine's name, or the number of an entry of
// IBCOM#. Users' load modules keep those, so their meanings must never change.

#include "engine/os/fortran/library.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/fortran/io/ibcom.hpp"
#include "engine/os/fortran/routines.hpp"

#include <unordered_map>

namespace glasshouse::os::fortran {

namespace {

namespace object = language::object;

constexpr std::uint16_t library_call_instruction = 0x0AFA;
constexpr std::size_t routine_name_length = 6;
constexpr std::uint32_t routine_length = 8;

const std::vector<Routine>& all_routines() {
    static const std::vector<Routine> routines = [] {
        std::vector<Routine> all = mathematical_routines();
        for (Routine& routine : service_routines()) {
            all.push_back(std::move(routine));
        }
        return all;
    }();
    return routines;
}

const Routine* find_routine(const std::string& name) {
    static const auto by_name = [] {
        std::unordered_map<std::string, const Routine*> index;
        for (const Routine& routine : all_routines()) {
            index[routine.name] = &routine;
        }
        return index;
    }();
    const auto found = by_name.find(name);
    return found == by_name.end() ? nullptr : found->second;
}

class Library : public RunTimeLibrary {
public:
    WorkState serve(ServiceCall& call) override {
        try {
            return enter(call);
        } catch (const Termination& end) {
            terminate(call, end);
            return WorkState::done;
        }
    }

    bool mend(ServiceCall& call) override {
        try {
            Monitor monitor(call, state_, {});
            return interruptions_.mend(monitor);
        } catch (const Termination& end) {
            terminate(call, end);
            return true;
        }
    }

    void finish(ServiceCall& /*call*/) override { state_.units.flush(); }

private:
    WorkState enter(ServiceCall& call) {
        const s360::Address after = call.program.psw.address;
        if (const std::uint16_t number = call.storage.halfword(after);
            number <= static_cast<Byte>(IoEntry::realigned)) {
            Monitor monitor(call, state_, "IBCOM");
            if (static_cast<IoEntry>(number) != IoEntry::realigned) {
                return ibcom_.serve(monitor, static_cast<IoEntry>(number));
            }
            interruptions_.resume(monitor);
            return WorkState::done;
        }
        const Routine* const routine = find_routine(call.storage.text(after, routine_name_length));
        if (routine == nullptr) {
            throw Abend({0xFFA}, "IHC230I SVC 250 IS NOT FOLLOWED BY THE NAME OF A FORTRAN LIBRARY ROUTINE");
        }
        if (Monitor monitor(call, state_, routine->name); !routine->run(monitor)) {
            return WorkState::more;
        }
        call.program.general[15] = 0;
        call.program.psw.address = call.program.address_in(14);
        return WorkState::done;
    }

    void terminate(ServiceCall& call, const Termination& end) {
        Monitor(call, state_, {}).summarize();
        call.ended = end.code;
    }

    RunState state_;
    Ibcom ibcom_;
    Interruptions interruptions_;
};

object::Module ibcom_module() {
    constexpr object::EsdId section{1};
    Bytes text(Interruptions::operand_offset + 8);
    for (std::size_t entry = 0; entry <= static_cast<Byte>(IoEntry::realigned); ++entry) {
        const std::size_t at = 4 * entry == Interruptions::instruction_offset ? 4 * entry + 4 : 4 * entry;
        store16(text, at, library_call_instruction);
        store16(text, at + 2, entry);
    }
    return {{{"IHCECOMH", object::SymbolKind::section, section, 0, static_cast<std::uint32_t>(text.size())},
             {"IBCOM#", object::SymbolKind::label, section}},
            {{section, 0, text}},
            {},
            {}};
}

} // namespace

std::unique_ptr<RunTimeLibrary> make_library() {
    return std::make_unique<Library>();
}

// Each routine is a control section, so that the linkage editor drops ours in favour of a user's own of that name.
std::vector<object::Module> library_modules() {
    std::vector<object::Module> modules{ibcom_module()};
    std::string_view group;
    for (const Routine& routine : all_routines()) {
        if (routine.group != group) {
            group = routine.group;
            modules.emplace_back();
        }
        object::Module& module = modules.back();
        const auto id = static_cast<object::EsdId>(module.symbols.size() + 1);
        const auto address = static_cast<std::uint32_t>(module.symbols.size()) * routine_length;
        Bytes text(routine_length);
        store16(text, 0, library_call_instruction);
        ebcdic::store(text, 2, routine_name_length, routine.name);
        module.symbols.push_back({routine.name, object::SymbolKind::section, id, address, routine_length});
        module.text.push_back({id, address, std::move(text)});
    }
    return modules;
}

} // namespace glasshouse::os::fortran
