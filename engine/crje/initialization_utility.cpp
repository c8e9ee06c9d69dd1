#include "engine/crje/initialization_utility.hpp"

#include "engine/crje/message_files.hpp"
#include "engine/os/jobs/allocation/dd_files.hpp"

namespace glasshouse::crje {

namespace {

class InitializationUtility : public os::StepProgram {
public:
    os::WorkState run(os::StepServices& step) override {
        using conversation::SystemLibrary;
        if (!step.is_library("SYSLIB") || !take_attributes(step)) {
            fail(step, message(Msg::central_unable_to_open, {"SYSLIB"}));
            return os::WorkState::done;
        }
        dataset::Library library = os::library_to_change(step.job(), step.allocation("SYSLIB").front());
        const auto write = [&library](std::string_view member, const std::vector<Bytes>& records) {
            return library.write(member, records, {}, dataset::WhenFull::condense) == dataset::StowResult::stowed;
        };
        if (!write(SystemLibrary::system_messages, system_message_records()) ||
            !(library.find(SystemLibrary::users) || write(SystemLibrary::users, {})) ||
            !write(SystemLibrary::user_messages, {}) || !write(SystemLibrary::broadcasts, {}) ||
            !write(SystemLibrary::job_tables, {})) {
            fail(step, message(Msg::central_disk_error, {"CRJE SYSLIB, IT IS FULL"}));
        }
        return os::WorkState::done;
    }

    os::ConditionCode condition_code() const override { return code_; }

private:
    /// False if the library has members of another form.
    static bool take_attributes(os::StepServices& step) {
        constexpr dataset::Attributes wanted{dataset::Organization::partitioned, dataset::format_fb, 80, 880};
        const os::DdAllocation& allocation = step.allocation("SYSLIB").front();
        const dataset::Library library = os::library_to_change(step.job(), allocation);
        if (library.list().empty()) {
            allocation.volume->set_attributes(allocation.name, wanted);
        }
        return library.data_set().attributes == wanted;
    }

    void fail(os::StepServices& step, const Message& cause) {
        step.write_to_programmer(cause.with_id());
        if (const auto& console = step.job().options.console) {
            console(cause.with_id());
        }
        code_ = os::ConditionCode{12};
    }

    os::ConditionCode code_{};
};

} // namespace

std::unique_ptr<os::StepProgram> make_initialization_utility() {
    return std::make_unique<InitializationUtility>();
}

} // namespace glasshouse::crje
