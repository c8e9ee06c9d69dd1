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

/// A call follows its posting, and its destruction, on either thread, follows the call.
class OrderedSlot : public Slot {
public:
    explicit OrderedSlot(Slot* inner) : Slot(&serve), inner_(inner) {}

private:
    static void serve(int operation, Slot* slot, QObject* receiver, void** arguments, bool* /*equal*/) {
        auto* const self = static_cast<OrderedSlot*>(slot);
        __tsan_acquire(self);
        if (operation == Call) {
            self->inner_->call(receiver, arguments);
            __tsan_release(self);
        } else if (operation == Destroy) {
            self->inner_->destroyIfLastRef();
            delete self;
        }
    }

    Slot* inner_;
};

/// Work follows its starting, and whoever waits for the pool follows the work.
class OrderedWork : public QRunnable {
public:
    OrderedWork(QThreadPool* pool, std::function<void()> work) : pool_(pool), work_(std::move(work)) {}

    void run() override {
        __tsan_acquire(this);
        std::exchange(work_, {})();
        __tsan_release(pool_);
    }

private:
    QThreadPool* pool_;
    std::function<void()> work_;
};

/// Whoever waits for a thread follows the events that it has handled.
class OrderedApplication : public QCoreApplication {
public:
    using QCoreApplication::QCoreApplication;

    bool notify(QObject* receiver, QEvent* event) override {
        const bool handled = QCoreApplication::notify(receiver, event);
        __tsan_release(QThread::currentThread());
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
    auto* const ordered = new OrderedSlot(slot);
    __tsan_release(ordered);
    const bool invoked = qt_invoke(receiver, ordered, type, result);
    if (type == Qt::BlockingQueuedConnection) {
        __tsan_acquire(thread);
    }
    return invoked;
}

bool join(QThread* thread, QDeadlineTimer deadline) {
    const bool ended = qt_join(thread, deadline);
    __tsan_acquire(thread);
    return ended;
}

void start(QThreadPool* pool, std::function<void()> work, int priority) {
    QRunnable* const ordered = new OrderedWork(pool, std::move(work));
    __tsan_release(ordered);
    pool->start(ordered, priority);
}

bool drain(QThreadPool* pool, int milliseconds) {
    const bool drained = qt_drain(pool, milliseconds);
    __tsan_acquire(pool);
    return drained;
}

} // namespace glasshouse::test

int main(int argc, char** argv) {
    testing::InitGoogleTest(&argc, argv);
    const glasshouse::test::OrderedApplication application(argc, argv);
    return RUN_ALL_TESTS();
}
