// Part of taico. The board's end of the host link; taico's docs/protocol.md describes the frames.
//
// It runs on the board's oscillator, so that the baud rate does not depend on the model's clock.
// For each order, and for each word of an answer, it raises o_request until i_acknowledge follows.
// Meanwhile o_command, o_word, o_replica and o_index stay as they are, and the other side must
// keep the inputs below still. That is all that crosses between the two clocks.
`default_nettype none

module taico_link #(
    parameter        CLOCKS_PER_BIT = 12, // at least 8
    parameter [31:0] DESIGN         = 0,
    parameter [7:0]  PIECE          = 0,
    parameter        REPLICA_BITS   = 10,
    parameter        INDEX_BITS     = 14,
    parameter [31:0] WORDS          = 1  // that READ gives of each replica
) (
    input  wire                    i_clk,
    input  wire                    i_rx,
    output wire                    o_tx,

    output reg                     o_request,
    input  wire                    i_acknowledge,
    output reg  [2:0]              o_command,
    output wire [31:0]             o_word,
    output reg  [REPLICA_BITS-1:0] o_replica,
    output reg  [INDEX_BITS-1:0]   o_index,
    output wire                    o_set, // a pulse: o_word is the setting that o_index names

    input  wire                    i_is_reset,
    input  wire                    i_is_busy,
    input  wire                    i_any_fault,
    input  wire                    i_fault,   // of replica o_replica
    input  wire [31:0]             i_status,
    input  wire [31:0]             i_ring_checks,
    input  wire [31:0]             i_counter  // word o_index of that replica
);
    localparam [7:0]  VERSION    = 1;
    localparam [31:0] POLYNOMIAL = 32'h04C11DB7;
    localparam [31:0] LAST_WORD  = WORDS - 1;
    localparam [2:0]  IDENTIFY = 0, STATUS = 1, READ = 2, SELECT = 4, SET = 6;
    localparam [2:0]  LISTEN = 0, TAKE = 1, CHECK = 2, ASK = 3, RELEASE = 4, GIVE = 5, SEND = 6;

    reg [2:0]  state       = LISTEN;
    reg [2:0]  bit_number  = 0; // in the byte
    reg [2:0]  byte_number = 0; // in the unit
    reg        in_frame    = 1'b0;
    reg        in_checksum = 1'b0;
    reg        is_damaged  = 1'b0;
    reg [6:0]  expected    = 0;
    reg [1:0]  answered    = 0; // i_acknowledge, brought into this clock
    reg [8:0]  words_left  = 0; // less one
    reg [41:0] unit;
    reg [31:0] checksum;
    reg [7:0]  outgoing;

    initial o_request = 1'b0;

    wire [7:0] incoming;
    wire       has_incoming, can_send;

    taico_uart_rx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) u_rx (
        .i_clk(i_clk),
        .i_line(i_rx),
        .o_byte(incoming),
        .o_valid(has_incoming)
    );

    taico_uart_tx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) u_tx (
        .i_clk(i_clk),
        .i_byte(outgoing),
        .i_valid(state == SEND),
        .o_ready(can_send),
        .o_line(o_tx)
    );

    wire [6:0] number  = unit[41:35];
    wire [2:0] command = unit[34:32];
    assign     o_word  = unit[31:0];

    wire starts     = state == LISTEN && has_incoming && incoming[7];
    wire moves_bit  = state == TAKE || state == GIVE;
    wire ends_byte  = bit_number == 6;
    wire ends_unit  = byte_number == 5;
    wire accepts    = state == CHECK && !is_damaged && (command <= READ || number == expected);
    wire is_asked   = o_command <= READ;
    wire is_served  = answered[1] || o_command == IDENTIFY; // which works even if the PLL does not
    wire gets_word  = state == ASK && is_served && is_asked;

    assign o_set = accepts && command == SET;

    // Bits pass one at a time, through the unit and the checksum. A checksum that is fed its own
    // top bit only shifts, which both sends it and checks it.
    wire given    = in_checksum ? checksum[31] : unit[41];
    wire moved    = state == TAKE ? incoming[3'd6 - bit_number] : given;
    wire feedback = checksum[31] ^ moved;

    wire [31:0] identity = words_left[0] ? {"Ta", VERSION, PIECE} : DESIGN;
    wire [31:0] status   = words_left[0] ? i_ring_checks : i_status;
    wire [31:0] answer   = o_command == IDENTIFY ? identity : o_command == STATUS ? status : i_counter;
    wire        fault    = o_command == READ ? i_fault : i_any_fault;

    always @(posedge i_clk) begin
        if (gets_word)
            unit <= {expected, i_is_reset, i_is_busy, fault, answer};
        else if (moves_bit && !in_checksum)
            unit <= {unit[40:0], moved};

        if (starts || state == CHECK)
            checksum <= {32{1'b1}};
        else if (moves_bit)
            checksum <= {checksum[30:0], 1'b0} ^ (feedback ? POLYNOMIAL : 32'd0);

        if (starts)
            is_damaged <= 1'b0;
        else if (state == TAKE && in_checksum && feedback)
            is_damaged <= 1'b1;

        if (moves_bit)
            bit_number <= ends_byte ? 3'd0 : bit_number + 1'b1;
        if (state == GIVE)
            outgoing[6:0] <= {outgoing[5:0], given};
        if (state == CHECK || (state == SEND && can_send))
            outgoing[7] <= state == CHECK;
        answered <= {answered[0], i_acknowledge};
    end

    always @(posedge i_clk)
        if (accepts) begin
            o_command  <= command;
            words_left <= {1'b0, o_word[31:24]};
            if (command > READ)
                expected <= expected + 1'b1;
            if (command == READ || command == SELECT) begin
                o_replica <= o_word[14 +: REPLICA_BITS];
                o_index   <= o_word[0 +: INDEX_BITS];
            end
        end else if (gets_word) begin
            words_left <= words_left - 1'b1;
            if (o_command == READ && o_index == LAST_WORD[INDEX_BITS-1:0]) begin
                o_replica <= o_replica + 1'b1;
                o_index   <= 0;
            end else if (o_command == READ) begin
                o_index <= o_index + 1'b1;
            end
        end

    always @(posedge i_clk)
        case (state)
            LISTEN: begin
                if (has_incoming && (starts || in_frame))
                    state <= TAKE;
                if (starts) begin
                    in_frame    <= 1'b1;
                    in_checksum <= 1'b0;
                    byte_number <= 0;
                end
            end
            TAKE:
                if (ends_byte) begin
                    byte_number <= ends_unit ? 3'd0 : byte_number + 1'b1;
                    in_checksum <= in_checksum ^ ends_unit;
                    state       <= in_checksum && ends_unit ? CHECK : LISTEN;
                end
            CHECK: begin
                in_frame <= 1'b0;
                state    <= !accepts ? LISTEN : command <= READ ? GIVE : ASK;
            end
            ASK: begin
                o_request <= !is_served;
                if (is_served)
                    state <= RELEASE;
            end
            RELEASE:
                if (!answered[1])
                    state <= is_asked ? GIVE : LISTEN;
            GIVE:
                if (ends_byte)
                    state <= SEND;
            default:
                if (can_send) begin
                    byte_number <= ends_unit ? 3'd0 : byte_number + 1'b1;
                    if (ends_unit)
                        in_checksum <= words_left[8];
                    state <= !ends_unit ? GIVE : in_checksum ? LISTEN : words_left[8] ? GIVE : ASK;
                end
        endcase
endmodule

`default_nettype wire
