#include "app/project/saving.h"

#include "app/paths.h"
#include "engine/base/file_name.h"

#include <QCoreApplication>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr auto kBetweenExchanges = 400ms;
constexpr auto kBetweenTriesOfAProject = 10s;

struct SavedAs {
    std::shared_ptr<ProjectStore> store; // null if it failed
    QString failure;
    bool isOverNewer = false;
};

/// Keeps a copy of the project that Save As replaces: byte for byte if this version cannot read all of it.
void keepReplaced(const std::filesystem::path& file, const WorkFolder& folder) {
    try {
        if (const std::optional<Project> old = ProjectStore(file, folder).read();
            old && !old->origin.isNewer) {
            folder.keepCopy(*old, file);
            return;
        }
    } catch (const InputError&) {
    }
    folder.keepUnread(file);
}

SavedAs writeAs(const Project& project, const std::filesystem::path& file, Writing writing,
                const WorkFolder& folder) {
    try {
        keepReplaced(file, folder);
        writeProject(project, file, writing);
        std::error_code error;
        remove(folder.fallbackSavePath(file), error); // its changes were to the file that has been replaced
        remove(project.origin.recovered, error);
        auto store = std::make_shared<ProjectStore>(file, folder);
        store->read();
        return {store};
    } catch (const std::exception& error) {
        return {nullptr, error.what(), dynamic_cast<const NewerProject*>(&error) != nullptr};
    }
}

} // namespace

Saving::Saving(Document& document, Notices& notices, WorkFolder folder)
    : document_(document), notices_(notices), folder_(std::move(folder)),
      savedRevision_(document.revision()) {
    writer_.setMaxThreadCount(1);
    timer_.callOnTimeout(this, [this] {
        if (!isExchanging_) {
            exchange(hasChanges() || (usesFallback_ && nextTry_.hasExpired()) ? Intent::Write : Intent::Look);
        } else if (hasChanges() && !hasFailed_) {
            rescue_.await(document_.snapshot());
        }
    });
    timer_.start(kBetweenExchanges);
    connect(&document, &Document::edited, this, [this](const Project& before) {
        std::erase_if(theirParts_,
                      [&](const Part* part) { return !part->isSame(before, document_.project()); });
    });
    connect(&rescue_, &StallRescue::kept, this, &Saving::settled);
    connect(&document, &Document::aboutToStart, this, &Saving::writeAtOnce);
    connect(&document, &Document::started, this, &Saving::start);
    connect(&document, &Document::renamed, this, &Saving::start);
    connect(&document, &Document::aboutToRevert, this, &Saving::prepareRevert);
    connect(&document, &Document::saveRequested, this,
            [this](const std::shared_ptr<std::promise<void>>& written) {
                writeAtOnce();
                runOn(writer_, [written] { written->set_value(); });
            });
    connect(QCoreApplication::instance(), &QCoreApplication::aboutToQuit, &document, &Document::finishEdits);
}

Saving::~Saving() {
    if (document_.store() && (hasChanges() || usesFallback_)) {
        beginExchange(Intent::Write);
    }
    writer_.waitForDone();
}

void Saving::finish() {
    constexpr int kPatienceMilliseconds = 3000;
    timer_.stop();
    writeAtOnce();
    if (!writer_.waitForDone(rescue_.holdsAllThatWaits() ? 0 : kPatienceMilliseconds)) {
        rescue_.keepAll();
    }
    QCoreApplication::processEvents(); // lets a finished write remove its rescue copy
}

void Saving::start() {
    notices_.withdraw("save/");
    const Project::Origin& origin = document_.project().origin;
    file_ = origin.keptIn;
    savedRevision_ = origin.isBehind ? -1 : document_.revision();
    waiting_ = Intent::Look;
    theirParts_.clear();
    usesFallback_ = hasFailed_ = isDiscarded_ = confirms_ = false;
}

// Queues a write behind any running exchange. Incoming changes are ignored, since the document may be
// closing.
void Saving::writeAtOnce() {
    if (document_.store() && (hasChanges() || usesFallback_)) {
        ++writesUnderWay_;
        whenDone(beginExchange(Intent::Write), this,
                 [this, written = document_.snapshot()](const Outcome& outcome) {
                     reportWrite(outcome, written);
                     endWrite();
                 });
    }
}

void Saving::saveChanges() {
    document_.finishEdits();
    if (hasChanges() && !hasFailed_) {
        exchange(Intent::Write);
    }
}

void Saving::save() {
    notices_.withdraw("save/");
    document_.finishEdits();
    confirms_ = true;
    exchange(Intent::Write);
}

Pending<Saving::Outcome> Saving::beginExchange(Intent intent) {
    if (intent != Intent::Look) {
        rescue_.await(document_.snapshot());
    }
    return inBackground(
        writer_, [now = document_.snapshot(), intent] { return now.store->exchange(now.project, intent); });
}

void Saving::exchange(Intent intent) {
    if (!document_.store()) {
        return;
    }
    if (std::exchange(isExchanging_, true)) {
        waiting_ = std::max(waiting_, intent);
        rescue_.await(document_.snapshot());
        return;
    }
    const bool writes = intent != Intent::Look;
    writesUnderWay_ += writes ? 1 : 0;
    whenDone(beginExchange(intent), this,
             [this, writes, offered = document_.snapshot()](const Outcome& outcome) {
                 isExchanging_ = false;
                 endExchange(outcome, offered, writes);
                 if (const Intent next = std::exchange(waiting_, Intent::Look); next != Intent::Look) {
                     exchange(next);
                 }
                 if (writes) {
                     endWrite();
                 }
             });
}

void Saving::endExchange(const Outcome& outcome, const Snapshot& offered, bool writes) {
    const bool isOpen = offered.store == document_.store();
    if (isOpen) {
        file_ = outcome.file;
    }
    if (isOpen && writes) {
        usesFallback_ = !outcome.fallback.empty();
        nextTry_.setRemainingTime(kBetweenTriesOfAProject);
        hasFailed_ = !outcome.trouble.isEmpty() && !usesFallback_;
        savedRevision_ = hasFailed_ ? -1 : offered.revision;
        if (std::exchange(confirms_, false) && outcome.trouble.isEmpty()) {
            notices_.postBriefly({"save/done", tr("Saved in %1, as every change is.").arg(toText(file_))});
        }
        if (!hasFailed_) {
            emit saved();
        }
    }
    if (writes) {
        reportWrite(outcome, offered);
    }
    // After a newer edit, leave the incoming changes to the next write, which detects any clash with it.
    if (isOpen && outcome.incoming && offered.revision == document_.revision()) {
        takeIn(*outcome.incoming);
    }
}

void Saving::endWrite() {
    --writesUnderWay_;
    if (!isSaving()) {
        emit settled();
    }
}

void Saving::takeIn(const ProjectStore::Incoming& incoming) {
    runOn(writer_, [store = document_.store(), baseline = incoming.baseline] { store->settle(baseline); });
    const bool hadChanges = hasChanges();
    document_.takeIn(tr("the changes from elsewhere"), incoming.before, incoming.after);
    savedRevision_ = hadChanges ? savedRevision_ : document_.revision();
    if (const Parts parts = changedParts(incoming.before, incoming.after); !parts.empty()) {
        theirParts_.insert(theirParts_.end(), parts.begin(), parts.end());
        notices_.withdraw("save/incoming");
        notices_.post(
            {"save/incoming", tr("Another window or person has changed %1 in %2. Ctrl+Z takes that back.")
                                  .arg(namesOf(parts), quotedName(file_).c_str())});
    }
}

// A setting from someone else that does not load here is reverted in the document, but stays in the file.
void Saving::prepareRevert(const Project& working) {
    const Parts reverted = changedParts(document_.project(), working);
    Parts theirs = reverted;
    std::erase_if(theirs, [this](const Part* part) { return std::ranges::count(theirParts_, part) == 0; });
    runOn(writer_, [store = document_.store(), theirs, working] {
        try {
            store->disregard(theirs, working);
        } catch (const InputError&) { // the next write fails too, and says why
        }
    });
    if (!hasChanges() && theirs == reverted) {
        ++savedRevision_; // the revert raises the revision, but leaves nothing to write
    }
}

void Saving::reportWrite(const Outcome& outcome, const Snapshot& written) {
    rescue_.release(written);
    reportTrouble(outcome, written);
    reportClash(outcome);
}

void Saving::reportTrouble(const Outcome& outcome, const Snapshot& written) {
    const bool isOpen = written.store == document_.store();
    const QString key = isOpen ? "save/trouble" : "left/" + toText(outcome.file);
    leftBehind_.remove(key);
    if (outcome.trouble.isEmpty()) {
        notices_.withdraw(key);
        if (isOpen && folder_.holds(file_) && !written.project.request.media.empty()) {
            notices_.post(
                {"save/own-folder",
                 tr("These changes are kept in %1. Ctrl+S saves them under a name.").arg(toText(file_))});
        }
    } else if (outcome.fallback.empty()) {
        Notice notice{key, tr("Your changes cannot be saved. %1").arg(outcome.trouble)};
        if (!isOpen) {
            leftBehind_ << key;
            notice.remedy = tr("Go back to them");
            notice.applyRemedy = [this, key, unsaved = written]() mutable {
                unsaved.project.origin.isBehind = true;
                leftBehind_.remove(key);
                emit openingWanted(unsaved);
                notices_.withdraw(key);
            };
        }
        notices_.post(notice);
    } else {
        Notice notice{key, tr("%1 Your changes are kept in %2, and come back with this film.")
                               .arg(outcome.trouble, toText(outcome.fallback))};
        if (isOpen && outcome.isNewer) {
            notice.remedy = tr("Save over it");
            notice.applyRemedy = [this] { exchange(Intent::WriteOverNewer); };
        }
        notices_.post(notice);
    }
}

void Saving::reportClash(const Outcome& outcome) {
    if (!outcome.clash) {
        return;
    }
    const ProjectStore::Clash& clash = *outcome.clash;
    const QString key = "clash/" + toText(clash.keptIn);
    notices_.post(
        {key,
         tr("Another window or person has also changed %1 in %2. Yours is in use; theirs is kept under "
            "File > Other versions.")
             .arg(namesOf(clash.parts), quotedName(outcome.file).c_str()),
         tr("Use theirs"), [this, key, clash, file = outcome.file] {
             if (file == file_) {
                 keepCopy();
                 document_.edit(tr("using their version"),
                                [&](Project& project) { copyParts(clash.parts, project, clash.theirs); });
             } else {
                 emit recoveryWanted(toText(clash.keptIn));
             }
             notices_.withdraw(key);
         }});
}

void Saving::keepCopy() {
    const auto work = [folder = folder_, project = document_.project(), file = file_]() -> QString {
        try {
            folder.keepCopy(project, file);
            return {};
        } catch (const std::exception& error) {
            return error.what();
        }
    };
    whenDone(inBackground(writer_, work), this,
             [this](const QString& error) { notices_.hold("save/copy", error); });
}

void Saving::saveAs(const std::filesystem::path& file, const std::function<void()>& done, Writing writing) {
    const std::filesystem::path whole = absolute(file).lexically_normal();
    if (whole == file_.lexically_normal() && !done) { // what others have added to it must stay
        save();
        return;
    }
    notices_.withdraw("save/");
    document_.finishEdits();
    if (!hasFailed_) {
        writeAtOnce();
    }
    ++writesUnderWay_;
    whenDone(
        inBackground(writer_, std::bind_front(writeAs, document_.project(), whole, writing, folder_)), this,
        [=, this, before = document_.store(), revision = document_.revision()](const SavedAs& outcome) {
            if (outcome.isOverNewer && before == document_.store()) {
                notices_.post({"save/as", outcome.failure + tr(" It was not saved over."), tr("Save over it"),
                               [=, this] { saveAs(whole, done, Writing::OverNewer); }});
            } else if (!outcome.store) {
                notices_.post({"save/as", outcome.failure});
            } else if (before == document_.store()) {
                document_.rename(outcome.store);
                savedRevision_ = revision;
                emit saved();
                if (done) {
                    done();
                }
            }
            endWrite();
        });
}

void Saving::offerRecovery() {
    whenDone(inBackground(writer_, [folder = folder_] { return folder.unsavedWork(); }), this,
             [this](const QList<WorkFolder::Copy>& copies) {
                 // Older copies are listed only in the File menu.
                 if (const auto copy = copies.begin();
                     copy != copies.end() && copy->time.daysTo(QDateTime::currentDateTime()) <= 7) {
                     notices_.post({"recovery",
                                    tr("Periphon was closed with unsaved work on %1.").arg(copy->title),
                                    tr("Go back to it"), [this, file = copy->file] {
                                        emit recoveryWanted(file);
                                        notices_.withdraw("recovery");
                                    }});
                 }
             });
}

} // namespace periphon
