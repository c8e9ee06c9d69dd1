#include "engine/os/execution/service_call.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/storage/partitions.hpp"

#include <cstring>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

Abend bad_operand(std::uint16_t code, s360::Address at, std::size_t length, std::string_view cause) {
    return {{code}, fmt::format("IEA990I A SERVICE WAS GIVEN {} BYTES AT {:06X}, {}", length, at.value(), cause)};
}

} // namespace

ByteView ProgramStorage::fetch(s360::Address at, std::size_t length) const {
    if (!s360::Storage::contains(at, length)) {
        throw bad_operand(0x0C5, at, length, "OUTSIDE MAIN STORAGE");
    }
    if (!partition_.resident) {
        partition_.all.swap_in(partition_);
    }
    return storage_.read(at, length);
}

std::span<Byte> ProgramStorage::change(s360::Address at, std::size_t length) {
    fetch(at, length);
    constexpr std::size_t block = s360::Storage::block_size;
    for (std::size_t next = at.value(); next < at.value() + length; next = (next / block + 1) * block) {
        if (!storage_.may_store(key_, s360::Address(next))) {
            throw bad_operand(0x0C4, at, length, "OUTSIDE THE PROGRAM'S REGION");
        }
    }
    return storage_.span(at, length);
}

std::string ProgramStorage::text(s360::Address at, std::size_t length) const {
    return ebcdic::load(fetch(at, length), 0, length);
}

void ProgramStorage::store(s360::Address at, ByteView bytes) {
    if (!bytes.empty()) {
        // The bytes may themselves lie in storage.
        std::memmove(change(at, bytes.size()).data(), bytes.data(), bytes.size());
    }
}

} // namespace glasshouse::os
