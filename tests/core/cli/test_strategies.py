import json

import pytest


@pytest.mark.parametrize("command", ["solve", "design", "fading --draws 100"])
def test_commands_answer_for_the_chosen_strategies(fdtwr, command):
    results = json.loads(fdtwr(*command.split(), "--strategies", "af-fd,direct-hd", "--json").out)[
        "results"
    ]
    assert [id for id in results if id != "adaptive"] == ["af-fd", "direct-hd"]


def test_a_sweep_has_the_columns_of_its_strategies(fdtwr):
    header, *rows = fdtwr(
        "sweep", "--over", "total_rate_mbps=10:65:2", "--strategies", "all"
    ).out.splitlines()
    assert ",".join(header.split(",")[5:15]) == (
        "t1_ms,t2_ms,t3_ms,t4_ms,p_a_w,p_b_w,p_r1_w,p_r2_w,p_r3_w,p_r4_w"
    )
    assert len(rows) == 18
    assert rows[-1].startswith("65,af-fd,true,39.7097")


def test_solve_marks_a_modulation_limit(fdtwr):
    lines = fdtwr("solve", "--set", "max_bits_per_hz=6").out.splitlines()
    assert [line.split()[-3:] for line in lines if "slot 1" in line or "max_bits" in line] == [
        ["5.11", "-", "-"],
        ["no", "-", "-"],
    ]
    assert (
        "hd-2ts is infeasible. The densest modulation allowed cannot carry this traffic"
        in lines[-1]
    )
    assert "bit/s/Hz" not in fdtwr("solve").out


@pytest.mark.parametrize(
    ("named", "options", "ids"),
    [
        ('"af-fd,direct-hd"', [], ["af-fd", "direct-hd"]),
        ('["hd-3ts"]', [], ["hd-3ts"]),
        ('"hd-3ts"', ["--strategies", "fd-1ts,fd-2ts,hd-2ts"], ["fd-1ts", "fd-2ts", "hd-2ts"]),
        ("null", [], ["fd-1ts", "fd-2ts", "hd-2ts"]),
    ],
)
def test_a_scenario_file_brings_its_strategies_unless_others_are_given(
    fdtwr, tmp_path, named, options, ids
):
    (tmp_path / "saved.json").write_text(f'{{"version": 1, "frame_ms": 5, "strategies": {named}}}')
    assert list(json.loads(fdtwr("solve", "saved.json", "--json", *options).out)["results"]) == ids


def test_a_saved_scenario_is_still_a_table_of_one_row(fdtwr, tmp_path):
    (tmp_path / "saved.json").write_text(
        '{"version": 1, "total_rate_mbps": 65, "strategies": "fd-1ts,fd-2ts,hd-2ts"}'
    )
    run = fdtwr("batch", "saved.json")
    assert (run.status, len(run.out.splitlines())) == (0, 4) and ",fd-1ts,true,52.7" in run.out
