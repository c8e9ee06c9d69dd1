#include "engine/station/software.hpp"

#include "engine/station/monitor.hpp"

namespace glasshouse::station {

namespace {
/// Some half a dozen instructions.
constexpr Duration time_of_call = std::chrono::microseconds(50);
} // namespace

Software::Software(const Clock& clock, const line::bsc::Rules& rules) : clock_(clock), rules_(rules) {}

Software::~Software() = default;

Status Software::status() const {
    return monitor_ ? monitor_->status() : Status{};
}

bool Software::sign_on(Word version) {
    monitor_ = version == stub_version ? std::make_unique<Monitor>(clock_, rules_, exit_) : nullptr;
    return monitor_ != nullptr;
}

Duration Software::call(const ibm1130::Iocc& iocc, ibm1130::Registers& registers, ibm1130::Storage& storage) {
    if (monitor_) {
        monitor_->stub().call(iocc, registers, storage);
    }
    return time_of_call;
}

void Software::reset() {
    monitor_.reset();
}

} // namespace glasshouse::station
