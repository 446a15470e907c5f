#include "app/programme/resuming.h"

#include "app/paths.h"
#include "app/project/project_file.h"
#include "app/project/project_store.h"

#include <QDir>
#include <QRegularExpression>

namespace periphon {
namespace {

namespace fs = std::filesystem;

void attach(Source& source, ProjectStore store) {
    source.origin.keptIn = store.file();
    source.origin.isBehind = store.isBehind();
    source.origin.store = std::make_shared<ProjectStore>(std::move(store));
}

Source resumeProject(Source asked, const WorkFolder& folder) {
    try {
        asked = asked.origin.recovered == folder.spareFor(asked.origin.file) ? readProject(asked.origin.file)
                                                                             : asked;
    } catch (const InputError&) { // the spare opens in its place
    }
    ProjectStore store(asked.origin.recovered.empty() ? asked.origin.file : absolute(asked.origin.recovered),
                       folder);
    if (const std::optional<Source> work = store.read(); work && store.isBehind()) {
        applyChanges(asked, readProject(store.file()), *work);
    }
    attach(asked, std::move(store));
    return asked;
}

/// "film (2).periphon" and its like, which a film got when its first project was not open.
QStringList unmergedBeside(const Source& source, const QStringList& merged) {
    const QFileInfo film(toText(source.request.media));
    const QRegularExpression numbered("^" + QRegularExpression::escape(film.completeBaseName()) +
                                      R"( \(\d+\)\.periphon$)");
    QStringList found;
    for (const QFileInfo& file : film.dir().entryInfoList({QString("*)") + kProjectEnding}, QDir::Files)) {
        try {
            if (file.fileName().contains(numbered) && !merged.contains(file.absoluteFilePath())) {
                const Source other = readProject(toPath(file.absoluteFilePath()));
                std::vector<Note> notes = source.review.notes;
                if (isOfFilm(other, source.request.media) && mergeNotes(notes, other.review.notes) > 0) {
                    found << file.absoluteFilePath();
                }
            }
        } catch (const InputError&) { // nothing in it can be offered
        }
    }
    return found;
}

void takeWork(Resumption& resumption, const Source& work, const FileMemory& memory) {
    Source& source = resumption.source;
    const Source asked = source;
    applyChanges(source, {{work.request.media}, work.isDemo}, work);
    source.request = overridden(work.request, asked.request);
    source.request.media = asked.request.media;
    for (const Source::OtherRender& render : asked.renders) {
        if (std::ranges::count(source.renders, render.file, &Source::OtherRender::file) == 0 &&
            std::ssize(source.renders) + 1 < Source::kMostRenders) {
            source.renders.push_back(render);
        }
    }
    // Another sound brings what was chosen for that sound.
    source.recalls = source.request.audio != work.request.audio;
    // Until this user first changes the project, it may lack what they chose for the film while it was not
    // open.
    if (!source.recalls && !source.request.media.empty() &&
        resumption.bookmark.value_or(Bookmark()).lastProject.isEmpty()) {
        source.request = memory.recall(source.request);
        source.mix.turn = source.mix.turn == Turn() ? memory.recallTurn(source.request) : source.mix.turn;
    }
    source.origin.isNewer = work.origin.isNewer;
    source.origin.isResumed = true;

    // The status line shows the formats and the offset.
    Source heard = asked;
    heard.mix = source.mix;
    heard.mix.turn = source.recalls ? asked.mix.turn : source.mix.turn;
    heard.request.audio = asked.request.audio.empty() ? source.request.audio : asked.request.audio;
    heard.request.headLocked = source.request.headLocked;
    resumption.changesOfSound = namesOf(changedParts(asked, heard));
}

} // namespace

MediaRequest overridden(MediaRequest own, const MediaRequest& given) {
    if (std::error_code error; !given.audio.empty() && !equivalent(given.audio, own.audio, error)) {
        own = {own.media, given.audio, own.headLocked, {}, own.picture};
    }
    own.headLocked = given.headLocked.empty() ? own.headLocked : given.headLocked;
    own.sound = given.sound == SoundChoice() ? own.sound : given.sound;
    own.picture = {given.picture.projection ? given.picture.projection : own.picture.projection,
                   given.picture.stereo ? given.picture.stereo : own.picture.stereo,
                   given.picture.eye ? given.picture.eye : own.picture.eye};
    own.offset = given.offset ? given.offset : own.offset;
    return own;
}

Resumption resume(const Source& asked, const WorkFolder& folder, const FileMemory& memory) {
    const fs::path& film = asked.request.media;
    Resumption resumption{asked, film.empty() ? std::nullopt : folder.bookmarkOf(film)};
    if (asked.origin.store) {
        return resumption;
    }
    resumption.returnsToBookmark = resumption.bookmark && (asked.origin.isProject || asked.recalls);
    if (asked.origin.isProject) {
        resumption.source = resumeProject(asked, folder);
        return resumption;
    }
    const Source blank{{film}, asked.isDemo};
    ProjectStore store = film.empty()
                             ? ProjectStore::ofBlank(folder.projectWithNoFilm(asked.isDemo), folder, blank)
                             : ProjectStore::ofFilm(film, folder);
    try {
        if (const std::optional<Source> work = store.read(); work && asked.recalls) {
            takeWork(resumption, *work, memory);
        } else if (work) { // it is passed over, so it must not be changed either
            store = ProjectStore::ofBlank(folder.nameForCopyOf(store.file()), folder, blank);
        }
    } catch (const InputError& error) {
        resumption.trouble = error.what() + QObject::tr(" The film is open without it.");
    }
    attach(resumption.source, std::move(store));
    if (!film.empty() && asked.recalls) {
        const Bookmark bookmark = resumption.bookmark.value_or(Bookmark());
        resumption.unmerged = unmergedBeside(resumption.source, bookmark.mergedProjects);
        if (std::error_code error;
            exists(toPath(bookmark.lastProject), error) &&
            !equivalent(toPath(bookmark.lastProject), resumption.source.origin.keptIn, error)) {
            resumption.lastProject = bookmark.lastProject;
        }
    }
    return resumption;
}

Source resumeAsNewCut(const Source& work, const WorkFolder& folder, const FileMemory& memory) {
    const Source blank{{work.request.media}};
    Source source = resume(blank, folder, memory).source;
    if (!clashingParts(blank, work, blank, source).empty()) {
        folder.keepCopy(source, source.origin.keptIn);
    }
    copyParts(changedParts(blank, work), source, work);
    for (Note& note : source.review.notes) { // they may have been carried over before, by another shift
        const auto carried = std::ranges::find(work.review.notes, note.id, &Note::id);
        note.seconds = carried != work.review.notes.end() ? carried->seconds : note.seconds;
    }
    std::ranges::stable_sort(source.review.notes, {}, &Note::seconds);
    mergeNotes(source.review.notes, work.review.notes);
    source.request = memory.recall(source.request);
    source.recalls = false;
    source.origin.isBehind = source.origin.isResumed = true;
    return source;
}

} // namespace periphon
