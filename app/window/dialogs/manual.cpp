#include "app/widgets/controls.h"
#include "app/widgets/screen_fit.h"
#include "app/window/dialogs/dialogs.h"

#include <QDesktopServices>
#include <QDialog>
#include <QFile>
#include <QLineEdit>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

namespace periphon {
namespace {

constexpr int kManualImageWidth = 640;

QString textOfPage(const QString& path) {
    QFile file(":/manual/" + path);
    return file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

class ManualPage final : public QTextBrowser {
public:
    void showPage(const QString& path) {
        folder_ = path.startsWith("docs/") ? "docs/" : "";
        setMarkdown(textOfPage(path));
        document()->setDocumentMargin(20);
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            QTextBlockFormat format = block.blockFormat();
            if (format.headingLevel() > 0) {
                format.setTopMargin(18);
                format.setBottomMargin(8);
                QTextCursor(block).setBlockFormat(format);
            }
        }
        for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
            if (auto* table = qobject_cast<QTextTable*>(frame)) {
                QTextTableFormat format = table->format();
                format.setBorderCollapse(true);
                format.setBorderBrush(palette().mid());
                format.setCellPadding(5);
                table->setFormat(format);
            }
        }
    }

    /// `anchor` is a heading as a link spells it: in lower case, with hyphens.
    void scrollToHeading(const QString& anchor) {
        static const QRegularExpression marks("[^a-z0-9 -]");
        for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
            if (block.blockFormat().headingLevel() > 0 &&
                block.text().toLower().remove(marks).replace(' ', '-') == anchor) {
                verticalScrollBar()->setValue(verticalScrollBar()->maximum());
                setTextCursor(QTextCursor(block));
            }
        }
    }

    QVariant loadResource(int /*type*/, const QUrl& name) override {
        QImage image(":/manual/" + folder_ + name.path());
        image = image.scaledToWidth(static_cast<int>(kManualImageWidth * devicePixelRatioF()),
                                    Qt::SmoothTransformation);
        image.setDevicePixelRatio(devicePixelRatioF());
        return image;
    }

private:
    QString folder_;
};

class Manual final : public QDialog {
public:
    explicit Manual(QWidget& window) : QDialog(&window) {
        setWindowTitle(tr("Manual"));
        setAttribute(Qt::WA_DeleteOnClose);
        search_->setPlaceholderText(tr("Search the manual"));
        search_->setAccessibleName(search_->placeholderText());
        contents_->setAccessibleName(tr("Pages"));
        contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        page_->setAccessibleName(windowTitle());
        page_->setOpenLinks(false);
        auto* grid = new QGridLayout(this);
        grid->addWidget(search_, 0, 0);
        grid->addWidget(contents_, 1, 0);
        grid->addWidget(page_, 0, 1, 2, 1);
        contents_->setFixedWidth(210);
        search_->setFixedWidth(210);

        static const QRegularExpression row(R"(\n\| \[([^\]]+)\]\(((?:docs/)?\w+\.md)\))");
        for (const QRegularExpressionMatch& entry : row.globalMatch(textOfPage("README.md"))) {
            (new QListWidgetItem(entry.captured(1), contents_))->setData(Qt::UserRole, entry.captured(2));
        }
        connect(contents_, &QListWidget::currentItemChanged, this, [this] { showChosen(); });
        connect(search_, &QLineEdit::textChanged, this, [this] { search(); });
        connect(search_, &QLineEdit::returnPressed, this, [this] { page_->find(search_->text().trimmed()); });
        connect(page_, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) { follow(link); });
        resize(fittedTo(*window.screen(), {980, 680}));
        contents_->setCurrentRow(0);
    }

private:
    QString pathAt(int row) const { return contents_->item(row)->data(Qt::UserRole).toString(); }

    void showChosen() {
        if (contents_->currentRow() >= 0) {
            page_->showPage(pathAt(contents_->currentRow()));
            page_->find(search_->text().trimmed());
        }
    }

    /// Lists the pages that hold the words, and opens the one that has them most often.
    void search() {
        const QString sought = search_->text().trimmed();
        std::pair<qsizetype, int> best{0, contents_->currentRow()};
        for (int row = 0; row < contents_->count(); ++row) {
            const qsizetype hits = textOfPage(pathAt(row)).simplified().count(sought, Qt::CaseInsensitive);
            contents_->setRowHidden(row, hits == 0);
            best = hits > best.first && !sought.isEmpty() ? std::pair(hits, row) : best;
        }
        contents_->setCurrentRow(best.second);
        showChosen();
    }

    void follow(const QUrl& link) {
        if (!link.isRelative()) {
            QDesktopServices::openUrl(link);
            return;
        }
        search_->clear();
        for (int row = 0; row < contents_->count(); ++row) {
            if (pathAt(row) == "docs/" + link.path()) {
                contents_->setCurrentRow(row);
            }
        }
        page_->scrollToHeading(link.fragment());
    }

    QLineEdit* search_ = new QLineEdit;
    QListWidget* contents_ = new QListWidget;
    ManualPage* page_ = new ManualPage;
};

} // namespace

void showManual(QWidget& window) {
    (new Manual(window))->show();
}

} // namespace periphon
