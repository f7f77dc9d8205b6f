// The process algebra of a system block.
#include "translator/prism/parse.h"

static ProcessSyntax *process_make(Parser *parser, ProcessKind kind, const ProcessSyntax *left) {
    ProcessSyntax *process = NEW(parser->arena, ProcessSyntax);
    *process = (ProcessSyntax){kind, {NULL, parser->previous.place}, .left = left};
    return process;
}

// actions = NAME ["<" "-" NAME] {"," NAME ["<" "-" NAME]}
static void actions(Parser *parser, ProcessSyntax *process, bool are_renamed, const char *closer) {
    do {
        Renaming renaming = {expect_name(parser, "an action"), {"", parser->previous.place}};
        if (are_renamed && !(accept(parser, "<") && accept(parser, "-")))
            fail_expecting(parser, "'<-' and the action's new name");
        if (are_renamed)
            renaming.to = expect_name(parser, "the action's new name");
        LIST_PUSH(parser->arena, process->actions, renaming);
    } while (accept(parser, ","));
    expect(parser, closer, "after the actions");
}

static const ProcessSyntax *atom(Parser *parser) {
    if (accept(parser, "(")) {
        parser_enter(parser);
        const ProcessSyntax *inner = parse_process(parser);
        parser->nesting--;
        expect(parser, ")", "to close the bracket");
        return inner;
    }
    const bool is_system = sees(parser, 0, "\"");
    ProcessSyntax *process =
        process_make(parser, is_system ? PROCESS_SYSTEM : PROCESS_MODULE, NULL);
    process->name =
        is_system ? expect_quoted_name(parser, "a system") : expect_name(parser, "a module");
    return process;
}

// renamed = atom {["/"] "{" actions "}"}
static const ProcessSyntax *renamed(Parser *parser) {
    const ProcessSyntax *process = atom(parser);
    while (sees(parser, 0, "/") || sees(parser, 0, "{")) {
        const bool hides = accept(parser, "/");
        expect(parser, "{", "and the actions to hide");
        ProcessSyntax *outer = process_make(parser, PROCESS_RENAMED, process);
        actions(parser, outer, !hides, "}");
        process = outer;
    }
    return process;
}

static bool accept_bars(Parser *parser, uint32_t count) {
    uint32_t seen = 0;
    while (seen < LOOKAHEAD && sees(parser, seen, "|"))
        seen++;
    for (uint32_t i = 0; seen == count && i < count; i++)
        take(parser);
    return seen == count;
}

// The fewer its bars, the more strongly an operator binds: "|[" actions "]|", "||", "|||".
static const ProcessSyntax *parallel(Parser *parser, uint32_t bars) {
    if (bars == 0)
        return renamed(parser);
    const ProcessSyntax *process = parallel(parser, bars - 1);
    while (accept_bars(parser, bars)) {
        ProcessSyntax *both =
            process_make(parser, bars == 2 ? PROCESS_ON_SHARED : PROCESS_ON_LISTED, process);
        if (bars == 1) {
            expect(parser, "[", "and the actions to synchronise on");
            actions(parser, both, false, "]");
            expect(parser, "|", "after the actions");
        }
        both->right = parallel(parser, bars - 1);
        process = both;
    }
    return process;
}

const ProcessSyntax *parse_process(Parser *parser) {
    return parallel(parser, 3);
}
