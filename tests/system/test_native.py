"""The native engine's compiler and cache."""
import json
import shutil
import stat

from harness import BUS, LINK, Case, vector_sets

PLAN = ["--steps", "1e5"]


class Native(Case):
    compiler = None

    def setUp(self):
        super().setUp()
        self.cache = self.folder / "a cache" / "taico"
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        self.compiler = self.script("my cc", f'echo >> "{self.folder}/compiled"; exec cc "$@"')
        self.environment.update(TAICO_CACHE=str(self.cache), TAICO_CC=str(self.compiler),
                                TMPDIR=str(self.scratch))
        self.expected = self.measures(LINK, *PLAN, "--engine", "reference")

    def tearDown(self):
        self.assertEqual(list(self.scratch.iterdir()), [])

    def compilations(self):
        return (self.folder / "compiled").read_text().count("\n")

    def run_link(self, engine="native"):
        result = self.json("run", LINK, *PLAN)
        self.assertEqual((result["engine"], result["measures"]), (engine, self.expected))
        return result["warnings"]

    def test_a_second_run_compiles_nothing(self):
        self.assertEqual(self.run_link(), [])
        self.measures(LINK, "--steps", "2e5", "--seed", 2)
        self.assertEqual(self.compilations(), 1)
        self.assertEqual(stat.S_IMODE(self.cache.stat().st_mode), 0o700)

    def test_whatever_shapes_the_code_is_in_the_key(self):
        for vectors in vector_sets():
            self.measures(BUS, *PLAN, "--vectors", vectors)
        self.assertEqual(self.compilations(), len(vector_sets()))
        options = [*PLAN, "-D", "ask=0.03"]
        expected = self.measures(BUS, *options, "--engine", "reference")
        self.assertEqual(self.measures(BUS, *options), expected)
        self.compiler.write_text(self.compiler.read_text() + "# a new release\n")
        self.assertEqual(self.measures(BUS, *options), expected)
        self.assertEqual(self.compilations(), len(vector_sets()) + 2)

    def test_runs_may_race(self):
        runs = [self.start("run", LINK, *PLAN, "--json") for _ in range(8)]
        for output, errors in [run.communicate() for run in runs]:
            self.assertEqual((json.loads(output)["measures"], errors), (self.expected, ""))
        self.assertEqual(len(list(self.cache.iterdir())), 1)

    def test_a_damaged_entry_is_built_again(self):
        self.run_link()
        entry, = self.cache.iterdir()
        good = entry.read_bytes()
        for damaged in (b"", good[:len(good) // 2], good[:5000] + b"\xcc" * 99 + good[5099:]):
            entry.write_bytes(damaged)
            self.assertEqual(self.run_link(), [])
        self.assertEqual(self.compilations(), 4)

    def test_a_cache_that_others_can_write_is_not_used(self):
        self.run_link()
        self.cache.chmod(0o777)
        self.assertIn("other users can write", self.run_link()[0])
        self.assertEqual(self.compilations(), 2)

    def test_a_cache_that_cannot_be_made_is_not_needed(self):
        self.environment["TAICO_CACHE"] = str(self.compiler / "cache")
        self.assertIn("not being cached", self.run_link()[0])

    def test_a_full_cache_drops_one_entry_for_each_new_one(self):
        self.cache.mkdir(0o700, parents=True)
        for name in [f"{n}.taico-cache" for n in range(500)] + ["notes.txt"]:
            (self.cache / name).touch()
        self.run_link()
        self.assertEqual(len(list(self.cache.iterdir())), 501)
        self.assertTrue((self.cache / "notes.txt").exists())

    def test_without_a_compiler_the_reference_runs(self):
        self.environment["TAICO_CC"] = "no-such-cc"
        self.assertRegex(self.run_link("reference")[0], "C compiler 'no-such-cc'.*reference")
        self.environment.update(TAICO_CC="", CC="", PATH=str(self.scratch))
        self.assertRegex(self.run_link("reference")[0], "no C compiler.*reference")

    def test_a_compiler_that_fails_is_quoted(self):
        self.environment["TAICO_CC"] = str(self.script("broken", "echo out of order; exit 3"))
        self.assertIn("status 3:\nout of order", self.taico("run", LINK, status=1).stderr)

    def test_clang_gives_the_same(self):
        self.environment["TAICO_CC"] = shutil.which("clang")
        self.assertIsNotNone(self.environment["TAICO_CC"])
        for vectors in vector_sets():
            self.assertEqual(self.measures(LINK, *PLAN, "--vectors", vectors), self.expected)

    def test_the_compiler_may_have_arguments(self):
        self.environment["TAICO_CC"] = "env  cc -g"
        self.assertEqual(self.run_link(), [])

    def test_a_circuit_too_large_to_compile_whole_is_still_native(self):
        options = ["--steps", 6400, "-D", "N=600"]
        result = self.json("run", BUS, *options)
        self.assertEqual((result["engine"], result["measures"]),
                         ("native", self.measures(BUS, *options, "--engine", "reference")))

    def test_what_cannot_be_a_circuit_runs_on_the_reference(self):
        model = self.write("""element E { states A, B; var x : 0..1e6 = 25e4;
                                A : B x / 1e6 | A 1 - x / 1e6 ; B : A ; } measure b = stay(E@B);""")
        result = self.json("run", model, "--steps", "1e6")
        self.assertRegex(result["warnings"][0], "model.taico:2:.*cannot become a circuit.*reference")
        self.assert_near(result["measures"]["b"], 0.2)
        self.assertIn("cannot become a circuit",
                      self.taico("verilog", model, "-o", "rtl", status=1).stderr)

    def test_the_written_c_compiles_cleanly(self):
        self.taico("c", BUS, "-o", "c")
        self.tool("cc", "-std=c11", "-Wall", "-Wextra", "-Wno-unused-parameter", "-Wconversion",
                  "-Werror", "-c", "c/model.c")
        self.assertIn("next[S_P_7_Transfer] =", (self.folder / "c/model.c").read_text())
