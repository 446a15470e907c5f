#include "app/session/inbox.h"

#include <QEventLoop>

namespace periphon {

Inbox::Inbox(Opener open, Outlets outlets)
    : open_(std::move(open)), outlets_(std::move(outlets)), thread_(QThread::create([this] {
          QEventLoop loop;
          QTimer timer;
          timer.callOnTimeout([this] { keepOpen(); });
          timer.start(1000);
          keepOpen();
          loop.exec(); // it returns at once if the thread has been told to quit already
          link_.reset();
      })) {
    thread_->setObjectName("inbox");
    thread_->start();
}

Inbox::~Inbox() {
    do {
        thread_->quit();
    } while (!thread_->wait(20));
}

Inbox::Opener Inbox::udp(int port, bool allowsNetwork) {
    return [=](LinkListener& listener) {
        return openUdp({{TrackerSpec::Kind::Osc, QString::number(port)}, {}, allowsNetwork}, listener);
    };
}

void Inbox::keepOpen() {
    if (std::exchange(isShut_, false)) {
        link_.reset();
        link_ = open_(*this);
    } else {
        link_->whileSilent(0);
    }
}

void Inbox::received(const QByteArrayList& pieces) {
    const Clock::time_point now = Clock::now();
    for (const QByteArray& piece : pieces) {
        outlets_.hear(piece, now);
    }
}

void Inbox::failed(const Warning& cause) {
    isShut_ = true;
    outlets_.tell(QString::fromStdString(cause.message));
}

} // namespace periphon
