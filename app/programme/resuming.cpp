#include "app/programme/resuming.h"

#include "app/paths.h"

#include <QDir>
#include <QRegularExpression>

namespace periphon {
namespace {

namespace fs = std::filesystem;

void attach(Resumption& resumption, ProjectStore store) {
    resumption.project.origin.keptIn = store.file();
    resumption.project.origin.isBehind = store.isBehind();
    resumption.store = std::make_shared<ProjectStore>(std::move(store));
}

/// Applies any fallback save to a project that was opened by name, and returns its store.
ProjectStore resumeNamed(Project& asked, const WorkFolder& folder) {
    try {
        asked = asked.origin.recovered == folder.fallbackSavePath(asked.origin.file)
                    ? readProject(asked.origin.file)
                    : asked;
    } catch (const InputError&) { // the fallback save opens in its place
    }
    ProjectStore store(asked.origin.recovered.empty() ? asked.origin.file : absolute(asked.origin.recovered),
                       folder);
    if (const std::optional<Project> work = store.read(); work && store.isBehind()) {
        applyChanges(asked, readProject(store.file()), *work);
    }
    return store;
}

/// "film (2).periphon" and its like, which a film got when its first project was not open.
QStringList unmergedBeside(const Project& project, const QStringList& merged) {
    const QFileInfo film(toText(project.request.media));
    const QRegularExpression numbered("^" + QRegularExpression::escape(film.completeBaseName()) +
                                      R"( \(\d+\)\.periphon$)");
    QStringList found;
    for (const QFileInfo& file : film.dir().entryInfoList({QString("*)") + kProjectEnding}, QDir::Files)) {
        try {
            if (file.fileName().contains(numbered) && !merged.contains(file.absoluteFilePath())) {
                const Project other = readProject(toPath(file.absoluteFilePath()));
                std::vector<Note> notes = project.review.notes;
                if (isOfFilm(other, project.request.media) && mergeNotes(notes, other.review.notes) > 0) {
                    found << file.absoluteFilePath();
                }
            }
        } catch (const InputError&) { // an unreadable project has no notes to offer
        }
    }
    return found;
}

void applyEarlierWork(Resumption& resumption, const Project& work, const FileMemory& memory) {
    Project& project = resumption.project;
    const Project asked = project;
    applyChanges(project, {{work.request.media}, work.isDemo}, work);
    overrideWith(project, work.request, asked.request);
    project.request.media = asked.request.media;
    for (const Project::OtherRender& render : asked.renders) {
        if (std::ranges::count(project.renders, render.file, &Project::OtherRender::file) == 0 &&
            std::ssize(project.renders) + 1 < Project::kMostRenders) {
            project.addRender(render.file);
        }
    }
    // A different sound file gets its own remembered choices.
    project.recalls = project.request.audio != work.request.audio;
    project.mix.turn = project.recalls ? memory.recallTurn(project.request) : project.mix.turn;
    // Until this user first changes the project, it may lack what they chose for the film while it was not
    // open.
    if (!project.recalls && !project.request.media.empty() &&
        resumption.bookmark.value_or(Bookmark()).lastProject.isEmpty()) {
        project.request = memory.recall(project.request);
        project.mix.turn = project.mix.turn == Turn() ? memory.recallTurn(project.request) : project.mix.turn;
    }
    project.origin.isNewer = work.origin.isNewer;
    project.origin.upgrade = work.origin.upgrade;
    project.origin.isResumed = true;

    // List the changes to the sound, except the formats and the offset, which the status line shows.
    Project heard = asked;
    heard.mix = project.mix;
    heard.mix.turn = project.recalls ? asked.mix.turn : project.mix.turn;
    heard.request.audio = asked.request.audio.empty() ? project.request.audio : asked.request.audio;
    heard.request.headLocked = project.request.headLocked;
    heard.renders = project.usedRender() != nullptr ? project.renders : asked.renders;
    resumption.changesOfSound = namesOf(changedParts(asked, heard));
}

/// The user is told of an upgrade once for each project.
void settleUpgrade(Resumption& resumption) {
    Project::Origin& origin = resumption.project.origin;
    const Bookmark bookmark = resumption.bookmark.value_or(Bookmark());
    if (bookmark.upgradedProjects.contains(toText(origin.keptIn))) {
        origin.upgrade.reset();
    } else if (origin.upgrade) {
        origin.upgrade->hadOtherMixChosen = bookmark.heardMix > 0 && !resumption.project.renders.empty();
    }
}

} // namespace

void overrideWith(Project& project, MediaRequest own, const MediaRequest& given) {
    if (!given.audio.empty()) {
        project.useRender(-1);
    }
    if (std::error_code error; !given.audio.empty() && !equivalent(given.audio, own.audio, error)) {
        own = {own.media, given.audio, own.headLocked, {}, own.picture};
        project.ignoresStamps = false;
    }
    own.headLocked = given.headLocked.empty() ? own.headLocked : given.headLocked;
    const std::optional<ChannelOrder> order =
        given.sound.channelOrder ? given.sound.channelOrder : own.sound.channelOrder;
    own.sound = given.sound.interpretation || !given.sound.tracks.empty() ? given.sound : own.sound;
    own.sound.channelOrder = order;
    own.picture = given.picture.over(own.picture);
    project.request = own;
    if (const Project::OtherRender* used = project.usedRender(); given.offset) {
        project.offsetOf(used != nullptr ? static_cast<int>(used - project.renders.data()) : -1) =
            given.offset;
    }
}

Resumption resume(const Project& asked, const WorkFolder& folder, const FileMemory& memory,
                  std::shared_ptr<ProjectStore> existingStore) {
    const fs::path& film = asked.request.media;
    Resumption resumption{{asked, std::move(existingStore)},
                          film.empty() ? std::nullopt : folder.bookmarkOf(film)};
    if (resumption.store) {
        return resumption;
    }
    resumption.returnsToBookmark = resumption.bookmark && (asked.origin.isNamed || asked.recalls);
    if (asked.origin.isNamed) {
        attach(resumption, resumeNamed(resumption.project, folder));
        settleUpgrade(resumption);
        return resumption;
    }
    const Project blank{{film}, asked.isDemo};
    ProjectStore store = film.empty()
                             ? ProjectStore::ofBlank(folder.projectWithNoFilm(asked.isDemo), folder, blank)
                             : ProjectStore::ofFilm(film, folder);
    try {
        if (const std::optional<Project> work = store.read(); work && asked.recalls) {
            applyEarlierWork(resumption, *work, memory);
        } else if (work) { // the film's project is ignored, so changes go to a new file
            store = ProjectStore::ofBlank(folder.nameForCopyOf(store.file()), folder, blank);
        }
    } catch (const InputError& error) {
        resumption.trouble = error.what();
    }
    attach(resumption, std::move(store));
    settleUpgrade(resumption);
    if (!film.empty() && asked.recalls) {
        const Bookmark bookmark = resumption.bookmark.value_or(Bookmark());
        resumption.unmerged = unmergedBeside(resumption.project, bookmark.mergedProjects);
        if (std::error_code error;
            exists(toPath(bookmark.lastProject), error) &&
            !equivalent(toPath(bookmark.lastProject), resumption.project.origin.keptIn, error)) {
            resumption.lastProject = bookmark.lastProject;
        }
    }
    return resumption;
}

ProjectWithStore resumeAsNewCut(const Project& work, EarlierWork earlier, const WorkFolder& folder,
                                const FileMemory& memory) {
    const Project blank{{work.request.media}};
    Resumption resumption = resume(blank, folder, memory);
    Project& project = resumption.project;
    if (earlier == EarlierWork::IsReplaced) {
        folder.keepCopy(project, project.origin.keptIn);
    }
    takeMovedWork(project, work, earlier);
    project.request = memory.recall(project.request);
    project.recalls = false;
    project.origin.isBehind = project.origin.isResumed = true;
    return {project, resumption.store};
}

} // namespace periphon
