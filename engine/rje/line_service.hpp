#pragma once

#include "engine/line/bsc/procedure.hpp"
#include "engine/rje/options.hpp"

#include <memory>

namespace glasshouse::rje {

/// The task that serves one of RJE's lines. Nothing is acknowledged or sent until all that it has written on the packs
/// is safe.
class LineService {
public:
    virtual ~LineService() = default;

    virtual const LineOptions& options() const = 0;
    virtual bool connected() const = 0;
    virtual bool at_rest() const = 0;
    virtual line::bsc::Procedure::Counts counts() const = 0;
    /// There may be something new to send.
    virtual void look_again() = 0;
    virtual void stop() = 0;
};

using LineServices = std::vector<std::unique_ptr<LineService>>;

} // namespace glasshouse::rje
