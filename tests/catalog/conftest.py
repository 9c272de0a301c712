import tomllib

import pytest

from petrocore.catalog.scan import scan
from petrocore.settings.root import Settings


class Field:
    """A folder that a test fills with small files."""

    def __init__(self, root):
        self.root = root

    def write(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def las(self, name, well, *, header="", unit="M", top=1000, step=0.5):
        rows = "".join(f"{top + step * row} {50 + row % 7}\n" for row in range(201))
        return self.write(
            name,
            f"~Version\nVERS. 2.0 :\nWRAP. NO :\n~Well\nNULL. -999.25 :\nWELL. {well} : WELL\n{header}\n"
            f"~Curve\nDEPT.{unit} :\nGR.GAPI :\n~A\n{rows}",
        )

    def csv_log(self, name):
        return self.write(name, "DEPTH,GR\n" + "".join(f"{1000 + row / 2},{50 + row % 7}\n" for row in range(30)))

    def survey(self, name):
        return self.write(name, "MD,INC,AZI\n0,0,0\n500,2,90\n1200,10,90\n")

    def scan(self, config="", **options):
        return scan(self.root, Settings.model_validate(tomllib.loads(config)), **options)

    def wells(self, config="", **options):
        return {name: [file.name for file in well.files] for name, well in self.scan(config, **options).wells.items()}


@pytest.fixture
def field(tmp_path):
    (tmp_path / "field").mkdir()
    return Field(tmp_path / "field")
