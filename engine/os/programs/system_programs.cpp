#include "engine/os/linkage/linkage_editor.hpp"
#include "engine/os/programs/ieuasm.hpp"
#include "engine/os/programs/ieyfort.hpp"
#include "engine/os/utilities/utility.hpp"

namespace glasshouse::os {

namespace {

/// Does nothing, so that a step can be run for its allocations and dispositions.
class Iefbr14 : public StepProgram {
public:
    WorkState run(StepServices& /*step*/) override { return WorkState::done; }
    ConditionCode condition_code() const override { return {}; }
};

} // namespace

std::unique_ptr<StepProgram> make_system_program(std::string_view name) {
    if (name == "IEFBR14") {
        return std::make_unique<Iefbr14>();
    }
    if (auto utility = make_utility(name)) {
        return utility;
    }
    if (name == "IEWL" || name == "LINKEDIT" || name == "IEWLF440" || name == "IEWLF880" || name == "IEWLF128") {
        return make_linkage_editor();
    }
    if (name == "IEUASM") {
        return make_ieuasm();
    }
    if (name == "IEYFORT") {
        return make_ieyfort();
    }
    return nullptr;
}

} // namespace glasshouse::os
