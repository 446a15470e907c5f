#pragma once

#include "app/session/loader.h"

#include <QWidget>

namespace periphon {

/// For whatever delivers the mix. Runs `deliver` once the programme has caught up with the document, and the
/// mix that is heard is the one in use. If it is another, the user is first asked which is meant.
void withMixToDeliver(QWidget& window, Loader& loader, const std::function<void()>& deliver);

} // namespace periphon
