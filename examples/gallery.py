"""Redraw every example's figure into a folder: python examples/gallery.py docs/figures"""

import runpy
import sys
from pathlib import Path

import matplotlib.pyplot as plt

HERE = Path(__file__).parent
SCRIPTS = sorted([*HERE.glob("papers/*.py"), *HERE.glob("optics/*.py")])


def draw(script: Path, folder: Path) -> None:
    with plt.rc_context({"axes.grid": True, "grid.alpha": 0.25, "lines.linewidth": 1.2}):
        runpy.run_path(str(script))["figure"].savefig(folder / f"{script.stem}.png", dpi=80)
    plt.close("all")


if __name__ == "__main__":
    plt.switch_backend("agg")
    out = Path(sys.argv[1] if sys.argv[1:] else "out")
    out.mkdir(parents=True, exist_ok=True)
    for each in SCRIPTS:
        draw(each, out)
