#pragma once

namespace glasshouse::os {

/// The job class of a time-sharing session. No initiator serves it, and no JOB statement can name it.
constexpr char session_class = '$';

} // namespace glasshouse::os
