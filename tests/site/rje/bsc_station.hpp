#pragma once

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/line/bsc/link.hpp"
#include "tests/site/running_site.hpp"

namespace glasshouse::test {

/// The least that can stand at the far end of one of RJE's lines. It sends what it is told to, and keeps what it gets.
class BscStation {
public:
    using Frame = line::bsc::Frame;
    using Link = line::bsc::Link;

    BscStation(site::Room& room, UnitAddress unit,
               const line::bsc::Rules& rules = {.role = line::bsc::Rules::Role::primary})
        : link(rules), room_(room), end_(*room.socket(unit).end), alarm_(room.clock().timers(), [this] { work(); }) {
        end_.set_ready(true);
        end_.watch([this] { work(); });
        run();
    }

    ~BscStation() {
        end_.watch({});
        end_.set_ready(false);
    }
    BscStation(const BscStation&) = delete;
    BscStation& operator=(const BscStation&) = delete;

    static Frame cards(const std::vector<std::string>& images, bool last = true) {
        std::string text;
        for (const std::string& image : images) {
            text += padded(image, 80);
        }
        return Frame::transparent_text(ebcdic::encode(text), last);
    }

    static Frame heading(std::string_view text) { return Frame::heading_alone(ebcdic::encode(text)); }

    /// One transmission. Returns all that comes in the next ten seconds: a line a record, and headings in brackets.
    std::string transmit(const std::vector<Frame>& blocks) {
        unsent_.assign(blocks.begin(), blocks.end());
        work();
        return run();
    }

    /// The same for a deck, with a line end after each card but the last.
    std::string send(std::string_view deck) {
        const std::vector<std::string_view> all = split(deck, '\n');
        std::vector<Frame> blocks;
        for (std::size_t at = 0; at < all.size(); at += 5) {
            const std::size_t end = std::min(at + 5, all.size());
            blocks.push_back(cards({&all[at], all.data() + end}, end == all.size()));
        }
        return transmit(blocks);
    }

    std::string run(Duration span = std::chrono::seconds(10)) {
        room_.run_until([] { return false; }, span);
        return std::exchange(output_, {});
    }

    Link link;
    std::vector<Frame> blocks_received;
    /// A block that holds this is answered EOT, once.
    std::string refused_text;
    /// And one that holds this, RVI.
    std::string interrupted_text;
    std::vector<Link::Event> events;

private:
    void work() {
        const Time now = room_.clock().now();
        while (const auto byte = end_.receive()) {
            if (const auto frame = decoder_.take(*byte, now)) {
                link.received(*frame, now);
            }
        }
        link.advance(now);
        act();
        while (const auto frame = link.take_output()) {
            end_.send(line::bsc::encode(*frame, line::bsc::Framing::full));
            link.transmitted(now);
        }
        if (const auto deadline = link.deadline()) {
            alarm_.start_at(*deadline);
        }
    }

    void act() {
        while (const auto event = link.take_event()) {
            events.push_back(*event);
            if (event == Link::Event::acknowledged) {
                unsent_.pop_front();
            } else if (event == Link::Event::aborted) {
                unsent_.clear();
            }
        }
        if (link.state() == Link::State::idle && !unsent_.empty()) {
            link.bid();
        } else if (link.state() == Link::State::holding) {
            unsent_.empty() ? link.end() : link.send(unsent_.front());
        } else if (link.state() == Link::State::deciding) {
            take(link.block());
        }
    }

    void take(const Frame& block) {
        if (!refused_text.empty() && ebcdic::decode(block.text()).find(refused_text) != std::string::npos) {
            refused_text.clear();
            link.refuse();
            return;
        }
        blocks_received.push_back(block);
        if (block.heading) {
            const std::string text = ebcdic::decode(*block.heading);
            output_ += '[' + text + "]\n";
            record_size_ = text.size() > 3 ? *parse_number(text.substr(3)) : record_size_;
        }
        for (const Bytes& part : block.parts) {
            const std::string text = ebcdic::decode(part);
            for (std::size_t at = 0; at < text.size(); at += record_size_) {
                output_ += std::string(trim_right(std::string_view(text).substr(at, record_size_))) + '\n';
            }
        }
        const bool wants_line =
            !interrupted_text.empty() && ebcdic::decode(block.text()).find(interrupted_text) != std::string::npos;
        wants_line ? link.interrupt() : link.accept();
    }

    site::Room& room_;
    line::End& end_;
    Timer alarm_;
    line::bsc::Decoder decoder_{line::bsc::Framing::full};
    std::deque<Frame> unsent_;
    std::string output_;
    std::size_t record_size_ = 400;
};

} // namespace glasshouse::test
