#pragma once

#include "engine/dataset/records/record_reader.hpp"

namespace glasshouse::dataset {

/// A directory entry.
struct Member {
    static constexpr std::size_t most_user_data = 62;

    std::string name;
    Ttr start;
    Bytes user_data; ///< whole halfwords; an odd length is filled with a zero
    bool alias = false;
    unsigned user_ttrs = 0; ///< four-byte fields at the front of the user data that point into the member

    bool operator==(const Member&) const = default;
};

struct MemberBlock {
    Ttr place;
    Bytes data;
};

enum class StowResult { stowed, no_space, directory_full, not_found };

/// What to do when a member does not fit after the last one.
enum class WhenFull {
    fail,
    condense ///< if that would make room; the member being replaced is squeezed out too
};

struct LibraryUsage {
    unsigned directory_blocks = 0;
    unsigned directory_blocks_used = 0;
    unsigned tracks = 0;
    unsigned tracks_used = 0;
};

/// A partitioned data set. It keeps no state, so any number may be open on one data set. A call that does not
/// return `stowed` leaves the library exactly as it was. Any call throws DataError if the directory is damaged.
class Library {
public:
    /// Throws DataError unless the data set exists and is partitioned. Make one with Volume::allocate.
    Library(Volume& volume, std::string_view name);

    const DataSet& data_set() const { return volume_->get(name_); }
    bool read_only() const { return volume_->tracks().read_only(); }
    /// In EBCDIC order.
    std::vector<Member> list() const;
    std::optional<Member> find(std::string_view member) const;
    LibraryUsage usage() const;

    RecordReader open(const Member& member) const { return {*volume_, name_, {member.start, 0}}; }
    /// Nothing, if there is no such member.
    std::optional<std::vector<Bytes>> read(std::string_view member) const;
    std::vector<MemberBlock> read_blocks(const Member& member) const;

    /// Adds a member or replaces it, taking secondary space if the library has any. Records are as for Blocker.
    /// Throws InputError for a name that is not one to eight characters, or too much user data.
    StowResult write(std::string_view member, std::span<const Bytes> records, ByteView user_data = {},
                     WhenFull when_full = WhenFull::fail);
    /// What `write` would return.
    StowResult would_fit(std::string_view member, std::span<const Bytes> records, ByteView user_data = {},
                         WhenFull when_full = WhenFull::fail) const;
    /// As `write`, for records that are already blocked. `keep_free` is as for Volume::grow.
    StowResult write_blocks(std::string_view member, std::span<const Bytes> blocks, ByteView user_data = {},
                            WhenFull when_full = WhenFull::fail, unsigned keep_free = 0);
    /// Writes one member under several names, the first its own. Each of an entry's user TTRs comes as the number
    /// of one of `blocks`, from 0, and is stored as that block's place.
    StowResult stow(std::vector<Member> entries, std::span<const Bytes> blocks, unsigned keep_free = 0);
    /// Adds or replaces an entry, as it is given, for data that is already there: an alias or a new name.
    StowResult put_entry(Member entry);

    StowResult set_user_data(std::string_view member, ByteView user_data);
    /// False if there is no such member. Its space comes back at the next `condense`.
    bool remove(std::string_view member);
    /// Closes up the gaps that replaced and deleted members have left. Members' positions change.
    void condense();

private:
    Volume* volume_;
    std::string name_;
};

} // namespace glasshouse::dataset
