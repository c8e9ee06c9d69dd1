// Lines for the System/34's console, which also make its file INPUT. A host that permits everything is on the line, and
// sends whatever follows `>` as a message, `P` and `]` as print and punch, and a bare `P` or `]` as the end of a file.

#include "engine/core/text.hpp"
#include "engine/line/multileaving/link.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/station/system34/lone_system.hpp"

namespace glasshouse::fuzz {

namespace {

namespace ml = line::multileaving;

class ObligingHost {
public:
    ObligingHost(Clock& clock, line::End& end) : adapter_(clock, 57'600, [this] { work(); }) {
        adapter_.plug(&end);
        adapter_.enable(link_);
    }

    void send(ml::Rcb stream, std::string_view text) {
        if (link_.streams().wants(stream)) {
            const auto control =
                static_cast<Byte>(stream == ml::Rcb::printer && !text.empty() ? text.back() | 0x80 : 0x80);
            link_.streams().put(text.empty() && stream != ml::Rcb::message
                                    ? ml::Record{stream}
                                    : ml::Record::of_text(stream, text, control));
        }
        work();
    }

private:
    void work() {
        adapter_.collect();
        while (const auto event = link_.take_event()) {
            if (event->kind == ml::Event::Kind::requested) {
                link_.streams().permit(event->record.rcb);
            }
        }
        link_.streams().request(ml::Rcb::printer);
        link_.streams().request(ml::Rcb::punch);
        adapter_.proceed();
    }

    ml::Link link_{{.role = ml::Role::host}};
    station::system34::Adapter adapter_;
};

} // namespace

void system34(std::string_view input) {
    Clock clock({});
    line::Line line(clock.devices());
    test::LoneSystem station(clock, line.remote());
    ObligingHost host(clock, line.central());
    const std::vector<std::string> lines = cards_of(input);
    station.disk.files["INPUT"] = lines;
    for (const std::string& card : lines) {
        const std::string_view text = trim_right(card);
        if (const std::size_t stream = text.empty() ? std::string_view::npos : std::string_view(">P]").find(text[0]);
            stream < 3) {
            host.send(std::array{ml::Rcb::message, ml::Rcb::printer, ml::Rcb::punch}.at(stream), text.substr(1));
        } else {
            station.system.enter(std::string(text));
        }
        // Bounded in events too, since command files may name one another many times over.
        int events = 0;
        clock.run_until([&events] { return ++events > 100; }, std::chrono::seconds(3));
    }
}

} // namespace glasshouse::fuzz
