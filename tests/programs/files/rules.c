/* The rules of descriptors, names, pipes, file locks and mappings, as a transcript. */
#include "transcript.h"

#include <pthread.h>

static char bytes[70000];

static long size_of(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) < 0 ? -1 : status.st_size;
}

static long mode_of(const char *path)
{
    struct stat status;
    return stat(path, &status) < 0 ? -1 : (long)status.st_mode;
}

static void offsets(void)
{
    int file = (int)SHOW(open("a", O_RDWR | O_CREAT | O_EXCL, 0666)), copy = dup(file), other = open("./a", O_RDONLY);
    SHOW(write(file, "hello world", 11));
    SHOW(lseek(copy, 0, SEEK_CUR));
    SHOW(lseek(other, 0, SEEK_CUR));
    IN_CHILD(lseek(file, -5, SEEK_END));
    SHOW(read(copy, bytes, 100) == 5 && memcmp(bytes, "world", 5) == 0);
    SHOW(read(copy, bytes, 100));
    SHOW(write(other, "x", 1));
    SHOW(lseek(file, -1, SEEK_SET));
    SHOW(lseek(file, 0, 77));
    SHOW(pwrite(file, "far", 3, 9000));
    SHOW(pread(file, bytes, 20000, 4));
    SHOW(bytes[0] + bytes[7] + bytes[5000] + bytes[8996]);
    SHOW(pread(file, bytes, 1, -1));
    SHOW(lseek(file, 0, SEEK_CUR));
    SHOW(ftruncate(file, 3) + ftruncate(file, 9003));
    SHOW(pread(file, bytes, 9003, 0) + bytes[2] + bytes[3] + bytes[9000]);
    SHOW(ftruncate(other, 0));
    SHOW(ftruncate(file, -1));
    int log = open("a", O_WRONLY | O_APPEND | O_TRUNC);
    SHOW(size_of(file));
    SHOW(write(file, "x", 1) + write(log, "y", 1) + size_of(log));
    SHOW(read(log, bytes, 1));
    SHOW(fcntl(log, F_GETFL) & (O_ACCMODE | O_APPEND | O_TRUNC));
    SHOW(fcntl(log, F_SETFL, O_RDWR | O_NONBLOCK));
    SHOW(fcntl(log, F_GETFL) & (O_ACCMODE | O_APPEND | O_NONBLOCK));
    SHOW(fsync(log));
    SHOW(isatty(log));
    SHOW(unlink("a"));
    SHOW(size_of(file));
    SHOW(dup2(file, 40));
    SHOW(dup2(40, 40));
    SHOW(dup2(41, 41));
    SHOW(dup2(file, -1));
    SHOW(fcntl(file, F_DUPFD, 40));
    SHOW(fcntl(file, F_DUPFD, -1));
    SHOW(fcntl(fcntl(file, F_DUPFD_CLOEXEC, 0), F_GETFD));
    SHOW(fcntl(file, 999));
    SHOW(close(40) + close(40));
    SHOW(read(open("/dev/null", O_RDWR), bytes, 9));
    SHOW(write(open("/dev/null", O_WRONLY | O_CREAT | O_TRUNC, 0666), bytes, 9));
    SHOW(read(open("/dev/zero", O_RDONLY), bytes, 5000) + bytes[0]);
    SHOW(read(open("/dev/urandom", O_RDONLY), bytes, 16) == 16 && memcmp(bytes, bytes + 8, 8) != 0);
}

static void names(void)
{
    umask(027);
    SHOW(creat("a", 0666) > 0);
    SHOW(mode_of("a"));
    SHOW(chmod("a", 0600) + mode_of("a"));
    SHOW(open("a", O_CREAT | O_EXCL, 0666));
    SHOW(open("missing", O_RDONLY));
    SHOW(open("", O_RDONLY));
    SHOW(open("missing/a", O_CREAT, 0666));
    SHOW(open("a/b", O_CREAT, 0666));
    SHOW(open("a/", O_RDONLY));
    SHOW(open("new/", O_CREAT, 0666));
    SHOW(open("a", O_DIRECTORY));
    SHOW(open("/tmp", O_WRONLY));
    SHOW(read(open(".", O_RDONLY), bytes, 1));
    memset(bytes, 'n', 5000);
    bytes[5000] = '\0';
    SHOW(open(bytes, O_CREAT, 0666));
    SHOW(open(bytes + 5000 - 256, O_CREAT, 0666));
    SHOW(open(bytes + 5000 - 255, O_CREAT, 0666) > 0);
    SHOW(mkdir("tmp", 0777) + mkdir("tmp/inner", 0777) + mode_of("tmp"));
    SHOW(mkdir("tmp", 0777));
    SHOW(link("a", "tmp//inner/../b"));
    SHOW(link("a", "tmp/b"));
    SHOW(link("tmp", "c"));
    SHOW(rename("a", "tmp/b") + access("a", R_OK | W_OK));
    SHOW(access("a", X_OK));
    SHOW(rename("a", "tmp"));
    SHOW(rename("tmp", "a"));
    SHOW(rename("tmp", "tmp/inner/x"));
    SHOW(rename("missing", "a"));
    SHOW(rmdir("tmp"));
    SHOW(rmdir("a"));
    SHOW(unlink("tmp"));
    SHOW(rename("tmp", "moved") + truncate("moved/b", 7) + size_of(open("a", O_RDONLY)));
    SHOW(creat("c", 0666) > 0 && rename("c", "a") == 0 && size_of(open("a", O_RDONLY)) == 0);
    SHOW(access("c", F_OK));
    SHOW(remove("moved/b") + remove("moved/inner") + remove("moved"));
    char pattern[] = "/tmp/rulesXXXXXX";
    SHOW(mkstemp(pattern) > 0 && unlink(pattern) == 0);
}

/* Records of one letter each, from four writers at once: none may be torn, or lost. */
static void records_stay_whole(int reader, int writer, size_t size)
{
    for (int i = 0; i < 4; i++)
        CHILD(memset(bytes, 'a' + i, size); for (int n = 0; n < 50; n++) write(writer, bytes, size));
    close(writer);
    if (lseek(reader, 0, SEEK_SET) == 0)
        while (wait(NULL) > 0)
            ;
    long total = 0, torn = 0, length;
    for (char letter = 0; (length = read(reader, bytes, 777)) > 0;)
        for (long i = 0; i < length; letter = bytes[i++], total++)
            torn += total % (long)size != 0 && bytes[i] != letter;
    SHOW(total);
    SHOW(torn);
    while (wait(NULL) > 0)
        ;
}

static void pipes(void)
{
    int ends[2];
    SHOW(pipe2(ends, O_NONBLOCK));
    SHOW(read(ends[0], bytes, 1));
    SHOW(read(ends[0], bytes, 0));
    SHOW(read(ends[1], bytes, 1));
    SHOW(lseek(ends[0], 0, SEEK_SET));
    SHOW(pread(ends[0], bytes, 1, 0));
    SHOW(write(ends[1], bytes, 65530));
    SHOW(write(ends[1], bytes, 7));
    SHOW(write(ends[1], bytes, 6));
    fcntl(ends[1], F_SETFL, 0);
    SHOW_INTERRUPTED(write(ends[1], bytes, 1));
    SHOW(read(ends[0], bytes, sizeof bytes));
    SHOW_INTERRUPTED(write(ends[1], bytes, sizeof bytes));
    close(ends[1]);
    SHOW(read(ends[0], bytes, sizeof bytes));
    SHOW(read(ends[0], bytes, 1));
    pipe(ends);
    SHOW_INTERRUPTED(read(ends[0], bytes, 1));
    close(ends[0]);
    SHOW(IN_CHILD(signal(SIGPIPE, SIG_DFL); write(ends[1], "x", 1)));
    IN_CHILD(signal(SIGPIPE, SIG_IGN); SHOW(write(ends[1], "x", 1)));
    pipe(ends);
    records_stay_whole(ends[0], ends[1], 3001);
    int log = open("log", O_WRONLY | O_CREAT | O_APPEND, 0666);
    records_stay_whole(open("log", O_RDONLY), log, 5001);

    SHOW(mkfifo("fifo", 0666) + mode_of("fifo"));
    SHOW(open("fifo", O_WRONLY | O_NONBLOCK));
    SHOW_INTERRUPTED(open("fifo", O_RDONLY));
    pid_t writer = CHILD(write(open("fifo", O_WRONLY), "abc", 3));
    int reader = open("fifo", O_RDONLY);
    child_wait(writer);
    SHOW(read(reader, bytes, 9));
    SHOW(read(reader, bytes, 9));
}

static int flock_probe(int operation)
{
    int file = open("lock", O_RDONLY), result = flock(file, operation | LOCK_NB);
    close(file);
    return result;
}

static void flocks(char *program)
{
    int file = open("lock", O_RDONLY | O_CREAT, 0666), other = open("lock", O_WRONLY);
    SHOW(flock(file, 0));
    SHOW(flock(file, LOCK_SH | LOCK_EX));
    SHOW(flock(99, LOCK_SH));
    SHOW(flock(file, LOCK_SH) + flock(other, LOCK_SH));
    SHOW(flock(file, LOCK_EX | LOCK_NB));
    SHOW(flock(other, LOCK_EX | LOCK_NB)); /* the failed conversion has lost its shared lock */
    SHOW_INTERRUPTED(flock(file, LOCK_SH));
    IN_CHILD(SHOW(lockf(other, F_TLOCK, 0)));
    IN_CHILD(flock(other, LOCK_UN));
    SHOW(flock_probe(LOCK_EX));

    /* Across exec: descriptor 20 stays with both kinds of lock, and 21 closes and so drops its record lock. */
    IN_CHILD(dup2(open("lock", O_RDWR), 20); dup3(open("second", O_RDWR | O_CREAT, 0666), 21, O_CLOEXEC);
             flock(20, LOCK_EX); lockf(20, F_LOCK, 0); lockf(21, F_LOCK, 0); execl(program, program, "exec", NULL));
    SHOW(flock_probe(LOCK_EX));

    /* A waiter gets the lock when its holder is killed. */
    int ready[2];
    pipe(ready);
    pid_t holder = CHILD(flock(open("lock", O_RDONLY), LOCK_EX); write(ready[1], "", 1); pause());
    read(ready[0], bytes, 1);
    pid_t waiter = CHILD(_exit(flock(file, LOCK_EX)));
    kill(holder, SIGKILL);
    SHOW(child_wait(holder) + child_wait(waiter));
}

static void after_exec(void)
{
    SHOW(fcntl(20, F_GETFD));
    SHOW(fcntl(21, F_GETFD));
    IN_CHILD(SHOW(flock_probe(LOCK_SH)); SHOW(lockf(20, F_TEST, 0)); SHOW(lockf(open("second", O_RDWR), F_TEST, 0)));
}

/* Each takes its own byte and then wants the next one's. Exactly one must be refused. */
static void record_cycle(int file, int count)
{
    int gate[2], refused = 0, status;
    pipe(gate);
    for (int i = 0; i < count; i++)
        CHILD(record(file, F_SETLK, F_WRLCK, i, 1); close(gate[1]); read(gate[0], bytes, 1);
              _exit(record(file, F_SETLKW, F_WRLCK, (i + 1) % count, 1) == 0 ? 0
                    : errno == EDEADLK                                       ? 1
                                                                             : 100));
    close(gate[1]);
    while (wait(&status) > 0)
        refused += WEXITSTATUS(status);
    SHOW(refused);
}

static void *lock_awaited(void *descriptor)
{
    return (void *)(long)(lockf((int)(long)descriptor, F_LOCK, 0) == 0 ? 0 : errno);
}

/* Whether the close comes before the wait or during it, no lock may be left that nothing would release. */
static void close_under_waiter(int file)
{
    int ready[2], copy = dup(file);
    pthread_t waiter;
    void *error;
    pipe(ready);
    pid_t holder = CHILD(lockf(file, F_LOCK, 0); write(ready[1], "", 1); pause());
    read(ready[0], bytes, 1);
    pthread_create(&waiter, NULL, lock_awaited, (void *)(long)copy);
    usleep(50000);
    close(copy);
    kill(holder, SIGKILL);
    child_wait(holder);
    pthread_join(waiter, &error);
    SHOW(error);
    IN_CHILD(SHOW(lockf(file, F_TEST, 0)));
}

static void records(void)
{
    int file = open("lock", O_RDWR), reader = open("lock", O_RDONLY);
    SHOW(lockf(reader, F_LOCK, 1));
    SHOW(lockf(reader, F_TEST, 1));
    SHOW(lockf(reader, F_ULOCK, 1));
    SHOW(lockf(file, 9, 1));
    SHOW(lockf(99, F_LOCK, 1));
    SHOW(lockf(file, F_LOCK, -1));
    SHOW(record(open("lock", O_WRONLY), F_SETLK, F_RDLCK, 0, 1));
    SHOW(record(file, F_SETLK, 9, 0, 1));
    SHOW(record(file, F_GETLK, F_UNLCK, 0, 1));
    SHOW(lockf(file, F_LOCK, 0));
    IN_CHILD(SHOW(lockf(file, F_TEST, 5)); SHOW(lockf(file, F_TLOCK, 5)); SHOW_INTERRUPTED(lockf(file, F_LOCK, 5)));
    close(reader);
    IN_CHILD(SHOW(lockf(file, F_TEST, 5)));
    record_cycle(file, 2);
    record_cycle(file, 5);
    close_under_waiter(file);
}

static void mappings(void)
{
    int file = open("map", O_RDWR | O_CREAT, 0666), reader = open("map", O_RDONLY), both = PROT_READ | PROT_WRITE;
    char *early = mmap(NULL, 8192, both, MAP_SHARED, file, 0);
    ftruncate(file, 8192);
    pwrite(file, "A", 1, 4096);
    char *late = mmap(NULL, 1, PROT_READ, MAP_SHARED, reader, 4096),
         *copy = mmap(NULL, 8192, both, MAP_PRIVATE, reader, 0);
    SHOW(early[4096] + late[0] + copy[4096]);
    copy[4096] = 'B';
    IN_CHILD(early[4097] = 'C'; copy[4096] = 'D');
    SHOW(pread(file, bytes, 2, 4096) + bytes[0] * 1000 + bytes[1]);
    SHOW(copy[4096] * 1000 + late[1]);
    SHOW(ftruncate(file, 0) + ftruncate(file, 8192) + late[0]);
    SHOW(mmap(NULL, 1, both, MAP_SHARED, reader, 0));
    SHOW(mmap(NULL, 1, PROT_READ, MAP_SHARED, open("map", O_WRONLY), 0));
    SHOW(mmap(NULL, 1, both, MAP_SHARED, file, 1));
    SHOW(mmap(NULL, 0, both, MAP_SHARED, file, 0));
    SHOW(mmap(NULL, 1, both, MAP_SHARED, 99, 0));
    SHOW(mmap(NULL, 1, PROT_READ, MAP_SHARED, open("/dev/null", O_RDONLY), 0));
    SHOW(close(file) + close(reader) + unlink("map") + msync(early, 1, MS_SYNC));
    early[4096] = 'E';
    SHOW(late[0]);
    char *zero = mmap(NULL, 1, both, MAP_SHARED, open("/dev/zero", O_RDWR), 0);
    IN_CHILD(*zero = 5);
    SHOW(*zero);
}

int main(int count, char **words)
{
    if (count > 1) {
        after_exec();
        return 0;
    }
    void (*const parts[])(void) = {offsets, names, pipes, mappings};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        descriptors_tidy();
        parts[i]();
    }
    descriptors_tidy();
    flocks(words[0]);
    descriptors_tidy();
    records();
    return 0;
}
