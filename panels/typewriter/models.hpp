#pragma once

#include "engine/view/room.hpp"
#include "panels/paper/paper_style.hpp"

#include <QKeyCombination>

namespace glasshouse::panels {

/// All that makes one model of typewriter differ from another.
struct TypewriterDesign {
    struct Key {
        QString name;
        std::optional<view::TypewriterKey> key{}; ///< none for the key that ends a line
        QKeyCombination shortcut{};
    };
    struct Light {
        QString name;
        bool view::TypewriterState::*source;
    };

    view::TypewriterModel model;
    QString number;
    QString title;
    std::string panel;
    PaperStyle style;
    std::vector<Key> keys;
    std::vector<Light> lights;
};

const TypewriterDesign& design_of(view::TypewriterModel model);

} // namespace glasshouse::panels
