// MRJE's utility control statements. The manual names them; their parameters are a reconstruction.

#include "engine/core/text.hpp"
#include "engine/station/system34/mrje/session.hpp"

#include <fmt/core.h>

namespace glasshouse::station::system34 {

void Session::obey(const std::string& text, Reader* from) {
    const Statement statement(text);
    const std::string& verb = statement.verb();
    if (verb == "READFILE") {
        read_file(statement, from);
    } else if (verb == "MODIFY") {
        modify(statement);
    } else if (verb == "CARRIAGE") {
        configuration_.carriage = configuration_.carriage.changed_by(statement);
    } else if (verb == "CANCEL") {
        cancel(statement);
    } else if (verb == "EOF") {
        Reader* const reader = from != nullptr ? from : keyboard_reader();
        if (reader == nullptr) {
            throw Refusal("EOF: NO READER HAS THE KEYBOARD");
        }
        reader->end_file();
    } else if (verb == "END") {
        statement.allow(0, "DELAY");
        const std::chrono::seconds delay(statement.number("DELAY", 0, 86'400).value_or(0));
        // In attended mode a reader's END is a comment.
        if (from == nullptr || automatic_) {
            end_delay_ = delay;
            end_at_.reset();
        }
    } else {
        throw Refusal("THE STATEMENTS ARE READFILE, MODIFY, CARRIAGE, CANCEL, EOF AND END");
    }
}

void Session::obey_from_file(Reader& reader, const std::string& text) {
    system_.console.log(".. " + printable(trim_right(text)));
    try {
        obey(text, &reader);
    } catch (const Refusal& refusal) {
        system_.console.show(".. " + printable(trim_right(text)));
        system_.console.say(refusal.what());
        if (automatic_) {
            return;
        }
        reader.set_paused(true);
        system_.console.halt("0 IGNORES THE STATEMENT, 1 LETS YOU CORRECT IT", "01", [this, &reader](char option) {
            // Only one correction can be awaited, so a second is ignored.
            const bool correcting = option == '1' && correcting_ == nullptr;
            reader.set_paused(correcting);
            correcting_ = correcting ? &reader : correcting_;
        });
    }
}

Reader& Session::reader_named(const Statement& statement, const std::string& name) {
    for (Reader& reader : readers_) {
        if (line::multileaving::name_of(reader.stream()) == name) {
            return reader;
        }
    }
    statement.reject(name.empty() ? "THE TASK" : name, "IS NOT ONE OF MRJE'S TASKS");
}

void Session::read_file(const Statement& statement, Reader* from) {
    statement.allow(1, "NAME TYPE CMD TASK");
    const FileName name{statement.label("NAME"), statement.choice("TYPE", "D S P") != "D"};
    const bool commands = statement.choice("CMD", "NO YES") == "YES";
    const std::optional<std::string> task = statement.value("TASK");
    Reader& reader = task || from == nullptr ? reader_named(statement, task.value_or("RD1")) : *from;
    auto records = system_.disk.read(name);
    if (!records) {
        statement.reject(name.label, name.member ? "IS NOT IN THE LIBRARY" : "IS NOT ON THE DISK");
    }
    reader.add_file({name.label, std::move(*records)}, commands, &reader == from);
}

void Session::modify(const Statement& statement) {
    statement.allow(2, "");
    const std::string task = statement.word(0);
    const std::string device = statement.word(1);
    if (task != "PR1" && task != "PU1") {
        Reader& reader = reader_named(statement, task);
        if (device != "KEYBOARD") {
            statement.reject(task, "TAKES KEYBOARD");
        }
        if (keyboard_reader() != nullptr) {
            statement.reject("KEYBOARD", "IS IN USE");
        }
        reader.open_keyboard();
        return;
    }
    Output& chosen = task == "PR1" ? printer_ : punch_;
    if (device != "DISK" && device != "OFF" && (device != "PRINTER" || task == "PU1")) {
        statement.reject(task, task == "PR1" ? "TAKES PRINTER, DISK OR OFF" : "TAKES DISK OR OFF");
    }
    chosen.set_stopped(device == "OFF");
    if (device != "OFF") {
        chosen.set_to_disk(device == "DISK");
    }
}

void Session::cancel(const Statement& statement) {
    statement.allow(1, "");
    const std::string task = statement.word(0);
    const bool is_output = task == "PR1" || task == "PU1";
    if (!(is_output ? output(task == "PR1" ? Rcb::printer : Rcb::punch).cancel()
                    : reader_named(statement, task).cancel())) {
        statement.reject(task, "IS NOT ACTIVE");
    }
    // The other hosts' commands are not known, so the rest of their file is taken and dropped.
    if (is_output && (configuration_.host == "JES2" || configuration_.host == "HASP")) {
        const std::string number =
            configuration_.remote.substr(configuration_.remote.find_last_not_of("0123456789") + 1);
        send_command(fmt::format("$C {}{}.{}", configuration_.host == "HASP" ? "RM" : "R", number, task));
    }
    system_.console.say(task + " CANCELLED");
}

} // namespace glasshouse::station::system34
