import subprocess
import sys


def test_looking_up_a_well_imports_no_reader():
    code = "import sys, petrocore.catalog.lookup; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"petrocore.formats", "numpy", "pandas", "lasio"} & set(modules)
