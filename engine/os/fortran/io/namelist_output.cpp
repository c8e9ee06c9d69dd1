#include "engine/core/ebcdic.hpp"
#include "engine/os/fortran/io/transfer.hpp"

#include <algorithm>

namespace glasshouse::os::fortran {

namespace {

constexpr std::size_t most_namelist_variables = 2000;
constexpr std::size_t widest_namelist_line = 133;
constexpr int namelist_values_in_a_call = 400;

class NamelistOutput : public Transfer {
public:
    NamelistOutput(RecordFile& file, Namelist list)
        : file_(file), list_(std::move(list)), width_(std::min(file.longest_record(true), widest_namelist_line)),
          line_(" &" + list_.name) {
        end_line();
    }

    bool finish(Monitor& monitor) override {
        for (int work = 0; variable_ < list_.variables.size(); ++work) {
            if (work == namelist_values_in_a_call) {
                return false;
            }
            const auto& [name, data, bounds] = list_.variables[variable_];
            const std::size_t length = length_of(data.type);
            std::string item = element_ == 0 ? name + '=' : "";
            item += edit_freely(data.type, monitor.storage.fetch(data.at + element_ * length, length));
            if (++element_ >= data.count) {
                element_ = 0;
                ++variable_;
            }
            item += variable_ < list_.variables.size() ? "," : "";
            if (line_.size() + item.size() > width_) {
                end_line();
            }
            line_ += item;
        }
        end_line();
        line_ += "&END";
        end_line();
        return true;
    }

private:
    void end_line() {
        file_.write(ebcdic::encode(line_.substr(0, width_)));
        line_.assign(1, ' ');
    }

    RecordFile& file_;
    Namelist list_;
    std::size_t width_;
    std::string line_;
    std::size_t variable_ = 0;
    std::size_t element_ = 0;
};

} // namespace

Namelist fetch_namelist(const ProgramStorage& storage, s360::Address table) {
    Namelist list{storage.text(table, 8), {}};
    for (s360::Address at = table + 8; storage.word(at) != 0;) {
        const auto type = type_from_code(storage.byte(at + 12));
        const std::size_t rank = storage.byte(at + 13);
        if (!type || list.variables.size() == most_namelist_variables) {
            throw IoFailure{222, "NAMEL - THE NAMELIST DICTIONARY HAS BEEN OVERWRITTEN"};
        }
        NamelistVariable variable{storage.text(at, 8), {storage.address(at + 8), *type}, {}};
        for (at = at + 16; variable.bounds.size() < rank; at = at + 4) {
            variable.bounds.push_back(storage.word(at));
            variable.data.count = std::min<std::size_t>(variable.data.count * storage.word(at), s360::Storage::size);
        }
        list.variables.push_back(std::move(variable));
    }
    return list;
}

std::unique_ptr<Transfer> namelist_output(RecordFile& file, Namelist list) {
    return std::make_unique<NamelistOutput>(file, std::move(list));
}

} // namespace glasshouse::os::fortran
