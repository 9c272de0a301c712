import pytest

from petrocore.errors import SettingsError
from petrocore.settings.layers import layers_of, resolve
from petrocore.settings.load import load_settings
from petrocore.settings.petrophysics import PetrophysicsSettings


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "petrocore.toml").write_text(text, encoding=encoding)
        return load_settings(tmp_path / "petrocore.toml")

    return load


LAYERED = """
[petrophysics]
rw = 0.01
matrix_density = 2.68
[zones."Hugin Fm.".petrophysics]
rw = 0.02
[wells.A.petrophysics]
rw = 0.03
[wells.A.zones."Sleipner Fm.".petrophysics]
rw = 0.04
"""


@pytest.mark.parametrize(
    ("well", "zone", "rw"),
    [("B", None, 0.01), ("B", "Hugin Fm. VOLVE", 0.02), ("A", "Hugin Fm.", 0.03), ("A", "SLEIPNER FM", 0.04)],
)
def test_a_zone_of_a_well_beats_the_well_which_beats_the_zone_which_beats_the_field(load, well, zone, rw):
    layers = [layer for layer in layers_of(load(LAYERED)) if layer.holds(well, zone, None)]
    settings = resolve(PetrophysicsSettings, layers)
    assert (settings.rw, settings.matrix_density) == (rw, 2.68)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[wells."15/9"]\nkbm = 25', 'wells."15/9".kbm: unknown key. Did you mean kb_m'),
        ("[petrophysic]\nrw = 1", "Did you mean petrophysics"),
        ("[petrophysics]\nrw = -1", "petrophysics.rw = -1"),
        ("[petrophysics]\nrw = 0,02", "line 2.*decimals take a point"),
        ("[seismic.main]\nwindow_ms = [2800, 1000]", "earlier, later"),
    ],
)
def test_a_wrong_setting_is_named_with_its_file_and_remedy(load, text, message):
    with pytest.raises(SettingsError, match=f"petrocore.toml.*{message}"):
        load(text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_saved_by_notepad_are_read(load, encoding):
    assert load('[wells."Poço 1"]\nkb_m = 25', encoding).wells["Poço 1"].kb_m == 25
