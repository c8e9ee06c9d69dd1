#include "engine/station/drivers/card_driver.hpp"

#include "engine/ibm1130/codes.hpp"

#include <utility>

namespace glasshouse::station {

namespace read_punch = ibm1130::read_punch;

namespace {
/// A count, and then the columns.
constexpr Word card_buffer = 0x300;
} // namespace

void CardDriver::test_reader(std::function<void(bool)> then) {
    busy_ = true;
    stub_.sense(reader(), 0, [this, then = std::move(then)](Word status) {
        busy_ = false;
        then((status & read_punch::not_ready) == 0);
    });
}

void CardDriver::start(DeviceCode device, Function function, Word modifier, Stub::Then complete) {
    busy_ = true;
    column_ = 0;
    complete_ = std::move(complete);
    stub_.xio(device, function, modifier, card_buffer);
    // STOP may have been pressed since the machine was tested, and then no interrupt would come.
    stub_.sense(device, 0, [this](Word status) {
        if (complete_ && (status & (read_punch::busy | read_punch::operation_complete)) == 0) {
            busy_ = false;
            std::exchange(complete_, {})(0);
        }
    });
}

void CardDriver::read(std::function<void(const CardRead&)> then) {
    stub_.storage()[card_buffer] = media::Card::width;
    start(reader(), has_2501_ ? Function::initiate_read : Function::control,
          has_2501_ ? Word{0} : read_punch::start_read,
          [this, then = std::move(then)](Word status) { then(card_read(status)); });
}

CardRead CardDriver::card_read(Word status) {
    if ((status & read_punch::operation_complete) == 0) {
        return {CardRead::Outcome::not_ready};
    }
    if ((status & read_punch::error_check) != 0) {
        return {CardRead::Outcome::read_check};
    }
    CardRead result{.last = (status & read_punch::last_card) != 0};
    for (unsigned column = 0; column < media::Card::width; ++column) {
        result.card.columns.at(column) = ibm1130::column_punches(stub_.storage()[card_buffer + 1U + column]);
    }
    return result;
}

void CardDriver::punch(const media::Card& card, bool second_stacker, std::function<void(bool)> then) {
    unsigned last = 0;
    for (unsigned column = 0; column < media::Card::width; ++column) {
        stub_.storage()[card_buffer + 1U + column] = ibm1130::column_word(card.columns.at(column));
        last = card.columns.at(column) != 0 ? column : last;
    }
    stub_.storage()[card_buffer + 1U + last] |= read_punch::last_column;
    start(DeviceCode::read_punch, Function::control, read_punch::start_punch,
          [this, second_stacker, then = std::move(then)](Word status) {
              if (status != 0 && second_stacker) {
                  stub_.xio(DeviceCode::read_punch, Function::control, read_punch::select_stacker);
              }
              // Running the card out of a shared hopper's path would take the next one past the reader.
              if (status != 0 && has_2501_) {
                  start(DeviceCode::read_punch, Function::control, read_punch::feed, [](Word /*status*/) {});
              }
              then(status != 0);
          });
}

void CardDriver::column_interrupt() {
    stub_.sense(DeviceCode::read_punch, read_punch::reset_column_response, [this](Word status) {
        const unsigned place = card_buffer + 1U + column_++;
        if ((status & read_punch::punch_response) != 0) {
            stub_.xio(DeviceCode::read_punch, Function::write, 0, stub_.storage()[place]);
        } else {
            stub_.xio(DeviceCode::read_punch, Function::read, 0, 0,
                      [this, place](Word column) { stub_.storage()[place] = column; });
        }
    });
}

void CardDriver::interrupt(DeviceCode device) {
    const bool is_1442 = device == DeviceCode::read_punch;
    stub_.sense(device, is_1442 ? read_punch::reset_operation_complete : ibm1130::reset_responses,
                [this, is_1442](Word status) {
                    // IMM STOP lets columns go by.
                    const bool missed = is_1442 && column_ != media::Card::width;
                    busy_ = false;
                    if (complete_) {
                        std::exchange(complete_, {})(missed ? word(status | read_punch::error_check) : status);
                    }
                });
}

} // namespace glasshouse::station
