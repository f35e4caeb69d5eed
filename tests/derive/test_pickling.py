import pickle
import subprocess
import sys

from profidt.derive import derivation, families, verify


def test_declarations_and_results_work_in_another_process():
    derived = derivation(families.sech)
    code = """
import pickle, sys
from profidt.derive import derivation, verify
family, derived, verdicts = pickle.load(sys.stdin.buffer)
print(derived == derivation(family), verify(derived) == verdicts)
"""
    stored = pickle.dumps((families.sech, derived, verify(derived)))
    done = subprocess.run(
        [sys.executable, "-c", code], input=stored, capture_output=True, check=True
    )
    assert done.stdout.split() == [b"True", b"True"]
