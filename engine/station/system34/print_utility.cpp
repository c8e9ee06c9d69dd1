#include "engine/station/system34/print_utility.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::station::system34 {

namespace {

constexpr Byte skip_to_top = 0xB1;

bool is_print_record(const std::string& record) {
    return !record.empty() && (ebcdic::encode(record.front()) & 0xC0U) == 0x80;
}

class PrintUtility : public Program {
public:
    explicit PrintUtility(Facilities& system) : system_(system) {}

    void obey(const Statement& statement) {
        if (statement.verb() == "COPYFILE") {
            copy_file(statement);
        } else if (statement.verb() == "SELECT") {
            select(statement);
        } else if (statement.verb() == "CARRIAGE") {
            carriage_ = carriage_.changed_by(statement);
            if (!files_.empty()) {
                files_.back().carriage = carriage_;
            }
        } else if (statement.verb() == "END") {
            printing_ = true;
        } else {
            throw Refusal("THE STATEMENTS ARE COPYFILE, SELECT, CARRIAGE AND END");
        }
    }

    void enter(const std::string& line) override {
        if (printing_) {
            throw Refusal("DCPRINT IS PRINTING");
        }
        system_.console.say(printable(line));
        obey(Statement(line.substr(line.starts_with("//") ? 2 : 0)));
    }

    void work() override {
        while (printing_ && !files_.empty() && !system_.printer.backlogged()) {
            File& file = files_.front();
            if (file.next == file.end) {
                system_.printer.write(skip_to_top, "", file.carriage);
                files_.pop_front();
            } else {
                const std::string& record = file.records.at(file.next++);
                system_.printer.write(ebcdic::encode(record.front()), std::string_view(record).substr(1),
                                      file.carriage);
            }
        }
    }

    void cancel() override {
        printing_ = true;
        files_.clear();
    }

    bool ended() const override { return printing_ && files_.empty(); }
    bool at_rest() const override { return !printing_ || system_.printer.stopped(); }
    std::string prompt() const override {
        return printing_ ? "NOTHING; DCPRINT IS PRINTING" : "COPYFILE, SELECT, CARRIAGE OR END";
    }

private:
    struct File {
        std::vector<std::string> records;
        Carriage carriage;
        std::size_t next = 0;
        std::size_t end = records.size();
    };

    void copy_file(const Statement& statement) {
        statement.allow(1, "NAME");
        const std::string label = statement.label("NAME");
        auto records = system_.disk.read({label});
        if (!records || !std::ranges::all_of(*records, is_print_record)) {
            statement.reject(label, records ? "IS NOT A PRINT FILE" : "IS NOT ON THE DISK");
        }
        files_.push_back({std::move(*records), carriage_});
    }

    void select(const Statement& statement) {
        statement.allow(0, "FROM TO");
        if (files_.empty()) {
            statement.reject("COPYFILE", "MUST COME FIRST");
        }
        File& file = files_.back();
        const auto count = static_cast<unsigned>(file.records.size());
        const unsigned first = statement.number("FROM", 1, count).value_or(1);
        file.end = statement.number("TO", first, count).value_or(count);
        file.next = first - 1;
    }

    Facilities& system_;
    Carriage carriage_;
    std::deque<File> files_;
    bool printing_ = false;
};

} // namespace

std::unique_ptr<Program> start_print_utility(const Statement& command, Facilities& facilities) {
    command.allow(1, "");
    auto utility = std::make_unique<PrintUtility>(facilities);
    if (!command.word(0).empty()) {
        utility->obey(Statement("COPYFILE " + command.word(0)));
        utility->obey(Statement("END"));
    }
    return utility;
}

} // namespace glasshouse::station::system34
