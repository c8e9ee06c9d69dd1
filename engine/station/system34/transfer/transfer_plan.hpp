#pragma once

#include "engine/line/bsc/blocking.hpp"
#include "engine/line/bsc/link.hpp"
#include "engine/station/system34/transfer/line_records.hpp"

namespace glasshouse::station::system34 {

/// What a program's DTF would say, once ALTERBSC and OVERRIDE have had their way (#BSOB).
struct TransferPlan {
    enum class Line { leased, switched_call, switched_answer, multipoint };

    struct File {
        bool put;
        std::string label;
    };

    std::vector<File> files;
    Line line = Line::leased;
    line::bsc::Blocking blocking;
    line::bsc::Rules rules;
    Bytes own_id;
    Bytes their_id;
    /// For the other end to begin a transmission, or to poll.
    Duration wait{};
    bool trace = false;

    bool switched() const { return line == Line::switched_call || line == Line::switched_answer; }
};

/// From BSCPUT or BSCGET. These two throw Refusal.
TransferPlan plan_transfer(const Statement& command, const Keywords& configuration);
void check_line_keywords(const std::string& verb, const Keywords& keywords);

} // namespace glasshouse::station::system34
