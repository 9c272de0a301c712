import re


def test_the_setting_that_a_message_suggests_names_one_file_and_mends_it(tmp_path, run_stages):
    rows = "".join(f"{1000 + index} {50 + index}\n" for index in range(20))
    for well in ("A-1", "B-2"):
        (tmp_path / "field" / well).mkdir(parents=True)
        header = f"~V\nVERS. 2.0:\n~W\nSTRT.m 1000:\nSTOP.m 1900:\nSTEP.m 1:\nWELL. {well}:\n~C\nDEPT.m:\nGR.API:\n~A\n"
        (tmp_path / "field" / well / "logs.las").write_text(f"{header}{rows}1020")
    reason = run_stages(tmp_path / "field", tmp_path / "out", "ingest").state.wells["A-1"]["ingest"].reason
    setting = re.search(r'files\."A-1/logs\.las"\.\w+', reason)[0]
    state = run_stages(tmp_path / "field", tmp_path / "out", "ingest", config=f"{setting} = true").state
    assert state.failed_wells() == ["B-2"]
