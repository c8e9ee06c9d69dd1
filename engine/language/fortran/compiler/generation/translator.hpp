#pragma once

#include "engine/language/fortran/compiler/generation/statement_code.hpp"

namespace glasshouse::language::fortran {

/// The second pass: makes a unit's code, a statement at a time. What is wrong goes among the unit's findings.
class Translator {
public:
    Translator(Unit& unit, bool identify);

    /// `faulty` is for a statement of which only the number counts.
    void translate(const Statement& statement, std::uint32_t number, bool faulty);
    void finish();

private:
    struct OpenLoop {
        Label last;
        Loop loop;
    };
    struct Packet {
        Address start;
        Address resume;
    };

    void begin_executable(const Statement& statement);
    void close_loops(std::uint32_t label);
    void act(const Action& action);
    void end_flow();
    Packet& packet(std::uint32_t label);
    void debug_call(std::string routine, std::vector<Node> arguments);
    bool defines_function(const Action& action);
    void define_function(const Assignment& statement);

    template <typename Declaration>
    void emit(const Declaration& /*statement*/) {}
    void emit(const Assignment& statement);
    void emit(const Assign& statement);
    void emit(const GoTo& statement);
    void emit(const ComputedGoTo& statement);
    void emit(const AssignedGoTo& statement);
    void emit(const ArithmeticIf& statement);
    void emit(const LogicalIf& statement);
    void emit(const Do& statement);
    void emit(const Pause& statement);
    void emit(const Stop& statement);
    void emit(const Call& statement);
    void emit(const Return& statement);
    void emit(const InputOutput& statement) { io_.transfer(statement); }
    void emit(const DefineFile& statement) { io_.define_files(statement); }
    void emit(const TypeStatement& statement);
    void emit(const Data& statement);
    void emit(const Subprogram& statement);
    void emit(const Debug& statement);
    void emit(const At& statement);
    void emit(const Trace& statement);
    void emit(const Display& statement) { io_.display(statement); }

    Unit& unit_;
    Code& code_;
    Evaluator evaluator_;
    IoCode io_;
    Linkage linkage_;
    Position position_;
    std::vector<OpenLoop> loops_;
    std::map<std::uint32_t, Packet> packets_;
    std::optional<Address> open_packet_;
    bool executing_ = false; ///< an executable statement has been seen
    bool reachable_ = true;
};

} // namespace glasshouse::language::fortran
