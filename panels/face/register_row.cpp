#include "panels/face/register_row.hpp"

#include "panels/face/panel.hpp"
#include "panels/face/part_maker.hpp"
#include "panels/parts/lamps/lamp.hpp"
#include "panels/parts/roller.hpp"

#include <algorithm>

namespace glasshouse::panels {
namespace {

/// The digit that up to four lamps show, or '?' if one of them changed during the frame.
QString lamp_digit(std::span<const float> shares) {
    unsigned digit = 0;
    for (const float share : shares) {
        if (share > 0.01F && share < 0.99F) {
            return "?";
        }
        digit = digit << 1U | (share > 0.5F ? 1U : 0U);
    }
    return QString::number(digit, 16).toUpper();
}

} // namespace

RegisterRow::RegisterRow(const Panel& panel, const QString& name, int first_bit) {
    for (int bit = first_bit; bit < 32; ++bit) {
        if (bit % 8 == 0) {
            places_.push_back(
                {&panel.part<Lamp>(QString("%1 P %2-%3 LAMP").arg(name).arg(bit).arg(bit + 7)), {}, true});
        }
        places_.push_back({&panel.part<Lamp>(QString("%1 %2 LAMP").arg(name).arg(bit))});
    }
    registers_.push_back({name, 0, places_.size()});
    shares_.resize(places_.size());
}

RegisterRow::RegisterRow(const Panel& panel, RollerWindow& roller, int places) : roller_(&roller) {
    for (int place = 1; place <= places; ++place) {
        places_.push_back({&panel.part<Lamp>(QString("%1 PLACE %2 LAMP").arg(roller.objectName()).arg(place))});
    }
    shares_.resize(places_.size());
    read_legends();
}

void RegisterRow::read_legends() {
    const RollerFace& face = roller_->legends();
    for (Place& place : places_) {
        place = {place.lamp};
        place.lamp->setAccessibleDescription("This position of the roller gives the lamp nothing to show.");
    }
    for (const RollerFace::Cell& cell : face.cells) {
        Place& place = places_.at(cell.index);
        place.legend = face.full_legend(cell);
        place.parity = cell.parity;
        place.lamp->setAccessibleDescription(
            "Its source is in the microprogram or the circuits under it. Not modelled, so it stays dark.");
    }
    registers_.clear();
    for (const RollerFace::Source& source : face.sources) {
        for (std::size_t index = source.first; index < source.end; ++index) {
            places_.at(index).lamp->setAccessibleDescription(source.tip);
        }
        if (!source.register_name.isEmpty()) {
            registers_.push_back({source.register_name, source.first, source.end});
        }
    }
    for (const Place& place : places_) {
        show_reading(*place.lamp, place.legend);
    }
    show_reading(*roller_, {});
    explain(false);
}

void RegisterRow::show(std::span<const float> shares, bool lamp_test) {
    for (std::size_t index = 0; index < places_.size(); ++index) {
        shares_[index] = shares[index];
        places_[index].lamp->set_share(shares[index]);
    }
    explain(lamp_test);
}

QString RegisterRow::value_of(const Register& shown) const {
    std::vector<float> bits;
    bool any_light = false;
    for (std::size_t index = shown.first; index < shown.end; ++index) {
        any_light = any_light || shares_[index] > 0;
        if (!places_[index].parity) {
            bits.push_back(shares_[index]);
        }
    }
    // Parity is odd, so a register that has it lights something whenever it holds a value.
    if (!any_light && places_[shown.first].parity) {
        return "dark";
    }
    QString digits;
    for (std::span<const float> left = bits; !left.empty();) {
        const std::size_t width = std::min<std::size_t>(left.size(), 4);
        digits.prepend(lamp_digit(left.last(width)));
        left = left.first(left.size() - width);
    }
    return "X'" + digits + (digits.contains('?') ? "', changing" : "'");
}

void RegisterRow::explain(bool lamp_test) {
    QStringList readings;
    bool changed = false;
    for (Register& shown : registers_) {
        const QString value = lamp_test ? "in lamp test" : value_of(shown);
        readings << shown.name + ' ' + value;
        if (std::exchange(shown.value, value) == value) {
            continue;
        }
        changed = true;
        for (std::size_t index = shown.first; index < shown.end; ++index) {
            const Place& place = places_[index];
            show_reading(*place.lamp, place.legend.isEmpty() ? readings.back() : place.legend + "; " + readings.back());
        }
    }
    if (changed && roller_ != nullptr) {
        show_reading(*roller_, readings.join("; "));
    }
}

} // namespace glasshouse::panels
