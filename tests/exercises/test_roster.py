import pytest

from symmodes.errors import InputError
from symmodes.exercises.roster import read_roster


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Ann Lee\n\n# absent\nBo Ng\n", ["Ann Lee", "Bo Ng"]),
        ("Lee, Ann\nNg, Bo\n", ["Lee, Ann", "Ng, Bo"]),
        ("Name\nLee, Ann\n", ["Lee, Ann"]),
        ("Class 3B\n\nid\tname\temail\n7.0\tAnn Lee\ta@x\n", ["Ann Lee (7)"]),
        ('sep=;\nSurname;First name\n"Lee";Ann\n;\n', ["Ann Lee"]),
        ("```csv\nemail,mark\nann@x.org,3\n```", ["ann@x.org"]),
    ],
)
def test_a_list_or_a_table(text, names):
    assert [student.name for student in read_roster(text, "class.csv")] == names


def test_each_student_has_a_safe_file_name_of_their_own():
    students = read_roster("Zoë\nZoe\n../etc\nSolutions\nCON\n!\n", "class.txt")
    assert [x.stem for x in students] == ["zoe", "zoe-2", "etc", "solutions-2", "con-2", "student"]


@pytest.mark.parametrize(("text", "said"), [("Ann\nann\n", "twice"), ("name\n", "names no student")])
def test_refusals(text, said):
    with pytest.raises(InputError, match=said):
        read_roster(text, "class.csv")
