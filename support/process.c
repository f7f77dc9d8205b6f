#include "support/process.h"

#include "support/pulse.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { NO_SOCKET = -1, LOG_TAIL_BYTES = 1500, JUDGED_BYTES = 8192, FIRST_BUFFER_BYTES = 64 * 1024 };

static const double GRACE_SECONDS = 2;

static bool is_program(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

static bool search_path(const char *program, Path *found, Error *error) {
    const char *folders = getenv("PATH");
    for (folders = folders ? folders : "/usr/bin:/bin"; *folders;) {
        const size_t length = strcspn(folders, ":");
        if (length > 0 && path_format(found, error, "%.*s/%s", (int)length, folders, program) &&
            is_program(found->text))
            return true;
        folders += length + (folders[length] == ':');
    }
    return false;
}

bool tool_find(Tool tool, Path *path, Error *error) {
    Path found;
    const bool is_path = strchr(tool.program, '/') != NULL;
    if (is_path ? is_program(tool.program) : search_path(tool.program, &found, error))
        return path_absolute(path, is_path ? tool.program : found.text, error);
    return error_set(error, ERROR_MISSING_TOOL,
                     "'%s' was not found; install it with: sudo apt-get install %s", tool.program,
                     tool.package);
}

static char **argument_vector(const char *program, const char *const *arguments) {
    size_t count = 0;
    while (arguments[count])
        count++;
    char **vector = calloc(count + 2, sizeof *vector);
    if (vector) {
        memcpy(vector, &program, sizeof program);
        memcpy(vector + 1, arguments, count * sizeof *arguments);
    }
    return vector;
}

static void plan_files(posix_spawn_file_actions_t *files, const Command *command, int socket) {
    posix_spawn_file_actions_addchdir_np(files, command->folder);
    posix_spawn_file_actions_addopen(files, STDERR_FILENO, command->log,
                                     O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0666);
    if (socket == NO_SOCKET) {
        posix_spawn_file_actions_addopen(files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawn_file_actions_adddup2(files, STDERR_FILENO, STDOUT_FILENO);
    } else {
        posix_spawn_file_actions_adddup2(files, socket, STDIN_FILENO);
        posix_spawn_file_actions_adddup2(files, socket, STDOUT_FILENO);
    }
}

static void plan_group(posix_spawnattr_t *attributes) {
    sigset_t restored;
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    posix_spawnattr_setsigdefault(attributes, &restored);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
}

static bool spawn(const Command *command, int socket, pid_t *pid, Error *error) {
    Path program;
    if (!tool_find(command->tool, &program, error))
        return false;
    char **vector = argument_vector(program.text, command->arguments);
    if (!vector)
        return error_out_of_memory(error);
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&files);
    posix_spawnattr_init(&attributes);
    plan_files(&files, command, socket);
    plan_group(&attributes);
    const int problem = posix_spawn(pid, program.text, &files, &attributes, vector, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    free(vector);
    return problem == 0 ||
           error_set(error, ERROR_FAILED, "cannot start '%s': %s", program.text, strerror(problem));
}

// Whether the process ends within the time.
static bool ends_within(pid_t pid, double seconds, int *status) {
    const double deadline = seconds_now() + seconds;
    const struct timespec pause = {.tv_nsec = 1000000};
    while (waitpid(pid, status, WNOHANG) == 0) {
        if (seconds_now() > deadline)
            return false;
        nanosleep(&pause, NULL);
    }
    return true;
}

// Asks first, so that a compiler can remove its temporary files.
static void stop_group(pid_t pid) {
    int status = 0;
    kill(-pid, SIGTERM);
    if (ends_within(pid, GRACE_SECONDS, &status))
        return;
    kill(-pid, SIGKILL);
    ends_within(pid, GRACE_SECONDS, &status);
}

// The last `most` bytes of a log, or none, without their final line ends. True if there were more.
static bool read_log_end(const char *path, char *tail, size_t most) {
    FILE *log = fopen(path, "rbe");
    tail[0] = '\0';
    if (!log)
        return false;
    const bool is_cut = fseek(log, -(long)most, SEEK_END) == 0;
    size_t length = fread(tail, 1, most, log);
    fclose(log);
    while (length > 0 && tail[length - 1] == '\n')
        length--;
    tail[length] = '\0';
    return is_cut;
}

static void append_log_tail(Error *error, const char *path) {
    char tail[LOG_TAIL_BYTES + 1];
    const bool is_cut = read_log_end(path, tail, LOG_TAIL_BYTES);
    const char *first_end = strchr(tail, '\n');
    if (tail[0])
        error_append(error, ":\n%s", is_cut && first_end ? first_end + 1 : tail);
}

static bool report_failure(const Command *command, int status, const char *log, Error *error) {
    error_set(error, ERROR_FAILED, "%s ", command->tool.program);
    if (WIFSIGNALED(status))
        error_append(error, "was killed by signal %d", WTERMSIG(status));
    else
        error_append(error, "failed with status %d", WEXITSTATUS(status));
    append_log_tail(error, log);
    return false;
}

typedef struct {
    Path path;
    off_t size;
    double last_change;
} LogWatch;

static bool has_grown(LogWatch *log) {
    struct stat status;
    if (stat(log->path.text, &status) != 0 || status.st_size == log->size)
        return false;
    log->size = status.st_size;
    log->last_change = seconds_now();
    return true;
}

static bool passes_judge(const Command *command, const LogWatch *log, Error *error) {
    char tail[JUDGED_BYTES + 1];
    read_log_end(log->path.text, tail, JUDGED_BYTES);
    return command->judge(tail, error);
}

static bool may_go_on(const Command *command, LogWatch *log, const Monitor *monitor, Error *error) {
    if (monitor_stopped(monitor))
        return error_interrupted(error);
    if (has_grown(log) && command->judge && !passes_judge(command, log, error))
        return false;
    if (command->silence_limit > 0 && seconds_now() - log->last_change > command->silence_limit) {
        return error_set(error, ERROR_STALLED,
                         "%s made no progress for %.0f seconds, and was stopped",
                         command->tool.program, command->silence_limit);
    }
    monitor_progress(monitor, command->activity, PROGRESS_UNKNOWN);
    return true;
}

bool command_run(const Command *command, const Monitor *monitor, Error *error) {
    LogWatch log = {.last_change = seconds_now()};
    pid_t pid = 0;
    if (!path_join(&log.path, command->folder, command->log, error) ||
        !spawn(command, NO_SOCKET, &pid, error))
        return false;
    int status = 0;
    Pulse pulse = {0};
    while (!ends_within(pid, 0.05, &status)) {
        if (!may_go_on(command, &log, monitor, error) ||
            !pulse_check(&pulse, pid, command->tool.program, error)) {
            stop_group(pid);
            return false;
        }
    }
    return status == 0 || report_failure(command, status, log.path.text, error);
}

// A socket rather than pipes, since writing to it need not raise SIGPIPE when the child is gone.
bool child_start(Child *child, const Command *command, const Monitor *monitor, Error *error) {
    *child = (Child){.socket = NO_SOCKET, .program = command->tool.program, .monitor = monitor};
    int ends[2];
    if (!path_join(&child->log, command->folder, command->log, error))
        return false;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return error_set(error, ERROR_FAILED, "cannot connect to a tool: %s", strerror(errno));
    const bool started = spawn(command, ends[1], &child->pid, error);
    close(ends[1]);
    if (started)
        child->socket = ends[0];
    else
        close(ends[0]);
    return started;
}

static bool report_gone(const Child *child, Error *error) {
    error_set(error, ERROR_FAILED, "%s ended early", child->program);
    append_log_tail(error, child->log.text);
    return false;
}

bool child_write(Child *child, const char *text, Error *error) {
    for (size_t left = strlen(text); left > 0;) {
        const ssize_t sent = send(child->socket, text, left, MSG_NOSIGNAL);
        if (sent < 0 && errno == EINTR)
            continue;
        if (sent < 0)
            return report_gone(child, error);
        text += sent;
        left -= (size_t)sent;
    }
    return true;
}

static bool make_buffer_room(Child *child, Error *error) {
    if (child->start > 0) {
        memmove(child->buffer, child->buffer + child->start, child->end - child->start);
        child->end -= child->start;
        child->start = 0;
    }
    if (child->end < child->capacity)
        return true;
    const size_t capacity = child->capacity ? 2 * child->capacity : FIRST_BUFFER_BYTES;
    char *buffer = realloc(child->buffer, capacity);
    if (!buffer)
        return error_out_of_memory(error);
    child->buffer = buffer;
    child->capacity = capacity;
    return true;
}

static bool receive_more(Child *child, Error *error) {
    if (!make_buffer_room(child, error))
        return false;
    struct pollfd input = {.fd = child->socket, .events = POLLIN};
    Pulse pulse = {0};
    while (poll(&input, 1, (int)(1000 * GRACE_SECONDS)) == 0) {
        if (monitor_stopped(child->monitor))
            return error_interrupted(error);
        if (!pulse_check(&pulse, child->pid, child->program, error))
            return false;
    }
    const ssize_t got =
        recv(child->socket, child->buffer + child->end, child->capacity - child->end, MSG_DONTWAIT);
    if (got > 0)
        child->end += (size_t)got;
    return got > 0 || (got < 0 && errno == EAGAIN) || report_gone(child, error);
}

char *child_read_line(Child *child, Error *error) {
    do {
        const size_t held = child->end - child->start;
        char *end = held > 0 ? memchr(child->buffer + child->start, '\n', held) : NULL;
        if (end) {
            char *line = child->buffer + child->start;
            *end = '\0';
            child->start += (size_t)(end - line) + 1;
            return line;
        }
    } while (receive_more(child, error));
    return NULL;
}

void child_finish(Child *child) {
    if (child->socket == NO_SOCKET)
        return;
    int status = 0;
    shutdown(child->socket, SHUT_WR);
    if (!ends_within(child->pid, GRACE_SECONDS, &status))
        stop_group(child->pid);
    close(child->socket);
    free(child->buffer);
    *child = (Child){.socket = NO_SOCKET};
}
