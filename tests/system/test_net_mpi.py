"""Real programs print on a simulated network what they print under Open MPI."""
import json
import subprocess

from harness import ROOT, TAICO
from net_case import HOP, NS, NetCase

TOUR = ROOT / "tests" / "net" / "tour.c"
WORDS = ["-a", "first", "--size=3", "-ab", "two words"]


def by_rank(text):
    return sorted(text.splitlines(), key=lambda line: int(line.split()[0]))


class Programs(NetCase):
    def test_the_tour_prints_what_open_mpi_prints(self):
        self.tool("mpicc", TOUR, "-o", "tour")
        self.tool(*self.launcher(7, "--output-filename", "out", "./tour", *WORDS))
        expected = by_rank("".join(path.read_text() for path in self.folder.glob("out/*/rank.*/stdout")))
        self.assertGreater(len(expected), 1000)
        others = ["alltoall=pairwise", "allgather=ring", "allreduce=ring", "broadcast=linear", "nics=3"]
        for options in [["--threads", 1],
                        ["--threads", 3, "-D", "LARGE_GLOBALS", *(f"--set={other}" for other in others)]]:
            done = self.taico("net", TOUR, "--topology", "mesh:4x2", "--ranks", 7, "--json", *options, "--",
                              *WORDS)
            self.assertEqual(by_rank(done.stderr), expected)
        done = self.on_ranks(2, TAICO, "net", TOUR, "--topology", "fattree:4,2", "--ranks", 7, "--json",
                             "--set", "eager_limit=0", "--set", "allreduce=tree", "--", *WORDS)
        self.assertEqual(by_rank(done.stderr), expected)

    def test_more_ranks_than_stacks_keep_their_own(self):
        program = self.program("""
            int local[50]; MPI_Request request; kept = rank; room[0] += rank;
            for (int i = 0; i < 50; i++) local[i] = rank + i;
            MPI_Irecv(local, 1, MPI_INT, (rank + 1) % size, 0, WORLD, &request);
            MPI_Send(&kept, 1, MPI_INT, (rank + size - 1) % size, 0, WORLD);
            MPI_Wait(&request, MPI_STATUS_IGNORE);
            assert(kept == rank && local[0] == (rank + 1) % size && local[49] == rank + 49);
            assert(room[0] == rank + 5);
            MPI_Reduce(local, data, 1, MPI_INT, MPI_SUM, 0, WORLD);
            if (rank == 0) printf("%d\\n", data[0]);""",
                               "static _Thread_local int kept; int room[ROOM] = {5};")
        for room in (1, 10000):
            done = self.taico("net", program, "--topology", "torus:33x32x16", "-D", f"ROOM={room}")
            self.assertEqual(int(done.stdout.split()[0]), 16896 * 16895 // 2)

    def test_clocks_show_simulated_time_and_lines_come_whole_in_its_order(self):
        program = self.program("""
            struct timespec now; char name[MPI_MAX_PROCESSOR_NAME];
            MPI_Get_processor_name(name, data);
            printf("%s", name);
            usleep(3 - rank); sleep(1); MGEN_Compute(0.25);
            clock_gettime(CLOCK_MONOTONIC, &now);
            printf(" %ld %ld %.6f\\n", (long)time(NULL), now.tv_nsec, MPI_Wtime());
            while (MPI_Wtime() < 1.2501) {}""",
                               '#include <time.h>\n#include <unistd.h>\n#include "mgen-mpi.h"')
        done = self.taico("net", program, "--topology", "mesh:3", "--threads", 3)
        self.assertEqual(done.stdout.splitlines()[:3],
                         [f"node{3 - us} 1 25000{us}000 1.25000{us}" for us in (1, 2, 3)])

    def test_each_rank_has_its_own_streams_and_files(self):
        program = self.program(r"""
            int count = scanf("%d", data);
            if (rank == 1) freopen("one.log", "w", stdout);
            if (rank == 2) dup2(open("/dev/null", O_WRONLY), fileno(stdout));
            if (rank == 0) { fprintf(fopen("shared", "w"), "42"); fflush(NULL); }
            if (rank == 3) { sleep(1); fscanf(fopen("shared", "r"), "%d", data); }
            printf("%d:%d:%d ", rank, count, data[0]); fflush(stdout);
            MPI_Barrier(WORLD);
            if (rank == 0) write(1, "end\n", 4);""", "#include <fcntl.h>\n#include <unistd.h>")
        self.write("0 3\n1 2\n2 1\n3 0\n", "map")
        words = self.launcher(2, TAICO, "net", program, "--topology", "mesh:4", "--map", "map", "--json")
        done = subprocess.run(words, input="7 8", capture_output=True, text=True, cwd=self.folder,
                              env=self.environment)
        self.assertEqual((done.stderr, json.loads(done.stdout)["ranks"]), ("0:1:7 3:-1:42 end\n", 4))
        self.assertEqual((self.folder / "one.log").read_text(), "1:-1:0 ")

    def test_every_scanf_reads_the_ranks_own_input(self):
        """Glibc's headers give one of three names, by their version and the program's dialect."""
        top = r"""#include <stdarg.h>
            int old(const char *, ...) __asm__("scanf"), new(const char *, ...) __asm__("__isoc23_scanf");
            int listed(const char *f, ...) { va_list rest; va_start(rest, f); return vscanf(f, rest); }"""
        program = self.program("""freopen("numbers", "r", stdin);
            old("%d", data); new("%d", data + 1); listed("%d", data + 2);
            printf("%d ", data[0] + data[1] + data[2]);""", top)
        self.write("1 20 300", "numbers")
        running = self.start("net", program, "--ranks", 2, "--json", stdin=subprocess.DEVNULL)
        self.assertEqual(running.communicate(timeout=60)[1], "321 321 ")

    def test_a_programs_own_names_constructors_and_old_style(self):
        self.write("""double time = 1.5; double drand48() { return 0.25; } int *own;
            __attribute__((constructor)) static void first() { own = calloc(1, 4); printf("in "); }
            __attribute__((destructor)) static void last() { printf("out %d\\n", *own); }""", "other.c")
        program = self.program('*own = rank; MPI_Barrier(WORLD); printf("%g ", time + drand48());',
                               "extern double time; extern int *own;")
        done = self.taico("net", program, "other.c", "--ranks", 2, "--json")
        self.assertEqual(done.stderr, "in 1.75 out 0\nin 1.75 out 1\n")

    def test_a_definition_may_have_a_comma_in_quotes(self):
        program = self.program('printf("%s%c%d", TEXT, SIGN, N);')
        done = self.taico("net", program, "--ranks", 1, "--json", "-D", """TEXT="a,(b",SIGN=',',N=3""")
        self.assertEqual(done.stderr, "a,(b,3")

    def test_empty_blocks_of_alltoallv_are_not_sent(self):
        program = self.program("""int out[8] = {0}, in[8] = {0}, places[8] = {0};
            out[(rank + 1) % 8] = in[(rank + 7) % 8] = 1;
            MPI_Alltoallv(&rank, out, places, MPI_INT, data, in, places, MPI_INT, WORLD);
            assert(data[0] == (rank + 7) % 8);""")
        self.assertEqual(self.json("net", program)["messages"], 8)

    def test_a_damaged_heap_names_the_rank(self):
        program = self.program("char *volatile block = malloc(5000); malloc(9); free(block); "
                               "if (rank == 6) free(block);")
        self.assertIn("rank 6 was stopped by the C library",
                      self.taico("net", program, "--threads", 2, status=1).stderr)

    def test_every_name_has_a_twin(self):
        program = self.program("""MGEN_Status status;
            MGEN_Send(&data, 1, MPI_BYTE, (rank + 1) % size, 0, MGEN_COMM_WORLD);
            MPI_Recv(&data, 1, MGEN_BYTE, MGEN_ANY_SOURCE, 0, WORLD, &status);
            assert((status.MGEN_SOURCE + 1) % size == rank);""", '#include "mgen-mpi.h"')
        self.assertEqual(self.json("net", program)["messages"], 8)

    def test_making_communicators_is_control_traffic(self):
        program = self.program("MPI_Comm a, b; MPI_Comm_dup(WORLD, &a); MPI_Comm_split(a, rank % 3, 0, &b);")
        facts = self.json("net", program, "--no-payload")
        self.assertEqual((facts["messages"], facts["bytes"], facts["control_packets"]),
                         (0, 0, facts["packets"]))
        self.assertGreater(facts["simulated_seconds"] * 1e12, 9 * (200 * NS + 2 * HOP))

    def test_several_files_with_headers_macros_and_flags(self):
        (self.folder / "in c").mkdir()
        self.write("int twice(int);\n", "in c/twice.h")
        self.write("\ufeffint twice(int x) {\r\n return 2 * x; }".encode("utf-16-le"), 'a "b" \u3042.c')
        program = self.program('printf("%d %s\\n", twice(N), argv[1]);', "#include <twice.h>")
        done = self.taico("net", program, 'a "b" \u3042.c', "-DN=21", "--cflag", "-Iin c", "--ranks", 1, "--",
                          "--json")
        self.assertEqual(done.stdout.splitlines()[0], "42 --json")
