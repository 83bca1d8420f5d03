import io
import json
import pickle
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, Phase, settings

from symmodes.cli import worker
from symmodes.cli.app import run

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=25, database=None,
    suppress_health_check=list(HealthCheck), phases=[Phase.explicit, Phase.generate],
)  # fmt: skip
settings.load_profile("seeded")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert (self.code, self.err) == (0, "")
        return json.loads(self.out)

    def refused(self, *phrases, code=2):
        """Whether it printed no result, and an error with each of the phrases."""
        return (self.code, self.out) == (code, "") and all(phrase in self.err for phrase in phrases)


def attempted_here(_, work, timeout):
    """Pickled, as it would be on its way to the worker."""
    return worker.attempted(pickle.loads(pickle.dumps(work)))


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(worker.Worker, "start", lambda self: None)
    monkeypatch.setattr(worker.Worker, "report", attempted_here)

    def call(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        return Run(run([str(argument) for argument in arguments]), *capsys.readouterr())

    return call
