// VARY, MOUNT and UNLOAD.

#include "engine/core/text.hpp"
#include "engine/os/commands/system_commands.hpp"
#include "engine/os/jobs/queue/spool.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

UnitAddress disk_unit_in(std::string_view text) {
    const auto unit = UnitAddress::parse(text);
    if (!unit || std::ranges::count(DiskUnits::addresses(), *unit) == 0) {
        throw CommandRefused(fmt::format("IEE313I {} UNIT REF. INVALID - IT IS NO DISK DRIVE", text));
    }
    return *unit;
}

void require_not_needed(const System& system, UnitAddress unit) {
    if (const auto need = system.need_for(unit)) {
        throw CommandRefused(
            fmt::format("IEE314I {} UNIT NOT AVAILABLE - {}", unit.text(), spool::printable(Error(*need))));
    }
}

} // namespace

void vary_command(System& system, const OperatorCommand& command) {
    if (command.rest().empty()) {
        throw CommandRefused("IEE311I VARY PARAMETER MISSING");
    }
    const auto operands = command.list();
    const bool online = operands.back().source == "ONLINE";
    if (operands.size() != 2 || (!online && operands.back().source != "OFFLINE")) {
        refuse_operand(command, operands.back());
    }
    for (const jcl::Operand& item : operands.front().items()) {
        const UnitAddress unit = disk_unit_in(item.text);
        if (!online) {
            require_not_needed(system, unit);
        }
        system.console().write(online ? system.disks().vary_online(unit) : system.disks().vary_offline(unit));
    }
}

void mount_command(System& system, const OperatorCommand& command) {
    const UnitAddress unit = disk_unit_in(command.first());
    std::string serial;
    auto use = dataset::VolumeUse::reserved;
    for (const jcl::Operand& option : jcl::parse_operands(command.rest())) {
        if (option.keyword == "VOL" && dataset::is_volume_serial(option.items().back().text)) {
            serial = option.items().back().text;
        } else if (option.keyword == "USE" && (option.text == "STORAGE" || option.text == "PUBLIC")) {
            use = dataset::VolumeUse::storage;
        } else if (option.keyword != "USE" || option.text != "PRIVATE") {
            refuse_operand(command, option);
        }
    }
    if (serial.empty()) {
        throw CommandRefused("IEE311I MOUNT PARAMETER MISSING");
    }
    system.console().write(system.disks().mount(unit, serial, use));
}

void unload_command(System& system, const OperatorCommand& command) {
    const UnitAddress unit = disk_unit_in(command.operands);
    require_not_needed(system, unit);
    const std::string message = system.disks().unload(unit);
    system.console().write(message.empty() ? fmt::format("IEE314I {} HAS NO VOLUME", unit.text()) : message);
}

} // namespace glasshouse::os
