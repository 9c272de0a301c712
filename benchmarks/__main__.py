"""Run every benchmark, or those named: `python -m benchmarks ties facies`."""

import subprocess
import sys
from pathlib import Path


def main(names: list[str]) -> int:
    scripts = [path for path in Path(__file__).parent.glob("[!_]*.py") if '== "__main__"' in path.read_text("utf-8")]
    # The long ones last.
    known = sorted((path.stem for path in scripts), key=lambda name: (name.endswith("scale"), name))
    if unknown := set(names) - set(known):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. There are: {', '.join(known)}.")
    failed = []
    for name in names or known:
        print(f"\n== {name} ==", flush=True)
        if subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=False).returncode:
            failed.append(name)
    if failed:
        print(f"\nDid not finish: {', '.join(failed)}")
    return 1 if failed else 0


sys.exit(main(sys.argv[1:]))
