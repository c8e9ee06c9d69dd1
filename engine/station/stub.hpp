#pragma once

#include "engine/ibm1130/iocc.hpp"
#include "engine/media/cartridge.hpp"

#include <deque>
#include <functional>

namespace glasshouse::station {

using ibm1130::DeviceCode;
using ibm1130::Function;
using ibm1130::Word;
using ibm1130::word;

constexpr Word stub_version = 1;
/// Puts the resident stub in sector 0, behind the cartridge's identifier.
void write_stub(media::Cartridge::Sector& sector);
/// Nothing, if the sector holds no stub of ours.
std::optional<Word> version_of_stub(const media::Cartridge::Sector& sector);

/// Our side of the resident stub. Its mainline and each of its interrupt routines ask, over and over, for an XIO to do.
class Stub {
public:
    using Then = std::function<void(Word result)>;

    class Program {
    public:
        virtual ~Program() = default;
        virtual void interrupt(unsigned level, Word level_status) = 0;
        /// The mainline has nothing left to do, and waits unless this gives it more.
        virtual void advance() = 0;
        /// PROGRAM START has ended a wait.
        virtual void started_by_hand() = 0;
    };

    explicit Stub(Program& program) : program_(program) {}

    void call(const ibm1130::Iocc& iocc, ibm1130::Registers& registers, ibm1130::Storage& storage);

    // The rest is for use within a call. An XIO is done by the routine that is calling, after those it has already.

    /// `operand` is the word to write, or else the address word. `then` gets the status or the word read.
    void xio(DeviceCode device, Function function, Word modifier = 0, Word operand = 0, Then then = {});
    void sense(DeviceCode device, Word modifier, Then then) {
        xio(device, Function::sense_device, modifier, 0, std::move(then));
    }
    ibm1130::Storage& storage() { return *storage_; }
    /// The calling routine returns with its level still on, until `leave_level`.
    void stay_on_level() { routines_.at(current_).staying = true; }
    void leave_level() { leaving_ = true; }

private:
    struct Command {
        ibm1130::Iocc iocc;
        Then then;
    };
    struct Routine {
        std::deque<Command> commands;
        bool under_way = false; ///< the first command has been handed over
        bool staying = false;
    };

    Word ending();

    Program& program_;
    ibm1130::Storage* storage_ = nullptr;
    std::array<Routine, ibm1130::interrupt_levels + 1> routines_;
    unsigned current_ = 0;
    bool leaving_ = false;
    bool resting_ = false;
};

} // namespace glasshouse::station
