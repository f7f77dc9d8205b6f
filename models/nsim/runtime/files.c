// A rank's files. It flushes and closes only its own, and opens them in the order of time. Those
// of its standard streams that it redirects become files like any other.
#include "rank.h"

#include <stdio.h>
#include <unistd.h>

FILE *open_file(const char *path, const char *mode) WRAPPED(fopen);
FILE *open_large_file(const char *path, const char *mode) WRAPPED(fopen64);
FILE *reopen_file(const char *path, const char *mode, FILE *stream) WRAPPED(freopen);
FILE *reopen_large_file(const char *path, const char *mode, FILE *stream) WRAPPED(freopen64);
int flush_file(FILE *stream) WRAPPED(fflush);
int close_file(FILE *stream) WRAPPED(fclose);
int set_buffering(FILE *stream, char *buffer, int mode, size_t size) WRAPPED(setvbuf);
void set_buffer(FILE *stream, char *buffer) WRAPPED(setbuf);
int descriptor_of(FILE *stream) WRAPPED(fileno);
int duplicate(int from, int to) WRAPPED(dup2);
ssize_t write_bytes(int descriptor, const void *bytes, size_t size) WRAPPED(write);
ssize_t read_bytes(int descriptor, void *room, size_t size) WRAPPED(read);

FILE *real_open(const char *path, const char *mode) REAL(fopen);
FILE *real_reopen(const char *path, const char *mode, FILE *stream) REAL(freopen);
int real_descriptor_of(FILE *stream) REAL(fileno);
int real_duplicate(int from, int to) REAL(dup2);
ssize_t real_write(int descriptor, const void *bytes, size_t size) REAL(write);
ssize_t real_read(int descriptor, void *room, size_t size) REAL(read);

static Handles files;

static FILE *adopt(FILE *file) {
    if (file)
        mgen_handle_add(&files, file);
    return file;
}

static bool is_standard(int descriptor) {
    return descriptor >= STDIN_FILENO && descriptor <= STDERR_FILENO;
}

// Of a stream that the ranks share; otherwise -1.
static int shared_descriptor(const FILE *stream) {
    for (int descriptor = 0; is_standard(descriptor); descriptor++) {
        if (stream == mgen_shared_stream(descriptor))
            return descriptor;
    }
    return -1;
}

FILE *open_file(const char *path, const char *mode) {
    mgen_ask(CALL_CATCH_UP);
    return adopt(real_open(path, mode));
}

FILE *open_large_file(const char *path, const char *mode) {
    return open_file(path, mode);
}

FILE *reopen_file(const char *path, const char *mode, FILE *stream) {
    const int descriptor = shared_descriptor(stream);
    if (descriptor < 0)
        return real_reopen(path, mode, stream);
    FILE *file = path ? open_file(path, mode) : stream;
    if (file)
        *mgen_standard_stream(descriptor) = file;
    return file;
}

FILE *reopen_large_file(const char *path, const char *mode, FILE *stream) {
    return reopen_file(path, mode, stream);
}

int flush_file(FILE *stream) {
    int result = 0;
    if (!stream || shared_descriptor(stream) >= 0)
        mgen_streams_print_all();
    for (int i = 0; !stream && i < files.count; i++)
        result |= files.items[i] ? real_flush(files.items[i]) : 0;
    return stream ? real_flush(stream) : result;
}

int close_file(FILE *stream) {
    if (shared_descriptor(stream) >= 0)
        return flush_file(stream);
    for (int i = 0; i < files.count; i++)
        files.items[i] = files.items[i] == stream ? NULL : files.items[i];
    for (int descriptor = 0; is_standard(descriptor); descriptor++) {
        if (*mgen_standard_stream(descriptor) == stream)
            *mgen_standard_stream(descriptor) = mgen_shared_stream(descriptor);
    }
    return real_close(stream);
}

void mgen_files_close(void) {
    for (int i = 0; i < files.count; i++) {
        if (files.items[i])
            close_file(files.items[i]);
    }
}

// A buffer of the program's would not stay in place while other ranks run.
int set_buffering(FILE *stream, char *buffer __attribute__((unused)), int mode, size_t size) {
    if (stream == mgen_shared_stream(STDOUT_FILENO))
        mgen_keeps_lines = mode != _IONBF;
    return shared_descriptor(stream) >= 0 ? 0 : real_set_buffering(stream, NULL, mode, size);
}

void set_buffer(FILE *stream, char *buffer) {
    set_buffering(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ);
}

int descriptor_of(FILE *stream) {
    return shared_descriptor(stream) >= 0 ? shared_descriptor(stream) : real_descriptor_of(stream);
}

int duplicate(int from, int to) {
    if (!is_standard(to))
        return real_duplicate(from, to);
    FILE *file = is_standard(from) ? *mgen_standard_stream(from)
                                   : adopt(fdopen(dup(from), to == STDIN_FILENO ? "r" : "w"));
    if (file)
        *mgen_standard_stream(to) = file;
    return file ? to : -1;
}

ssize_t write_bytes(int descriptor, const void *bytes, size_t size) {
    if (!is_standard(descriptor))
        return real_write(descriptor, bytes, size);
    FILE *stream = *mgen_standard_stream(descriptor);
    return fwrite(bytes, 1, size, stream) == size && flush_file(stream) == 0 ? (ssize_t)size : -1;
}

ssize_t read_bytes(int descriptor, void *room, size_t size) {
    if (descriptor != STDIN_FILENO)
        return real_read(descriptor, room, size);
    return (ssize_t)fread(room, 1, size, *mgen_standard_stream(descriptor));
}
