#pragma once

#include "engine/os/execution/contents.hpp"
#include "engine/os/linkage/link_input.hpp"

namespace glasshouse::os {

/// IEWLDRGO: links SYSLIN and SYSLIB in storage, for the step to run at once, and reports on SYSLOUT.
class Loader : public StepProgram {
public:
    WorkState run(StepServices& step) override;
    /// Of the loading alone.
    ConditionCode condition_code() const override { return static_cast<ConditionCode>(4 * severity_); }

    /// Once it is done; nothing if the program may not run.
    const std::optional<FoundProgram>& program() const { return program_; }
    /// What follows the first slash of the PARM field.
    const std::string& program_parm() const { return program_parm_; }
    /// Prints the map and the messages, now that the program's place is known.
    void report(s360::Address origin);

private:
    void start(StepServices& step);
    void finish(StepServices& step, GatheredModule& module);

    LinkOptions options_{{}};
    std::string program_parm_;
    std::optional<LinkInput> input_;
    OutputFile* listing_ = nullptr;
    language::linkage::Linked linked_;
    std::vector<std::string> problems_;
    unsigned severity_ = 0;
    std::optional<FoundProgram> program_;
};

} // namespace glasshouse::os
