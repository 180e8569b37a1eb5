"""Sheets and exams on paper."""

import csv
from base64 import b64encode
from dataclasses import replace

import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader

from clusterteach._cli import main
from clusterteach._publish import questions
from clusterteach._publish.outline import Outline
from clusterteach._publish.own import Course
from clusterteach._publish.roster import read_roster
from clusterteach._publish.sheets import write_sheet
from clusterteach._publish.sources import read_chapter
from clusterteach._publish.typeset import Top, convert, raw, typeset, unprintable
from clusterteach._publish.variants import draw_variants
from clusterteach._publish.withholding import refuse_leftovers

CHAPTER = """---
jupytext:
  text_representation: {extension: .md, format_name: myst}
---

# Shops

```{code-cell} ipython3
:tags: [setup]

import math
```

+++ {"tags": ["exercises"]}

## Exercises

Hand in by Friday.

For more, try `ct.practice.problem("pam")`.

The exercises share this data.

```{code-cell} ipython3
price = 6
```

+++ {"tags": ["exercise"]}

### A shop (pen and paper)

Count the windows.

![A shop](<my shop.png>)

+++ {"tags": ["hint"]}

Look closely.

`ct.check` allows for luck.

+++ {"tags": ["solution"]}

There are SECRET windows.

+++ {"tags": ["exercise"]}

### A product (code)

Multiply `price` by $7{,}000$.

```{code-cell} ipython3
:tags: [solution]

total = price * 7
```

+++ {"tags": ["exercise"]}

### A root (code)

Find the whole part of the root of 7 times `price`.

```{code-cell} ipython3
:tags: [solution]

print("root", math.isqrt(total))
```
"""
SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30">
<text x="5" y="20" font-family="Libertinus Serif">{}</text></svg>"""


def pages_of(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def text_of(path):
    return " ".join(" ".join(pages_of(path)).split())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def answers_in(folder):
    with (folder / "answers.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def sheet(out, *arguments):
    return main(["sheet", *map(str, arguments), "--seed", "3", "--out", str(out)])


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "mine"
    folder.mkdir()
    (folder / "18-shops.md").write_text(CHAPTER, encoding="utf-8")
    Image.new("RGB", (60, 40), "red").save(folder / "my shop.png")
    (folder / "logo.svg").write_text(SVG.format("CREST"), encoding="utf-8")
    settings = 'title = "Stats #1 *a*"\nterm = "Spring"\nlogo = "logo.svg"'
    (folder / "course.toml").write_text(settings, encoding="utf-8")
    return folder


def test_a_chapters_sheet_is_the_lecturers_own(source, tmp_path):
    path = write_sheet(read_chapter(source / "18-shops.md"), tmp_path, solutions=False)
    text = text_of(path)
    order = ["Stats #1 *a*", "Spring", "Hand in by Friday", "Count the windows", "A product"]
    order += ["share this data", "import math", "price = 6", "Multiply", "A root", "Look closely"]
    assert sorted(order, key=text.index) == order and text.count("import math") == 1
    assert "7,000" in text
    assert "CREST" in text and len(PdfReader(path).pages[0].images) == 1
    assert not any(words in text for words in ("ct.check", "ct.practice", "SECRET"))


def test_an_exam_on_paper_has_no_imports_and_runs_nothing(source, tmp_path, monkeypatch):
    monkeypatch.setattr(questions, "with_outputs", None)
    options = ["--marks", 1, 2.5, "--date", "3 May", "--instructions", "No $books$ #here"]
    assert sheet(tmp_path / "a", "ward", "18.1", "--source", source, "--no-hints", *options) == 0
    assert sorted(contents(tmp_path / "a")) == ["variant-01-solutions.pdf", "variant-01.pdf"]
    text = text_of(tmp_path / "a" / "variant-01.pdf")
    order = ["Stats #1", "3 May · 3.5 marks", "Name:", "No $books$ #here", "Problem 1: Ward"]
    order += ["[1 mark]", "Problem 2 (Exercise 18.1): A shop", "[2.5 marks]"]
    assert sorted(order, key=text.index) == order
    assert not any(words in text for words in ("import", "Look closely", "Hints", "SECRET"))
    assert "SECRET" in text_of(tmp_path / "a" / "variant-01-solutions.pdf")


def test_a_solution_shows_its_output_and_may_use_an_earlier_one(source, tmp_path):
    assert sheet(tmp_path / "a", "18.3", "--source", source) == 0
    text = text_of(tmp_path / "a" / "sheet.pdf")
    assert "import math" in text and "root 6" not in text and "A product" not in text
    assert "root 6" in text_of(tmp_path / "a" / "sheet-solutions.pdf")


def test_course_toml_in_the_current_folder(source, monkeypatch):
    monkeypatch.chdir(source)
    assert sheet("a", "pam") == 0
    assert "Stats #1 *a*" in text_of(source / "a" / "variant-01.pdf")


@pytest.mark.parametrize(("room", "pages", "printed"), [(0, 1, 2), (20, 2, 2), (45, 3, 4)])
def test_each_student_starts_on_a_new_leaf(room, pages, printed, tmp_path):
    names = ["Łukasz Żółć", '=SUM(A1) #read("x") *b* $a$', "Ольга"]
    (tmp_path / "class.txt").write_text("\n".join(names), encoding="utf-8")
    assert sheet(tmp_path / "a", "pam", "--roster", tmp_path / "class.txt", "--room", room) == 0
    pile = pages_of(tmp_path / "a" / "print.pdf")
    assert len(pile) == 3 * printed
    for i, name in enumerate(names):
        own = pages_of(tmp_path / "a" / f"variant-0{i + 1}.pdf")
        assert f"Name: {name}" in own[0] and f"{pages} / {pages}" in own[-1]
        assert pile[i * printed : (i + 1) * printed] == own + [""] * (printed - pages)
    listed = dict.fromkeys(row["student"] for row in answers_in(tmp_path / "a"))
    assert list(listed) == [names[0], f"'{names[1]}", names[2]]


def test_the_answers_are_those_of_each_students_problems(tmp_path):
    (tmp_path / "class.csv").write_text("id,name\n01,Ann\n02,Bo\n03,Cy", encoding="utf-8")
    out = tmp_path / "a"
    assert sheet(out, "lloyd", "--roster", tmp_path / "class.csv", "--variants", 2) == 0
    problems = draw_variants(["lloyd"], 2, seed=3)
    for name, number, variant in [("Ann", "01", 1), ("Bo", "02", 2), ("Cy", "03", 1)]:
        rows = [row for row in answers_in(out) if row["student"] == name]
        assert {(row["id"], row["variant"]) for row in rows} == {(number, str(variant))}
        assert [row["of"] for row in rows if row["part"] == "b"] == ["x", "y"]
        [problem] = problems[variant - 1]
        for share, verdict in [(0.99, True), (-0.99, True), (1.01, False)]:
            given = {}
            for row in rows:
                value = row["answer"]
                if row["tolerance"]:
                    value = float(value) + share * float(row["tolerance"])
                given.setdefault(row["part"], []).append(value)
            assert bool(problem.check(given)) == verdict
    for name in contents(out):  # under any name, those with answers are known, and no other
        (out / name).rename(out / "renamed")
        if "solutions" in name or name == "answers.csv":
            with pytest.raises(ValueError, match="with solutions"):
                refuse_leftovers(out, ["renamed"], (), Outline())
        else:
            refuse_leftovers(out, ["renamed"], (), Outline())
        (out / "renamed").unlink()


def test_a_class_can_grow_but_a_marked_table_is_never_replaced(tmp_path, capsys):
    assert sheet(tmp_path, "pam", "--variants", 1) == sheet(tmp_path, "pam", "--variants", 2) == 0
    assert {row["variant"] for row in answers_in(tmp_path)} == {"1", "2"}
    assert len(pages_of(tmp_path / "print.pdf")) == 4
    before = contents(tmp_path)
    assert sheet(tmp_path, "pam", "--variants", 1) == 0 and contents(tmp_path) == before
    (tmp_path / "answers.csv").write_bytes(before["answers.csv"].replace(b"pam", b"9/9"))
    before = contents(tmp_path)
    assert sheet(tmp_path, "pam", "--variants", 3) == 1
    assert "answers.csv" in capsys.readouterr().err and contents(tmp_path) == before


def test_a_table_stays_with_its_lead_in_and_an_embedded_picture_is_drawn(tmp_path):
    picture = f"![a](data:image/svg+xml;base64,{b64encode(SVG.format('TREE').encode()).decode()})"
    table = "| x |\n|---|\n| 1 |\n| 2 |\n| BOTTOM |"
    [body] = convert([f"{raw('#v(21.5cm)')}\n\nFIRST.\n\nLEAD:\n\n{table}\n\n{picture}"])

    def pages(body):
        (tmp_path / "a.pdf").write_bytes(typeset([(Top(""), body)], "T", Course(), solutions=False))
        return pages_of(tmp_path / "a.pdf")

    assert all(words in pages(body)[1] for words in ("LEAD", "BOTTOM", "TREE"))
    assert (
        "LEAD" in pages(replace(body, code=body.code.replace("sticky: true", "sticky: false")))[0]
    )


def test_a_box_for_the_answer_is_on_its_problems_page(tmp_path):
    assert sheet(tmp_path, "pca", "lloyd", "hartigan", "--room", 5) == 0
    pages = pages_of(tmp_path / "variant-01.pdf")
    for number in (1, 2, 3):
        [page] = [page for page in pages if f"Problem {number}:" in page]
        assert f"Your answer to Problem {number}" in page


def test_lists_of_numbers_have_spaces_and_wrapped_code_a_mark():
    [body] = convert([f"$2,\\; 8$\n\n```python\nshort = 1\nlong = [{'100, ' * 20}]\n```"])
    assert "#h(0.28em) 8" in body.code and body.code.count("↪") == 1


def test_the_chapters_in_course_toml_give_the_numbers_and_topics(source, tmp_path):
    pam = CHAPTER.replace(
        "Count the windows", "See [chapter 18](18-shops.md) and [chapter 2](02-pca.md)"
    )
    (source / "09-pam.md").write_text(pam, encoding="utf-8")
    (source / "course.toml").write_text('chapters = ["18-shops", "09-pam"]', encoding="utf-8")
    assert sheet(tmp_path / "a", "all", "2.1", "--source", source) == 0
    text = text_of(tmp_path / "a" / "variant-01.pdf")
    assert "Problem 1: PAM" in text and "Problem 2 (Exercise 2.1)" in text
    assert "See chapter 1 and the full course’s chapter on principal" in text


def test_a_name_that_no_font_can_show_is_found():
    assert unprintable(["Ann", "Żółć", "A\U000e0fffB\u0378"]) == ["A\U000e0fffB\u0378"]


@pytest.mark.parametrize(
    ("content", "students"),
    [
        ("Ann Lee\r\n\r\n王小明\r\nAnn Lee\r\n".encode("utf-8-sig"), "Ann Lee|王小明|Ann Lee"),
        (b'Lee, Ann\n"King, Bo, Jr."\nCy', "Lee, Ann|King, Bo, Jr.|Cy"),
        (b"Name\nLee, Ann\nKing, Bo", "Lee, Ann|King, Bo"),
        (b"First name,Last name,ID number,Email\nAnn,Lee,007,a@b.c\n,,,", "Ann Lee (007)"),
        (b'Student,ID\n"Lee, Ann",1\n"Lee, Ann",2\n"Lee, Ann",1', "Lee, Ann (1)|Lee, Ann (2)"),
        ("Kurs 7\nMatrikelnr.;Name;Vorname\n12;Groß;Jörg".encode("cp1252"), "Jörg Groß (12)"),
        ("Prénom\tNom\nZoé\tRoy".encode("utf-16"), "Zoé Roy"),
        (b"Name,Surname\nAnn,Lee", "Ann Lee"),
        (b"Full name,First name\nAnn Marie Lee,Ann Marie", "Ann Marie Lee"),
        (b'Student,ID\n    Points Possible,\n"Lee, Ann",1\n"Student, Test",9', "Lee, Ann (1)"),
        (b"candidate number\n1001\n1002", "1001|1002"),
        (b"Candidate no,Room\nX1,A\nX2,B", "X1|X2"),
        (b"Exam code\nX1\nX2", "X1|X2"),
        (b"1001;Ann;Lee\n1002;Bo;King", "1001 Ann Lee|1002 Bo King"),
    ],
)
def test_rosters_as_people_save_them(content, students, tmp_path):
    (tmp_path / "class").write_bytes(content)
    assert "|".join(map(str, read_roster(tmp_path / "class")[0])) == students


def test_a_registrys_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["Class list"],
        [],
        ["Student ID", "Surname", "Forename"],
        *[[12, "Roy", "Zoé"]] * 2,
    ]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    students, [note] = read_roster(tmp_path / "class.xlsx")
    assert students == [("Zoé Roy", "12")] and "listed again" in note


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["3.99"], "has no exercise 99"),
        (["99.1"], "is not known"),
        (["pam", "ward", "gap", "--marks", 1, 2], "the number of problems is 3"),
        (["pam", "--marks", "nan"], "from 0 to 1000"),
        (["pam", "--source", "nowhere"], "folder of your chapters"),
        (["pam", "--roster", "nobody.txt"], "There is no file"),
        (["pam", "--roster", "empty.txt"], "holds no names"),
        (["pam", "--roster", "odd.csv"], "Head that column 'name'"),
        (["pam", "--roster", "russian.txt"], "CSV UTF-8"),
        (["pam", "--roster", "odd.csv", "--format", "moodle"], "is for paper"),
    ],
)
def test_bad_requests_write_nothing(arguments, advice, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty.txt").write_bytes(b"\n")
    (tmp_path / "odd.csv").write_bytes(b"Who;Group\nAnn;B")
    (tmp_path / "russian.txt").write_bytes("Ольга".encode("cp1251"))
    assert sheet("a", *arguments) == 1
    said = capsys.readouterr().err
    assert advice in said and "encoding=" not in said and not (tmp_path / "a").exists()
