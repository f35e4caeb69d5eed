import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from profidt.cli import main
from profidt.derive._pipeline import staging

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=20,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.filter_too_much],
)
settings.load_profile("quick")
# Hypothesis also draws constants that it finds in the modules loaded so far, so its examples would
# depend on which tests a worker has run before. It has no setting against that.
providers.is_local_module_file = lambda path: False


@pytest.fixture(autouse=True)
def certifying_only_where_marked(request, monkeypatch):
    """Certifying compiles every kernel of a module, which most tests of building do not need."""
    if not request.node.get_closest_marker("certifying"):
        monkeypatch.setattr(staging, "require_certificates", lambda subjects, progress: None)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The command line, in an empty folder: returns the status, the output and the errors."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def refusal(run):
    """The one line with which the command line turns down its input."""

    def command(*arguments):
        status, out, err = run(*arguments)
        assert (status, out, err.count("\n")) == (2, "", 1), err
        return err

    return command


@pytest.fixture
def measured():
    if not os.environ.get("PROFIDT_DATA"):
        pytest.skip("PROFIDT_DATA does not name the folder of measured files")
    return Path(os.environ["PROFIDT_DATA"])
