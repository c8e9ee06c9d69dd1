#include "engine/rje/rje.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/rje/central_commands.hpp"
#include "engine/rje/multileaving/remote_line.hpp"
#include "engine/rje/stations/line_task.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace {

class Rje : public Running {
public:
    Rje(os::System& system, const Options& options, dataset::Volume& volume, bool cold)
        : site_(system, options, volume, [this] { std::ranges::for_each(lines_, &LineService::look_again); }) {
        site_.start(cold);
        for (const LineOptions& line : site_.options.lines) {
            const auto stopped = [this] { finish_if_at_rest(); };
            if (line.mode == LineOptions::Mode::multileaving) {
                lines_.push_back(std::make_unique<RemoteLine>(site_, line, stopped));
            } else {
                lines_.push_back(std::make_unique<LineTask>(site_, line, stopped));
            }
        }
        site_.tell_operator(message(Msg::ready));
    }

    CentralSite& site() override { return site_; }

    void command(std::string_view verb, std::string_view operands) override {
        try {
            obey_central(site_, lines_, Statement::central(verb, operands));
        } catch (const Refusal& refusal) {
            site_.tell_operator(refusal.what());
        } catch (const Error& fault) {
            site_.tell_operator(message(Msg::cannot_start, to_upper(fault.what())));
        }
    }

    void stop() override { std::ranges::for_each(lines_, &LineService::stop); }
    bool finished() const override { return finished_; }
    bool using_data_set(std::string_view name) const override { return name == Tables::data_set_name; }

private:
    void finish_if_at_rest() {
        if (!finished_ && std::ranges::all_of(lines_, &LineService::at_rest)) {
            finished_ = true;
            site_.tell_operator(message(Msg::closed));
            site_.system.subsystem_finished();
        }
    }

    CentralSite site_;
    LineServices lines_;
    bool finished_ = false;
};

/// They are made at the first start, so that a site from before RJE has them too.
dataset::Volume& volume_of_tables(os::System& system) {
    if (dataset::Volume* volume = system.volumes().holding(Tables::data_set_name)) {
        return *volume;
    }
    dataset::Volume& residence = system.residence();
    if (!Tables::create(residence, ordinal_date(system.now()))) {
        throw Error(fmt::format("{} has no room for {}", residence.serial(), Tables::data_set_name));
    }
    system.catalog().add(Tables::data_set_name, residence);
    return residence;
}

std::unique_ptr<os::Subsystem> start_rje(os::System& system, const Options& options, std::string_view operands) {
    operands.remove_prefix(std::min(operands.find_first_not_of(','), operands.size()));
    if (!operands.empty() && operands != "FORM" && operands != "NFMT" && operands != "NONE") {
        Statement::central("START", {}).reject(operands);
    }
    return std::make_unique<Rje>(system, options, volume_of_tables(system), operands == "FORM");
}

} // namespace

Running* running(const os::System* system) {
    return system == nullptr ? nullptr : dynamic_cast<Running*>(system->subsystem(subsystem_name));
}

os::Procedure procedure(Options options) {
    return {std::string(subsystem_name),
            {"BRDCST", "CENOUT", "MSG", "SHOW", "USERID"},
            [options = std::move(options)](os::System& system,
                                           std::string_view operands) -> std::unique_ptr<os::Subsystem> {
                try {
                    return start_rje(system, options, operands);
                } catch (const Refusal& refusal) {
                    system.console().write(refusal.what());
                } catch (const Error& fault) {
                    system.console().write(message(Msg::cannot_start, to_upper(fault.what())));
                }
                return nullptr;
            }};
}

} // namespace glasshouse::rje
