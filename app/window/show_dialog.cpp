#include "app/kiosk/playlist.h"
#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/session/session.h"
#include "app/window/file_dialog.h"
#include "app/window/kiosk_window.h"
#include "app/window/number_row.h"
#include "app/window/small_dialogs.h"
#include "app/window/widgets.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>

namespace periphon {
namespace {

class ShowDialog final : public QDialog {
public:
    ShowDialog(QWidget& window, Session& session, Settings& settings)
        : QDialog(&window), window_(window), session_(session), settings_(settings) {
        setWindowTitle(tr("Run a show"));
        setAttribute(Qt::WA_DeleteOnClose);
        setMinimumWidth(560);
        const Source& source = session.source();
        const ShowChoice last = settings.showChoice();
        openFile_ = toText(source.origin.file.empty() ? source.request.media : source.origin.file);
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
        (new NumberRow(*form, tr("&Volume cap"), {5, Listening::kLoudestPercent, 5, 0, " %"},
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
        session_.daw().use(
            {.input = session_.daw().choice().input, .offset = session_.daw().choice().offset});
        accept();
        auto* kiosk = new KioskWindow(session_, settings_, plan_);
        window_.hide();
        connect(kiosk, &KioskWindow::left, &window_, [kiosk, &window = window_] {
            window.show();
            kiosk->deleteLater();
        });
    }

    QWidget& window_;
    Session& session_;
    Settings& settings_;
    ShowPlan plan_;
    QString openFile_;
    QLineEdit* files_ = new QLineEdit;
    QLineEdit* title_ = new QLineEdit;
    QLabel* message_ =
        plainLabel("", tr("The show fills the screen and runs by itself. With a head tracker, it starts when "
                          "the headset is picked up.\n\nOnly Ctrl+Alt+Shift+Q leaves it."));
};

} // namespace

void askForShow(QWidget& window, Session& session, Settings& settings) {
    (new ShowDialog(window, session, settings))->open();
}

} // namespace periphon
