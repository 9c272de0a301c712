"""Whatever the bytes, the log readers end in a sound log or in an InputError.

PETROCORE_FUZZ_CASES sets how many damaged copies of each kind are tried.
"""

import json
import os
import random
import re
from contextlib import suppress

import numpy as np
import pytest
from log_files import dlis, dlis_file, las, lis_file, write

from petrocore.errors import InputError
from petrocore.formats.logs import read_logs, summarise_logs, wells_in_logs

CASES = int(os.environ.get("PETROCORE_FUZZ_CASES", "150"))
DEPTH = 100 + np.arange(14) / 2
NAMES = ["DEPT.M", "GR.GAPI", "GRS.CPS", "NPHI.PU : sand", "DT.", "VS.M/S", "TIME.MS", "Z_LOC.", "LITH."]
ROWS = [f"{d:.2f} {d / 2} {d} 25.50 80.00 1500 {d} {-d} 3" for d in DEPTH]
WELL = ["STRT.M 100 :", "STOP.M 106.5 :", "NULL. -999.25 :", "WELL. A-1 : WELL", "EKB. 8 1/2 :", "LATI. 1 2 3 S :"]
CHANNELS = [("DEPT", "m", DEPTH), ("GR", "gAPI", DEPTH), ("CALI", "in", np.ones((14, 2)))]
TEXTS = [
    las(ROWS, NAMES, well=WELL),
    las([row.replace(" ", "\n", 1) for row in ROWS], NAMES, well=WELL, version=["VERS. 1.2 :", "WRAP. YES :"]),
    las([row.replace(" ", ",") + "x" for row in ROWS], NAMES, well=WELL) + las(),
]
SAMPLES = {
    "a.las": [text.encode() for text in TEXTS],
    "a.csv": [
        b"Well: A\nMD,GR,RHOB\nm,API,g/cc\n" + b"".join(b"%d,5%d,2.3\n" % (n, n) for n in range(14)),
        b"WELL;DEPTH (ft);DT;LITH\n" + b"".join(b'"W%d";%d,5;80;sand\n' % (n // 7, n) for n in range(14)),
    ],
    "a.dlis": [dlis(dlis_file("A", {"F": ("BOREHOLE-DEPTH", CHANNELS)}, [("EKB", (30, "m"))]))],
    "a.lis": [lis_file(CHANNELS, WN="A")],
}
PIECES = [
    *(b"~", b"~A", b"~C\n", b"~V\n", b"\n", b"\r", b" ", b"\t", b",", b";", b":", b".", b'"', b"'", b"#", b"|", b"-"),
    *(
        b"(",
        b"]",
        b"\0",
        b"\xff",
        b"\x1a",
        b"0",
        b"1e308",
        b"-1e308",
        b"1e-320",
        b"nan",
        b"inf",
        b"-999.25",
        b"9" * 400,
    ),
    *(b"DEPTH", b"WELL", "²".encode(), "٣".encode(), b""),
]


def damage(data, chance):
    for _ in range(chance.choice([1, 1, 2, 3, 8])):
        at = chance.randrange(len(data) + 1)
        words = list(re.finditer(rb"[^\s,;]+", data))
        start, end = chance.choice(words).span() if words else (at, at)
        data = chance.choice(
            [
                data[:at] + chance.choice(PIECES) + data[at:],
                data[:at] + chance.randbytes(1) + data[at + 1 :],
                data[:at] + data[at + chance.randrange(40) :],
                data[:at] + data[at : at + chance.randrange(200)] + data[at:],
                data[:start] + chance.choice(PIECES) + data[end:],
                data.replace(data[start:end] or b"x", chance.choice(PIECES[:-6])),
                data[: max(at, len(data) // 2)],
            ]
        )
    return data


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_ends_in_a_sound_log_or_in_our_own_error(tmp_path, name):
    read = 0
    for seed in range(CASES):
        chance = random.Random(seed)
        path = write(tmp_path, damage(chance.choice(SAMPLES[name]), chance), name)
        with suppress(InputError):
            for well in wells_in_logs(path):
                for log in read_logs(path, well=well):
                    assert (np.diff(log.table["MD"]) > 0).all(), seed
                    assert list(log.table) == ["MD", *log.curves], seed
                    json.dumps(log.document(), allow_nan=False)
            json.dumps(summarise_logs(path), allow_nan=False)
            read += 1
    assert 0 < read < CASES
