// The main program of the threading test under the thread sanitizer.
//
// Qt is not instrumented, so the sanitizer cannot see its locks. The linker sends our calls of four of its functions
// through here, to declare the order that Qt promises for each, and no more.

#include <QCoreApplication>
#include <QThreadPool>
#include <gtest/gtest.h>
#include <sanitizer/tsan_interface.h>

namespace glasshouse::test {

using Slot = QtPrivate::QSlotObjectBase;

const char* suppressions() asm("__tsan_default_suppressions");

bool invoke(QObject* receiver, Slot* slot, Qt::ConnectionType type, void* result) asm(
    "__wrap__ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv");
bool qt_invoke(QObject* receiver, Slot* slot, Qt::ConnectionType type, void* result) asm(
    "__real__ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv");

bool join(QThread* thread, QDeadlineTimer deadline) asm("__wrap__ZN7QThread4waitE14QDeadlineTimer");
bool qt_join(QThread* thread, QDeadlineTimer deadline) asm("__real__ZN7QThread4waitE14QDeadlineTimer");

void start(QThreadPool* pool, std::function<void()> work,
           int priority) asm("__wrap__ZN11QThreadPool5startESt8functionIFvvEEi");

bool drain(QThreadPool* pool, int milliseconds) asm("__wrap__ZN11QThreadPool11waitForDoneEi");
bool qt_drain(QThreadPool* pool, int milliseconds) asm("__real__ZN11QThreadPool11waitForDoneEi");

namespace {

// Two addresses within a thread or a pool stand for the work that has been given to it, and that which it has done.
void* given_to(QObject* worker) {
    return worker;
}

void* done_by(QObject* worker) {
    return reinterpret_cast<char*>(worker) + sizeof(void*);
}

class OrderedWork : public QRunnable {
public:
    OrderedWork(QThreadPool* pool, std::function<void()> work) : pool_(pool), work_(std::move(work)) {}

    // Not instrumented, since it must look at itself to learn which pool it is in.
    __attribute__((no_sanitize("thread"))) void run() override {
        __tsan_acquire(given_to(pool_));
        std::exchange(work_, {})();
        __tsan_release(done_by(pool_));
    }

private:
    QThreadPool* pool_;
    std::function<void()> work_;
};

class OrderedApplication : public QCoreApplication {
public:
    using QCoreApplication::QCoreApplication;

    bool notify(QObject* receiver, QEvent* event) override {
        QThread* const thread = QThread::currentThread();
        if (event->type() == QEvent::MetaCall) {
            __tsan_acquire(given_to(thread));
        }
        const bool handled = QCoreApplication::notify(receiver, event);
        __tsan_release(done_by(thread));
        return handled;
    }
};

} // namespace

/// Qt's own calls of malloc, memcpy and the like, on its own data. Our code is still watched when Qt calls it.
const char* suppressions() {
    return "called_from_lib:libQt6Core.so\n";
}

bool invoke(QObject* receiver, Slot* slot, Qt::ConnectionType type, void* result) {
    QThread* const thread = receiver->thread();
    __tsan_release(given_to(thread));
    const bool invoked = qt_invoke(receiver, slot, type, result);
    if (type == Qt::BlockingQueuedConnection) {
        __tsan_acquire(done_by(thread));
    }
    return invoked;
}

bool join(QThread* thread, QDeadlineTimer deadline) {
    const bool ended = qt_join(thread, deadline);
    __tsan_acquire(done_by(thread));
    return ended;
}

void start(QThreadPool* pool, std::function<void()> work, int priority) {
    QRunnable* const ordered = new OrderedWork(pool, std::move(work));
    __tsan_release(given_to(pool));
    pool->start(ordered, priority);
}

bool drain(QThreadPool* pool, int milliseconds) {
    const bool drained = qt_drain(pool, milliseconds);
    __tsan_acquire(done_by(pool));
    return drained;
}

} // namespace glasshouse::test

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    const glasshouse::test::OrderedApplication application(argc, argv);
    return RUN_ALL_TESTS();
}
