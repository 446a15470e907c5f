#pragma once

#include "app/paths.h"
#include "app/widgets/question.h"

#include <QApplication>
#include <QFileDialog>

#include <functional>

namespace periphon {

/// The dialog deletes itself when it closes.
inline QFileDialog* makeFileDialog(QWidget& window, const QString& title, const QString& start,
                                   const QString& filter) {
    auto* dialog = new QFileDialog(&window, title, start, filter);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    // Qt's list of completions would outlive the dialog for a moment, and swallow the user's next key.
    QObject::connect(dialog, &QFileDialog::filesSelected, dialog, [] {
        if (QWidget* completions = QApplication::activePopupWidget()) {
            completions->close();
        }
    });
    return dialog;
}

/// The dialog does not block, so the film plays on behind it. It starts in the folder of `nearFile`.
inline void askForFiles(QWidget& window, const QString& title, const QString& filter, const QString& nearFile,
                        QFileDialog::FileMode mode, const std::function<void(const QStringList&)>& use) {
    QFileDialog* dialog =
        makeFileDialog(window, title, QFileInfo(nearFile).path(), filter + QObject::tr(";;All files (*)"));
    dialog->setFileMode(mode);
    QObject::connect(dialog, &QFileDialog::filesSelected, dialog, use);
    dialog->open();
}

inline void askForFile(QWidget& window, const QString& title, const QString& filter,
                       const std::filesystem::path& nearFile,
                       const std::function<void(const std::filesystem::path&)>& use) {
    askForFiles(window, title, filter, toText(nearFile), QFileDialog::ExistingFile,
                [use](const QStringList& files) { use(toPath(files.first())); });
}

enum class Ending { UnlessAnotherIsTyped, Always };

/// It adds the ending of `suggested` to the name, and asks before a file is replaced.
inline void askWhereToSave(QWidget& window, const QString& title, const QString& suggested,
                           const std::function<void(const QString&)>& use,
                           Ending rule = Ending::UnlessAnotherIsTyped) {
    const QString ending = "." + QFileInfo(suggested).suffix();
    QFileDialog* dialog = makeFileDialog(window, title, suggested, "*" + ending);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    // A dialog asks only about the name as it was typed, and a desktop's own knows nothing of Qt's default
    // suffix.
    const auto complete = [=, &window](const QString& typed) {
        const bool isWhole = typed.endsWith(ending, Qt::CaseInsensitive) ||
                             (rule == Ending::UnlessAnotherIsTyped && !QFileInfo(typed).suffix().isEmpty());
        const QString file = isWhole ? typed : typed + ending;
        if (isWhole || !QFileInfo::exists(file)) {
            use(file);
        } else {
            askQuestion(window, QObject::tr("Replace the file?"),
                        QObject::tr("\"%1\" exists already.").arg(QFileInfo(file).fileName()),
                        {{QObject::tr("&Replace it"), [use, file] { use(file); }}});
        }
    };
    QObject::connect(dialog, &QFileDialog::fileSelected, &window, complete, Qt::QueuedConnection);
    dialog->open();
}

} // namespace periphon
