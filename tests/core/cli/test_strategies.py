import json

import pytest


@pytest.mark.parametrize("command", ["solve", "design", "fading --draws 100"])
def test_commands_answer_for_the_chosen_strategies(fdtwr, command):
    results = json.loads(fdtwr(*command.split(), "--strategies", "af-fd,direct-hd", "--json").out)["results"]
    assert [id for id in results if id != "adaptive"] == ["af-fd", "direct-hd"]


def test_a_sweep_has_the_columns_of_its_strategies(fdtwr):
    header, *rows = fdtwr("sweep", "--over", "total_rate_mbps=10:65:2", "--strategies", "all").out.splitlines()
    assert header.split(",")[5:15] == "t1_ms t2_ms t3_ms t4_ms p_a_w p_b_w p_r1_w p_r2_w p_r3_w p_r4_w".split()  # noqa: SIM905
    assert len(rows) == 18
    assert rows[-1].startswith("65,af-fd,true,39.7097")


def test_solve_marks_a_modulation_limit(fdtwr):
    lines = fdtwr("solve", "--set", "max_bits_per_hz=6").out.splitlines()
    assert [line.split()[-3:] for line in lines if "slot 1" in line or "max_bits" in line] == [
        ["5.11", "-", "-"],
        ["no", "-", "-"],
    ]
    assert "hd-2ts is infeasible. The densest modulation allowed cannot carry this traffic" in lines[-1]
    assert "bit/s/Hz" not in fdtwr("solve").out
