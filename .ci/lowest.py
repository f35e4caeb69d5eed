"""Print the lowest version of each dependency that pyproject.toml allows, and the test tools."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = project["optional-dependencies"]

for requirement in (*project["dependencies"], *extras["dask"]):
    name, floor = re.match(r"(.+)>=([^,]+)", requirement).groups()
    print(f"{name}=={floor}")
for requirement in extras["dev"]:
    if requirement.startswith(("pytest==", "hypothesis==")):
        print(requirement)
