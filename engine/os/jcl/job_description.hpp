#pragma once

// What a job's JCL asks for, with its backward references resolved.

#include "engine/dataset/data_set.hpp"

namespace glasshouse::os::jcl {

enum class DdKind { data_set, dummy, in_stream, sysout, terminal };
enum class DataSetStatus { fresh, old, shared, modify };
enum class Disposition { unstated, scratch, keep, pass, catalog, uncatalog };

struct SpaceRequest {
    enum class Unit { tracks, cylinders, blocks };

    Unit unit = Unit::tracks;
    unsigned block_length = 0;
    unsigned primary = 0;
    unsigned secondary = 0;
    unsigned directory_blocks = 0;
    bool release = false;
    bool contiguous = false;
    bool round = false;
};

struct DdDescription {
    std::string name; ///< empty if it is concatenated to the one before
    DdKind kind = DdKind::data_set;
    /// A temporary name starts with &&. One that was not given is && and a number.
    std::string data_set;
    std::string member;
    DataSetStatus status = DataSetStatus::fresh;
    Disposition normal = Disposition::unstated;
    Disposition abnormal = Disposition::unstated;
    std::string unit;
    std::string serial;
    std::string volume_of; ///< VOL=REF: a data set name
    std::optional<SpaceRequest> space;
    dataset::Attributes dcb;
    std::string dcb_of; ///< a cataloged data set whose attributes are copied
    char sysout_class = 'A';
    std::string forms{};
    unsigned output_limit = 0;
    std::string postponed_to;            ///< DDNAME: it is a dummy unless a later statement of the step has this name
    std::optional<unsigned> expiry_date; ///< EXPDT: yyddd
    std::optional<unsigned> retention_days; ///< RETPD
    unsigned in_stream_number = 0;          ///< from 1, through the job

    bool terminal_in_foreground = false; ///< TERM=TS
    bool dynam = false;                  ///< a dummy that keeps a place for dynamic allocation

    bool temporary() const { return data_set.starts_with("&&"); }
};

/// One test of a COND parameter.
struct ConditionTest {
    enum class Comparison { gt, ge, eq, lt, le, ne };

    unsigned code = 0;
    Comparison comparison = Comparison::eq;
    std::optional<std::size_t> step; ///< otherwise every earlier step

    bool satisfied_by(unsigned return_code) const;
};

/// Whether a step runs once an earlier one has ended abnormally.
enum class AfterAbend { bypass, even, only };

/// The EXEC statement that called a step's procedure.
struct ProcedureCall {
    unsigned number = 0; ///< from 1, through the job; 0 for a step that is in no procedure
    std::string name{};
};

/// The DD statement that PGM=*.step.dd adds for the program's library.
constexpr std::string_view program_library_dd = "PGM=*.DD";

struct StepDescription {
    std::string name; ///< on the EXEC statement that names the program
    ProcedureCall call;
    /// With PGM=*.step.dd and no member named there, it is empty until the step starts.
    std::string program;
    std::string parm;
    unsigned region = 0;                ///< in K, from the JOB or else the EXEC statement; 0 if neither says
    std::optional<Duration> time_limit; ///< Duration::max() for TIME=1440
    bool shares_time = false;           ///< it has only what the step before it left of the same limit
    std::vector<ConditionTest> conditions;
    AfterAbend after_abend = AfterAbend::bypass;
    std::optional<unsigned> dynamic_allocations; ///< DYNAMNBR
    std::vector<DdDescription> dds;

    /// step, or step.procstep.
    std::string full_name() const { return call.name.empty() ? name : call.name + '.' + name; }
};

struct JobDescription {
    std::string name;
    char job_class = 'A';
    char message_class = 'A';
    unsigned priority = 7;
    bool hold = false;
    std::optional<Duration> time_limit; ///< for all its steps together
    unsigned region = 0;
    std::string restart_step; ///< RESTART, as it is written
    std::size_t first_step = 0;
    bool list_statements = true;
    bool list_procedures = true;
    bool list_allocations = true;
    std::vector<ConditionTest> conditions;
    std::vector<StepDescription> steps;
};

} // namespace glasshouse::os::jcl
