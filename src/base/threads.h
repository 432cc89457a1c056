/* One face for Windows threads, POSIX threads and none at all. For parallel.c alone. */
#ifndef TV_THREADS_H
#define TV_THREADS_H

#include <stdbool.h>

#if defined(TV_NO_THREADS) || defined(__wasi__)

#define TV_HAS_THREADS 0
#define TV_THREAD_RESULT int
typedef int tv_thread;
typedef int tv_monitor;
#define tv_processor_count() 1
#define tv_thread_start(thread, function, argument) false
#define tv_thread_join(thread) ((void)0)
#define tv_monitor_init(monitor) true
#define tv_monitor_destroy(monitor) ((void)0)
#define tv_monitor_enter(monitor) ((void)0)
#define tv_monitor_leave(monitor) ((void)0)
#define tv_monitor_wait(monitor) ((void)0)
#define tv_monitor_wake_all(monitor) ((void)0)

#elif defined(_WIN32)

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define TV_HAS_THREADS 1
#define TV_THREAD_RESULT DWORD WINAPI
typedef HANDLE tv_thread;
typedef struct tv_monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE changed;
} tv_monitor;
#define tv_processor_count() ((int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS))
#define tv_thread_start(thread, function, argument)                                                \
    ((*(thread) = CreateThread(NULL, 0, function, argument, 0, NULL)) != NULL)
#define tv_thread_join(thread) (WaitForSingleObject(thread, INFINITE), (void)CloseHandle(thread))
#define tv_monitor_init(monitor)                                                                   \
    (InitializeSRWLock(&(monitor)->lock), InitializeConditionVariable(&(monitor)->changed), true)
#define tv_monitor_destroy(monitor) ((void)0)
#define tv_monitor_enter(monitor) AcquireSRWLockExclusive(&(monitor)->lock)
#define tv_monitor_leave(monitor) ReleaseSRWLockExclusive(&(monitor)->lock)
#define tv_monitor_wait(monitor)                                                                   \
    SleepConditionVariableSRW(&(monitor)->changed, &(monitor)->lock, INFINITE, 0)
#define tv_monitor_wake_all(monitor) WakeAllConditionVariable(&(monitor)->changed)

#else

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#define TV_HAS_THREADS 1
#define TV_THREAD_RESULT void *
typedef pthread_t tv_thread;
typedef struct tv_monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
} tv_monitor;

static inline int tv_processor_count(void) {
#if defined(__linux__) && defined(CPU_COUNT)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

static inline bool tv_monitor_init(tv_monitor *monitor) {
    if (pthread_mutex_init(&monitor->lock, NULL) != 0) return false;
    if (pthread_cond_init(&monitor->changed, NULL) == 0) return true;
    pthread_mutex_destroy(&monitor->lock);
    return false;
}

#define tv_thread_start(thread, function, argument)                                                \
    (pthread_create(thread, NULL, function, argument) == 0)
#define tv_thread_join(thread) pthread_join(thread, NULL)
#define tv_monitor_destroy(monitor)                                                                \
    (pthread_cond_destroy(&(monitor)->changed), pthread_mutex_destroy(&(monitor)->lock))
#define tv_monitor_enter(monitor) pthread_mutex_lock(&(monitor)->lock)
#define tv_monitor_leave(monitor) pthread_mutex_unlock(&(monitor)->lock)
#define tv_monitor_wait(monitor) pthread_cond_wait(&(monitor)->changed, &(monitor)->lock)
#define tv_monitor_wake_all(monitor) pthread_cond_broadcast(&(monitor)->changed)

#endif
#endif
