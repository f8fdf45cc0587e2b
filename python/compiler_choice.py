"""Decides whether the wheel depends on Zig, its C compiler."""

import subprocess
import sys
import tempfile
from pathlib import Path

REQUIREMENTS = Path(__file__).parent.parent / "scripts" / "requirements" / "compiler.txt"


def compiler_requirements() -> list[str]:
    """Zig, if it can be downloaded. pip has no optional dependency, and Gramian works without a compiler."""
    wanted = [line for line in REQUIREMENTS.read_text().splitlines() if line and not line.startswith("#")]
    with tempfile.TemporaryDirectory() as folder:
        download = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--only-binary=:all:"]
        if subprocess.run([*download, "--dest", folder, *wanted]).returncode == 0:
            return wanted
    print("Zig could not be downloaded, so this wheel brings no C compiler.", file=sys.stderr)
    return []
