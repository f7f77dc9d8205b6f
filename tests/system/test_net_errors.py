"""What taico net says when a program, a configuration or a map is wrong."""
import signal
import time

from harness import TAICO
from net_case import BODY_LINE, NetCase

AT = f"program.c:{BODY_LINE}"
RECURSION = "int deep(int n) { volatile char room[100000] = {1}; return n ? deep(n + 1) + room[0] : 0; }"

FAILURES = [
    ("if (rank == 2) MPI_Send(data, 1, MPI_INT, 4, 0, WORLD);",
     f"{AT}: error: rank 2, at the start: MPI_Send: its destination is rank 4, "
     "but the communicator has ranks 0 to 3"),
    ("if (rank == 3) MPI_Send(data, 3, MPI_INT, 1, 0, WORLD);"
     "if (rank == 1) MPI_Recv(data, 2, MPI_INT, 3, 0, WORLD, 0);",
     "MPI_Recv: the message from rank 3 has 12 bytes, and would be truncated to the 8"),
    ("MPI_Bcast(data, 1 + (rank > 0), MPI_INT, 0, WORLD);", "MPI_Bcast: the ranks disagree on the count"),
    ("MPI_Send(data, 1, WORLD, 0, 0, MPI_INT);", "rank 0, at the start: MPI_Send: what it was given as a"),
    ("MPI_Allreduce(MPI_IN_PLACE, data, 1, MPI_DOUBLE, MPI_BOR, WORLD);", "not defined for its datatype"),
    ("MPI_Bcast(NULL, 1, MPI_INT, 0, WORLD);", "its buffer is NULL; with --no-payload it needs none"),
    ("if (rank > 0) *(volatile int *)8 = 1;", "rank 1, at the start: it crashed: Segmentation fault"),
    ("if (rank == 3) MPI_Send((void *)8, 1, MPI_INT, 0, 0, WORLD);", f"that it began is at {AT})"),
    ("if (rank == 3) return deep(1);", "rank 3, at the start: its stack overflowed, at 8.39 MB"),
    ("assert(rank != 2);", f"{AT}: error: rank 2, at the start: assert: 'rank != 2' does not hold"),
    ("if (rank == 1) abort();", "rank 1, at the start: it called abort"),
    ("if (rank == 1) chdir(\"/\");", "rank 1, at the start: it called chdir, but all ranks share"),
    ('if (rank == 2) errx(3, "bad");', "program.c: bad\ntaico: error: rank 2, at the start: it ended with"),
    ("exit(rank);", "rank 1, at the start: it ended with the status 1"),
    ("MPI_Win window; MPI_Win_fence(0, window);",
     f"{AT}:5: error: taico net does not support MPI_Win, MPI_Win_fence"),
    ("MPI_Cart_create(WORLD, 1, data, data, 0, data);", "does not support MPI_Cart_create\n"),
    ("MGEN_Compute(1);", 'MGEN_Compute needs #include "mgen-mpi.h"'),
    ('\n#line 50 "/nowhere/made.y"\n  x++;', "/nowhere/made.y:50:3: error: "),
    ("MPI_Send(data, 1);", f"{AT}:5: error: too few arguments to function 'MPI_Send'"),
]

SETTINGS = [
    ("mtu = 1\ncable_dely = 1 ns",
     "2:1: error: there is no setting 'cable_dely'; did you mean 'cable_delay'?"),
    ("cable_delay = 100", "1:15: error: cable_delay is a time in ps, ns, us, ms or s, not '100'"),
    ("link_bandwidth = 2,5 GB/s", "1:18: error: link_bandwidth is a rate in"),
    ("mtu = 1 GB", "1:7: error: mtu must be from 1 B to 32.768 kB, not '1 GB'"),
    ("mtu = 1\n\nmtu = 2", "3:1: error: 'mtu' was set in line 1 already"),
    ("mtu = 1\npreset = table2", "2:1: error: a preset must come before"),
    ("virtual_channels = 1", "1:20: error: a torus needs an even number of virtual channels"),
    ("topology = mesh:2x2x2x2x2x2x2", "1:29: error: a mesh has at most 6 dimensions"),
    ("topology = torus:2048x1024", "1:12: error: a network has at most 1048576 nodes"),
    ("topology = fattree:5,2", "1:20: error: a fat tree's switches need an even number of ports"),
    ("# nothing", " has no settings"),
    ("mtu\0 = 1", "1:4: error: this is not text"),
]

MAPS = [
    ("0 1\n1 1", "2:3: error: node 1 has rank 0 already"),
    ("0 1\n0 2", "2:1: error: rank 0 is on node 1 already"),
    ("0 64", "1:3: error: torus:4x4x4 has the nodes 0 to 63, and no '64'"),
    ("0 1,4,0", "1:5: error: y must be from 0 to 3, not '4'"),
    ("0 1 1", "1:3: error: torus:4x4x4 takes a number or 3 coordinates"),
    ("0 1\n-1 2", "2:1: error: a line starts with a rank from 0 to 63, not '-1'"),
    ("rank,y,x,z\n0,1,0,0", "1:1: error: a map's columns are"),
    ("0 1\n2 2", " has no line for rank 1"),
]


class Errors(NetCase):
    def complaint(self, body, *options, top=""):
        return self.taico("net", self.program(body, top), "--topology", "torus:4", *options, status=1).stderr

    def test_a_failure_names_the_rank_the_call_and_the_line(self):
        for body, expected in FAILURES:
            with self.subTest(body=body):
                self.assertIn(expected, self.complaint(body, "--threads", 2, top=RECURSION))

    def test_a_deadlock_lists_its_cycle_first(self):
        said = self.complaint("""if (rank == 0) MPI_Barrier(WORLD);
            if (rank == 1) MPI_Recv(data, 1, MPI_INT, 4, MPI_ANY_TAG, WORLD, 0);
            if (rank == 2) MPI_Ssend(data, 1, MPI_INT, 5, 7, WORLD);
            if (rank == 3) MPI_Probe(MPI_ANY_SOURCE, 1, WORLD, 0);
            if (rank == 5) MPI_Recv(data, 1, MPI_INT, 2, 8, WORLD, 0);""", "--topology", "torus:6")
        self.assertEqual(said.splitlines(), [
            "taico: error: deadlock: 5 of the 6 ranks can never go on:",
            "  rank 5 waits for rank 2 to send tag 8, in MPI_Recv at program.c:14",
            "  rank 2 waits for rank 5 to receive tag 7, in MPI_Ssend at program.c:12",
            "  rank 0 waits for rank 5 to send, in MPI_Barrier at program.c:10",
            "  rank 1 waits for rank 4 to send, in MPI_Recv at program.c:11; rank 4 has ended",
            "  rank 3 waits for any rank to send tag 1, in MPI_Probe at program.c:13",
            "  no receive took 2 messages"])

    def test_endless_programs_can_be_stopped(self):
        polling = "while (rank == 2) MPI_Iprobe(0, 0, WORLD, data, 0);"
        self.assertIn(f"by the --until of 1 ms:\n  rank 2 is in MPI_Iprobe at {AT}",
                      self.complaint(polling, "--until", "1ms"))
        self.assertIn("rank 1, at the start: it has computed for longer than the --timeout",
                      self.complaint("while (rank == 1) {}", "--timeout", 0.1))
        running = self.start("net", self.program('puts("on"); ' + polling), "--ranks", 3)
        self.assertEqual(running.stdout.readline(), "on\n")
        time.sleep(0.05)
        running.send_signal(signal.SIGINT)
        self.assertIn("of simulated time", running.communicate(timeout=60)[1])
        self.assertEqual(running.returncode, 128 + signal.SIGINT)

    def test_output_comes_up_to_the_failure_on_any_host_rank(self):
        program = self.program("""MGEN_Compute(rank * 1e-6); printf("rank %d\\n", rank);
            if (rank == 2) MPI_Abort(WORLD, 9);""", '#include "mgen-mpi.h"')
        done = self.on_ranks(2, TAICO, "net", program, "--topology", "torus:4", status=1)
        self.assertEqual(done.stdout, "rank 0\nrank 1\nrank 2\n")
        self.assertEqual(done.stderr.count("rank 2, at 2 us: MPI_Abort: the program gave up"), 1)

    def test_a_message_that_nobody_takes_is_a_warning(self):
        facts = self.json("net", self.program("MPI_Send(data, 1, MPI_INT, 0, 0, WORLD);"), "--ranks", 3)
        self.assertEqual(facts["warnings"], ["no receive took 3 messages"])

    def test_loose_ends_are_warnings(self):
        body = "MPI_Request request; MPI_Irecv(data, 1, MPI_INT, 0, 0, WORLD, &request); if (rank) return 0;"
        self.assertEqual(self.json("net", self.program(body), "--ranks", 3)["warnings"],
                         ["no wait or test finished 3 receives, so no data came for them",
                          "2 ranks ended without MPI_Finalize"])

    def test_a_deadlock_is_one_before_the_until_too(self):
        self.assertIn("deadlock: 1 of", self.complaint("if (rank == 1) MPI_Barrier(WORLD);", "--until", "1s"))

    def test_a_bad_line_is_named(self):
        program = self.program("")
        for flag, cases in [("--config", SETTINGS), ("--map", MAPS)]:
            for text, expected in cases:
                with self.subTest(text=text):
                    self.write(text, "file")
                    said = self.taico("net", program, flag, "file", "--topology", "torus:4x4x4",
                                      status=1).stderr
                    self.assertIn(f"file{'' if expected[0] == ' ' else ':'}{expected}", said)

    def test_bad_options_are_mistakes_of_usage(self):
        program = self.program("")
        for options, expected in [(["--topology", "tours:4"], "did you mean 'torus'?"),
                                  (["--topology", "mesh:4x"], "--topology: a size must be"),
                                  (["--set", "nics=9"], "--set: nics must be from 1 to 8"),
                                  (["--ranks", 9], "has only 8 nodes"),
                                  (["--history", "h.csv"], "--history needs --router"),
                                  (["--timeline", program], "would be overwritten")]:
            with self.subTest(options=options):
                self.assertIn(expected, self.taico("net", program, *options, status=2).stderr)
