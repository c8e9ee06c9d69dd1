#include "panels/manual/manual_window.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QListWidget>
#include <QRegularExpression>
#include <QTextBrowser>
#include <gmock/gmock.h>

namespace glasshouse::panels {
namespace {

TEST(Manual, HasEveryPageAndEveryLinkLeadsSomewhere) {
    ManualWindow manual;
    const QRegularExpression link(R"(\]\(([^)]*[.#/][^)]*)\))");
    int pages = 0;
    for (const auto& file : std::filesystem::directory_iterator(test::project_folder() / "docs")) {
        if (file.path().extension() != ".md") {
            continue;
        }
        ++pages;
        const QString page = file.path().filename().c_str();
        for (const auto& found : link.globalMatch(QString::fromStdString(test::read_file(file.path())))) {
            manual.follow(page);
            EXPECT_TRUE(manual.follow(found.captured(1))) << file.path() << ": " << found.captured(1).toStdString();
        }
        EXPECT_TRUE(manual.follow(page)) << file.path() << " is not in the README's tables";
    }
    EXPECT_EQ(manual.findChild<QListWidget*>()->count(), pages);
    EXPECT_FALSE(manual.follow("jobs.md#no-such-heading"));
}

TEST(Manual, FindsTextOnLaterPages) {
    ManualWindow manual;
    const auto* text = manual.findChild<QTextBrowser*>();
    EXPECT_TRUE(text->toPlainText().startsWith("Getting started"));
    EXPECT_TRUE(manual.find_next("pl2303"));
    EXPECT_EQ(text->textCursor().selectedText().toStdString(), "PL2303");
    EXPECT_TRUE(text->toPlainText().startsWith("Real terminals"));
    EXPECT_FALSE(manual.find_next("no such words"));
}

} // namespace
} // namespace glasshouse::panels
