// Written by taico. The whole design on its board.
//
// The host link runs on the oscillator's clock, and the replicas on the model's. The LED is lit
// while they step.
`default_nettype none

module taico_board (
    input  wire i_oscillator,
    input  wire i_rx,
    output wire o_tx,
    output wire o_led
);
    localparam REPLICAS      = 1;
    localparam REPLICA_BITS  = 1;
    localparam INDEX_BITS    = 4;
    localparam SETTING_WORDS = 1;
    localparam LAPS          = 1; // for each replica

    (* keep *) wire link_clock, model_clock;

    reg  [1:0] resets = 2'b00;
    wire       replica_reset;

    taico_clocks u_clocks (
        .i_oscillator(i_oscillator),
        .o_link(link_clock),
        .o_model(model_clock),
        .i_reset(resets[1]),
        .o_reset(replica_reset)
    );

    wire                    request, acknowledge, sets, is_busy, is_ready;
    wire                    reset, seed, begins_step, step;
    wire [2:0]              command;
    wire [31:0]             word, status, ring_checks;
    wire [1:0]              test_wires, wires;
    wire [REPLICA_BITS-1:0] replica;
    wire [INDEX_BITS-1:0]   index;
    wire [31:0]             counters [0:REPLICAS-1];
    wire [REPLICAS-1:0]     faults;

    taico_link #(
        .CLOCKS_PER_BIT(12),
        .DESIGN(32'hc65cc309),
        .PIECE(0),
        .REPLICA_BITS(REPLICA_BITS),
        .INDEX_BITS(INDEX_BITS),
        .WORDS(10)
    ) u_link (
        .i_clk(link_clock),
        .i_rx(i_rx),
        .o_tx(o_tx),
        .o_request(request),
        .i_acknowledge(acknowledge),
        .o_command(command),
        .o_word(word),
        .o_replica(replica),
        .o_index(index),
        .o_set(sets),
        .i_is_reset(reset),
        .i_is_busy(is_busy),
        .i_any_fault(|faults),
        .i_fault(faults[replica]),
        .i_status(status),
        .i_ring_checks(ring_checks),
        .i_counter(counters[replica])
    );

    taico_stepper u_stepper (
        .i_clk(model_clock),
        .i_request(request),
        .o_acknowledge(acknowledge),
        .i_command(command),
        .i_word(word),
        .o_status(status),
        .o_is_busy(is_busy),
        .o_test_wires(test_wires),
        .i_wires(wires),
        .i_is_ready(is_ready),
        .o_reset(reset),
        .o_seed(seed),
        .o_step(begins_step)
    );

    assign o_led = is_busy;

    // The tunable thresholds, which all replicas share. They do not change during a run.
    reg [32*SETTING_WORDS-1:0] settings;

    genvar k;
    generate
        for (k = 0; k < SETTING_WORDS; k = k + 1) begin : g_setting
            always @(posedge link_clock)
                if (sets && index == k)
                    settings[32*k +: 32] <= word;
        end
    endgenerate

    // One reset for all replicas lets their flip-flops share tiles, which a placer needs. It lasts
    // long and ends long before a step, so it comes from the link's clock, and is not timed.
    always @(posedge link_clock)
        resets <= {resets[0], reset};

    wire [REPLICAS*LAPS-1:0] inbox, outbox;

    // There is no other board to wait for.
    wire   unused   = &{1'b0, outbox, test_wires};
    assign {wires, ring_checks} = 34'd0;
    assign inbox    = 0;
    assign is_ready = 1'b1;
    assign step     = begins_step;

    generate
        for (k = 0; k < REPLICAS; k = k + 1) begin : g_replica
            taico_stages u_stages (
                .i_clk(model_clock),
                .i_reset(replica_reset),
                .i_step(step),
                .i_seed(seed && replica == k),
                .i_index(index),
                .i_seed_word(word),
                .i_settings(settings),
                .i_inbox(inbox[k*LAPS +: LAPS]),
                .o_outbox(outbox[k*LAPS +: LAPS]),
                .o_counter(counters[k]),
                .o_fault(faults[k])
            );
        end
    endgenerate
endmodule

`default_nettype wire
