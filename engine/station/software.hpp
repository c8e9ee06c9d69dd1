#pragma once

#include "engine/core/clock.hpp"
#include "engine/ibm1130/hook.hpp"
#include "engine/line/bsc/link.hpp"
#include "engine/station/status.hpp"

#include <memory>

namespace glasshouse::station {

class Monitor;
class UserExit;

/// Our monitor and the RJE work station program, as the stub on our cartridge calls them.
class Software final : public ibm1130::Hook {
public:
    /// The clock is only read. The role and a tributary's characters come from RJCON, not from `rules`.
    Software(const Clock& clock, const line::bsc::Rules& rules);
    ~Software() override;
    Software(const Software&) = delete;
    Software& operator=(const Software&) = delete;

    Status status() const;
    /// Takes the place of the exit that writes to disk, from the next `// XEQ RJE`. It must outlive this. Null is none.
    void set_user_exit(UserExit* exit) { exit_ = exit; }

    bool sign_on(ibm1130::Word version) override;
    Duration call(const ibm1130::Iocc& iocc, ibm1130::Registers& registers, ibm1130::Storage& storage) override;
    void reset() override;

private:
    const Clock& clock_;
    line::bsc::Rules rules_;
    UserExit* exit_ = nullptr;
    std::unique_ptr<Monitor> monitor_;
};

} // namespace glasshouse::station
