#include "app/notices.h"

#include <QTimer>

namespace periphon {

void Notices::post(const Notice& notice) {
    if (std::exchange(said_[notice.key], notice.text) == notice.text) {
        return;
    }
    notices_.removeIf([&](const Notice& other) { return other.key == notice.key; });
    notices_ << notice;
    emit posted(notice);
    emit changed();
}

void Notices::postBriefly(const Notice& notice) {
    said_.erase(notice.key);
    post(notice);
    QTimer::singleShot(std::chrono::seconds(8), this, [this, notice] {
        if (said_[notice.key] == notice.text) {
            dismiss(notice.key);
        }
    });
}

void Notices::dismiss(const QString& key) {
    if (notices_.removeIf([&](const Notice& notice) { return notice.key == key; }) > 0) {
        emit changed();
    }
}

void Notices::withdraw(const QString& prefix, const QStringList& except) {
    const auto lapses = [&](const QString& key) { return key.startsWith(prefix) && !except.contains(key); };
    std::erase_if(said_, [&](const auto& entry) { return lapses(entry.first); });
    if (notices_.removeIf([&](const Notice& notice) { return lapses(notice.key); }) > 0) {
        emit changed();
    }
}

} // namespace periphon
