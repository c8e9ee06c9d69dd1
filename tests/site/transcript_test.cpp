// Replays transcripts: the examples in the guides, and the files in transcripts/.
//
// A transcript is Markdown, whose fenced blocks are played in order on one new site. A block shows the paper as it
// would be: whatever the system has not printed when it comes to rest is typed. After the fence:
//
//   terminal [NAME [LINE]]   a terminal, which calls and presses RETURN when it is first named
//   operator [hears]         the console; what it typed before this block is passed over, unless it `hears`
//   site                     the keys of the new site, one KEY=VALUE a line
//   stage                    directions, one a line: hang up NAME, crash, restart, restart manually
//   job                      a deck for the central reader
//   command NAME             assembler source, which is built into SYS1.CMDLIB
//   printed                  lines that the last job's listing must have, in this order
//
// A printed line that ends with "..." may end in any way. A typed line that ends with "(attention)" is followed by that
// key, and with nothing before it is that key alone. TSO is started if the file's path has "tso" in it. With
// KEEP_PLAYING in the environment, a difference does not end the play, and each dialogue is shown as it went.
//
// The site has the users ANN/APPLE and BOB/BANANA, or for a guide the sample account.

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "tests/site/running_site.hpp"

#include <fmt/format.h>
#include <fstream>
#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

struct Block {
    std::vector<std::string> heading;
    std::vector<std::string> lines{};
    std::size_t first_line = 0;
};

std::vector<Block> blocks_in(const std::filesystem::path& file) {
    std::vector<Block> blocks;
    bool within = false;
    std::size_t number = 0;
    const std::string text = read_file(file);
    for (const std::string_view line : split(text, '\n')) {
        ++number;
        if (!line.starts_with("```")) {
            if (within) {
                blocks.back().lines.emplace_back(line);
            }
        } else if (!std::exchange(within, !within)) {
            const auto words = split(line.substr(3), ' ');
            blocks.push_back({{words.begin(), words.end()}, {}, number + 1});
        }
    }
    return blocks;
}

/// Overstruck text as it looks: the last character struck in each place.
std::string struck(std::string_view printed) {
    std::string paper;
    std::size_t column = 0;
    for (const char c : printed) {
        if (c == '\b') {
            --column;
        } else {
            paper.replace(column++, 1, 1, c);
        }
    }
    return paper;
}

bool keep_playing() {
    return std::getenv("KEEP_PLAYING") != nullptr;
}

/// As much of what was printed as a line of a transcript speaks of.
std::string as_far_as(std::string_view printed, std::string_view line) {
    const std::string paper = struck(printed);
    return line.ends_with("...") ? padded(paper, line.size() - 3) + "..." : std::string(trim_right(paper));
}

class Player {
public:
    Player(const site::NewSite& wanted, bool with_tso) : site_(wanted), with_tso_(with_tso) { start(true); }

    void play(const Block& block) {
        const auto word = [&](std::size_t place) { return place < block.heading.size() ? block.heading[place] : ""; };
        if (word(0) == "terminal") {
            if (!site_.has_called(word(1))) {
                site_.call(word(1), UnitAddress::parse(word(2)));
                unread_[word(1)] = site_.enter(word(1), "");
            }
            std::string& unread = unread_[word(1)];
            unread += site_.take_output(word(1));
            follow(block, unread, [&](const std::string& keys) { return type(word(1), keys); });
        } else if (word(0) == "operator") {
            std::string unread = site_.take_console();
            unread.resize(word(1) == "hears" ? unread.size() : 0);
            follow(block, unread, [&](const std::string& keys) { return site_.command(keys); });
        } else if (word(0) == "job") {
            submit(fmt::format("{}\n", fmt::join(block.lines, "\n")));
        } else if (word(0) == "command") {
            submit(fmt::format("//BUILD JOB\n// EXEC ASMFCL\n//ASM.SYSIN DD *\n{}\n/*\n"
                               "//LKED.SYSLMOD DD DSN=SYS1.CMDLIB({}),DISP=SHR\n",
                               fmt::join(block.lines, "\n"), word(1)));
            ASSERT_THAT(listing_, testing::ContainsRegex("CODE 0000.*CODE 0000")) << "at line " << block.first_line;
        } else if (word(0) == "printed") {
            std::size_t at = 0;
            for (const std::string& line : block.lines) {
                at = listing_.find(line, at);
                ASSERT_NE(at, std::string::npos) << line << "\nis not in\n" << listing_;
            }
        } else if (word(0) == "stage") {
            std::ranges::for_each(block.lines, [this](const std::string& line) { direct(line); });
        }
    }

    void finish() {
        site_.stop();
        EXPECT_THAT(site_.pack_faults(), testing::IsEmpty());
    }

private:
    void start(bool subsystems) {
        site_.start({.start_subsystems = subsystems,
                     .printer = [this](std::string_view text) { listing_ += text; },
                     .adjust =
                         [tso = subsystems && with_tso_](os::Installation& installation) {
                             auto& commands = installation.automatic_commands;
                             commands.insert(commands.begin(), tso ? 1 : 0, "S TSO");
                         }});
    }

    void submit(const std::string& deck) {
        const std::filesystem::path file = site_.folder().parent_path() / "deck.jcl";
        std::ofstream(file) << deck << "//\n";
        listing_.clear();
        site_.room().apply(view::UnitRecordCommand{view::LoadDecks{{file.string()}}});
        site_.room().run_until([this] { return listing_.find("IEF376I") != std::string::npos; },
                               std::chrono::seconds(5));
        site_.settle();
    }

    std::string type(const std::string& who, std::string_view keys) {
        constexpr std::string_view attention = "(attention)";
        if (!keys.ends_with(attention)) {
            return site_.enter(who, std::string(keys));
        }
        if (const std::string_view line = trim_right(keys.substr(0, keys.size() - attention.size())); !line.empty()) {
            site_.terminal(who).feed(std::string(line) + '\n');
            site_.room().run_until([] { return false; }, std::chrono::milliseconds(20));
        }
        site_.terminal(who).feed("\x03");
        site_.settle();
        // The carrier returns before the answer.
        const std::string printed = site_.take_output(who);
        const std::size_t answer = printed.rfind("\n!");
        return answer == std::string::npos ? printed : printed.substr(0, answer) + printed.substr(answer + 1);
    }

    static void follow(const Block& block, std::string& unread,
                       const std::function<std::string(const std::string&)>& type) {
        std::size_t number = block.first_line;
        for (const std::string& line : block.lines) {
            if (const std::size_t end = unread.find('\n'); end != std::string::npos) {
                std::cout << (keep_playing() ? unread.substr(0, end + 1) : "");
                EXPECT_EQ(as_far_as(unread.substr(0, end), line), line) << "at line " << number;
                unread.erase(0, end + 1);
            } else {
                const std::string prompt = struck(unread);
                std::cout << (keep_playing() ? "(typed) " + line + '\n' : "");
                EXPECT_EQ(padded(line, prompt.size()), prompt) << "at line " << number;
                unread = type(line.substr(std::min(prompt.size(), line.size())));
            }
            ASSERT_TRUE(keep_playing() || !testing::Test::HasFailure()) << "and then comes:\n" << unread;
            ++number;
        }
        EXPECT_THAT(unread, testing::Not(testing::HasSubstr("\n"))) << "after line " << number;
        ASSERT_TRUE(keep_playing() || !testing::Test::HasFailure());
        unread.erase(0, unread.rfind('\n') + 1);
    }

    void direct(const std::string& direction) {
        if (direction.starts_with("hang up ")) {
            site_.hang_up(direction.substr(8));
            return;
        }
        ASSERT_THAT(direction, testing::AnyOf("crash", "restart", "restart manually"));
        direction == "crash" ? site_.crash() : site_.stop();
        start(direction != "restart manually");
    }

    std::string listing_;
    RunningSite site_;
    bool with_tso_;
    std::map<std::string, std::string> unread_;
};

std::vector<std::string> transcript_names() {
    std::vector<std::string> names{"docs/terminal-guide.md", "docs/operator-guide.md", "docs/getting-started.md",
                                   "docs/tso.md"};
    for (const auto& file : std::filesystem::directory_iterator(project_folder() / "tests/site/transcripts")) {
        names.push_back("tests/site/transcripts/" + file.path().filename().string());
    }
    std::ranges::sort(names);
    return names;
}

class Transcript : public testing::TestWithParam<std::string> {};

TEST_P(Transcript, IsWhatTheSystemTypes) {
    const std::vector<Block> blocks = blocks_in(project_folder() / GetParam());
    ASSERT_FALSE(blocks.empty());
    site::NewSite wanted = GetParam().starts_with("tests/") ? RunningSite::two_users : site::NewSite{};
    if (blocks.front().heading.front() == "site") {
        wanted.settings = blocks.front().lines;
    }
    Player player(wanted, GetParam().find("tso") != std::string::npos);
    for (const Block& block : blocks) {
        ASSERT_NO_FATAL_FAILURE(player.play(block));
    }
    player.finish();
}

INSTANTIATE_TEST_SUITE_P(All, Transcript, testing::ValuesIn(transcript_names()), [](const auto& info) {
    std::string name = std::filesystem::path(info.param).stem().string();
    std::ranges::replace(name, '-', '_');
    return name;
});

TEST(Messages, EachIsShownByATestOrHasAReasonWhyNothingCanIssueIt) {
    std::string tests;
    for (const auto& file : std::filesystem::recursive_directory_iterator(project_folder() / "tests/site")) {
        tests += file.is_regular_file() ? read_file(file.path()) : "";
    }
    for (const auto& row : resource_table("crje/messages.tsv")) {
        const bool has_reason = row.size() > 2;
        EXPECT_NE(tests.find(row[0]) != std::string::npos, has_reason) << row[0];
        if (has_reason) {
            std::cout << row[0] << " is never issued: " << row[2] << '\n';
        }
    }
}

} // namespace
} // namespace glasshouse::test
