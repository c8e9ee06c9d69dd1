#pragma once

#include "engine/tso/io/input_source.hpp"

namespace glasshouse::tso {

/// A record's text, without a sequence number at the end of a fixed one or the start of a variable one, and without
/// trailing blanks.
std::string unnumbered_text(ByteView record, const dataset::Attributes& attributes);

/// A DATASET element: a file for input, one for output, or both.
class DataSetSource : public InputSource {
public:
    struct Options {
        bool listed = false;
        bool prompts = false;
        bool keeps_numbers = false;
        bool own_control_characters = false;
    };

    DataSetSource(os::Execution& execution, Options options)
        : InputSource(Kind::data_set), execution_(execution), options_(options) {}
    /// SYSTSIN and SYSTSPRT, which are opened when they are first needed. Without SYSTSPRT, the lines go among the
    /// job's messages.
    static std::shared_ptr<DataSetSource> for_batch_job(os::Execution& execution);

    /// These throw Abend or Error if they cannot. `open_member` is false if there is no such member.
    void open_input(const std::string& dd_name);
    bool open_member(const std::string& dd_name, const std::string& member);
    void open_output(const std::string& dd_name);
    /// A batch job's own files stand in for whichever it lacks.
    void stand_at_bottom();

    Fetched fetch(const Caller& caller, Use use) override;
    bool gives_input() const override { return gives_input_; }
    bool allows_prompts() const override { return options_.prompts; }
    bool take_output(std::string_view line, bool is_message) override;
    void close_files() override;
    void removed() override;

private:
    std::optional<std::string> next_line();
    void print(std::string_view line);

    os::Execution& execution_;
    Options options_;
    bool gives_input_ = false;
    bool bottom_ = false;
    bool systsin_due_ = false;
    os::InputFile* input_ = nullptr;
    std::optional<dataset::RecordReader> member_;
    os::OutputFile* output_ = nullptr;
};

} // namespace glasshouse::tso
