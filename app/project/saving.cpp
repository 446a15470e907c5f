#include "app/project/saving.h"

#include "app/paths.h"
#include "app/when_done.h"

#include <QDir>
#include <QUuid>
#include <QtConcurrentRun>

namespace periphon {
namespace {

using namespace std::chrono_literals;

struct Failure {
    QString message;
    bool isOverNewer = false;
};

Failure tryWriting(const Source& source, const std::filesystem::path& file, Writing writing) {
    try {
        writeProject(source, file, writing);
        return {};
    } catch (const std::exception& error) {
        return {error.what(), dynamic_cast<const NewerProject*>(&error) != nullptr};
    }
}

QString titleOf(const Source& source) {
    const std::filesystem::path& named =
        source.origin.file.empty() ? source.request.media : source.origin.file;
    return named.empty() ? Saving::tr("the demo") : '"' + toText(named.filename()) + '"';
}

std::shared_ptr<QLockFile> lockFor(const QString& file) {
    auto lock = std::make_shared<QLockFile>(file + ".lock");
    lock->setStaleLockTime(0); // stale only once its process has gone
    return lock->tryLock() ? lock : nullptr;
}

} // namespace

Saving::Saving(Document& document, Notices& notices, QString recoveryFolder)
    : document_(document), notices_(notices), folder_(std::move(recoveryFolder)) {
    writer_.setMaxThreadCount(1);
    timer_.setSingleShot(true);
    timer_.setInterval(1s);
    timer_.callOnTimeout(this, &Saving::keepSafe);
    const auto keepSafeSoon = [this] {
        if (!timer_.isActive()) {
            timer_.start();
        }
    };
    connect(&document, &Document::edited, this, keepSafeSoon);
    connect(&document, &Document::aboutToStart, this, [this, keepSafeSoon] {
        notices_.withdraw("save");
        keepSafe();
        if (document_.hasUnsavedWork()) {
            offer(tr("Your work on %1 is not saved, but has been kept.").arg(titleOf(document_.source())),
                  recoveryFile_);
        }
        letGo(true);
        ++documentCount_;
        QTimer::singleShot(0, this, &Saving::keepSafe);
    });
}

Saving::~Saving() {
    if (timer_.isActive()) {
        keepSafe();
    }
    writer_.waitForDone();
}

void Saving::save(const std::filesystem::path& file, const std::function<void()>& done, Writing writing) {
    if (!isTyping_) {
        notices_.withdraw("save");
    }
    ++savesUnderWay_;
    whenDone(QtConcurrent::run(&writer_, tryWriting, document_.source(), file, writing), this,
             [=, this, revision = document_.revision(), count = documentCount_](const Failure& failure) {
                 --savesUnderWay_;
                 const bool wasTyping = std::exchange(isTyping_, false);
                 if (failure.isOverNewer && count == documentCount_) {
                     notices_.post({"save",
                                    failure.message + tr(" It was not saved over; Save as makes a copy."),
                                    tr("Save over it"), [=, this] { save(file, done, Writing::OverNewer); }});
                 } else if (!failure.message.isEmpty()) {
                     notices_.post({"save", failure.message});
                 } else if (count == documentCount_) {
                     document_.setOrigin({true, absolute(file)});
                     notices_.withdraw("save");
                     if (revision == document_.revision()) {
                         wasTyping ? document_.noteKept() : document_.history().setClean();
                     }
                     keepSafe();
                     emit saved();
                     if (done) {
                         done();
                     }
                 }
                 if (std::exchange(wantsAnotherSave_, false) && count == documentCount_) {
                     saveSoon(file);
                 }
                 if (!isSaving()) {
                     emit settled();
                 }
             });
}

void Saving::saveSoon(const std::filesystem::path& file) {
    wantsAnotherSave_ = savesUnderWay_ > 0;
    if (!wantsAnotherSave_) {
        isTyping_ = true;
        save(file);
    }
}

void Saving::discard() {
    document_.history().setClean();
    keepSafe();
}

void Saving::keepSafe() {
    timer_.stop();
    const Source& source = document_.source();
    if (recoveryFile_.isEmpty() && !source.origin.recovered.empty()) {
        lock_ = lockFor(recoveryFile_ = toText(source.origin.recovered));
        notices_.withdraw("recovery/" + recoveryFile_);
    }
    if (!document_.hasUnsavedWork()) {
        letGo(false);
        return;
    }
    if (recoveryFile_.isEmpty()) {
        QDir().mkpath(folder_);
        lock_ = lockFor(recoveryFile_ = QDir(folder_).filePath(QUuid::createUuid().toString(QUuid::Id128) +
                                                               kProjectEnding));
    }
    whenDone(QtConcurrent::run(&writer_, tryWriting, source, toPath(recoveryFile_), Writing::Recovery), this,
             [this](const Failure& failure) {
                 if (!failure.message.isEmpty()) {
                     notices_.post(
                         {"autosave", tr("Your work cannot be saved automatically, since %1 cannot be "
                                         "written. Save it yourself, with Ctrl+S.")
                                          .arg(folder_)});
                 }
             });
}

// After any write that is still to come.
void Saving::letGo(bool keepsFile) {
    writer_.start([file = std::exchange(recoveryFile_, {}), lock = std::exchange(lock_, {}), keepsFile] {
        if (lock && !keepsFile) {
            QFile::remove(file);
        }
    });
}

QList<Saving::Recoverable> Saving::recoverable() const {
    QList<Recoverable> found;
    for (const QFileInfo& file :
         QDir(folder_).entryInfoList({QString("*") + kProjectEnding}, QDir::Files, QDir::Time)) {
        try {
            if (lockFor(file.filePath())) {
                found << Recoverable{file.filePath(), titleOf(readProject(toPath(file.filePath()))),
                                     file.lastModified()};
            }
        } catch (const InputError&) { // not of this program's making
        }
    }
    return found;
}

void Saving::offer(const QString& text, const QString& file) {
    notices_.post(
        {"recovery/" + file, text, tr("Go back to it"), [this, file] { emit recoveryWanted(file); }});
}

void Saving::offerRecovery() {
    // What is older stays in the File menu, and does not nag.
    const QList<Recoverable> found = recoverable();
    if (!found.isEmpty() && found.first().time.daysTo(QDateTime::currentDateTime()) <= 7) {
        offer(tr("Periphon was closed with unsaved work on %1.").arg(found.first().title),
              found.first().file);
    }
}

void Saving::discardRecoverable() {
    for (const Recoverable& work : recoverable()) {
        QFile::remove(work.file);
    }
    notices_.withdraw("recovery/");
}

} // namespace periphon
