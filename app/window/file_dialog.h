#pragma once

#include <QFileDialog>

#include <functional>

namespace periphon {

/// The dialog does not block, so the film plays on behind it. It starts in the folder of `nearFile`.
inline void askForFiles(QWidget& window, const QString& title, const QString& filter, const QString& nearFile,
                        QFileDialog::FileMode mode, const std::function<void(const QStringList&)>& use) {
    auto* dialog =
        new QFileDialog(&window, title, QFileInfo(nearFile).path(), filter + QObject::tr(";;All files (*)"));
    dialog->setFileMode(mode);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::filesSelected, dialog, use);
    dialog->open();
}

/// It asks before a file is replaced, and keeps the ending of `suggested` unless another is typed.
inline void askWhereToSave(QWidget& window, const QString& title, const QString& suggested,
                           const std::function<void(const QString&)>& use) {
    const QString suffix = QFileInfo(suggested).suffix();
    auto* dialog = new QFileDialog(&window, title, suggested, "*." + suffix);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(suffix);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::fileSelected, dialog, use);
    dialog->open();
}

} // namespace periphon
