#pragma once

#include "engine/s360/address.hpp"

#include <functional>
#include <memory>
#include <string_view>

namespace glasshouse::os {

class Execution;
struct ProgramTask;

/// A service or a program written in C++. It starts with its caller's registers, may leave work with
/// Execution::carry_on, and returns to its caller when none is left.
using Routine = std::function<void(Execution&)>;

/// What time sharing adds to the supervisor. Each step gets one when it has its region.
class StepExtension {
public:
    virtual ~StepExtension() = default;

    /// A routine that LINK, LOAD, XCTL and ATTACH find when no library has that name; empty if there is none.
    virtual Routine routine(std::string_view name) = 0;
    /// Empty if that SVC is not one of its own.
    virtual Routine supervisor_call(unsigned number) = 0;
    /// Called whenever the step's task has been posted, before any service goes on.
    virtual void look() = 0;
    virtual void task_ended(const ProgramTask& task) = 0;
    /// For EXTRACT; zero where the step has none.
    virtual s360::Address protected_step_block() const = 0;
    virtual s360::Address communication_list() const = 0;
};

using ExtensionMaker = std::function<std::unique_ptr<StepExtension>(Execution&)>;

} // namespace glasshouse::os
