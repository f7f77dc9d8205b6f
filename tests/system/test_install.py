"""An installed taico, its library and its Debian package work with nothing of the source."""
import json
import re
import shutil
from pathlib import Path

from harness import TAICO, Case

BUILD = Path(TAICO).parent


class Installed(Case):
    def check_program(self, prefix):
        """With the compiler's tools alone on the PATH."""
        (self.folder / "path").mkdir()
        for name in ["cc", "as", "ld"]:
            (self.folder / "path" / name).symlink_to(shutil.which(name))
        bare = ["env", "-i", f"PATH={self.folder / 'path'}", f"HOME={self.folder}", prefix / "bin" / "taico"]
        examples = prefix / "share" / "doc" / "taico" / "examples"
        facts = json.loads(self.tool(*bare, "run", examples / "link.taico", "--steps", 1e7, "--json").stdout)
        self.assertEqual((facts["engine"], facts["warnings"]), ("native", []))
        self.assert_near(facts["measures"]["down"], 0.1)
        self.assertIn("rank 0 of 8", self.tool(*bare, "net", examples / "net" / "alltoall.c").stdout)
        tools = {tool["name"]: tool
                 for tool in json.loads(self.tool(*bare, "doctor", "--json").stdout)["tools"]}
        self.assertEqual([name for name, tool in tools.items() if tool["path"]], ["cc"])
        self.assertIn("apt-get install fpga-icestorm", tools["icepack"]["advice"])
        self.assertIn("taico-setup-boards", tools["gowin_pack"]["advice"])

    def test_a_prefix_that_is_then_moved(self):
        self.tool("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.check_program(prefix)
        example = prefix / "share" / "doc" / "taico" / "examples" / "pdes"
        flags = self.tool("pkg-config", "--cflags", "--libs", next(prefix.rglob("taico.pc"))).stdout.split()
        self.tool("cc", example / "ring.c", *flags, "-o", "ring")
        self.tool("cmake", "-S", example, "-B", "made", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.tool("cmake", "--build", "made")
        self.assertEqual(self.tool("./ring").stdout, self.tool("made/ring").stdout)
        self.assertNotIn(str(BUILD), self.tool("ldd", "ring", "made/ring", prefix / "bin" / "taico").stdout)
        self.assertNotIn("libgsl", self.tool("ldd", "ring").stdout)

    def test_the_debian_package(self):
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("taico_*.deb"))
        needs = self.tool("dpkg-deb", "--field", package, "Depends").stdout
        self.assertRegex(needs, "gcc.*libgsl")
        self.assertNotRegex(needs, "openmpi-bin|yosys|verilator")
        self.tool("dpkg-deb", "--extract", package, "root")
        self.check_program(self.folder / "root" / "usr")

    def test_the_man_page_has_every_option(self):
        done = self.tool("groff", "-man", "-ww", "-Tascii", "-P-cbou", BUILD / "taico.1")
        self.assertEqual(done.stderr, "")
        for command in re.findall(r"(?m)^  ([a-z]+(?: [a-z]+)?) +[A-Z]", self.taico("--help").stdout):
            self.assertIn(f"taico {command} ", done.stdout)
            for flag in re.findall(r"(?m)^  (-\S+)", self.taico(*command.split(), "--help").stdout):
                self.assertIn(flag, done.stdout)

    def test_completion(self):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _taico; echo "${COMPREPLY[@]}"'
        for words, expected in [(["co"], "cosim compare"), (["b"], "board"), (["board", "f"], "flash"),
                                (["run", "m", "--che"], "--checkpoint --checkpoint-every"),
                                (["board", "run", "--vi"], "--virtual"),
                                (["run", "--engine", "ve"], "verilator"),
                                (["pdes", "--sync", "b"], "btb bstb"), (["synth", "--board", "u"], "ulx3s"),
                                (["run", "ex"], "")]:
            source = Path(__file__).parents[2] / "packaging" / "taico.bash"
            self.assertEqual(self.tool("bash", "-c", script, source, TAICO, *words).stdout.strip(), expected)
