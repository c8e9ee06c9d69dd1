// SVC 94. The first byte of register 0 says which macro it is; the rest of it and register 1 hold the operands.

#include "engine/tso/io/terminal_control.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/tso/io/services.hpp"

namespace glasshouse::tso {

namespace {

using s360::Word;

enum class Macro : Byte {
    tclearq = 1,
    stbreak = 4,
    stcom,
    sttimeou,
    stcc,
    stattn,
    stautoln,
    stsize,
    gtsize,
    stautocp,
    spautopt,
    rtautopt,
    sttran,
    stclear,
    gtterm,
    stfsmode,
    stlineno,
    sttmpmd,
    gtdevsiz,
};

constexpr Word invalid = 4;
constexpr Word unsuited = 8;
constexpr Word first_bit = 0x80000000;
constexpr Byte no_character = 0xFF;
constexpr std::size_t longest_line = 255;

/// Unlocks the keyboard of a terminal that has been kept waiting.
class PauseTimer : public Environment::Part {
public:
    explicit PauseTimer(Environment& environment)
        : terminal_(*environment.terminal()), timer_(environment.execution().programs().clock().timers(), [this] {
              terminal_.pause();
              terminal_.wake_line();
          }) {}

    void look() override {
        const Duration time = terminal_.settings().time_between_pauses;
        if (time == Duration() || terminal_.wants_line() ||
            std::exchange(lines_entered_, terminal_.lines_entered()) != terminal_.lines_entered()) {
            timer_.cancel();
        }
        if (time != Duration() && !terminal_.wants_line() && !timer_.pending()) {
            timer_.start(time);
        }
    }

private:
    Terminal& terminal_;
    Timer timer_;
    unsigned lines_entered_ = 0;
};

class Control {
public:
    Control(os::Execution& execution, Terminal& terminal)
        : execution_(execution), storage_(execution.storage()), terminal_(terminal), settings_(terminal.settings()),
          operand_(execution.reg(0) & 0xFFFFFFU), parameter_(execution.reg(1)) {}

    Word perform(Macro macro) {
        switch (macro) {
        case Macro::tclearq:
            return choose([this](bool input) { input ? terminal_.clear_input() : terminal_.clear_output(); });
        case Macro::stbreak:
            return choose([this](bool yes) { settings_.output_breaks_in = yes; });
        case Macro::stcom:
            return choose([this](bool yes) { settings_.accepts_messages = yes; });
        case Macro::sttimeou:
            // A 1050 is always read in the way that suits it with the feature or without.
            return terminal_.kind().type == line::TerminalType::ibm1050 ? choose([](bool /*yes*/) {}) : unsuited;
        case Macro::stcc:
            return set_control_characters();
        case Macro::stattn:
            return simulate_attention();
        case Macro::stautoln:
            return number_lines();
        case Macro::stsize:
            return set_size();
        case Macro::gtsize:
        case Macro::gtdevsiz:
            execution_.reg(0) = 0;
            execution_.reg(1) = static_cast<Word>(settings_.line_size);
            return 0;
        case Macro::stautocp:
            terminal_.automatic_prompt().emplace();
            return 0;
        case Macro::spautopt:
            return std::exchange(terminal_.automatic_prompt(), std::nullopt) ? 0 : unsuited;
        case Macro::rtautopt:
            return terminal_.automatic_prompt() && std::exchange(terminal_.automatic_prompt()->suspended, false)
                       ? 0
                       : unsuited;
        case Macro::sttran:
            return translate();
        case Macro::gtterm:
            return describe();
        case Macro::stclear:
        case Macro::stfsmode:
        case Macro::stlineno:
        case Macro::sttmpmd:
            return unsuited;
        }
        return invalid;
    }

private:
    Word choose(const std::function<void(bool)>& act) const {
        if ((parameter_ & ~first_bit) != 0) {
            return invalid;
        }
        act(parameter_ != 0);
        return 0;
    }

    /// Register 1: X'80' for ATTN or X'40' for NATN, a spare byte, and the two characters.
    Word set_control_characters() {
        const auto code_of = [](std::optional<char> character) -> Word {
            return character ? ebcdic::encode(*character) : no_character;
        };
        execution_.reg(0) = code_of(settings_.line_delete) | (settings_.attention_deletes_line ? first_bit : 0);
        execution_.reg(1) = code_of(settings_.character_delete);
        const Word attention = parameter_ >> 24U;
        if (attention != 0 && attention != 0x80 && attention != 0x40) {
            return invalid;
        }
        Word result = 0;
        const auto set = [&result](std::optional<char>& character, Byte code) {
            if (code == 0) {
                return;
            }
            const bool usable = code != no_character && is_on_keyboard(ebcdic::decode(code));
            character = usable ? std::optional(ebcdic::decode(code)) : std::nullopt;
            result = usable || code == no_character ? result : unsuited;
        };
        set(settings_.line_delete, static_cast<Byte>(parameter_ >> 8U));
        set(settings_.character_delete, static_cast<Byte>(parameter_));
        if (attention == 0x80 && !has_attention_key(terminal_)) {
            return unsuited;
        }
        settings_.attention_deletes_line = attention == 0 ? settings_.attention_deletes_line : attention == 0x80;
        return result;
    }

    /// Register 0: a byte with X'80', X'40' and X'20' for the operands that are given, LINES and TENS. Register 1:
    /// INPUT.
    Word simulate_attention() {
        const s360::Address input(parameter_);
        if ((operand_ & 0x200000U) != 0) {
            settings_.attention_text = input == s360::Address() ? "" : storage_.text(input, 4);
        }
        if ((operand_ & 0x800000U) != 0) {
            settings_.lines_between_pauses = operand_ >> 8U & 0xFFU;
        }
        if ((operand_ & 0x400000U) != 0) {
            pause_every(Environment::of(execution_), std::chrono::seconds(10 * (operand_ & 0xFFU)));
        }
        return 0;
    }

    /// Register 0 leads to the first number, and register 1 to the increment.
    Word number_lines() {
        constexpr Word highest = 99'999'999;
        const Word first = storage_.word(s360::Address(operand_));
        const Word increment = storage_.word(s360::Address(parameter_));
        if (first > highest || increment > highest) {
            return invalid;
        }
        terminal_.automatic_prompt() = {true, first, increment};
        return 0;
    }

    /// Register 0 has the number of lines, and register 1 their size.
    Word set_size() {
        if (operand_ != 0 || parameter_ == 0) {
            return unsuited;
        }
        if (parameter_ > longest_line) {
            return invalid;
        }
        settings_.line_size = parameter_;
        settings_.folds = true;
        return 0;
    }

    /// Register 1 leads to the addresses of TABLE, NAME, TCHAR and SCHAR, and then to the flags.
    Word translate() {
        constexpr Byte no_translation = 0x80;
        constexpr Byte no_characters = 0x40;
        const s360::Address list(parameter_);
        const s360::Address tables = storage_.address(list);
        const s360::Address name = storage_.address(list + 4);
        const s360::Address typed = storage_.address(list + 8);
        const s360::Address meant = storage_.address(list + 12);
        const Byte flags = storage_.byte(list + 16);
        const s360::Address none;
        std::optional<Translation>& translation = settings_.translation;
        if (flags == no_translation) {
            return std::exchange(translation, std::nullopt) ? 0 : invalid;
        }
        if ((flags == no_characters || tables != none) && name == none) {
            return unsuited;
        }
        if (flags == no_characters) {
            if (!translation) {
                return invalid;
            }
            ebcdic::store(storage_.change(name, 8), 0, 8, translation->name);
            translation->pairs.clear();
            return 0;
        }
        if (flags != 0 || (typed == none) != (meant == none) || (tables == none && typed == none)) {
            return 12;
        }
        Translation changed = tables != none ? read_translation(storage_, tables, storage_.text(name, 8))
                                             : translation.value_or(Translation());
        if (typed != none) {
            changed.pairs[ebcdic::decode(storage_.byte(typed))] = ebcdic::decode(storage_.byte(meant));
        }
        translation = std::move(changed);
        return 0;
    }

    Word describe() {
        constexpr Word ascii = 0x02;
        const s360::Address list(parameter_);
        const s360::Address attributes = storage_.address(list + 8);
        if (attributes != s360::Address()) {
            storage_.set_word(attributes, terminal_.kind().typewriter() ? 0 : ascii);
        } else if (storage_.address(list) == s360::Address()) {
            return 12;
        }
        return unsuited;
    }

    os::Execution& execution_;
    os::ProgramStorage& storage_;
    Terminal& terminal_;
    TerminalSettings& settings_;
    Word operand_;
    Word parameter_;
};

} // namespace

bool is_on_keyboard(char character) {
    constexpr std::string_view others = "\b\t\x18\xA2\xAC";
    return (character >= ' ' && character <= '~') || others.find(character) != std::string_view::npos;
}

bool has_attention_key(const Terminal& terminal) {
    return terminal.kind().type == line::TerminalType::ibm2741;
}

void pause_every(Environment& environment, Duration time) {
    environment.terminal()->settings().time_between_pauses = time;
    environment.part<PauseTimer>().look();
}

Translation read_translation(const os::ProgramStorage& storage, s360::Address tables, std::string name) {
    return {std::move(name), ebcdic::decode(storage.fetch(tables + 4, 256)),
            ebcdic::decode(storage.fetch(storage.address(tables), 256))};
}

void terminal_control(os::Execution& execution) {
    constexpr Word printer_width = 132;
    const auto macro = static_cast<Macro>(execution.reg(0) >> 24U);
    if (Terminal* const terminal = Environment::of(execution).terminal()) {
        execution.reg(15) = Control(execution, *terminal).perform(macro);
        return;
    }
    if (macro == Macro::gtsize || macro == Macro::gtdevsiz) {
        execution.reg(0) = 0;
        execution.reg(1) = printer_width;
    }
    execution.reg(15) = 0;
}

} // namespace glasshouse::tso
