#include "engine/os/jcl/refer_back.hpp"

#include "engine/os/jcl/operand.hpp"

#include <algorithm>

namespace glasshouse::os::jcl {

std::optional<std::size_t> find_step(std::string_view name, std::span<const StepDescription> steps,
                                     unsigned from_call) {
    std::optional<std::size_t> best;
    int best_rank = 1;
    for (std::size_t index = 0; index < steps.size() && !name.empty(); ++index) {
        const StepDescription& step = steps[index];
        int rank = 0;
        if (step.name == name && step.call.number == from_call) {
            rank = 3;
        } else if (step.full_name() == name) {
            rank = 2;
        } else if (step.name == name) {
            rank = 1;
        }
        if (rank >= best_rank) {
            best_rank = rank;
            best = index;
        }
    }
    return best;
}

const DdDescription& referred_dd(std::string_view reference, const JobDescription& job, std::string_view field) {
    const std::size_t last_dot = reference.rfind('.');
    const std::string_view dd_name = reference.substr(last_dot + 1);
    if (!job.steps.empty() && !dd_name.empty()) {
        const auto step = last_dot == 1
                              ? job.steps.size() - 1
                              : find_step(reference.substr(2, last_dot - 2), job.steps, job.steps.back().call.number);
        if (step) {
            const auto& dds = job.steps[*step].dds;
            if (const auto found = std::ranges::find(dds, dd_name, &DdDescription::name); found != dds.end()) {
                return *found;
            }
        }
    }
    reject("IEF645I INVALID REFER BACK", field);
}

} // namespace glasshouse::os::jcl
