// The frame of every report: its style, title and warnings, and the command that repeats it.
#ifndef TAICO_CLI_PAGE_H
#define TAICO_CLI_PAGE_H

#include "cli/session.h"

typedef struct {
    const char *command; // its name
    const char *title;
    const char *summary;
    const char *sections; // markup
} Page;

const char *page_text(Session *session, const Page *page);

#endif
