"""Runs what the README and the pages of docs/ show."""

import ast
import doctest
import os
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from shutil import which

import nbformat
import pytest
from nbclient import NotebookClient

from symmodes.jobs.registry import JOBS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"(?:#|%|//) ([\w-]+\.\w+)\n")
ENVIRONMENT = {
    **os.environ,
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "COLUMNS": "80",
    "PYTHONUTF8": "1",
}
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def output_of(command):
    """A comment such as `# exit 1` gives the code that is expected."""
    done = subprocess.run(command, shell=True, env=ENVIRONMENT, capture_output=True, encoding="utf-8")
    expected = re.search(r"# .*\bexits? (\d)", command)
    assert done.returncode == (int(expected[1]) if expected else 0), f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def run_script(script):
    for command in script.replace("\\\n", " ").splitlines():
        is_ours = re.match(r"(\S.*\| )?symmodes ", command) and "completion" not in command
        if is_ours and (which("pdflatex") or ".pdf" not in command):
            output_of(command)


def run_session(session):
    for exchange in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        command, _, shown = exchange.partition("\n")
        printed = output_of(command)
        pattern = r"(?:.*\n)*".join(map(re.escape, re.split(r"^ *…\n", shown, flags=re.MULTILINE)))
        assert re.fullmatch(pattern, printed), f"{command} now prints\n{printed}"


def run_prompt(code, names):
    report = []
    example = doctest.DocTestParser().get_doctest(code, names, "the page", None, 0)
    failed, _ = doctest.DocTestRunner().run(example, out=report.append, clear_globs=False)
    assert not failed, "".join(report)
    names.update(example.globs)


@every_page
def test_its_examples_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in FENCE.findall(page.read_text("utf-8")):
        if named := FILE_NAME.match(code):
            Path(named[1]).write_text(code, "utf-8")
        if language == "sh":
            run_script(code)
        elif language == "console":
            run_session(code)
        elif language == "python":
            exec(code, names)
        elif language == "pycon":
            run_prompt(code, names)
        elif language == "toml" and not named:
            Path("unnamed.toml").write_text(code, "utf-8")
            output_of("symmodes solve unnamed.toml")


@every_page
def test_its_links_lead_somewhere(page):
    prose = FENCE.sub("", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\(([\w./-]+\.(?:md|png|ipynb)|)(?:#([\w-]+))?\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def modules_with_examples():
    paths = (path for path in sorted(ROOT.glob("symmodes/**/*.py")) if ">>> " in path.read_text("utf-8"))
    return [
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__") for path in paths
    ]


@pytest.mark.parametrize("name", modules_with_examples())
def test_docstring_examples_work(name):
    """They are found in the source, as a public class says that its module is symmodes."""
    module = import_module(name)
    for node in ast.walk(ast.parse(Path(module.__file__).read_text("utf-8"))):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
            run_prompt(ast.get_docstring(node) or "", dict(vars(module)))


def test_the_tour_runs_and_shows_mathematics_and_a_plot():
    notebook = nbformat.read(ROOT / "docs" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert {"text/latex", "text/markdown", "image/png"} <= {
        kind for x in outputs for kind in x.get("data", ())
    }


def test_the_table_of_jobs_is_that_of_their_records():
    page = (ROOT / "docs" / "problem-files.md").read_text("utf-8")
    for job in JOBS.values():
        options = ", ".join(f"**`{key}`**" if key in job.required else f"`{key}`" for key in job.keys)
        parts = ", ".join(f"`{name}`" for name in job.part_names)
        assert f"| `{job.name}` | {options} | {parts} |" in page
