#pragma once

#include <QObject>

#include <functional>

namespace periphon {

struct Notice {
    QString key; ///< a later notice with the same key replaces this one
    QString text;
    QString remedy; ///< the label of a button, if there is one
    std::function<void()> applyRemedy;
};

/// The messages that the window shows in its bars.
class Notices : public QObject {
    Q_OBJECT

public:
    const QList<Notice>& all() const { return notices_; }

    /// The same text is shown once only, even if the user dismissed it, until its key is withdrawn.
    void post(const Notice& notice);
    /// Shows a message that needs no action, and dismisses it after a few seconds.
    void postBriefly(const Notice& notice);
    void dismiss(const QString& key);
    /// Posts this text, or withdraws it if it is empty.
    void hold(const QString& key, const QString& text) { text.isEmpty() ? withdraw(key) : post({key, text}); }
    /// Removes every notice whose key starts with `prefix`, and allows its text to be posted again.
    void withdraw(const QString& prefix, const QStringList& except = {});

signals:
    void posted(const periphon::Notice& notice);
    void changed();
    /// A remedy needs the window to ask where a missing file is.
    void fileWanted(const QString& missing);

private:
    QList<Notice> notices_;
    std::map<QString, QString> said_;
};

} // namespace periphon
