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

/// The trouble that the user should know of now.
class Notices : public QObject {
    Q_OBJECT

public:
    const QList<Notice>& all() const { return notices_; }

    /// Does nothing if it has been said already, even if it was dismissed, until it is withdrawn.
    void post(const Notice& notice);
    /// For news that needs nothing done. It goes by itself.
    void postBriefly(const Notice& notice);
    void dismiss(const QString& key);
    /// Posts this text, or withdraws it if it is empty.
    void hold(const QString& key, const QString& text) { text.isEmpty() ? withdraw(key) : post({key, text}); }
    /// Takes back all whose key starts with `prefix`, since they no longer hold.
    void withdraw(const QString& prefix, const QStringList& except = {});

signals:
    void posted(const periphon::Notice& notice);
    void changed();

private:
    QList<Notice> notices_;
    std::map<QString, QString> said_;
};

} // namespace periphon
