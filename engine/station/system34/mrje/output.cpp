#include "engine/station/system34/mrje/output.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/error.hpp"
#include "engine/core/text.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

namespace ml = line::multileaving;

namespace {

constexpr std::string_view standard_forms_label = "TDISKPR1";

/// The first of STEM001, STEM002 and so on that is free.
std::string free_label(Disk& disk, const std::string& stem) {
    for (unsigned number = 1; number <= 999; ++number) {
        if (std::string label = fmt::format("{}{:03}", stem, number); !disk.has({label})) {
            return label;
        }
    }
    throw Error(fmt::format("ALL THE LABELS FROM {0}001 TO {0}999 ARE IN USE", stem));
}

} // namespace

Output::Output(Rcb stream, Facilities& system, const Configuration& configuration)
    : stream_(stream), system_(system), standard_to_disk_(configuration.standard_forms_to_disk),
      special_to_disk_(configuration.special_forms_to_disk), stopped_(stream == Rcb::punch && !configuration.punch) {}

bool Output::goes_to_paper(const std::string& forms) const {
    return stream_ == Rcb::printer && !(forms.empty() ? standard_to_disk_ : special_to_disk_);
}

void Output::open_file() {
    if (stream_ == Rcb::punch) {
        label_ = free_label(system_.disk, "PUNCH");
    } else if (goes_to_paper(forms_)) {
        label_.clear();
    } else if (forms_.empty()) {
        label_ = standard_forms_label;
    } else {
        const std::string stem = 'F' + forms_.substr(0, 4);
        label_ = free_label(system_.disk, is_name(stem) ? stem : "FORMS");
    }
    open_ = true;
    requested_ = cancelled_ = false;
    records_ = 0;
}

void Output::attend(ml::Streams& streams) {
    if (requested_ && !stopped_ && !(goes_to_paper(forms_) && system_.printer.backlogged())) {
        open_file();
        streams.permit(stream_);
    }
    write_out();
    if (stream_ == Rcb::printer) {
        streams.set_flowing(stream_, !open_ || !label_.empty() || cancelled_ || !system_.printer.backlogged());
    }
}

void Output::take(const ml::Record& record, const Carriage& carriage) {
    if (cancelled_) {
        return;
    }
    ++records_;
    if (stream_ == Rcb::punch) {
        unwritten_.push_back(padded(record.text(), 80));
    } else if (label_.empty()) {
        system_.printer.write(record.srcb, record.text(), carriage);
    } else {
        const auto control = static_cast<Byte>((record.srcb & 0x3FU) | ml::srcb::plain);
        unwritten_.push_back(ebcdic::decode(control) + record.text());
    }
}

void Output::write_out() {
    if (!unwritten_.empty()) {
        system_.disk.append(label_, std::exchange(unwritten_, {}));
    }
}

void Output::end_of_file() {
    write_out();
    open_ = false;
    if (stream_ == Rcb::punch && records_ > 0 && !cancelled_) {
        system_.punched(system_.disk.read({label_}).value_or(std::vector<std::string>()));
    }
    const std::string done = label_.empty() ? "PRINTED" : "WRITTEN TO " + label_;
    system_.console.say(fmt::format("{} {} RECORDS {}", ml::name_of(stream_), records_, done));
}

bool Output::cancel() {
    cancelled_ = open_;
    return open_;
}

void Output::line_lost() {
    // What has not been written has not been acknowledged either.
    unwritten_.clear();
    if (open_ && records_ > 0 && !label_.empty()) {
        system_.console.say(fmt::format("{} WAS CUT OFF; {} IS NOT WHOLE", ml::name_of(stream_), label_));
    }
    open_ = requested_ = false;
    forms_.clear();
}

std::string Output::status() const {
    const std::string name = ml::name_of(stream_);
    if (!open_) {
        return name + (stopped_ ? " STOPPED" : " IDLE");
    }
    return fmt::format("{} {} {}", name, label_.empty() ? "PRINTING" : label_, records_);
}

} // namespace glasshouse::station::system34
