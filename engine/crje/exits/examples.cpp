#include "engine/crje/exits/examples.hpp"

#include "engine/conversation/system_library.hpp"
#include "engine/core/ebcdic.hpp"
#include "engine/core/resources.hpp"
#include "engine/crje/clock_text.hpp"
#include "engine/crje/exits/exits.hpp"
#include "engine/crje/session/operands.hpp"
#include "engine/dataset/records/record_writer.hpp"
#include "engine/os/jcl/card_scanner.hpp"
#include "engine/os/supervisor/system.hpp"

namespace glasshouse::crje {

namespace {

class AccountingLog : public LogonExit, public LogoffExit {
public:
    explicit AccountingLog(os::System& system) : system_(system) {}

    bool admit(const LogonRequest& request) override {
        std::string record = fmt::format("{} {} LOGON  {:8} LINE {}", date_text(request.time), time_text(request.time),
                                         request.userid, request.line.text());
        for (const std::string& parameter : request.accounting) {
            record += ' ' + parameter;
        }
        log(record);
        return true;
    }

    void session_ended(const SessionRecord& session) override {
        log(fmt::format("{} {} LOGOFF {:8} {} {} MIN. {}", date_text(session.logoff), time_text(session.logoff),
                        session.userid, to_upper(name_of(session.terminal)),
                        minutes_text(session.logoff - session.logon), session.abnormal ? "ABNORMAL" : "NORMAL"));
    }

private:
    void log(std::string_view record) {
        constexpr std::string_view name = "CRJE.ACCOUNTS";
        dataset::Volume& volume = *system_.locate(conversation::SystemLibrary::data_set_name);
        if (volume.allocate(name, {dataset::Organization::sequential, dataset::format_fb, 80, 880}, {20, 20},
                            ordinal_date(system_.now())) == dataset::AllocateResult::allocated) {
            system_.catalog().add(name, volume);
        }
        if (volume.find(name) != nullptr) {
            dataset::RecordWriter writer(volume, name, dataset::WriteFrom::end);
            if (writer.put(ebcdic::encode(padded(record, 80))) == dataset::GrowResult::grown) {
                writer.flush();
                return;
            }
        }
        system_.console().write(fmt::format("{} IS FULL: {}", name, record));
    }

    os::System& system_;
};

class JobNameRule : public JclExit {
public:
    JclVerdict inspect(std::string& card, std::string_view userid) override {
        const auto name = os::jcl::job_statement_name(card);
        if (name && !name->starts_with(userid)) {
            return {false, fmt::format("JOBNAME MUST BEGIN WITH {}", userid)};
        }
        return {};
    }
};

class TimeCommand : public CommandExit {
public:
    explicit TimeCommand(os::System& system) : system_(system) {}

    bool handles(std::string_view verb, bool /*in_edit_mode*/) const override { return verb == "TIME"; }

    std::vector<std::string> perform(std::string_view /*command*/, std::string_view /*userid*/) override {
        const DateTime now = system_.now();
        return {
            fmt::format("TIME {}:{:02} DATE {}", time_text(now), time_of_day(now).seconds().count(), date_text(now))};
    }

private:
    os::System& system_;
};

class HelpCommand : public CommandExit {
public:
    bool handles(std::string_view verb, bool /*in_edit_mode*/) const override { return verb == "HELP"; }

    std::vector<std::string> perform(std::string_view command, std::string_view /*userid*/) override {
        const std::string topic = split_verb(split_verb(command).rest).verb;
        std::vector<std::string> lines;
        for (const auto& row : resource_table("crje/help.tsv")) {
            if (row[0] == topic) {
                lines.emplace_back(row.at(1));
            }
        }
        if (lines.empty()) {
            lines.push_back(fmt::format("NO HELP FOR {}. HELP ALONE LISTS THE COMMANDS", topic));
        }
        return lines;
    }
};

} // namespace

void add_accounting_log(Exits& exits, os::System& system) {
    const auto log = std::make_shared<AccountingLog>(system);
    exits.logon.push_back(log);
    exits.logoff.push_back(log);
}

void add_job_name_rule(Exits& exits, os::System& /*system*/) {
    exits.jcl.push_back(std::make_shared<JobNameRule>());
}

void add_time_command(Exits& exits, os::System& system) {
    exits.command.push_back(std::make_shared<TimeCommand>(system));
}

void add_help_command(Exits& exits, os::System& /*system*/) {
    exits.command.push_back(std::make_shared<HelpCommand>());
}

} // namespace glasshouse::crje
