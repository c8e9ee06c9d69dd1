#pragma once

#include "engine/tso/io/input_stack.hpp"

namespace glasshouse::tso {

/// The list source descriptor.
namespace lsd {
constexpr std::size_t data = 0;
constexpr std::size_t record_length = 4;
constexpr std::size_t total_length = 6;
constexpr std::size_t next = 8;
constexpr std::size_t size = 16;
} // namespace lsd

/// An in-storage list. It is read where it lies, since its program may still change it.
class StorageList : public InputSource {
public:
    struct Options {
        bool procedure = false;
        bool listed = false;
        bool prompts = false;
    };

    StorageList(const Caller& caller, s360::Address descriptor, Options options);
    /// Throws Abend if it leads out of storage.
    static bool is_sound(os::ProgramStorage& storage, s360::Address descriptor);

    s360::Address descriptor() const { return descriptor_; }
    void task_ended(const os::ProgramTask& task) { stacker_ = stacker_ == &task ? nullptr : stacker_; }

    Fetched fetch(const Caller& caller, Use use) override;
    bool exhausted(const Caller& caller) const override;
    bool allows_prompts() const override { return !options_.procedure || options_.prompts; }
    void removed() override { stack_.retire_list(descriptor_, subpool_, stacker_); }

private:
    std::optional<std::string> take_record(os::ProgramStorage& storage) const;

    InputStack& stack_;
    s360::Address descriptor_;
    Options options_;
    os::Subpool subpool_;
    const os::ProgramTask* stacker_;
};

} // namespace glasshouse::tso
