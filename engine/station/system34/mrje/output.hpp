#pragma once

#include "engine/line/multileaving/streams.hpp"
#include "engine/station/system34/mrje/configuration.hpp"
#include "engine/station/system34/program.hpp"

namespace glasshouse::station::system34 {

/// MRJE's printer or punch task (#MROP, #MRUP, #MRDP, #MRCL). Its calls throw Error if a file or the listing fails.
class Output {
public:
    using Rcb = line::multileaving::Rcb;

    Output(Rcb stream, Facilities& system, const Configuration& configuration);

    bool is_open() const { return open_; }
    /// It takes no file until it is started again.
    void set_stopped(bool stopped) { stopped_ = stopped; }
    /// These two count from the next file. Standard forms are an empty name.
    void set_to_disk(bool to_disk) { standard_to_disk_ = to_disk; }
    void set_forms(std::string forms) { forms_ = std::move(forms); }
    bool goes_to_paper(const std::string& forms) const;

    void requested() { requested_ = true; }
    void take(const line::multileaving::Record& record, const Carriage& carriage);
    void end_of_file();
    /// Grants a request if it can, writes out what has come, and holds the host up if need be.
    void attend(line::multileaving::Streams& streams);
    /// Passes over the rest of the file. False if none is open.
    bool cancel();
    void line_lost();
    std::string status() const;

private:
    void open_file();
    void write_out();

    Rcb stream_;
    Facilities& system_;
    bool standard_to_disk_;
    bool special_to_disk_;
    bool stopped_;
    std::string forms_;
    bool requested_ = false;
    bool open_ = false;
    bool cancelled_ = false;
    std::string label_; ///< of the file on the disk; empty for the printer
    std::vector<std::string> unwritten_;
    std::size_t records_ = 0;
};

} // namespace glasshouse::station::system34
