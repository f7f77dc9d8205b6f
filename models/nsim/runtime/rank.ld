/* The program's constructors and destructors run for each rank, and not when it is loaded. */
SECTIONS {
  .rank_hooks : ALIGN(8) {
    HIDDEN(mgen_constructors = .);
    KEEP(program.o(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(program.o(.init_array))
    HIDDEN(mgen_destructors = .);
    KEEP(program.o(SORT_BY_INIT_PRIORITY(.fini_array.*)))
    KEEP(program.o(.fini_array))
    HIDDEN(mgen_hooks_end = .);
  }
} INSERT AFTER .data;
