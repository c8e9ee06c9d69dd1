// A job stream. It is read, interpreted and run, so the utilities' control statements are parsed too.

#include "engine/core/ebcdic.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/check.hpp"
#include "engine/dataset/library.hpp"
#include "engine/os/jobs/initiator.hpp"
#include "engine/os/jobs/input_reader.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

namespace {

constexpr DateTime job_time = Date(std::chrono::year(1970) / 2 / 14);
/// Enough for any job that fits the packs.
constexpr unsigned most_job_turns = 100'000;

struct JobPack {
    JobPack() = default;
    explicit JobPack(JobPack* original) {
        for (unsigned number = 0; number < pack.cylinders() * pack.geometry().heads; ++number) {
            const media::TrackAddress address = pack.geometry().address(number);
            if (const media::TrackRef track = original->pack.read(address); track->record_count() > 1) {
                pack.write(address, *track);
            }
        }
    }

    media::Pack pack{media::ibm2314, 12};
    dataset::PackTracks tracks{pack};
};

/// The system pack has the catalog and one procedure, in a library that jobs may use as they like.
struct JobPacks {
    JobPacks() {
        dataset::Volume::initialize(system.tracks, "SYSRES", 1);
        dataset::Volume::initialize(work.tracks, "WORK14", 2);
        dataset::Volume system_volume(system.tracks);
        dataset::Volume work_volume(work.tracks);
        os::create_system_data_sets(system_volume, work_volume, ordinal_date(job_time));
        system_volume.allocate("SYS1.PROCLIB", {dataset::Organization::partitioned, dataset::format_fb, 80, 800},
                               {2, 1, 2}, {});
        dataset::Catalog(system_volume).add("SYS1.PROCLIB", system_volume);
        std::vector<Bytes> procedure;
        for (const std::string& card : cards_of(trim_right(resource("system/SYS1.PROCLIB/LKED.jcl")))) {
            if (!card.empty()) {
                procedure.push_back(ebcdic::encode(padded(card, 80)));
            }
        }
        dataset::Library(system_volume, "SYS1.PROCLIB").write("LKED", procedure);
    }

    JobPack system;
    JobPack work;
};

void read_all_output(os::JobQueue& queue, os::JobNumber job) {
    for (const os::JobOutput& output : queue.entry(job).outputs) {
        for (auto reader = queue.read_output(job, output.id); reader && reader->next();) {
        }
    }
}

} // namespace

void jcl(std::string_view input) {
    static JobPacks prepared;
    JobPack system(&prepared.system);
    JobPack work(&prepared.work);
    dataset::MountedVolumes volumes;
    dataset::Catalog catalog(volumes.mount(UnitAddress(0x230), system.tracks));
    volumes.mount(UnitAddress(0x231), work.tracks, dataset::VolumeUse::storage);
    os::JobQueue queue(volumes, [] { return job_time; });

    std::vector<os::JobNumber> jobs;
    os::InputReader reader(queue, {},
                           {[&](const os::Job& job) { jobs.push_back(job.number); },
                            [](const std::string& /*name*/, const std::string& /*message*/) {},
                            [](std::string_view /*stray*/) {}});
    for (const std::string& card : cards_of(input)) {
        reader.feed(card);
    }
    reader.finish();
    if (jobs.empty()) {
        return;
    }

    os::InitiatorOptions options;
    options.console = [](const std::string& /*message*/) {};
    options.in_use = [](std::string_view /*name*/) { return false; };
    options.find_program = os::make_system_program;
    os::Initiator initiator(queue, catalog, options);
    for (unsigned turns = 0; initiator.run() != os::WorkState::wait; ++turns) {
        require(turns < most_job_turns, "a job ends");
    }
    for (const os::JobNumber job : jobs) {
        read_all_output(queue, job);
    }
    for (JobPack* each : {&system, &work}) {
        for (const std::string& fault : dataset::check_volume(each->tracks)) {
            require(false, "jobs leave the packs sound, but " + fault);
        }
    }
}

} // namespace glasshouse::fuzz
