#pragma once

// The kinds of file that a DD statement can open as. They throw Abend as OPEN, CLOSE and end-of-volume would.

#include "engine/os/jobs/job_context.hpp"

namespace glasshouse::os {

/// An output file as its step sees it.
class StepOutput : public OutputFile {
public:
    /// Brings the pack up to date with what has been put, so that a crash keeps it.
    virtual void flush() = 0;
};

/// `parts` is a DD statement and those concatenated to it.
std::unique_ptr<InputFile> open_dd_input(std::span<const DdAllocation> parts);

std::unique_ptr<StepOutput> open_dd_output(JobContext& context, const std::string& step_name,
                                           const DdAllocation& allocation, const dataset::Attributes& defaults,
                                           std::string_view member);

std::unique_ptr<StepOutput> open_sysout(JobContext& context, const std::string& step_name,
                                        const DdAllocation& allocation, const dataset::Attributes& attributes);

/// Fills in what is not given from a program's defaults, in such a way that the parts agree if they can.
dataset::Attributes completed(const dataset::Attributes& given, const dataset::Attributes& defaults);

/// These throw Abend unless the job may change the data set.
void require_permission_to_change(const JobContext& context, const DdAllocation& allocation);
dataset::Library library_to_change(const JobContext& context, const DdAllocation& allocation);

Abend out_of_space(const DdAllocation& allocation, dataset::GrowResult result);
Abend library_full(const DdAllocation& allocation);
/// More bytes than new members of the library could ever take.
std::size_t room_for_members(const DdAllocation& allocation);

/// An abnormal end with a message such as "IEC141I 013,SYSUT1,A.B - cause".
Abend dd_abend(std::string_view message_id, std::uint16_t code, const DdAllocation& allocation, std::string_view cause);

/// Throws Abend if the VTOC does not have it.
const dataset::DataSet& allocated_data_set(const DdAllocation& allocation);

} // namespace glasshouse::os
