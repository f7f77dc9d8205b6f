// A file of N blocks goes over a lossy link. Each block has a few tries, and then the sender gives up.
dtmc

const int N = 16;
const int TRIES = 3;
const double loss = 0.1;

module sender
    sent : [0..N];
    tries : [0..TRIES];

    [send] sent < N & tries < TRIES -> (tries' = tries + 1);
    [ack]  sent < N -> (sent' = sent + 1) & (tries' = 0);
endmodule

module link
    carries : bool;

    [send] !carries -> 1 - loss : (carries' = true) + loss : true;
    [ack]  carries -> (carries' = false);
endmodule

label "done" = sent = N;

rewards "frames"
    [send] true : 1;
endrewards
