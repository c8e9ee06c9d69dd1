#include "engine/tso/io/data_set_source.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/io/input_stack.hpp"
#include "engine/tso/io/lasting_files.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

constexpr std::size_t number_length = 8;
constexpr dataset::Attributes listing{
    .format = {dataset::RecordKind::variable, true, dataset::ControlCharacters::asa},
    .record_length = 137,
    .block_size = 1632,
};

bool all_digits(std::string_view text) {
    return std::ranges::all_of(text, is_digit);
}

} // namespace

std::string unnumbered_text(ByteView record, const dataset::Attributes& attributes) {
    const std::string whole = ebcdic::decode(record);
    std::string_view text = whole;
    if (text.size() >= number_length && attributes.format.kind == dataset::RecordKind::fixed) {
        // A card's number may follow the name of its deck.
        const std::string_view field = text.substr(text.size() - number_length);
        const bool named = text.size() == 80 && is_name(field) && all_digits(field.substr(4));
        text.remove_suffix(all_digits(field) || named ? number_length : 0);
    } else if (text.size() >= number_length && all_digits(text.substr(0, number_length))) {
        text.remove_prefix(number_length);
    }
    return std::string(trim_right(text));
}

std::shared_ptr<DataSetSource> DataSetSource::for_batch_job(os::Execution& execution) {
    auto source = std::make_shared<DataSetSource>(execution, Options{.listed = true});
    source->stand_at_bottom();
    return source;
}

void DataSetSource::stand_at_bottom() {
    bottom_ = true;
    systsin_due_ = !std::exchange(gives_input_, true);
}

void DataSetSource::open_input(const std::string& dd_name) {
    input_ = &lasting_files(execution_).open_input(dd_name);
    gives_input_ = true;
}

bool DataSetSource::open_member(const std::string& dd_name, const std::string& member) {
    if (auto reader = find_member(execution_, dd_name, member)) {
        member_ = std::move(reader);
        gives_input_ = true;
    }
    return gives_input_;
}

void DataSetSource::open_output(const std::string& dd_name) {
    output_ = &lasting_files(execution_).open_output(dd_name, listing, {});
}

std::optional<std::string> DataSetSource::next_line() {
    if (std::exchange(systsin_due_, false) && lasting_files(execution_).has_dd("SYSTSIN")) {
        open_input("SYSTSIN");
    }
    if (!member_ && input_ == nullptr) {
        return std::nullopt;
    }
    const auto record = member_ ? member_->next() : input_->get();
    if (!record) {
        return std::nullopt;
    }
    return options_.keeps_numbers ? ebcdic::decode(*record)
                                  : unnumbered_text(*record, member_ ? member_->attributes() : input_->attributes());
}

InputSource::Fetched DataSetSource::fetch(const Caller& caller, Use /*use*/) {
    std::optional<std::string> line;
    if (const auto fault = failure_of([&] { line = next_line(); })) {
        close_files();
        caller.say({"IKJ56653I THE INPUT DATA SET CANNOT BE READ - " + *fault});
        return {Fetched::Kind::failed};
    }
    if (!line) {
        return {};
    }
    if (options_.listed) {
        InputStack::of(caller).show(*line);
    }
    return {Fetched::Kind::line, std::move(*line)};
}

bool DataSetSource::take_output(std::string_view line, bool /*is_message*/) {
    if (bottom_ && output_ == nullptr && lasting_files(execution_).has_dd("SYSTSPRT")) {
        open_output("SYSTSPRT");
    }
    if (output_ != nullptr) {
        print(trim_right(line));
    } else if (bottom_) {
        os::services::write_message(execution_, printable(line), false);
    }
    return output_ != nullptr || bottom_;
}

void DataSetSource::print(std::string_view line) {
    const dataset::Attributes& attributes = output_->attributes();
    const std::size_t lead = attributes.format.control == dataset::ControlCharacters::none ? 0 : 1;
    const std::size_t width = std::max(attributes.longest_record(), lead + 1) - lead;
    const Byte single_space = attributes.format.control == dataset::ControlCharacters::machine ? 0x09 : ebcdic::blank;
    Byte control = single_space;
    if (options_.own_control_characters && lead != 0 && !line.empty()) {
        control = ebcdic::encode(line.front());
        line.remove_prefix(1);
    }
    do {
        Bytes record(lead, std::exchange(control, single_space));
        append(record, ebcdic::encode(line.empty() ? " " : line.substr(0, width)));
        if (bottom_) {
            output_->put(record);
        } else if (const auto fault = put_or_abandon(execution_, *output_, record)) {
            output_ = nullptr;
            Environment::of(execution_).part<InputStack>().show(*fault);
            return;
        }
        line.remove_prefix(std::min(width, line.size()));
    } while (!line.empty());
}

void DataSetSource::close_files() {
    member_.reset();
    if (input_ != nullptr) {
        lasting_files(execution_).release(*std::exchange(input_, nullptr));
    }
    // To open the job's own listing again would be to write over it.
    if (output_ != nullptr && !bottom_) {
        if (const auto fault = close_or_abandon(execution_, *std::exchange(output_, nullptr))) {
            Environment::of(execution_).part<InputStack>().show(*fault);
        }
    }
}

void DataSetSource::removed() {
    bottom_ = false;
    close_files();
}

} // namespace glasshouse::tso
