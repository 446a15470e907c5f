// Documents and their project files, with no window.
#pragma once

#include "app/programme/resuming.h"
#include "app/project/saving.h"
#include "tests/support/files.h"

#include <QDir>

namespace periphon::test {

using Intent = ProjectStore::Intent;

constexpr const char* kStoredSamples = PERIPHON_SOURCE_DIR "/tests/app/samples/";
constexpr int kPatienceMilliseconds = 30'000;

/// A document as one window of one user has it open.
struct Seat {
    Seat(const QString& file, const QString& user) : film(toPath(file)), folder(toPath(scratch(user))) {
        open();
    }

    /// What was not saved is lost, as after a kill.
    void open() {
        resumption = resume({{film}}, folder, FileMemory(scratch("none.ini")));
        document.start(resumption);
    }
    ProjectStore::Outcome exchange(Intent intent = Intent::Write, bool takesIn = true) {
        ProjectStore& store = *document.store();
        ProjectStore::Outcome outcome = store.exchange(document.project(), intent);
        if (takesIn && outcome.incoming) {
            store.settle(outcome.incoming->baseline);
            document.takeIn("theirs", outcome.incoming->before, outcome.incoming->after);
        }
        return outcome;
    }
    void addNote(const QString& text, double seconds = 0) {
        document.edit("add " + text, [&](Project& source) {
            mergeNotes(source.review.notes, {{newNoteId(), seconds, {}, text}});
        });
    }
    void setRelease(double milliseconds) {
        document.edit("limiter",
                      [&](Project& source) { source.mix.limiter.releaseMilliseconds = milliseconds; });
    }

    std::filesystem::path film;
    WorkFolder folder;
    Resumption resumption;
    Document document;
};

inline QString filmIn(const QString& folder, const QString& name = "film.mp4") {
    QDir(scratch("")).mkpath(folder);
    return writeBytes(folder + "/" + name, "its content does not matter here");
}

inline QStringList textsOf(const Project& source) {
    QStringList texts;
    std::ranges::transform(source.review.notes, std::back_inserter(texts), &Note::text);
    texts.sort();
    return texts;
}

inline Project projectAt(const QString& name) {
    return readProject(toPath(scratch(name)));
}

/// The values of two settings that are not at their defaults. The test never uses a value twice.
inline QStringList settingsOf(const Project& source) {
    QStringList values{QString("release %1").arg(source.mix.limiter.releaseMilliseconds),
                       QString("in %1").arg(source.review.stretch.in.value_or(0))};
    values.removeIf([](const QString& value) { return value == "release 300" || value == "in 0"; });
    return values;
}

} // namespace periphon::test
