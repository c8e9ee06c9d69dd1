#include "engine/station/system34/transfer/file_transfer.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/line/bsc/ascii.hpp"
#include "engine/station/system34/transfer/watched_link.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

namespace {

namespace bsc = line::bsc;
using Event = bsc::Link::Event;
using Kind = bsc::Frame::Kind;
using Line = TransferPlan::Line;
using State = bsc::Link::State;

constexpr Duration pause_after_declined_bid = std::chrono::seconds(2);

std::vector<Bytes> records_to_put(const Statement& command, const TransferPlan& plan, Disk& disk,
                                  const std::string& label) {
    const auto texts = disk.read({label});
    if (!texts) {
        command.reject(label, "IS NOT ON THE DISK");
    }
    std::vector<Bytes> records;
    for (const std::string& text : *texts) {
        const Bytes& record = records.emplace_back(ebcdic::encode(trim_right(text)));
        const auto refuse_if = [&](bool wrong, std::string_view cause) {
            if (wrong) {
                command.reject(label, fmt::format("RECORD {} {}", records.size(), cause));
            }
        };
        refuse_if(record.size() > plan.blocking.record_length, "IS LONGER THAN RECL");
        refuse_if(!plan.blocking.transparent && !bsc::is_plain_text(record), "HAS CONTROL CODES, AND NEEDS TRANSP-YES");
        refuse_if(plan.blocking.ascii && !bsc::fits_ascii(record), "HAS A CHARACTER THAT ASCII LACKS");
    }
    return records;
}

class FileTransfer : public Program {
public:
    FileTransfer(const Statement& command, Facilities& system)
        : system_(system), plan_(plan_transfer(command, line_configuration(system.disk))), line_(plan_, system.clock),
          alarm_(system.clock.timers(), system.stir) {
        for (const TransferPlan::File& each : plan_.files) {
            if (each.put) {
                outgoing_ = records_to_put(command, plan_, system.disk, each.label);
            } else if (system.disk.has({each.label})) {
                command.reject(each.label, "IS ON THE DISK ALREADY");
            }
        }
        set_up_adapter(system, plan_.blocking.ascii);
        system.adapter.enable(line_);
        system.console.say(plan_.line == Line::switched_call ? "BSC: MAKE THE CALL" : "BSC IS WAITING FOR THE LINE");
    }

    void work() override {
        const bool lost = system_.adapter.collect();
        if (stage_ == Stage::waiting && system_.adapter.carrier()) {
            // On a switched line the caller speaks first, whichever way the first file goes.
            const bool out_of_turn = plan_.switched() && file().put == (plan_.line == Line::switched_answer);
            begin(out_of_turn ? Stage::identifying : Stage::transferring);
        }
        while (const auto event = stage_ < Stage::aborting ? link().take_event() : std::nullopt) {
            take(*event);
        }
        if (stage_ < Stage::aborting && (lost || line_.wrong_id())) {
            fail(lost ? "LOST CONNECTIONS" : "WRONG STATION IDS");
        } else if (stage_ == Stage::identifying || stage_ == Stage::transferring) {
            go_on();
        }
        if (stage_ == Stage::aborting && (line_.frames_heard() > heard_before_ || due(until_) || lost)) {
            close_line(true);
        }
        system_.adapter.proceed();
        if (stage_ == Stage::closing && (!line_.sending() || !system_.adapter.carrier())) {
            cancel();
        }
    }

    void enter(const std::string& /*line*/) override {
        throw Refusal("A TRANSFER TAKES NO INPUT; CANCEL AND ITS NAME ENDS IT");
    }

    void cancel() override {
        if (std::exchange(stage_, Stage::ended) == Stage::ended) {
            return;
        }
        system_.adapter.disable();
        try {
            log_counters(system_.disk, line_.counters);
            log_errors(system_.disk, line_.errors);
            if (plan_.trace) {
                system_.disk.write({"BSCTRACE"}, line_.trace);
            }
        } catch (const Error&) {
            system_.console.say("THE BSC COUNTERS CANNOT BE WRITTEN");
        }
    }

    bool ended() const override { return stage_ == Stage::ended; }
    bool at_rest() const override { return stage_ == Stage::waiting; }
    std::string prompt() const override { return "NOTHING; A TRANSFER IS RUNNING"; }

    std::vector<std::string> status() const override {
        return {fmt::format("{} {}, {} RECORDS", file().put ? "SENDING" : "RECEIVING", file().label, records_)};
    }

private:
    enum class Stage { waiting, identifying, transferring, aborting, closing, ended };

    bsc::Link& link() { return line_.link(); }
    const TransferPlan::File& file() const { return plan_.files.at(current_); }
    bool wants_line() const { return (stage_ == Stage::transferring) == file().put; }

    bool due(Time when) {
        if (when > system_.clock.now()) {
            alarm_.start_at(when);
        }
        return when <= system_.clock.now();
    }

    void begin(Stage stage) {
        stage_ = stage;
        records_ = in_block_ = declined_ = 0;
        begun_ = whole_ = false;
        until_ = system_.clock.now() + plan_.wait;
        line_.set_putting(file().put);
    }

    void take(Event event) {
        const bool putting = stage_ == Stage::transferring && file().put;
        if (event == Event::acknowledged || event == Event::interrupted) {
            ++line_.counters["TEXT BLOCKS SENT"];
            records_ += std::exchange(in_block_, 0);
            whole_ = records_ == outgoing_.size();
        } else if (event == Event::block && stage_ == Stage::transferring && !putting) {
            keep_block();
        } else if (event == Event::block || event == Event::aborted) {
            fail(event == Event::block ? "UNEXPECTED TEXT" : "ABORTS RECEIVED");
        } else if (event == Event::called) {
            begun_ = true;
        } else if (event == Event::ended || event == Event::disconnected) {
            take_ending(event == Event::disconnected);
        } else if (event == Event::declined && ++declined_ < plan_.rules.tries) {
            bid_at_ = system_.clock.now() + pause_after_declined_bid;
        } else if (event == Event::declined || event == Event::timed_out || event == Event::rejected) {
            fail("RETRIES EXHAUSTED");
        }
    }

    void keep_block() {
        std::vector<std::string> texts;
        for (const Bytes& record : bsc::records_in(link().block(), plan_.blocking)) {
            texts.push_back(padded(ebcdic::decode(record), plan_.blocking.record_length));
        }
        system_.disk.append(file().label, texts);
        ++line_.counters["TEXT BLOCKS RECEIVED"];
        records_ += texts.size();
        whole_ = link().block().last;
        has_text_ = true;
    }

    void take_ending(bool disconnected) {
        const bool file_came = stage_ == Stage::transferring && !file().put && has_text_;
        if (line_.forward_abort() && begun_) {
            fail("FORWARD ABORTS");
        } else if (disconnected && (!file_came || current_ + 1 < plan_.files.size())) {
            fail("LOST CONNECTIONS");
        } else if (file_came) {
            finish_file();
        } else if (stage_ == Stage::identifying && begun_) {
            begin(Stage::transferring);
        }
    }

    void go_on() {
        const State state = link().state();
        if (state == State::deciding) {
            // The sender may delete what we acknowledge.
            if (system_.disk.settled()) {
                link().accept();
            }
        } else if (state == State::holding && stage_ == Stage::identifying) {
            link().end();
            begin(Stage::transferring);
        } else if (state == State::holding) {
            whole_ ? finish_file() : send_block();
        } else if (state == State::idle && wants_line() && due(bid_at_)) {
            link().bid();
        }
        const bool awaiting =
            link().state() == State::idle || (link().state() == State::bidding && plan_.line == Line::multipoint);
        if (stage_ < Stage::aborting && awaiting && bid_at_ <= system_.clock.now() && due(until_)) {
            fail("WAIT TIME EXCEEDED");
        }
    }

    void send_block() {
        bsc::Blocker blocker(plan_.blocking);
        while (records_ + in_block_ < outgoing_.size() && blocker.add(outgoing_[records_ + in_block_])) {
            ++in_block_;
        }
        link().send(blocker.take(records_ + in_block_ == outgoing_.size()));
    }

    void finish_file() {
        system_.console.say(fmt::format("{} RECORDS {} {}{}", records_, file().put ? "SENT FROM" : "RECEIVED INTO",
                                        file().label, whole_ ? "" : ", BUT THE LAST BLOCK HAD NO ETX"));
        if (current_ + 1 == plan_.files.size()) {
            close_line(file().put);
            return;
        }
        if (file().put) {
            link().end();
        }
        ++current_;
        begin(Stage::transferring);
        system_.stir();
    }

    void fail(std::string_view cause) {
        line_.note_error(cause, true);
        system_.console.say(fmt::format("BSC PERMANENT ERROR: {}. {} RECORDS OF {} HAD BEEN {}", cause, records_,
                                        file().label, file().put ? "SENT" : "RECEIVED"));
        system_.console.sound_alarm();
        const bool had_line = link().state() > State::bidding || in_block_ > 0;
        link().reset();
        if (in_block_ > 0) {
            // So that the other end does not take what it has for the whole file.
            line_.send_aside(Kind::ttd);
            heard_before_ = line_.frames_heard();
            until_ = system_.clock.now() + plan_.rules.reply_wait;
            stage_ = Stage::aborting;
        } else {
            close_line(had_line);
        }
    }

    void close_line(bool our_turn) {
        link().reset();
        if (our_turn || plan_.switched()) {
            line_.send_aside(plan_.switched() ? Kind::disconnect : Kind::eot);
        }
        stage_ = Stage::closing;
    }

    Facilities& system_;
    TransferPlan plan_;
    WatchedLink line_;
    Timer alarm_;
    Stage stage_ = Stage::waiting;
    std::size_t current_ = 0;
    std::vector<Bytes> outgoing_;
    std::size_t records_ = 0;  ///< of this file, acknowledged
    std::size_t in_block_ = 0; ///< sent, and not yet acknowledged
    std::size_t declined_ = 0;
    std::size_t heard_before_ = 0;
    bool begun_ = false; ///< the other end has bid
    bool has_text_ = false;
    bool whole_ = false;
    Time until_{};
    Time bid_at_{};
};

} // namespace

std::unique_ptr<Program> start_file_transfer(const Statement& command, Facilities& facilities) {
    return std::make_unique<FileTransfer>(command, facilities);
}

} // namespace glasshouse::station::system34
