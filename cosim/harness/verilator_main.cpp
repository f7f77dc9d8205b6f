// The clock for taico_bench under Verilator.
#include "Vtaico_bench.h"
#include "verilated.h"

int main(int argc, char **argv) {
    VerilatedContext context;
    context.commandArgs(argc, argv);
    context.traceEverOn(true);
    // Registers start at random, so that one which reset forgets is noticed.
    context.randReset(2);
    context.randSeed(1);
    Vtaico_bench bench(&context);
    bench.i_clk = 0;
    bench.eval();
    while (!context.gotFinish()) {
        context.timeInc(1);
        bench.i_clk = !bench.i_clk;
        bench.eval();
    }
    bench.final();
    return 0;
}
