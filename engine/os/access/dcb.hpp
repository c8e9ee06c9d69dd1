#pragma once

#include "engine/os/execution/service_call.hpp"

namespace glasshouse::os {

/// Offsets in a job file control block.
namespace jfcb {
constexpr std::size_t member = 44;
constexpr std::size_t organization = 98;
constexpr std::size_t format = 100;
constexpr std::size_t block_size = 102;
constexpr std::size_t record_length = 104;
constexpr std::size_t size = 176;
} // namespace jfcb

/// A data control block in a program's storage.
class Dcb {
public:
    enum Offset : std::uint8_t {
        key_length = 16,
        device_type = 17,
        buffer_count = 20, ///< and then the address of the pool
        buffer_length = 24,
        organization = 26,
        end_of_data = 32,
        format = 36, ///< and then the address of the exit list
        name = 40,
        table_offset = 40, ///< this and the next take the name's place while it is open
        open_macro_forms = 42,
        open_flags = 48, ///< and then, while it is open, the address of GET, PUT, READ or WRITE
        macro_forms = 50,
        check_routine = 52,
        error_routine = 56,
        block_size = 62,
        buffer_end = 72,
        record_address = 76,
        record_length = 82,
        error_option = 84,
        note_routine = 84,
    };
    enum class Exit : Byte { open = 5, job_file_block = 7 };

    static constexpr Byte is_open = 0x10;

    Dcb(ProgramStorage& storage, s360::Address start) : storage_(storage), start_(start) {}

    s360::Address start() const { return start_; }
    Byte byte(Offset field) const { return storage_.byte(start_ + field); }
    std::uint16_t halfword(Offset field) const { return storage_.halfword(start_ + field); }
    /// Nothing for zero, or for the 1 that stands in a field that has not been given.
    std::optional<s360::Address> address(Offset field) const;
    void set_byte(Offset field, Byte value) const { storage_.set_byte(start_ + field, value); }
    void set_halfword(Offset field, std::size_t value) const { storage_.set_halfword(start_ + field, value); }
    void set_address(Offset field, s360::Address value) const { storage_.set_address(start_ + field, value); }

    std::string dd_name() const { return storage_.text(start_ + name, 8); }
    /// One for cards, paper or tape has other things in place of the key length.
    bool for_disk() const { return (byte(device_type) & 0xC0U) == 0; }
    std::optional<s360::Address> exit(Exit kind) const;
    dataset::Attributes attributes() const;
    void set_attributes(const dataset::Attributes& attributes) const;

private:
    ProgramStorage& storage_;
    s360::Address start_;
};

struct DcbListEntry {
    s360::Address dcb;
    Byte options = 0;
};

/// The parameter list of OPEN, CLOSE or RDJFCB.
std::vector<DcbListEntry> dcb_list(const ProgramStorage& storage, s360::Address list);

} // namespace glasshouse::os
