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

    void org(Address at) { next_ = at; }
    void ccw(const Ccw& word) { put(next_, word.doubleword()); }

    void diagnose(Call call, Address operand = {}) { instruction(0x83, static_cast<Byte>(call), operand.value()); }
    void branch(Address target) { instruction(0x47, 0xF0, target.value()); }
    void branch_on(Reply reply, Address target) {
        instruction(0x47, static_cast<Byte>(0x80U >> static_cast<unsigned>(reply)), target.value());
    }
    void load_psw(Address psw) { instruction(0x82, 0, psw.value()); }
    void set_system_mask(Address mask) { instruction(0x80, 0, mask.value()); }
    void start_io() { instruction(0x9C, 0, unit_register << 12U); }
    void halt_io() { instruction(0x9E, 0, unit_register << 12U); }

    const Bytes& bytes() const { return bytes_; }

private:
    void instruction(Byte operation, Byte second, std::size_t base_and_displacement) {
        Bytes bytes{operation, second, 0, 0};
        store16(bytes, 2, base_and_displacement);
        put(next_, bytes);
    }

    Address origin_;
    Address next_;
    Bytes bytes_;
};

// X'80' to X'17F' is left free as the diagnostic scan-out area.
constexpr Address text_origin = location::external_new_psw;
constexpr Address signature_field{0x180};
constexpr Address error_psw{0x198};
constexpr Address enabled{0x1A0};
constexpr Address entry{0x200};
constexpr Address window{0x204};
constexpr Address dispatch{0x20C};
constexpr Address obey{0x210};
constexpr Address do_start_io{0x220};
constexpr Address do_halt_io{0x22C};
constexpr Address on_io{0x234};
constexpr Address on_external{0x23C};
constexpr Address on_call{0x244};
constexpr Address on_program{0x24C};
constexpr Address on_machine_check{0x254};
constexpr Address loader_origin{0x400};

std::uint64_t disabled_psw(Address at) {
    return s360::Psw{.address = at}.doubleword();
}

/// The same bytes as resident_stub.asm gives from `text_origin` on. That source's first doubleword is the IPL PSW.
Bytes resident_text() {
    Image text(text_origin);
    text.put(location::external_new_psw, disabled_psw(on_external));
    text.put(location::svc_new_psw, disabled_psw(on_call));
    text.put(location::program_new_psw, disabled_psw(on_program));
    text.put(location::machine_check_new_psw, disabled_psw(on_machine_check));
    text.put(location::io_new_psw, disabled_psw(on_io));
    text.put(signature_field, signature());
    text.put(next_psw, s360::Psw{.system_mask = 0xFF, .wait = true}.doubleword());
    text.put(error_psw, s360::Psw{.wait = true, .address = Address{0xEEE}}.doubleword());
    text.put(enabled, Bytes{0xFF, 0});

    text.org(entry);
    text.diagnose(Call::sign_on, signature_field);
    text.set_system_mask(enabled);
    text.set_system_mask(enabled + 1);
    text.diagnose(Call::dispatch);
    text.branch_on(Reply::more, window);
    text.branch_on(Reply::start_io, do_start_io);
    text.branch_on(Reply::halt_io, do_halt_io);
    text.load_psw(next_psw);
    text.start_io();
    text.diagnose(Call::io_started);
    text.branch(window);
    text.halt_io();
    text.branch(window);
    text.diagnose(Call::io_interruption);
    text.branch(dispatch);
    text.diagnose(Call::external_interruption);
    text.branch(dispatch);
    text.diagnose(Call::supervisor_call);
    text.branch(obey);
    text.diagnose(Call::program_interruption);
    text.branch(obey);
    text.diagnose(Call::machine_check);
    text.load_psw(error_psw);

    text.put(exit_routine, Bytes{0x0A, 3, 0x07, 0xFE});
    for (Address at = routines; at <= address_of(Routine::point); at = at + 4) {
        text.put(at, Bytes{0x0A, 55, 0x07, 0xFE});
    }
    return text.bytes();
}

} // namespace

Bytes signature() {
    return ebcdic::encode("GLASSHOUSE V0002");
}

dataset::IplRecords ipl_records() {
    constexpr Byte read_data = 0x06;
    constexpr Byte search_id_equal = 0x31;
    constexpr Byte chained = Ccw::chain_command | Ccw::suppress_length;
    const Bytes text = resident_text();

    Image first(location::initial_psw);
    first.put(location::initial_psw, disabled_psw(entry));
    first.ccw({read_data, loader_origin, chained, 144});
    first.ccw({Ccw::transfer_in_channel, loader_origin, 0, 0});

    constexpr Address record_id = loader_origin + 24;
    Image second(loader_origin);
    second.ccw({search_id_equal, record_id, chained, 5});
    second.ccw({Ccw::transfer_in_channel, loader_origin, 0, 0});
    second.ccw({read_data, text_origin, Ccw::suppress_length, static_cast<std::uint16_t>(text.size())});
    second.put(record_id, Bytes{0, 0, 0, 0, 4});

    dataset::IplRecords records{first.bytes(), second.bytes(), text};
    records.ipl2.resize(144);
    return records;
}

} // namespace glasshouse::os::stub
