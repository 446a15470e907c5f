#pragma once

#include "app/session/loader.h"

#include <QWidget>

namespace periphon {

/// Runs `deliver` once the programme has caught up with the document. If the user is hearing a mix other than
/// the mix in use, first asks which mix to deliver.
void withMixToDeliver(QWidget& window, Loader& loader, const std::function<void()>& deliver);

} // namespace periphon
