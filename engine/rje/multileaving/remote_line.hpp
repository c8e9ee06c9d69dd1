#pragma once

#include "engine/line/multileaving/link.hpp"
#include "engine/os/lines/bsc_line.hpp"
#include "engine/rje/line_service.hpp"
#include "engine/rje/multileaving/remote_session.hpp"

namespace glasshouse::rje {

/// The task of a MULTI-LEAVING line: it answers calls, and signs stations on and off.
class RemoteLine final : public LineService {
public:
    /// `stopped` is called when the line has come to rest after `stop`.
    RemoteLine(CentralSite& site, const LineOptions& options, std::function<void()> stopped);

    const LineOptions& options() const override { return options_; }
    bool connected() const override { return line_.connected(); }
    bool at_rest() const override { return stopping_ && line_.at_rest(); }
    line::bsc::Procedure::Counts counts() const override;
    void look_again() override;
    void stop() override;

private:
    void step();
    void work(Time now);
    void take(const line::multileaving::Event& event, Time now);
    void sign_on(const std::string& card, Time now);
    void refuse(const std::string& text, Time now);
    void fail(std::string_view cause);
    void end_session();

    CentralSite& site_;
    const LineOptions& options_;
    std::function<void()> stopped_;
    os::Task task_;
    line::multileaving::Link link_;
    os::BscLine line_;
    std::optional<RemoteSession> session_;
    /// The call ends then, or as soon as our last words have been acknowledged.
    std::optional<Time> farewell_by_;
    /// After a wrong password, no call is answered before this.
    Time barred_until_{};
    bool stopping_ = false;
};

} // namespace glasshouse::rje
