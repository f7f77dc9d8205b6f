// The parts of the C library that have a state, made so that they roll back with their node.
#include "ask.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { SIZE_CLASSES = 24, LEAST_BLOCK = 32, MOST_TEXT = 65536, IN_USE = 0x48AC };

// At the start of a node's heap. Places are offsets from there.
typedef struct {
    _Alignas(16) uint32_t used; // after this header
    uint32_t first_free[SIZE_CLASSES];
} Heap;

typedef struct {
    _Alignas(16) uint32_t size_class; // it has LEAST_BLOCK times 2 to this power bytes
    uint32_t next_free;
    uint32_t mark;
} Block;

int hncc_rand(void) {
    HnccRequest request = {.verb = HNCC_RANDOM};
    hncc_ask(&request);
    return (int)request.number;
}

static Heap *heap_with(size_t used) {
    HnccRequest request = {HNCC_HEAP, .size = sizeof(Heap) + used};
    hncc_ask(&request);
    return request.pointer;
}

static size_t room_of(uint32_t size_class) {
    return ((size_t)LEAST_BLOCK << size_class) - sizeof(Block);
}

void *hncc_malloc(unsigned long size) {
    Heap *heap = heap_with(0);
    uint32_t size_class = 0;
    while (room_of(size_class) < size && size_class + 1 < SIZE_CLASSES)
        size_class++;
    Block *block = (Block *)((char *)heap + heap->first_free[size_class]);
    if (heap->first_free[size_class] == 0) {
        const size_t used = heap->used + sizeof *block + room_of(size_class);
        block = (Block *)((char *)(heap_with(used) + 1) + heap->used);
        heap->used = (uint32_t)used;
    }
    heap->first_free[size_class] = block->next_free;
    *block = (Block){size_class, 0, IN_USE};
    return block + 1;
}

void *hncc_calloc(unsigned long count, unsigned long size) {
    const size_t total = count > 0 && size > SIZE_MAX / count ? SIZE_MAX : count * size;
    return memset(hncc_malloc(total), 0, total);
}

static Block *block_of(Heap *heap, void *memory) {
    Block *block = (Block *)memory - 1;
    if ((uintptr_t)block - (uintptr_t)(heap + 1) >= heap->used || block->mark != IN_USE)
        hncc_fail(HNCC_NO_SITE, "it freed memory twice, or memory that it did not get from malloc");
    return block;
}

void hncc_free(void *memory) {
    if (!memory)
        return;
    Heap *heap = heap_with(0);
    Block *block = block_of(heap, memory);
    *block = (Block){block->size_class, heap->first_free[block->size_class], 0};
    heap->first_free[block->size_class] = (uint32_t)((char *)block - (char *)heap);
}

void *hncc_realloc(void *old, unsigned long size) {
    if (!old)
        return hncc_malloc(size);
    const size_t room = room_of(block_of(heap_with(0), old)->size_class);
    if (size <= room)
        return old;
    void *memory = memcpy(hncc_malloc(size), old, room);
    hncc_free(old);
    return memory;
}

int hncc_vprintf(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length < 0 || length > MOST_TEXT)
        hncc_fail(HNCC_NO_SITE, "one printf makes at most %d bytes", MOST_TEXT);
    char text[length + 1];
    vsnprintf(text, sizeof text, format, arguments);
    hncc_ask(&(HnccRequest){HNCC_PRINT, .data = text, .size = (size_t)length});
    return length;
}

int hncc_vfprintf(void *stream __attribute__((unused)), const char *format, va_list arguments) {
    return hncc_vprintf(format, arguments);
}

int hncc_printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = hncc_vprintf(format, arguments);
    va_end(arguments);
    return length;
}

int hncc_fprintf(void *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = hncc_vfprintf(stream, format, arguments);
    va_end(arguments);
    return length;
}

int hncc_puts(const char *text) {
    return hncc_printf("%s\n", text);
}

int hncc_fputs(const char *text, void *stream) {
    return hncc_fprintf(stream, "%s", text);
}

int hncc_fputc(int character, void *stream) {
    hncc_fprintf(stream, "%c", character);
    return character;
}

int hncc_putchar(int character) {
    return hncc_fputc(character, stdout);
}

void hncc_abort(unsigned site) {
    hncc_fail(site, "it called abort");
}

void hncc_assert_fail(unsigned site, const char *condition, ...) {
    hncc_fail(site, "the assertion '%s' failed", condition);
}
