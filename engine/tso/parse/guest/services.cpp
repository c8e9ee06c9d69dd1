#include "engine/tso/parse/guest/services.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/tso/parse/dialogue.hpp"
#include "engine/tso/parse/guest/control_list.hpp"
#include "engine/tso/parse/guest/descriptor_list.hpp"
#include "engine/tso/parse/scan.hpp"

namespace glasshouse::tso {

namespace {

using parsing::DescriptorList;

/// The command scan parameter list and the parse parameter list, which are alike but for two words.
namespace list {
constexpr std::size_t profile = 0;
constexpr std::size_t environment = 4;
constexpr std::size_t event = 8;
constexpr std::size_t flags = 12;
constexpr std::size_t control_list = 12;
constexpr std::size_t answer = 16;
constexpr std::size_t buffer = 20;
constexpr std::size_t work_area = 24;
} // namespace list

constexpr std::size_t buffer_header = 4;
constexpr std::size_t exit_list_length = 12;
constexpr os::Subpool parse_subpool{1};

s360::Address needed_address(const os::ProgramStorage& storage, s360::Address at) {
    const s360::Address address = storage.address(at);
    if (address == s360::Address()) {
        throw Error("an address is zero");
    }
    return address;
}

CommandBuffer read_buffer(const os::ProgramStorage& storage, s360::Address at) {
    if (storage.halfword(at) < buffer_header) {
        throw Error("a command buffer is shorter than its header");
    }
    return CommandBuffer::read(storage, at);
}

Byte scan_flags(const ScannedCommand& command) {
    switch (command.kind) {
    case ScannedCommand::Kind::valid:
        return (command.has_operands ? 0x80 : 0x40) | (command.implicit_exec ? 0x04 : 0);
    case ScannedCommand::Kind::question_mark:
        return 0x20;
    case ScannedCommand::Kind::empty:
        return 0x10;
    case ScannedCommand::Kind::invalid:
        break;
    }
    return 0x08;
}

void scan(os::ProgramStorage& storage, s360::Address parameters) {
    const bool check_syntax = (storage.byte(needed_address(storage, parameters + list::flags)) & 0x80U) == 0;
    const s360::Address output = needed_address(storage, parameters + list::answer);
    const s360::Address at = needed_address(storage, parameters + list::buffer);
    const CommandBuffer buffer = read_buffer(storage, at);
    const ScannedCommand command = scan_command(buffer.text, buffer.offset, check_syntax);
    const bool valid = command.kind == ScannedCommand::Kind::valid;
    const s360::Address name = at + buffer_header + command.name_offset;

    std::array<Byte, 8> result{};
    store32(result, 0, valid ? name.value() : 0);
    store16(result, 4, valid ? command.name.size() : 0);
    result[6] = scan_flags(command);
    storage.store(output, result);
    if (valid) {
        storage.store(name, ebcdic::encode(command.name));
    }
    if (valid || command.kind == ScannedCommand::Kind::empty) {
        storage.set_halfword(at + 2, command.offset);
    }
}

/// What a halfword of length stands at the head of.
ByteView counted_block(const os::ProgramStorage& storage, s360::Address at) {
    return storage.fetch(at, storage.halfword(at));
}

class ProgramDialogue : public parsing::Dialogue, DescriptorList::Host {
public:
    /// Throws Abend or Error if the list is unsound.
    ProgramDialogue(const Caller& caller, s360::Address parameters)
        : Dialogue(caller), answer_(caller.storage().address(parameters + list::answer)),
          work_area_(caller.storage().word(parameters + list::work_area)),
          controls_at_(needed_address(caller.storage(), parameters + list::control_list)),
          buffer_at_(needed_address(caller.storage(), parameters + list::buffer)),
          command_(read_buffer(caller.storage(), buffer_at_)), controls_(counted_block(caller.storage(), controls_at_)),
          descriptors_(*this, buffer_at_ + buffer_header) {}

    void start() {
        try {
            descriptors_.begin(controls_.syntax(), controls_.descriptor_list_length());
            // An exit may look at what has been found so far.
            caller().storage().set_word(answer_, descriptors_.blocks().front().start.value());
        } catch (const os::Abend& cause) {
            finish(ending_for(cause));
            return;
        }
        begin(controls_.syntax(), command_, descriptors_);
    }

private:
    s360::Address get(std::size_t length) override { return caller().execution().get_storage(length, parse_subpool); }
    void put(s360::Address at, ByteView bytes) override { caller().storage().store(at, bytes); }
    const std::string& line(std::size_t number) override { return parser().lines()[number]; }

    void judge(const Operand& operand) override {
        os::Execution& execution = caller().execution();
        try {
            // It has to outlast the exit, which leaves its message there.
            if (exit_list_ == s360::Address()) {
                exit_list_ = get(exit_list_length);
            }
            execution.storage().set_word(exit_list_, descriptors_.last_stored().value());
            execution.storage().set_word(exit_list_ + 4, work_area_);
            execution.storage().set_word(exit_list_ + 8, 0);
            execution.call_exit(s360::Address(operand.exit.value_or(0)),
                                [this, self = shared_from_this()](const os::ProgramState& returned) {
                                    take_verdict(returned.general[15]);
                                });
            execution.reg(1) = exit_list_.value();
        } catch (const os::Abend& cause) {
            finish(ending_for(cause));
        }
    }

    void take_verdict(s360::Word code) {
        if (code != 0 && code != 4 && code != 8) {
            finish(Ending::stopped_by_exit);
            return;
        }
        try {
            const os::ProgramStorage& storage = caller().storage();
            controls_.refresh(counted_block(storage, controls_at_));
            if (const s360::Address messages = storage.address(exit_list_ + 8);
                code != 0 && messages != s360::Address()) {
                parser().reject(code == 8, parsing::read_second_level(counted_block(storage, messages)));
            } else if (code != 0) {
                parser().reject(code == 8);
            }
        } catch (const os::Abend&) {
            finish(Ending::malformed);
            return;
        } catch (const Error&) {
            finish(Ending::malformed);
            return;
        }
        resume();
    }

    void ended(Ending ending) override {
        os::Execution& execution = caller().execution();
        if (exit_list_ != s360::Address()) {
            execution.free_storage({exit_list_, exit_list_length}, parse_subpool);
        }
        if (ending != Ending::parsed) {
            for (const DescriptorList::Block& block : descriptors_.blocks()) {
                execution.free_storage({block.start, block.length}, parse_subpool);
            }
        }
        execution.storage().set_word(answer_, ending == Ending::parsed ? descriptors_.blocks().front().start.value()
                                                                       : DescriptorList::none);
        caller().set_return_code(static_cast<s360::Word>(ending));
    }

    s360::Address answer_;
    s360::Word work_area_;
    s360::Address controls_at_;
    s360::Address buffer_at_;
    CommandBuffer command_;
    parsing::ControlList controls_;
    DescriptorList descriptors_;
    s360::Address exit_list_;
};

std::shared_ptr<ProgramDialogue> prepare(os::Execution& execution) {
    os::ProgramStorage& storage = execution.storage();
    const s360::Address parameters = execution.address_in(1);
    storage.set_word(needed_address(storage, parameters + list::answer), DescriptorList::none);
    const Caller caller(execution, needed_address(storage, parameters + list::profile),
                        needed_address(storage, parameters + list::environment),
                        storage.address(parameters + list::event));
    // Tried now, so that a wild one is not first met while the user is being prompted.
    storage.fetch(caller.profile_table(), upt::size);
    storage.change(caller.environment_table(), ect::size);
    caller.interrupted();
    return std::make_shared<ProgramDialogue>(caller, parameters);
}

} // namespace

void scan_service(os::Execution& execution) {
    execution.reg(15) = 4;
    try {
        scan(execution.storage(), execution.address_in(1));
        execution.reg(15) = 0;
    } catch (const os::Abend&) {
        return;
    } catch (const Error&) {
        return;
    }
}

void parse_service(os::Execution& execution) {
    using Ending = parsing::Dialogue::Ending;
    std::shared_ptr<ProgramDialogue> dialogue;
    execution.reg(15) = static_cast<s360::Word>(Ending::malformed);
    try {
        dialogue = prepare(execution);
    } catch (const parsing::ConflictingEntries&) {
        execution.reg(15) = static_cast<s360::Word>(Ending::conflict);
        return;
    } catch (const os::Abend&) {
        return;
    } catch (const Error&) {
        return;
    }
    dialogue->start();
}

} // namespace glasshouse::tso
