#pragma once

// The disk drives and their packs. Text is UTF-8. Tracks are numbered from 0, head by head within a cylinder.

#include "engine/core/bytes.hpp"
#include "engine/core/unit_address.hpp"

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

namespace glasshouse::view {

struct TrackVisit {
    unsigned track = 0;
    bool write = false;

    bool operator==(const TrackVisit&) const = default;
};

struct DriveState {
    UnitAddress unit;
    std::string device{}; ///< "2311" or "2314"
    bool mounted = false;
    std::string serial{}; ///< empty if the pack has no label
    bool seeking = false;
    bool ready = false; ///< it has a pack, and power
    bool write_protected = false;
    unsigned cylinders = 0;
    unsigned heads = 0;
    unsigned arm_cylinder = 0;
    /// Grows when the pack has been written or exchanged, so that answers about it are out of date.
    std::uint64_t changes = 0;
    /// The reads and writes that have ended since the last snapshot, in order; only the latest if there were many.
    std::vector<TrackVisit> visits{};

    bool operator==(const DriveState&) const = default;
};

// Queries. They take none of the drive's time and change nothing.

struct ReadPack {
    UnitAddress unit;
};
struct ReadVtoc {
    UnitAddress unit;
};
struct ReadLibrary {
    UnitAddress unit;
    std::string name;
};
struct ReadText {
    UnitAddress unit;
    std::string name; ///< DSNAME or DSNAME(MEMBER)
};
struct ReadTrack {
    UnitAddress unit;
    unsigned track = 0;
};
/// Asks which of the site's packs are on no drive and would fit this one.
struct ReadShelf {
    UnitAddress unit;
};

// Orders. A DiskOutcome answers each.

struct NewPack {
    UnitAddress unit;
    std::string serial;
};
struct MountPack {
    UnitAddress unit;
    std::filesystem::path file;
};
struct UnmountPack {
    UnitAddress unit;
};
struct ProtectPack {
    UnitAddress unit;
    bool protect = true;
};
struct ImportText {
    UnitAddress unit;
    std::string name; ///< DSNAME or DSNAME(MEMBER)
    std::filesystem::path file;
    bool replace = false; ///< otherwise a name that is taken is answered by a ReplaceQuestion
};
struct CondenseLibrary {
    UnitAddress unit;
    std::string name;
};

using DiskCommand = std::variant<ReadPack, ReadVtoc, ReadLibrary, ReadText, ReadTrack, ReadShelf, NewPack, MountPack,
                                 UnmountPack, ProtectPack, ImportText, CondenseLibrary>;

// Answers. A `fault` is empty, or says why the rest is missing or incomplete.

struct NamedValue {
    std::string name;
    std::string value;

    bool operator==(const NamedValue&) const = default;
};

struct TrackRun {
    unsigned first = 0;
    unsigned count = 0;

    bool operator==(const TrackRun&) const = default;
};

/// Tracks that have one owner, or on a pack with no usable VTOC one condition.
struct PackArea {
    enum class Kind { label, vtoc, sequential, library, other_data_set, written, damaged };

    std::string name;
    Kind kind = Kind::other_data_set;
    std::vector<TrackRun> extents{};
    unsigned tracks = 0;
    unsigned tracks_used = 0;
    std::string description{};

    bool operator==(const PackArea&) const = default;
};

struct PackContents {
    UnitAddress unit;
    std::string file{};
    std::vector<PackArea> areas{};
    unsigned free_tracks = 0;
    std::string fault{};

    bool operator==(const PackContents&) const = default;
};

struct VtocEntry {
    unsigned track = 0;
    unsigned record = 0;
    std::string title{};
    std::vector<NamedValue> fields{};

    bool operator==(const VtocEntry&) const = default;
};

struct VtocContents {
    UnitAddress unit;
    std::vector<VtocEntry> entries{}; ///< the DSCBs that are in use
    std::string fault{};

    bool operator==(const VtocContents&) const = default;
};

/// A stretch of a data set, in tracks and parts of a track from its start.
struct Stretch {
    double from = 0;
    double to = 0;

    bool operator==(const Stretch&) const = default;
};

struct MemberPlace {
    std::string name;
    Stretch stretch{};
    unsigned track = 0; ///< of the pack, where it starts
    unsigned record = 0;
    unsigned blocks = 0;

    bool operator==(const MemberPlace&) const = default;
};

struct LibraryContents {
    UnitAddress unit;
    std::string name{};
    Stretch directory{};
    /// Up to the last record written. What no member has of it is dead until the library is condensed.
    Stretch used{};
    std::vector<MemberPlace> members{};
    std::string fault{};

    bool operator==(const LibraryContents&) const = default;
};

struct TextContents {
    UnitAddress unit;
    std::string name{};
    std::string text{};          ///< a line a record, without CRJE's line numbers
    std::size_t unprintable = 0; ///< bytes that are no character, and have become blanks
    std::string fault{};

    bool operator==(const TextContents&) const = default;
};

struct TrackRecord {
    std::string identifier; ///< CCHHR, as the count field has it
    unsigned number = 0;
    Bytes count{};
    Bytes key{};
    Bytes data{};

    bool operator==(const TrackRecord&) const = default;
};

struct TrackContents {
    UnitAddress unit;
    unsigned track = 0;
    Bytes home_address{};
    std::vector<TrackRecord> records{};
    std::size_t bytes_free = 0;
    std::string fault{};

    bool operator==(const TrackContents&) const = default;
};

struct Shelf {
    UnitAddress unit;
    std::vector<std::filesystem::path> files{};
};

struct DiskOutcome {
    UnitAddress unit;
    std::string text;
    bool refused = false;
};

struct ReplaceQuestion {
    ImportText import;
};

using DiskEvent = std::variant<PackContents, VtocContents, LibraryContents, TextContents, TrackContents, Shelf,
                               DiskOutcome, ReplaceQuestion>;

} // namespace glasshouse::view
