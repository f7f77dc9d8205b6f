"""Files as editors save them, and names in any script."""
import unicodedata

from harness import Case

MODEL = """\
// 待機と実行
element café { states 待機, ジョブ /* 表 */
    待機 : ジョブ 0.25 | 待機 0.75 ; // 𠮷
    ジョブ : 待機 ;
}
stay(café@ジョブ)
"""
PLAIN = "// {}\nelement E {{ states A, B /* {} */ A : B ; }}\n"

AWKWARD_NAMES = """
param module = 0.5;
element wire[int : 2] { states always, Always, reg, _, __
    var state : 0..1; var fault : -1..1; var unused : 0..1;
    always : Always module | reg 1-module { state = 1, fault = -1 } ;
    Always : _ ; _ : __ { unused = 1 } ; __ : always ; reg : always { fault = fault + 1 } ; }
element wire_0 { states state, fault  state if (wire[0]@reg) : fault ; }
element Wire_0 { states verilator  verilator : verilator 0.5 | verilator 0.5 ; }
element 待機 { states u5f85, 待 u5f85 : 待 ; }
element u5f85u6a5f { states synopsys }
element taico_replica { states plane, ZERO  plane : ZERO ; }
element NAME_A { states A } element NAME_B { states B }
measure verilator = stay(wire[1]@Always);
measure synthesis = mean(wire[0].fault);
measure 平均 = reach(待機@待);
mean(wire[0].state ? 2 /* note */ : 3 % 2)
""".replace("NAME", "long" * 200)


class Text(Case):
    def result(self, contents):
        return self.measures(self.write(contents), "--engine", "reference", "--steps", 1000)

    def test_encodings_line_ends_and_spaces(self):
        expected = self.result(MODEL)
        self.assert_near(expected["stay(café@ジョブ)"], 0.2, width=0.2)
        for name, contents in {
            "mark": MODEL.encode("utf-8-sig"),
            "utf-16le": ("\ufeff" + MODEL).encode("utf-16-le"),
            "utf-16be": ("\ufeff" + MODEL.replace("\n", "\r\n")).encode("utf-16-be"),
            "crlf": MODEL.replace("\n", "\r\n"),
            "cr": MODEL.replace("\n", "\r"),
            "separator": MODEL.replace("\n", "\u2028"),
            "no last end": MODEL.rstrip() + " // end",
            "no-break": MODEL.replace(" ", "\u00a0"),
            "full-width": MODEL.replace(" ", "\u3000"),
            "decomposed": unicodedata.normalize("NFD", MODEL),
        }.items():
            with self.subTest(name):
                self.assertEqual(self.result(contents), expected)

    def test_lines_are_counted_under_any_line_end(self):
        for end in ("\n", "\r\n", "\r"):
            done = self.taico("check", self.write(f"{end}{end}  ?"), status=1)
            self.assertIn("model.taico:3:3:", done.stderr)

    def test_another_encoding_is_harmless_in_a_comment(self):
        expected = self.result(PLAIN.format("", ""))
        for encoding, words in (("shift_jis", "表示ソ"), ("euc_jp", "待機"), ("cp1252", "déjà")):
            self.assertEqual(self.result(PLAIN.format(words, words).encode(encoding)), expected)

    def test_elsewhere_the_encoding_is_named(self):
        for contents in (MODEL.replace("é", "e").replace("𠮷", "").encode("shift_jis"),
                         "element café { states A }".encode("cp1252"), MODEL.encode("utf-16-le"),
                         MODEL.encode("utf-16-be"), MODEL.encode("utf-32"),
                         "element 処理 { states A }".encode("iso2022_jp")):
            done = self.taico("check", self.write(contents), status=1)
            self.assertRegex(done.stderr, "error: .*encoding.*save it as UTF-8")

    def test_names_stay_names_in_c_and_verilog(self):
        path = self.write(AWKWARD_NAMES, "名前 with $(spaces).taico")
        self.assertEqual(self.measures(path, "--steps", 1000), self.result(AWKWARD_NAMES))
        self.taico("cosim", path, "--sim", "icarus", "--steps", 100)
        self.taico("verilog", path, "-o", "rtl")
        self.lint("rtl")
        names = [file.name.lower() for file in (self.folder / "rtl").iterdir()]
        self.assertEqual(len(names), len(set(names)))
        self.tool("yosys", "-q", "-p", "hierarchy -check -top taico_top",
                  *(self.folder / "rtl").glob("*.v"))
