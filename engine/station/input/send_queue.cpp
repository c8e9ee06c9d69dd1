#include "engine/station/input/send_queue.hpp"

#include "engine/core/ebcdic.hpp"

namespace glasshouse::station {

using line::bsc::Frame;

void SendQueue::pause_in_slow_mode() {
    pause_wanted_ = true;
    items_.insert(items_.begin(), {{Kind::heading, "D"},
                                   {Kind::turn},
                                   {.kind = Kind::action, .action = [this] { paused_ = pause_wanted_; }},
                                   {Kind::heading, "R"},
                                   {Kind::turn}});
}

void SendQueue::resume() {
    pause_wanted_ = paused_ = false;
}

bool SendQueue::take_turn() {
    while (!items_.empty() && !paused_) {
        const Kind kind = items_.front().kind;
        if (kind == Kind::card || kind == Kind::heading || (kind == Kind::whole && unfinished_ && open_job_)) {
            break;
        }
        const Item item = std::move(items_.front());
        items_.pop_front();
        if (kind == Kind::turn) {
            return true;
        }
        if (item.action) {
            item.action();
        }
    }
    return false;
}

std::size_t SendQueue::leading_cards() const {
    std::size_t count = 0;
    while (count < cards_in_block && count < items_.size() && items_[count].kind == Kind::card) {
        ++count;
    }
    return count;
}

bool SendQueue::has_block() const {
    return !paused_ && leading_cards() < items_.size() && items_.front().kind <= Kind::whole;
}

Frame SendQueue::next_block() {
    if (items_.front().kind == Kind::heading) {
        in_block_ = 1;
        block_is_last_ = !unfinished_;
        return Frame::heading_alone(ebcdic::encode(items_.front().text));
    }
    in_block_ = leading_cards();
    std::string text;
    for (std::size_t at = 0; at < in_block_; ++at) {
        text += items_[at].text;
    }
    block_is_last_ = items_.at(in_block_).kind == Kind::whole;
    return Frame::transparent_text(ebcdic::encode(text), block_is_last_);
}

void SendQueue::acknowledged() {
    unfinished_ = !block_is_last_;
    for (; in_block_ > 0; --in_block_) {
        open_job_ = items_.front().job ? items_.front().job : open_job_;
        items_.pop_front();
    }
}

void SendQueue::heard() {
    if (!unfinished_) {
        open_job_.reset();
    }
}

std::vector<std::string> SendQueue::abandon() {
    std::vector<std::string> jobs;
    if (open_job_) {
        jobs.push_back(*open_job_);
    }
    for (const Item& item : items_) {
        if (item.job) {
            jobs.push_back(*item.job);
        }
    }
    *this = {};
    return jobs;
}

} // namespace glasshouse::station
