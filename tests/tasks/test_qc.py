"""The stages qc and field_qc, from the folder to the report."""

from three_rocks import drawn, write_well

from petrocore.report.parts import qc as qc_report


def test_an_odd_gamma_ray_is_named_with_its_well(run_stages, tmp_path):
    field = tmp_path / "field"
    for name in "ABC":
        write_well(field, name, rocks=[0, 2, 2, 2])
    write_well(field, "D", rocks=[0, 2, 2, 2], gain=2)
    finished = run_stages(field, tmp_path / "out", "field_qc")
    (odd,) = (decision for decision in finished.get("field", "field_qc").record().decisions if decision.warning)
    assert (odd.well, odd.curves) == ("D", ("GR",))
    parts = qc_report.field_parts(finished)
    assert drawn(parts) == 2
    assert parts[0].verdict.text.endswith("D (GR).")
