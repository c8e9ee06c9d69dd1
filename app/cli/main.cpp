#include "app/cli/keeping_commands.hpp"
#include "app/cli/pack_commands.hpp"
#include "app/cli/port_commands.hpp"
#include "app/host/command_line.hpp"
#include "app/host/host_time.hpp"
#include "engine/core/error.hpp"
#include "engine/site/generation/new_site.hpp"
#include "engine/site/one_deck.hpp"
#include "engine/site/station/remote_deck.hpp"

#include <iostream>

namespace glasshouse::app {
namespace {

/// Each command sets `work_` when the whole line has been understood.
class CommandLine {
public:
    CommandLine() {
        program_.set_version_flag("--version", "glasshouse-cli " GLASSHOUSE_VERSION);
        program_.require_subcommand(0, 1);
        add_new();
        add_run();
        add_submit();
        add_pack();
        add_site();
        add_ports();
    }

    int run(int argc, char** argv) {
        if (const auto status = parse_command_line(program_, argc, argv)) {
            return *status;
        }
        if (!work_) {
            std::cerr << program_.help();
            return 2;
        }
        work_();
        if (!std::cout.flush() && !program_.got_subcommand("run")) {
            throw Error("standard output cannot be written");
        }
        return succeeded_ ? 0 : 1;
    }

private:
    CLI::App& command(CLI::App& parent, const std::string& name, const std::string& purpose,
                      const std::function<void()>& work) {
        return *parent.add_subcommand(name, purpose)->callback([this, work] { work_ = work; });
    }

    void add_new() {
        CLI::App& make =
            command(program_, "new", "Make a site", [this] { site::create_site(site_, new_site_, local_now()); });
        make.add_option("SITE", site_, "a folder that is empty or does not exist")->required();
        make.add_option("--user", new_site_.users, "an account; may be repeated. With none, there is GUEST/GUEST")
            ->type_name("ID/PASSWORD")
            ->allow_extra_args(false);
        make.add_option("--set", new_site_.settings, "a key of site.toml; may be repeated")
            ->type_name("KEY=VALUE")
            ->allow_extra_args(false);
    }

    void add_run() {
        CLI::App& run = command(program_, "run", "Run a site, with this terminal as its console", [this] {
            if (road_ == "1130" || road_ == "34") {
                run_.station = road_ == "34" ? site::WorkStation::system34 : site::WorkStation::ibm1130;
            }
            run_.site = site_;
            run_in_terminal(run_);
        });
        run.add_option("SITE", site_)->required();
        run.add_option("--machine", road_, "the machine to run")->check(CLI::IsMember({"360", "1130", "34"}));
        add_room_options(run, run_);
        run.add_option("--load", run_.load_unit, "the unit to load from, if not 230")->type_name("UNIT");
        run.add_flag("--manual", run_.manual, "leave S CRJE and S TSO, or the System/34's MRJE, to the operator");
        CLI::Option* until = run.add_option_function<std::string>(
            "--until", [this](const std::string& text) { run_.until = text; },
            "close down once the console has typed this");
        run.add_flag("--until-wait", run_.until_wait, "close down once nothing is left to wake the processor")
            ->excludes(until);
    }

    void add_submit() {
        CLI::App& submit = command(program_, "submit", "Run a deck of jobs and print their output", [this] {
            const auto by_station = road_ == "34" ? site::run_deck_through_system34 : site::run_deck_through_1130;
            succeeded_ = (road_ == "1130" || road_ == "34" ? by_station : site::run_one_deck)(
                site_, file_, local_now(), [](std::string_view text) { std::cout << text; },
                [](std::string_view text) { std::cerr << text << '\n'; });
        });
        submit.add_option("SITE", site_)->required();
        submit.add_option("DECK", file_, "text, EBCDIC or column binary cards")->required();
        submit.add_option("--via", road_, "the way in")->check(CLI::IsMember({"reader", "1130", "34"}));
    }

    void add_pack() {
        CLI::App& pack = *program_.add_subcommand("pack", "Look into a disk pack, or change it")->require_subcommand(1);
        const auto on_image = [&](const std::string& name, const std::string& purpose,
                                  const std::function<void()>& work) -> CLI::App& {
            CLI::App& each = command(pack, name, purpose, work);
            each.add_option("IMAGE", image_, "a Hercules CKD file")->required();
            return each;
        };
        on_image("list", "List the data sets, or the members of one", [this] {
            pack_list(image_, name_);
        }).add_option("DSNAME", name_);

        CLI::App& get =
            on_image("get", "Write a data set or member to standard output", [this] { pack_get(image_, name_, raw_); });
        get.add_option("NAME", name_, "DSNAME or DSNAME(MEMBER)")->required();
        get.add_flag("--raw", raw_, "the records' own bytes, not text");

        CLI::App& put = on_image("put", "Store a text file as card images", [this] { pack_put(image_, name_, file_); });
        put.add_option("NAME", name_, "DSNAME or DSNAME(MEMBER)")->required();
        put.add_option("FILE", file_)->required();

        on_image("check", "Check tracks, VTOC and directories", [this] { succeeded_ = pack_check(image_); });

        CLI::App& make =
            on_image("new", "Make a pack with a label and an empty VTOC", [this] { pack_new(image_, device_, name_); });
        make.add_option("DEVICE", device_, "2311 or 2314")->required();
        make.add_option("VOLSER", name_)->required();

        on_image("save", "Save a pack as one compressed file", [this] { pack_save(image_, file_); })
            .add_option("FILE", file_, "NAME.ckd.zst")
            ->required();

        CLI::App& restore = command(pack, "restore", "Replace a pack with a saved one, and keep the old",
                                    [this] { pack_restore(file_, image_); });
        restore.add_option("FILE", file_, "a .ckd.zst, plain CKD or compressed CCKD file")->required();
        restore.add_option("IMAGE", image_, "the CKD file to replace or make")->required();
    }

    void add_site() {
        CLI::App& whole = *program_.add_subcommand("site", "Save or restore a whole site")->require_subcommand(1);
        CLI::App& save = command(whole, "save", "Save the settings and all the packs as one compressed file",
                                 [this] { site_save(site_, file_); });
        save.add_option("SITE", site_)->required();
        save.add_option("FILE", file_, "NAME.site.tar.zst")->required();

        CLI::App& restore =
            command(whole, "restore", "Replace the settings and packs with saved ones, and keep the old",
                    [this] { site_restore(file_, site_); });
        restore.add_option("FILE", file_, "a saved site")->required();
        restore.add_option("SITE", site_, "a site, or a folder that is empty or does not exist")->required();
    }

    void add_ports() {
        CLI::App& ports = command(program_, "ports", "List the serial ports, or test one", [this] {
            if (file_.empty() && name_.empty()) {
                list_ports();
            } else {
                succeeded_ = test_port(file_ + name_, file_.empty());
            }
        });
        CLI::Option* pattern =
            ports.add_option("--pattern", file_, "print three test lines on serial:DEVICE[,OPTION=VALUE]...")
                ->type_name("TARGET");
        ports.add_option("--loopback", name_, "see whether what is sent to serial:DEVICE comes back")
            ->type_name("TARGET")
            ->excludes(pattern);
    }

    CLI::App program_{"Glasshouse, a 1970 IBM computer room, without a display", "glasshouse-cli"};
    std::function<void()> work_;
    bool succeeded_ = true;
    std::string site_;
    std::string road_;
    std::string file_;
    std::string image_;
    std::string name_;
    std::string device_;
    bool raw_ = false;
    site::NewSite new_site_;
    RunOptions run_;
};

} // namespace
} // namespace glasshouse::app

int main(int argc, char** argv) {
    using namespace glasshouse::app;
    return reporting_failures("glasshouse-cli", [&] { return CommandLine().run(argc, argv); });
}
