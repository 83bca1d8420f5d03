"""Tables, JSON and encodings."""

import pytest
import sympy as sp

from symmodes.reading.parts import SystemParts
from symmodes.reading.reader import Reader
from symmodes.reading.sources.files import decode, read_file
from tests.reading.reads import omega, refusal, rows


@pytest.fixture
def saved(tmp_path):
    def save(text, name="plant.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize(
    "text",
    [
        "1.5,-2\n0,1234.5\n",
        "1.5\t-2\r\n0\t1234.5\r\n",
        "1,5;-2\n0;1.234,5",
        '"1.5","−2"\n"0","1,234.5"',
        "sep=;\n1,5;-2\n0;1234,5",
        "Plant matrix,\n,\nx1,x2\n1.5,-2\n\n0,1234.5\n,\n",
        ",x1,x2\nx1,1.5,-2\nx2,0,1234.5",
        ",0,1\n0,1.5,-2\n1,0,1234.5",
        "# saved by NumPy\n1.5e+00,-2.0e+00\n0.0e+00,1.2345e+03",
        "| x1 | x2 |\n|---|---|\n| 1.5 | -2 |\n| 0 | 1234.5 |",
    ],
)
def test_a_saved_table(saved, text):
    assert Reader().matrix(saved(text)) == rows("[[1.5, -2], [0, 1234.5]]")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(saved, encoding):
    reader = Reader()
    assert reader.matrix(saved("Système\r\n1;–0,5\r\n0;3", encoding=encoding)) == rows("[[1, -1/2], [0, 3]]")
    assert "'Système' was taken as a title" in reader.notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,,3\n4,5,6", "row 1, column 2: the cell is empty"),
        ("1,2\n3,#DIV/0!", "row 2, column 2: '#DIV/0!' marks a missing value"),
        ('1,"1,000"\n3,4', "may be 1000 or a decimal"),
        ("1,1 000\n3,4", "one number or several"),
        ("1,2-\n3,4", "sign first"),
        ("1,(2)\n3,4", "accountants"),
        ("1,02-Jan\n3,4", "turned into a date"),
        ("1,5;2.5\n3;4", "use only one"),
        ("x2,x1\n1,2\n3,4", "in the order 'x2, x1'"),
        ("x1,x2,remark\n1,2,checked\n3,4,checked", "'remark' holds words"),
    ],
)
def test_a_doubtful_table_is_refused(saved, text, cause):
    assert cause in refusal(Reader().matrix, saved(text))


@pytest.mark.parametrize("wrapping", ["{}", "\ufeff{}", "```json\n{}\n```"])
def test_json(saved, wrapping):
    text = '{"A": [[0, 0.1], [-2, "-ω"]], "B": [0, 1], "dt": 0.5, "assume": ["ω > 0"]}'
    reader = Reader()
    parts = reader.system(saved(wrapping.format(text), "plant.json"))
    assert parts == SystemParts(
        rows("[[0, 1/10], [-2, -omega]]"), ((0,), (1,)), discrete=True, period=sp.S.Half
    )
    assert reader.assumptions == (omega > 0,)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"A": [[1]],}', "not valid JSON"),
        ('{\n// plant\n"A": [[1]]}', "not valid JSON"),
        ("{'A': [[1]]}", "double quotes"),
        ('{"A": [[NaN]]}', "not a finite number"),
        ('{"A": [[1]], "A": [[2]]}', "given twice"),
        ('{"A": [[1]], "discret": true}', "did you mean 'discrete'"),
        ('{"schema": 2, "A": [[1]]}', "schema"),
    ],
)
def test_bad_json(text, cause):
    assert cause in refusal(Reader().system, text)


def test_what_is_not_text_is_named(tmp_path):
    assert "save the sheet as CSV" in refusal(decode, b"PK\x03\x04...", "plant.xlsx")
    assert "cannot read" in refusal(read_file, tmp_path / "missing.csv")


@pytest.mark.parametrize(("title", "encoding"), [("Маятник", "cp1251"), ("振り子", "cp932"), ("单摆", "gbk")])
def test_a_problem_file_in_an_unknown_code_page_is_refused_but_a_comment_does_not_matter(title, encoding):
    assert "UTF-8" in refusal(decode, f'title = "{title}"'.encode(encoding), "p.toml")
    assert Reader().matrix(decode(f"% {title}\nA = [1]".encode(encoding), "p.m")) == ((1,),)


def test_a_piped_table_s_header_is_not_silently_taken_for_entries():
    assert Reader().matrix("X1,X2\n0,1\n2,3") == ((0, 1), (2, 3))
    assert "'Remarks' holds words" in refusal(Reader().matrix, "x1,x2,Remarks\n0,1,good\n2,3,poor")
    reader = Reader()
    assert reader.matrix("x1,x2\n0,1")[1] == (0, 1)
    assert "delete it if it is a header" in reader.notes[0]
