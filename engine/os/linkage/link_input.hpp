#pragma once

#include "engine/language/linkage/linker.hpp"
#include "engine/language/object/deck_reader.hpp"
#include "engine/os/programs/step_program.hpp"

#include <deque>
#include <functional>
#include <set>

namespace glasshouse::os {

/// The options that a PARM field gives the linkage editor or the loader.
class LinkOptions {
public:
    explicit LinkOptions(std::string_view parm);

    bool has(std::string_view option) const { return options_.contains(option); }
    /// Empty if the option is absent.
    std::string value(std::string_view option) const;

private:
    std::map<std::string, std::string, std::less<>> options_;
};

/// One module's worth of input, with its automatic calls made.
struct GatheredModule {
    language::linkage::Linker linker;
    std::string name{}; ///< from a NAME statement
    bool replace = false;
    std::vector<std::string> aliases{};
};

/// Reads SYSLIN, with its object decks and control statements, and what those and the automatic call bring in.
class LinkInput {
public:
    /// `list` is given each control statement.
    LinkInput(StepServices& step, bool automatic_call, std::function<void(std::string_view)> list);

    /// Does a bounded piece of work, and gives a module when that completes one. There is at least one.
    std::optional<GatheredModule> advance();
    bool ended() const { return ended_; }

private:
    /// Cards from a DD statement or, until it is opened, a member of one.
    struct Source {
        std::string dd_name;
        std::string member{};
        InputFile* file = nullptr;
        std::optional<dataset::RecordReader> reader{};
    };

    void read_cards();
    bool open(Source& source);
    bool open_member(Source& source, const std::vector<dataset::Library>& libraries);
    void end_deck();
    void take_card(ByteView card);
    void take_statement(std::string_view verb, std::string_view operands);
    bool obey(std::string_view verb, std::string_view name, const std::vector<std::string>& list);
    void include(std::string_view dd_name, const std::vector<std::string>& members);
    void add_alias(std::string_view name);
    void call_next();
    void complain(language::linkage::Complaint complaint, std::string subject = {});

    StepServices& step_;
    bool automatic_call_;
    std::function<void(std::string_view)> list_;
    /// The first is being read.
    std::deque<Source> sources_;
    std::vector<Source> included_;
    std::size_t inclusions_ = 0;
    std::size_t cards_ = 0;
    language::object::DeckReader deck_;
    std::string continued_;
    GatheredModule module_;
    /// By name, the DD statement to call from; an empty one forbids the call.
    std::map<std::string, std::string> call_libraries_;
    std::size_t next_reference_ = 0;
    std::size_t primary_sources_ = 0;
    bool calling_ = false;
    bool given_one_ = false;
    bool ended_ = false;
};

/// A member of a load library; nothing if it is not a load module.
std::optional<language::linkage::LoadModule> fetch_module(const dataset::Library& library,
                                                          const dataset::Member& member);

} // namespace glasshouse::os
