// Part of taico. Carries out the host link's orders in the model's clock, and counts the steps.
//
// While i_request is up it makes no step, and it acknowledges only once the last one has passed
// through the replicas. So the link can read whatever it likes, from another clock.
//
// A step begins only in a clock with i_is_ready. The replicas start held in reset.
`default_nettype none

module taico_stepper (
    input  wire        i_clk,

    input  wire        i_request,
    output wire        o_acknowledge,
    input  wire [2:0]  i_command,
    input  wire [31:0] i_word,
    output wire [31:0] o_status,
    output reg         o_is_busy,

    output reg  [1:0]  o_test_wires, // of a ring
    input  wire [1:0]  i_wires,
    input  wire        i_is_ready,
    output wire        o_reset,
    output reg         o_seed,
    output reg         o_step
);
    localparam [2:0] CONTROL = 3, SEED = 5, RUN = 7;

    // The first two bring the request into this clock, and the rest outlast a step.
    reg [10:0] asked = 0;
    wire       begins = asked[2:1] == 2'b01;

    assign o_acknowledge = asked[10];

    reg controls    = 1'b0;
    reg starts      = 1'b0;
    reg is_released = 1'b0;
    reg is_halted   = 1'b0;
    reg may_step    = 1'b0;

    initial {o_test_wires, o_is_busy, o_seed, o_step} = 5'd0;

    // The steps that are left, less one. The high part has many clocks to follow the low one, so no
    // long carry chain decides whether to step.
    localparam STEP_BITS = 29, HIGH_BITS = STEP_BITS - 4;

    reg [HIGH_BITS-1:0] high;
    reg [3:0]           low;
    reg                 borrows, high_is_zero, has_steps;

    wire steps  = may_step && has_steps && i_is_ready;
    wire wraps  = steps && low == 0;
    wire unused = &{1'b0, i_word[31:STEP_BITS]};

    assign o_reset  = !is_released;
    assign o_status = {has_steps, i_wires, high, low};

    always @(posedge i_clk) begin
        asked    <= {asked[9:0], i_request};
        controls <= begins && i_command == CONTROL;
        o_seed   <= begins && i_command == SEED;
        starts   <= begins && i_command == RUN;
        if (controls)
            {o_test_wires, is_halted, is_released} <= i_word[3:0];
        may_step  <= !asked[1] && is_released && !is_halted;
        o_step    <= steps;
        o_is_busy <= is_released && (has_steps && !is_halted || !i_is_ready);
    end

    // Adding the bits that `starts` also selects with lets one look-up table do both.
    always @(posedge i_clk) begin
        if (starts || borrows)
            high <= starts ? i_word[STEP_BITS-1:4] : high + {HIGH_BITS{!starts}};
        low          <= starts ? i_word[3:0] : low - {3'd0, steps};
        borrows      <= wraps;
        high_is_zero <= high == 0;
        has_steps    <= is_released && (starts || (has_steps && !(wraps && high_is_zero)));
    end
endmodule

`default_nettype wire
