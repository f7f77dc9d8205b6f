// taico_counter_bank against wide sums, in bursts of steps with pauses and readings between them.
//
// The overflow flag may lag behind a wrap, so it is held between two bounds: it is never up before a
// counter has wrapped, and always up once that counter is read or a whole round has swept it.
`default_nettype none

module counter_bank_bench #(
    parameter COUNT        = 8,
    parameter WIDTH        = 8,
    parameter AMOUNT_WIDTH = 1,
    parameter STEPS        = 400, // of each long run
    parameter WRAPS        = 1    // whether those are enough for a counter to wrap
);
    localparam INDEX_WIDTH = $clog2(COUNT);

    reg                           clk = 0, reset = 0, step = 0;
    reg  [COUNT*AMOUNT_WIDTH-1:0] amounts = 0;
    reg  [INDEX_WIDTH-1:0]        index = 0;
    wire [WIDTH-1:0]              total;
    wire                          overflow;

    taico_counter_bank #(.COUNT(COUNT), .WIDTH(WIDTH), .AMOUNT_WIDTH(AMOUNT_WIDTH)) u_bank (
        clk, reset, step, amounts, index, total, overflow
    );

    reg [63:0] noise = 1;

    // A number below the limit. It leaves fresh bits at the top of `noise` as well.
    function integer below(input integer limit);
        begin
            noise = noise * 64'd6364136223846793005 + 64'd1442695040888963407;
            below = {1'b0, noise[46:16]} % limit;
        end
    endfunction

    reg [WIDTH+31:0] sums [0:COUNT-1];
    reg              has_wrapped, must_be_up;
    integer          steps, steps_since_wrap, wrong = 0;
    integer          fastest; // this counter always gets the most, and so carries as often as can be
    integer          carried_readings = 0, wraps_read = 0, wraps_swept = 0, resets_overflowed = 0;

    function is_wrapped(input [INDEX_WIDTH-1:0] counter);
        is_wrapped = sums[counter] >> WIDTH != 0;
    endfunction

    task choose_index;
        integer counter;
        begin
            counter = below(2) == 0 ? fastest : below(COUNT);
            index   = 0;
            while (counter > 0) begin
                index   = index + 1'b1;
                counter = counter - 1;
            end
        end
    endtask

    task tick;
        integer                      k;
        reg [AMOUNT_WIDTH-1:0]       amount;
        reg [COUNT*AMOUNT_WIDTH-1:0] chosen;
        begin
            if (steps_since_wrap >= COUNT) begin
                must_be_up  = 1;
                wraps_swept = wraps_swept + 1;
            end
            if (has_wrapped && step)
                steps_since_wrap = steps_since_wrap + 1;

            for (k = 0; k < COUNT; k = k + 1) begin
                amount = below(2) == 0 || k == fastest ? {AMOUNT_WIDTH{1'b1}} : noise[63 -: AMOUNT_WIDTH];
                chosen[k*AMOUNT_WIDTH +: AMOUNT_WIDTH] = amount;
                if (reset)
                    sums[k] = 0;
                else if (step)
                    sums[k] = sums[k] + {{(WIDTH + 32 - AMOUNT_WIDTH){1'b0}}, amount};
            end
            amounts = chosen;
            if (reset) begin
                {has_wrapped, must_be_up} = 0;
                steps            = 0;
                steps_since_wrap = 0;
            end else if (step) begin
                steps       = steps + 1;
                has_wrapped = is_wrapped(fastest[INDEX_WIDTH-1:0]);
            end

            #1 clk = 1;
            #1 clk = 0;
            if (overflow !== must_be_up && overflow !== has_wrapped)
                wrong = wrong + 1;
            if (overflow) // it has to stay up
                must_be_up = 1;
            if (u_bank.total(index) !== sums[index][WIDTH-1:0])
                wrong = wrong + 1;
        end
    endtask

    task restart;
        begin
            if (overflow)
                resets_overflowed = resets_overflowed + 1;
            reset   = 1;
            step    = below(2) == 0;
            fastest = below(COUNT);
            tick;
            reset = 0;
        end
    endtask

    task run(input integer clocks, input steps_on);
        repeat (clocks) begin
            step = steps_on;
            choose_index;
            tick;
        end
    endtask

    task read;
        begin
            step = 0;
            repeat (2)
                tick;
            if (total !== sums[index][WIDTH-1:0])
                wrong = wrong + 1;
            if (sums[index] >> (INDEX_WIDTH + AMOUNT_WIDTH) != 0)
                carried_readings = carried_readings + 1;
            if (is_wrapped(index) && overflow !== 1'b1)
                wrong = wrong + 1;
        end
    endtask

    task read_all;
        integer k;
        for (k = 0; k < COUNT; k = k + 1) begin
            index = k[INDEX_WIDTH-1:0];
            read;
        end
    endtask

    // Mostly short bursts, and now and then one of several rounds.
    task burst;
        run(1 + below(below(4) == 0 ? 3 * COUNT : 4), 1);
    endtask

    integer n;

    initial begin
        // Read each row just as it is written for the first time. The x that it held must not spread.
        restart;
        for (n = 0; n < COUNT; n = n + 1) begin
            run(1, 1);
            index = n[INDEX_WIDTH-1:0];
            read;
        end

        // Only a sweep can find this wrap.
        restart;
        run(STEPS, 1);

        // Only a reading can find this one, unless it comes just at its counter's turn.
        restart;
        while (steps < STEPS && !has_wrapped)
            run(1, 1);
        if (has_wrapped)
            wraps_read = wraps_read + 1;
        index = fastest[INDEX_WIDTH-1:0];
        read;

        restart;
        while (steps < STEPS) begin
            burst;
            choose_index;
            if (below(2) == 0)
                read;
            else
                run(1 + below(3), 0);
        end
        read_all;

        // What earlier runs left in the memory must not show.
        repeat (2) begin
            restart;
            burst;
            read_all;
        end

        if (wrong != 0)
            $display("FAIL: %0d wrong", wrong);
        else if (carried_readings == 0 ||
                 (WRAPS != 0 && (wraps_swept == 0 || wraps_read == 0 || resets_overflowed == 0)))
            $display("FAIL: a case never came up");
        else
            $display("PASS");
    end
endmodule
