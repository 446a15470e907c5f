#include "app/features/review/note_export.h"
#include "app/features/review/note_text.h"
#include "app/features/review/review_feature.h"
#include "app/programme/findings.h"
#include "app/programme/views.h"
#include "app/session/clock_text.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"
#include "engine/listening/wave_pair.h"
#include "hrir/youtube_head.h"

#include <QFormLayout>

namespace periphon {
namespace {

QString authorsOf(const std::vector<Note>& notes) {
    QStringList names;
    for (const Note& note : notes) {
        names << note.author;
        std::ranges::transform(note.replies, std::back_inserter(names), &Reply::author);
    }
    names.removeDuplicates();
    names.removeAll(QString());
    return names.isEmpty() ? QObject::tr("nobody") : names.join(", ");
}

class NotesDialog final : public WritingDialog {
public:
    NotesDialog(QWidget& window, Notices& notices, const Programme& from)
        : WritingDialog(window, notices, from, tr("Export the notes"), tr("&Export…")) {
        kind_->addItems({tr("A web page, with a picture of each view"), tr("A spreadsheet (CSV)"),
                         tr("Markers for REAPER"), tr("Markers for DaVinci Resolve"),
                         tr("Markers for Premiere Pro"), tr("Markers for Avid Media Composer"),
                         tr("Markers for Final Cut Pro")});
        form().addRow(tr("&As"), kind_);
        connect(kind_, &QComboBox::currentIndexChanged, this, &NotesDialog::showPlan);
        showPlan();
    }

private:
    Summary summary() const override {
        const std::vector<Note>& notes = programme().project().review.notes;
        const Timebase timebase = programme().info().timebase();
        const QStringList howToUse{
            tr("One file that any browser opens, with nothing beside it. Attach it to a message."),
            tr("A row for each note, with its timecode and direction."),
            tr("In REAPER: View > Region/Marker Manager, right-click, Import."),
            tr("In Resolve: right-click the timeline, Timelines > Import > Timeline Markers from EDL."),
            tr("In Premiere: File > Import. The markers arrive in a sequence of their own."),
            tr("In Media Composer: Tools > Markers, right-click, Import Markers."),
            tr("In Final Cut: File > Import > XML. The markers arrive in a project of their own.")};
        const auto form = static_cast<NoteForm>(kind_->currentIndex());
        const bool startsAtAnHour = !timebase.start && (form == NoteForm::Resolve || form == NoteForm::Avid);
        return {{{tr("Notes"), tr("%1, of which %2 done")
                                   .arg(notes.size())
                                   .arg(std::ranges::count(notes, true, &Note::isDone))},
                 {tr("Signed by"), authorsOf(notes)},
                 {tr("Timecode"), tr("%1 frames a second, from %2")
                                      .arg(timebase.frameRate, 0, 'g', 5)
                                      .arg(startsAtAnHour ? "01:00:00:00" : timecodeAt(timebase, 0))},
                 {tr("To use it"), howToUse.at(kind_->currentIndex())}}};
    }
    std::vector<Answer> followUps(const QString& file) const override {
        return kind_->currentIndex() <= static_cast<int>(NoteForm::Csv)
                   ? std::vector{openExternally(tr("O&pen it"), file)}
                   : std::vector<Answer>();
    }
    QString nameEnding() const override { return kNoteFormEndings.at(kind_->currentIndex()); }
    double totalSeconds() const override {
        return static_cast<double>(programme().project().review.notes.size());
    }
    Writer writer() const override {
        return [from = programme(), kind = static_cast<NoteForm>(kind_->currentIndex())](
                   PendingFile& output, const ProgressCallback& progress) {
            return exportNotes(from, kind, output, progress) ? std::optional(std::vector<Warning>())
                                                             : std::nullopt;
        };
    }

    QComboBox* kind_ = new QComboBox;
};

class FlatDialog final : public WritingDialog {
public:
    FlatDialog(QWidget& window, Document& document, Notices& notices, const Programme& from,
               FlatExportOptions options, DecoderChoice listening)
        : WritingDialog(window, notices, from, tr("Export a flat video"), tr("&Export…")),
          document_(document), options_(std::move(options)), listening_(std::move(listening)) {
        for (const QSize size : {QSize(1280, 720), QSize(1920, 1080), QSize(640, 360)}) {
            size_->addItem(QString("%1 × %2").arg(size.width()).arg(size.height()), size);
        }
        form().addRow(tr("&Size"), size_);
        offerHead(tr("Automatic"), {});
        if (hasYoutubeHead()) {
            offerHead(tr("YouTube's"), {Head::Youtube});
        }
        offerHead(tr("KEMAR"), {Head::Kemar});
        if (const std::string name = listening_.head.nameFor(from.order());
            name != "YouTube" && name != "KEMAR") {
            offerHead(tr("The one that you listen with: %1").arg(name.c_str()), listening_.head);
        }
        form().addRow(tr("&HRTF"), head_);
        form().addRow(sharpens_);
        showRow(form(), sharpens_, canSharpen());
        connect(head_, &QComboBox::currentIndexChanged, this, &FlatDialog::showPlan);
        connect(sharpens_, &QCheckBox::toggled, this, &FlatDialog::showPlan);
        showPlan();
    }

private:
    void offerHead(const QString& name, const HeadChoice& head) {
        heads_.push_back(head);
        head_->addItem(name);
    }
    bool canSharpen() const {
        return programme().order() >= 1 && programme().order() <= kHighestSharpenedOrder;
    }
    /// Resolves "Automatic", so that the export uses the HRTF that the summary names.
    HeadChoice chosenHead() const {
        HeadChoice head = heads_.at(head_->currentIndex());
        head.head = head.head == Head::Auto && sharpens_->isChecked() ? Head::Kemar
                                                                      : head.headFor(programme().order());
        return head;
    }
    QString listeningLeftOut() const {
        QStringList parts;
        for (const auto& [isLeftOut, name] :
             {std::pair{listening_.head.head == Head::File && chosenHead() != listening_.head,
                        tr("your own HRTF")},
              {listening_.sharpens && canSharpen() && !sharpens_->isChecked(), tr("sharpening")},
              {!listening_.headphoneEq.empty(), tr("the headphone EQ")},
              {!listening_.listeningRoom.room.empty(), tr("the listening room")}}) {
            if (isLeftOut) {
                parts << name;
            }
        }
        return parts.isEmpty()
                   ? QString()
                   : tr("You listen with these, but the video leaves them out: %1.").arg(parts.join(", "));
    }

    std::optional<Answer> remedyFor(Refusal::Cause cause) override {
        if (cause != Refusal::Cause::NoFormat) {
            return std::nullopt;
        }
        return Answer{tr("It is right as it plays"), [this] {
                          const auto choose = [played = programme()](Project& project) {
                              played.chooseFormatsAsPlayed(project);
                          };
                          if (document_.project().request == programme().request()) {
                              document_.edit(tr("the sound's format"), choose);
                          }
                          editProgramme(choose);
                          showPlan();
                      }};
    }

    Summary summary() const override {
        if (programme().info().sound) {
            programme().requireDeliverable();
        }
        const auto [from, to] = flatStretchOf(programme(), options_);
        const Timebase timebase = programme().info().timebase();
        return {{{tr("Format"), tr("MP4: H.264, with binaural stereo for headphones")},
                 {tr("Mix"), describeMix(programme())},
                 {tr("HRTF"), chosenHead().nameFor(programme().order()).c_str() +
                                  (!canSharpen()            ? QString()
                                   : sharpens_->isChecked() ? tr(", sharpened")
                                                            : tr(", not sharpened"))},
                 {tr("Length"),
                  tr("%1, from %2 to %3")
                      .arg(clockText(to - from), timecodeAt(timebase, from), timecodeAt(timebase, to))}},
                (options_.fixedView ? tr("It keeps the present view. To have it follow where you look, first "
                                         "press Shift+W and play.")
                                    : tr("It follows the look that you recorded.")) +
                    "\n" + listeningLeftOut(),
                {},
                false,
                [film = programme(), options = options_] {
                    return flatExtrasOf(film, options, ContainerType::Mp4).losses;
                }};
    }
    std::vector<Answer> followUps(const QString& file) const override {
        return {openExternally(tr("&Play it"), file)};
    }
    QString nameEnding() const override { return "-flat.mp4"; }
    double totalSeconds() const override {
        const auto [from, to] = flatStretchOf(programme(), options_);
        return to - from;
    }
    Writer writer() const override {
        FlatExportOptions options = options_;
        options.size = size_->currentData().toSize();
        options.decoderChoice = {.head = chosenHead()};
        options.sharpens = sharpens_->isChecked();
        options.allowsDamage = allowsDamage();
        return [from = programme(), options](PendingFile& output, const ProgressCallback& progress) {
            return exportFlat(from, options, output, progress);
        };
    }

    Document& document_;
    FlatExportOptions options_;
    DecoderChoice listening_;
    std::vector<HeadChoice> heads_;
    QComboBox* size_ = new QComboBox;
    QComboBox* head_ = new QComboBox;
    QCheckBox* sharpens_ = new QCheckBox(tr("Sha&rpen 1st and 2nd order"));
};

} // namespace

void showNotesDialog(QWidget& window, Notices& notices, const Programme& programme) {
    (new NotesDialog(window, notices, programme))->show();
}

void showFlatDialog(QWidget& window, Document& document, Notices& notices, const Programme& programme,
                    const Viewpoint& view, const DecoderChoice& listening) {
    (new FlatDialog(
         window, document, notices, programme,
         {.fixedView = programme.project().review.looks.keys.empty() ? std::optional(view) : std::nullopt},
         listening))
        ->show();
}

} // namespace periphon
