#include "engine/os/supervisor/resident_stub.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/s360/channel/status.hpp"
#include "engine/s360/psw.hpp"

namespace glasshouse::os::stub {

namespace {

using s360::Address;
using s360::Ccw;
namespace location = s360::location;

/// Bytes that will lie at `origin`.
class Image {
public:
    explicit Image(Address origin) : origin_(origin), next_(origin) {}

    void put(Address at, ByteView bytes) {
        const std::size_t offset = at.value() - origin_.value();
        bytes_.resize(std::max(bytes_.size(), offset + bytes.size()));
        std::ranges::copy(bytes, bytes_.begin() + static_cast<std::ptrdiff_t>(offset));
        next_ = at + bytes.size();
    }

    void put(Address at, std::uint64_t doubleword) {
        Bytes bytes(8);
        boost::endian::store_big_u64(bytes.data(), doubleword);
        put(at, bytes);
    }

    void ccw(const Ccw& word) { put(next_, word.doubleword()); }

    const Bytes& bytes() const { return bytes_; }

private:
    Address origin_;
    Address next_;
    Bytes bytes_;
};

// Below this lie the IPL records, the old PSWs and the other fields that the machine stores.
constexpr Address text_origin = location::external_new_psw;
constexpr Address loader_origin{0x400};

} // namespace

Bytes signature() {
    return ebcdic::encode("GLASSHOUSE V0002");
}

dataset::IplRecords ipl_records() {
    constexpr Byte read_data = 0x06;
    constexpr Byte search_id_equal = 0x31;
    constexpr Byte chained = Ccw::chain_command | Ccw::suppress_length;
    const ByteView text = assembled_text().subspan(text_origin.value());

    Image first(location::initial_psw);
    first.put(location::initial_psw, assembled_text().first(8));
    first.ccw({read_data, loader_origin, chained, 144});
    first.ccw({Ccw::transfer_in_channel, loader_origin, 0, 0});

    constexpr Address record_id = loader_origin + 24;
    Image second(loader_origin);
    second.ccw({search_id_equal, record_id, chained, 5});
    second.ccw({Ccw::transfer_in_channel, loader_origin, 0, 0});
    second.ccw({read_data, text_origin, Ccw::suppress_length, static_cast<std::uint16_t>(text.size())});
    second.put(record_id, Bytes{0, 0, 0, 0, 4});

    dataset::IplRecords records{first.bytes(), second.bytes(), {text.begin(), text.end()}};
    records.ipl2.resize(144);
    return records;
}

} // namespace glasshouse::os::stub
