#pragma once

class QWidget;

namespace periphon {

class Document;
struct Offset;
struct Session;

/// Sets how much later than the picture the sound plays. It does not block, and each change is heard at once.
void showOffsetDialog(QWidget& window, Session& session);

} // namespace periphon
