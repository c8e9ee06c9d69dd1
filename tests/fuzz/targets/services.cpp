// Calls of TSO's services and the task services, with parameter lists of any bytes.
//
// Each 128 bytes of input are one call: a word that chooses the service, registers 0 and 1, and storage. A word whose
// second byte is FE becomes an address within those bytes; FD, FC and FB stand for the UPT, the ECT and the CPPL.

#include "engine/os/execution/resident_routines.hpp"
#include "engine/tso/caller.hpp"
#include "engine/tso/environment.hpp"
#include "tests/fuzz/fresh_room.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

constexpr std::size_t call_size = 128;
constexpr std::array routine_names{"IKJSTCK",  "IKJGETL",  "IKJPUTL",  "IKJPTGT",  "IKJSCAN",  "IKJPARS",  "IKJDAIR",
                                   "IKJEFF02", "IKJEFF18", "IKJEFF19", "IKJEHCIR", "IKJEHDEF", "IKJEFTSR", "IKJCT441"};
constexpr std::array<Byte, 10> call_numbers{40, 42, 44, 60, 62, 79, 93, 94, 96, 97};

void call_service(os::Execution& execution, Bytes image) {
    const glasshouse::tso::Caller caller(execution);
    const s360::Address start = execution.get_storage(call_size + os::resident_entry_size, os::Subpool{78});
    const std::array blocks{execution.address_in(1), caller.environment_table(), caller.profile_table()};
    for (std::size_t at = 4; at < call_size; at += 4) {
        if (const Byte mark = image[at + 1]; mark >= 0xFB && mark <= 0xFE) {
            store24(image, at + 1,
                    (mark == 0xFE ? start + image[at + 3] % call_size : blocks.at(mark - 0xFBU)).value());
        }
    }
    const std::size_t choice = image[0] % (routine_names.size() + call_numbers.size());
    append(image, choice < routine_names.size() ? os::resident_entry(routine_names.at(choice))
                                                : Bytes{0x0A, call_numbers.at(choice - routine_names.size()), 0x0A, 3});
    execution.storage().store(start, image);
    execution.call(start + call_size, [](const os::ProgramState& /*returned*/) {});
    execution.reg(0) = load32(image, 4);
    execution.reg(1) = load32(image, 8);
    execution.reg(15) = (start + 12).value();
}

/// A step that has one more command, FUZZ.
class FuzzedStep : public glasshouse::tso::Environment {
public:
    FuzzedStep(os::Execution& execution, const Bytes& image)
        : Environment(execution, std::make_shared<glasshouse::tso::Users*>()), image_(image) {}

    os::Routine routine(std::string_view name) override {
        if (name != "FUZZ") {
            return Environment::routine(name);
        }
        return [this](os::Execution& execution) { call_service(execution, image_); };
    }

private:
    const Bytes& image_;
};

} // namespace

void services(std::string_view input) {
    static const test::RunningSite made(
        {.users = {"ANN/APPLE"}, .settings = {"central.dial_lines=0", "crje.active_tracks=40"}});
    Bytes image;
    FreshRoom fresh(made.folder(), site::first_tso_line, [&image](os::Installation& installation) {
        installation.step_extension = [&image](os::Execution& execution) {
            return std::make_unique<FuzzedStep>(execution, image);
        };
    });
    for (std::size_t at = 0; at < input.size(); at += call_size) {
        image = bytes_of(input.substr(at, call_size));
        image.resize(call_size);
        fresh.type("FUZZ\n");
        fresh.type("?\n");
        fresh.type("\x03");
    }
}

} // namespace glasshouse::fuzz
