import numpy as np
import pandas as pd
import pytest

from petrocore.common.well_header import CurveHeader, WellHeader
from petrocore.prediction import (
    Datum,
    Well,
    datum_decisions,
    elastic_logs,
    fit_elastic_models,
    plan_training,
    prepare_logs,
    usual_datum,
)


def test_of_many_wells_some_share_the_rows_and_a_blind_one_takes_none_of_them():
    good, masked = (pd.DataFrame({"DT_FLAG": np.full(200, flag)}) for flag in (0, 1))
    wells = [*((name, good) for name in "ABCDE"), ("F", masked), ("G", good)]
    plan = plan_training(wells, blind={"G"}, most_wells=3)
    assert plan == {"A": {"sonic": 2000}, "C": {"sonic": 2000}, "E": {"sonic": 2000}, "G": {"sonic": 1500}}


def test_plain_tables_of_logs_are_enough_to_fit_a_field(shaly_sand):
    logs = {name: shaly_sand(seed, rows=150)[["MD", "DT", "DTS"]] for seed, name in enumerate("ABC")}
    fitted = fit_elastic_models(Well(name, table, blind=name == "C") for name, table in logs.items())
    assert list(fitted.models["shear"].folds.wells) == ["A", "B"]
    assert set(fitted.left_out.query("blind")["WELL"]) == {"C"}
    completed = elastic_logs(Well("D", logs["C"].drop(columns="DTS")), fitted.models)
    assert completed.summary == "VP 0% predicted; RHO 100% predicted, 100% uncalibrated; VS 100% predicted"


def test_a_well_without_a_datum_borrows_the_field_s_and_says_so():
    offshore, silent = WellHeader(kb_m=25.0, water_depth_m=100.0), WellHeader()
    usual = usual_datum([offshore, silent])
    logs = prepare_logs(pd.DataFrame({"MD": [1000.0], "TVD": 1000.0}), silent, usual)
    assert logs["DEPTH"].tolist() == [875.0]
    assert [decision.origin for decision in datum_decisions("A", silent, usual)] == ["borrowed", "borrowed"]
    assert datum_decisions("A", offshore, usual) == []


def test_the_neutron_goes_to_limestone_units_and_the_saturation_to_total_porosity():
    neutron = CurveHeader(source="NPSS", unit="v/v", description="", file="a.las", matrix="sandstone")
    logs = prepare_logs(
        pd.DataFrame({"MD": [1000.0], "TVD": 1000.0, "NPHI": 0.24}),
        WellHeader(curves={"NPHI": neutron}),
        Datum(),
        petrophysics=pd.DataFrame({"PHIT": [0.2], "PHIE": 0.1, "SW": 0.4, "SW_POROSITY": "PHIE"}),
    )
    assert logs.loc[0, ["NPHI", "SW"]].tolist() == pytest.approx([0.2, 0.7])
