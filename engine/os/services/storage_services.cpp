#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::services {

namespace {

constexpr s360::Word length_mask = 0xFFFFFF;
constexpr std::size_t longest_list = 255;

/// The abend code is the reason and then the number of the call.
Abend storage_fault(Execution& execution, unsigned reason, const std::string& cause) {
    const auto code = static_cast<std::uint16_t>(reason << 8U | (execution.state().psw.interruption_code & 0xFFU));
    return {{code}, fmt::format("IEA705I {:03X} {}", code, cause)};
}

Subpool own_subpool(Execution& execution, unsigned number) {
    if (number > 127) {
        throw storage_fault(execution, 0xB, fmt::format("SUBPOOL {} IS THE SUPERVISOR'S", number));
    }
    return execution.own(static_cast<Subpool>(number));
}

Abend no_room(Execution& execution, std::size_t length) {
    return storage_fault(
        execution, 0x8,
        fmt::format("THE REGION OF {}K DOES NOT HAVE {} MORE BYTES", execution.region().whole().length / 1024, length));
}

void free_area(Execution& execution, Area area, Subpool subpool) {
    if (!area.start.aligned(8)) {
        throw storage_fault(execution, 0x9, fmt::format("{:06X} IS NOT ON A DOUBLEWORD", area.start.value()));
    }
    if (!execution.region().free(area, subpool)) {
        throw storage_fault(execution, 0xA,
                            fmt::format("THE {} BYTES AT {:06X} ARE NOT IN USE IN SUBPOOL {}", area.length,
                                        area.start.value(), subpool_number(subpool)));
    }
}

/// The parameter list of the E, L and V forms.
struct StorageRequest {
    explicit StorageRequest(Execution& execution) {
        const ProgramStorage& storage = execution.storage();
        const s360::Address list = execution.address_in(1);
        const Byte mode = storage.byte(list + 8);
        variable = (mode & 0xC0U) == 0xC0;
        conditional = (mode & 0x20U) != 0;
        answers = storage.address(list + 4);
        subpool = own_subpool(execution, storage.byte(list + 9));
        if ((mode & 0x80U) == 0) {
            lengths.push_back(storage.word(list) & length_mask);
        }
        for (s360::Address at = storage.address(list); (mode & 0xC0U) == 0x80 && lengths.size() < longest_list;
             at = at + 4) {
            lengths.push_back(storage.word(at) & length_mask);
            if (storage.byte(at) >= 0x80) {
                break;
            }
        }
    }

    bool variable = false;
    bool conditional = false;
    s360::Address answers;
    Subpool subpool{};
    std::vector<std::size_t> lengths;
};

} // namespace

void get_main(Execution& execution) {
    ProgramStorage& storage = execution.storage();
    Region& region = execution.region();
    StorageRequest request(execution);
    if (request.variable) {
        const s360::Address limits = storage.address(execution.address_in(1));
        const std::size_t most =
            std::min(Region::rounded(storage.word(limits + 4) & length_mask), region.largest_free());
        request.lengths = {std::max(most, Region::rounded(storage.word(limits) & length_mask))};
    }
    std::vector<Area> given;
    for (const std::size_t length : request.lengths) {
        if (const auto start = region.get(length, request.subpool)) {
            given.push_back({*start, length});
            continue;
        }
        for (const Area& area : given) {
            region.free(area, request.subpool);
        }
        if (!request.conditional) {
            throw no_room(execution, length);
        }
        execution.reg(15) = 4;
        return;
    }
    for (std::size_t index = 0; index < given.size(); ++index) {
        storage.set_word(request.answers + 4 * index, given[index].start.value());
    }
    if (request.variable) {
        storage.set_word(request.answers + 4, static_cast<s360::Word>(given.front().length));
    }
    execution.reg(15) = 0;
}

void free_main(Execution& execution) {
    StorageRequest request(execution);
    if (request.variable) {
        request.lengths = {execution.storage().word(request.answers + 4) & length_mask};
    }
    for (std::size_t index = 0; index < request.lengths.size(); ++index) {
        free_area(execution, {execution.storage().address(request.answers + 4 * index), request.lengths[index]},
                  request.subpool);
    }
    execution.reg(15) = 0;
}

void get_or_free_main(Execution& execution) {
    const Subpool subpool = own_subpool(execution, execution.reg(0) >> 24U);
    const std::size_t length = execution.reg(0) & length_mask;
    if (execution.reg(1) >> 31U != 0) {
        const auto start = execution.region().get(length, subpool);
        if (!start) {
            throw no_room(execution, length);
        }
        execution.reg(1) = start->value();
    } else if (length == 0 && subpool_number(subpool) != 0) {
        execution.region().free(subpool);
    } else {
        free_area(execution, {execution.address_in(1), length}, subpool);
    }
    execution.reg(15) = 0;
}

} // namespace glasshouse::os::services
