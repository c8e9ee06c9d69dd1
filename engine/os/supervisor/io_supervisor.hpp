#pragma once

#include "engine/core/unit_address.hpp"
#include "engine/os/supervisor/dispatcher.hpp"
#include "engine/os/supervisor/resident_stub.hpp"
#include "engine/s360/channel/status.hpp"
#include "engine/s360/storage.hpp"

#include <utility>

namespace glasshouse::os {

class IoSupervisor;

struct IoResult {
    Byte status = 0;
    Bytes data{}; ///< what a read brought
    bool halted = false;

    bool unit_check() const { return (status & s360::unit_status::unit_check) != 0; }
    bool unit_exception() const { return (status & s360::unit_status::unit_exception) != 0; }
};

/// The way to one device: a channel command at a time, through a buffer in main storage. Its owner is posted
/// when the command ends, and when the device asks for attention or becomes ready.
class UnitIo {
public:
    static constexpr std::size_t buffer_size = 248;

    UnitIo(IoSupervisor& supervisor, UnitAddress unit, s360::Address area, std::size_t room);

    void set_owner(Task* owner) { owner_ = owner; }

    void write(Byte command, ByteView data);
    void read(Byte command, std::size_t count = buffer_size);
    void control(Byte command);
    /// Ends the command early. It still gives a result.
    void halt();

    bool busy() const { return state_ != State::idle; }
    std::optional<IoResult> take_result() { return std::exchange(result_, std::nullopt); }
    bool take_attention() { return std::exchange(attention_, false); }
    bool take_ready() { return std::exchange(became_ready_, false); }

private:
    friend class IoSupervisor;
    enum class State { idle, queued, deferred, started };

    void queue(Byte command, std::size_t count, bool reading);
    void started(Byte condition_code);
    void interrupted(const s360::Csw& csw);
    void unsolicited(Byte status);
    void finish(Byte status);
    void post_owner() const;

    IoSupervisor& supervisor_;
    UnitAddress unit_;
    s360::Address ccw_;
    s360::Address buffer_;
    std::size_t room_;
    Task* owner_ = nullptr;
    State state_ = State::idle;
    std::size_t count_ = 0;
    bool reading_ = false;
    bool attention_ = false;
    bool became_ready_ = false;
    IoResult so_far_;
    std::optional<IoResult> result_;
};

/// Hands the stub the I/O instructions to do, and takes their results.
class IoSupervisor {
public:
    struct Instruction {
        stub::Reply kind;
        UnitAddress unit;
    };

    explicit IoSupervisor(s360::Storage& storage) : storage_(storage) {}

    /// The first call for a unit sets the size of its buffer.
    UnitIo& unit(UnitAddress address, std::size_t buffer_size = UnitIo::buffer_size);

    /// The next that is due, with the channel address word already set.
    std::optional<Instruction> next_instruction();
    void started(UnitAddress address, Byte condition_code) { unit(address).started(condition_code); }
    void interrupted();

private:
    friend class UnitIo;

    s360::Storage& storage_;
    s360::Address unused_ = stub::end;
    std::map<UnitAddress, UnitIo> units_;
    std::deque<Instruction> instructions_;
};

} // namespace glasshouse::os
