#pragma once

#include "engine/core/bytes.hpp"
#include "engine/s360/address.hpp"
#include "engine/tso/parse/parser.hpp"

namespace glasshouse::tso::parsing {

/// Of all that an operand has in the list: both ends of a range, subscripts, and a list's chain word.
std::size_t descriptor_size(const Operand& operand);

/// The parameter descriptor list (PDL), which is written in the program's storage as the operands are found.
class DescriptorList : public Results {
public:
    static constexpr std::size_t header_length = 8;
    /// Ends every chain, and is the answer when there is no list.
    static constexpr s360::Word none = 0xFF000000;

    class Host {
    public:
        virtual ~Host() = default;
        /// In subpool 1.
        virtual s360::Address get(std::size_t length) = 0;
        virtual void put(s360::Address at, ByteView bytes) = 0;
        /// As the parser numbers them.
        virtual const std::string& line(std::size_t number) = 0;
    };

    struct Block {
        s360::Address start{};
        std::size_t length = 0;
    };

    /// `command` is where the text of the command buffer is.
    DescriptorList(Host& host, s360::Address command) : host_(host), lines_{{0, command}} {}

    /// Gets the list, with every operand absent.
    void begin(const Syntax& syntax, std::size_t length);
    void store(const Operand& operand, std::size_t index, const Entry& entry) override;
    void erase(const Operand& operand, std::size_t index) override;

    /// The list itself is the first.
    const std::vector<Block>& blocks() const { return blocks_; }
    s360::Address last_stored() const { return last_stored_; }

private:
    void add_block(std::size_t length);
    /// On a word boundary.
    s360::Address keep(ByteView bytes);
    void put_word(s360::Address at, s360::Word value);
    s360::Word pointer_to(const Piece& piece);

    void describe(const Operand& operand, const Found& found, std::span<Byte> out);
    void describe_piece(const Piece& piece, std::span<Byte> out);
    void describe_data_set(const Operand& operand, const Found& found, std::span<Byte> out);
    void describe_passwords(const Found& found, std::span<Byte> out);
    void describe_address(const Found& found, std::span<Byte> out);
    void describe_term(const Found& found, std::span<Byte> out);
    void describe_variable(const Found& found, std::span<Byte> out);

    Host& host_;
    /// Where the lines are that have been pointed at.
    std::map<std::size_t, s360::Address> lines_;
    std::vector<Block> blocks_;
    /// What is unused of the newest block.
    Block room_{};
    std::map<const Operand*, std::vector<s360::Address>> stored_;
    s360::Address last_stored_;
};

} // namespace glasshouse::tso::parsing
