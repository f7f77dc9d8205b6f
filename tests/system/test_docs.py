"""The docs' models are valid, and their transcripts are what the program prints."""
import re
import shlex

from harness import EXAMPLES, ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Docs(Case):
    def test_models_and_transcripts(self):
        (self.folder / "examples").symlink_to(EXAMPLES)
        transcripts = 0
        for page in PAGES:
            for language, text in re.findall(r"(?s)```(taico|hncc|console)\n(.*?)```", page.read_text()):
                if language != "console":
                    name = "jobs.hncc" if language == "hncc" else "memory.taico"
                    self.taico("check", self.write(text, name))
                    continue
                command, shown = text.split("\n", 1)
                done = self.taico(*shlex.split(command)[2:], status=None)
                self.assertEqual((done.stderr + done.stdout)[:len(shown)], shown, command)
                transcripts += 1
        self.assertGreater(transcripts, 2)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"(?s)```.*?```|`.*?`", "", page.read_text())
            for target in re.findall(r"\]\(([^)]+)\)", prose):
                name, _, anchor = target.partition("#")
                path = page.parent / name if name else page
                self.assertTrue(target.startswith("https://") or path.exists(), (page, target))
                if anchor:
                    self.assertRegex(path.read_text(), f"(?im)^#+ {anchor.replace('-', ' ')}$")
