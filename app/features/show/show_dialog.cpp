#include "app/features/show/show_dialog.h"

#include "app/features/show/playlist.h"
#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/number_row.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>

namespace periphon {
namespace {

class ShowDialog final : public QDialog {
public:
    ShowDialog(QWidget& window, const Project& project, Settings& settings,
               std::function<void(const ShowPlan&)> run)
        : QDialog(&window), settings_(settings), run_(std::move(run)) {
        setWindowTitle(tr("Run a show"));
        setAttribute(Qt::WA_DeleteOnClose);
        setMinimumWidth(560);
        const ShowChoice last = settings.showChoice();
        openFile_ = toText(project.origin.file.empty() ? project.request.media : project.origin.file);
        files_->setText(last.files.isEmpty() ? openFile_ : last.files);
        title_->setText(last.title);
        plan_.loudestPercent = last.loudestPercent;
        plan_.hasAudience = last.hasAudience;
        files_->setPlaceholderText(tr("the demo"));
        const auto browse = [this](QFileDialog::FileMode mode) {
            askForFiles(*this, tr("Choose what to show"),
                        tr("Films, projects and playlists (%1 *.m3u *.m3u8 *.txt)").arg(openablePatterns()),
                        files_->text(), mode,
                        [this](const QStringList& chosen) { files_->setText(chosen.first()); });
        };
        auto* form = new QFormLayout(this);
        form->addRow(tr("&Play"),
                     rowOf({files_, plainButton(tr("&File…"), [=] { browse(QFileDialog::ExistingFile); }),
                            plainButton(tr("F&older…"), [=] { browse(QFileDialog::Directory); }),
                            plainButton(tr("&What is open"), [this] { files_->setText(openFile_); })}));
        form->addRow(tr("&Title"), title_);
        (new NumberRow(*form, tr("&Volume cap"), {5, kLoudestVolumePercent, 5, 0, " %"},
                       [this](double percent) { plan_.loudestPercent = static_cast<int>(percent); }))
            ->showValue(plan_.loudestPercent);
        QCheckBox* audience = plainCheckBox(tr("Show the &audience the wearer's view, on a second screen"),
                                            [this](bool on) { plan_.hasAudience = on; });
        audience->setChecked(plan_.hasAudience);
        form->addRow("", audience);
        form->addRow(message_);
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
        buttons->addButton(tr("&Start"), QDialogButtonBox::AcceptRole)->setDefault(true);
        form->addRow(buttons);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(buttons, &QDialogButtonBox::accepted, this, &ShowDialog::start);
        connect(this, &QDialog::finished, this, [this] {
            settings_.setShowChoice({files_->text() == openFile_ ? QString() : files_->text(), title_->text(),
                                     plan_.loudestPercent, plan_.hasAudience});
        });
    }

private:
    void start() {
        try {
            plan_.files = files_->text().isEmpty() ? plan_.files : readPlaylist(toPath(files_->text()));
        } catch (const InputError& error) {
            message_->setText(error.what());
            setStyleName(*message_, "alert");
            return;
        }
        plan_.title = title_->text();
        accept();
        run_(plan_);
    }

    Settings& settings_;
    std::function<void(const ShowPlan&)> run_;
    ShowPlan plan_;
    QString openFile_;
    QLineEdit* files_ = new QLineEdit;
    QLineEdit* title_ = new QLineEdit;
    QLabel* message_ =
        plainLabel("", tr("The show fills the screen and runs by itself. With a head tracker, it starts when "
                          "the headset is picked up.\n\nOnly Ctrl+Alt+Shift+Q leaves it."));
};

} // namespace

void addShowAction(Shell& shell, const Document& document, Settings& settings,
                   const std::function<void(const ShowPlan&)>& start) {
    addAction(shell.menu(Shell::Menu::File), QObject::tr("Run a sho&w…"), {Qt::Key_F5},
              [&, start] { (new ShowDialog(shell.window(), document.project(), settings, start))->open(); });
}

} // namespace periphon
