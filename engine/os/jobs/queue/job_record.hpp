#pragma once

#include "engine/os/jobs/job.hpp"

namespace glasshouse::os {

/// A job's entry as tagged fields; see docs/formats.md. Its length does not depend on state or outcome.
Bytes encode_job(const Job& job);
/// Passes over fields that it does not know. Throws dataset::DataError if the record is malformed.
Job decode_job(ByteView record);

} // namespace glasshouse::os
