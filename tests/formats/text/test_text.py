import pytest
from log_files import write

from petrocore.errors import InputError
from petrocore.formats.text import limits as _limits
from petrocore.formats.text._text import read_text

TEXT = "Poço São João\nm³/m³ µs/ft\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_without_a_guess(tmp_path, encoding):
    decoded = read_text(write(tmp_path, TEXT.encode(encoding)))
    assert (decoded.text, decoded.decisions) == (TEXT, ())


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac_roman"])
def test_a_code_page_is_guessed_and_the_guess_recorded(tmp_path, encoding):
    decoded = read_text(write(tmp_path, "Poço São João, formação Açu, Guamaré".encode(encoding)))
    assert decoded.text == "Poço São João, formação Açu, Guamaré"
    assert [(d.value, d.setting) for d in decoded.decisions] == [(encoding, 'files."well.las".encoding')]


def test_one_stray_byte_does_not_garble_the_rest_of_a_utf_8_file(tmp_path):
    assert read_text(write(tmp_path, "Poço ".encode() + "São".encode("cp1252"))).text == "Poço São"


def test_an_accent_has_one_spelling(tmp_path):
    assert read_text(write(tmp_path, "Sa\u0303o")).text == "S\xe3o"


def test_the_encoding_setting_is_obeyed(tmp_path):
    path = write(tmp_path, "глубина".encode("cp1251"))
    assert read_text(path, "cp1251").text == "глубина"
    with pytest.raises(InputError, match="not utf-8 text"):
        read_text(path, "utf-8")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_line_ends_and_the_dos_end_mark_make_no_difference(tmp_path, end):
    assert read_text(write(tmp_path, TEXT.replace("\n", end) + "\x1a")).text == TEXT


def test_a_head_may_end_within_a_character(tmp_path):
    decoded = read_text(write(tmp_path, "Poço"), head=3)
    assert (decoded.text, decoded.decisions) == ("Po", ())


def test_binary_absent_and_oversized_files_are_refused_by_name(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="not text"):
        read_text(write(tmp_path, b"abc\0\0def"))
    with pytest.raises(InputError, match=r"absent\.las: it cannot be opened"):
        read_text(tmp_path / "absent.las")
    with pytest.raises(InputError, match="line 2: the line is longer than the limit"):
        read_text(write(tmp_path, "a\n" + "b" * (_limits.MAX_LINE_CHARACTERS + 1)))
    monkeypatch.setattr(_limits, "MAX_TEXT_BYTES", 5)
    with pytest.raises(InputError, match="6 bytes, and the limit is 5"):
        read_text(write(tmp_path, "abcdef"))


@pytest.mark.parametrize("damaged", [b"Po\xc3?o", b"Po?\xa7o", b"S\xc3?o", "São Po".encode() + b"\xc3?o"])
def test_a_letter_of_utf_8_that_has_lost_a_byte_draws_a_warning(tmp_path, damaged):
    assert [decision.warning for decision in read_text(write(tmp_path, damaged + b"\n")).decisions] == [True]


def test_sound_portuguese_in_a_code_page_draws_no_warning(tmp_path):
    text = "FORMAÇÃO SÃO JOÃO, Ângulo, Poço nº 1, 20 °C, g/cm³"
    assert [decision.warning for decision in read_text(write(tmp_path, text.encode("cp1252"))).decisions] == [False]
