"""From a datasheet to a link."""

from fdtwr_core import Scenario
from tests.core.files.samples import workbook
from tests.core.radios.test_fit import ROWS

PASTED = "Output power (dBm)\tCurrent (mA)\n" + "".join(f"{dbm}\t{ma}\n" for dbm, ma in ROWS)


def fill(user, label, text):
    user.page.get_by_label(label).fill(text)
    return user.settle()


def test_a_pasted_table_is_fitted_and_used_at_one_node(user):
    user.open("/?cancellation_db=70&strategies=all").press("Use a real radio’s datasheet", "link")
    assert user.page.input_value("[name=receive_mw]") == "62", "it starts with an example"
    fill(user, "Table of output against draw", PASTED)
    assert user.text("#fit-status") == "Currents need the supply’s voltage."
    assert user.page.input_value("[name=receive_mw]") == "", (
        "the example's figure is not this radio's"
    )
    assert user.page.get_by_label("R: use this radio").is_disabled()

    fill(user, "Supply (V)", "3,3")
    assert "4.4 %" in user.text("#fit-status")
    traces = user.traces("radio-fit")
    assert list(traces) == ["ETPA", "TPA", "Ideal", "Fitted", "Table"]
    assert traces["Table"]["y"] == [round(3.3 * ma, 1) for _, ma in ROWS]
    assert round(traces["Fitted"]["y"][-1]) == 303  # 0.02966 W + 0.9063 · 0.1^0.52
    assert user.pick("Residuals", "#radio-fit").page.locator("#radio-fit tbody tr").count() == len(
        ROWS
    )

    query = user.press("R: use this radio").query()
    assert (query.pop("strategies"), query["cancellation_db"]) == ("all", "70")
    assert [Scenario(**query)[f"max_power_{node}_dbm"] for node in "arb"] == [46, 20, 23]
    assert "303" in user.text("#radios-in-use tbody tr:nth-child(2)")
    user.page.go_back()
    assert user.settle().query() == {"cancellation_db": "70", "strategies": "all"}


def test_a_pasted_table_survives_a_reload_and_a_look_at_a_named_radio(user):
    assert user.open("/radios").text("#radio-editor h2") == "Example: CC2420 (802.15.4)"
    fill(fill(user, "Table of output against draw", PASTED), "Supply (V)", "3.3")
    assert "idle power is assumed: A 29.7 mW, R 15 mW, B 5 mW" in user.text("#assumed")
    assert "A poor fit" in user.press("LoRa, up to 20 dBm").text("#fit-status")
    for come_back in (lambda: user.press("Back to your table"), user.reload):
        assert "4.4 %" in come_back().text("#fit-status")
        assert (user.text("#radio-editor h2"), user.page.input_value("#datasheet")) == (
            "Your radio",
            PASTED,
        )


def test_a_preset_says_that_it_replaced_the_users_radio_and_offers_to_keep_it(user):
    # A named radio at 3.3.
    fill(fill(user.open("/radios"), "Table of output against draw", PASTED), "Supply (V)", "3")
    user.press("All: use this radio").press("Overview", "link")
    assert user.text("#changes .chip") == "Your radio at A, R and B"
    assert "Your radio was replaced" in user.choose("preset", "packets-802154").text(
        ".field > .offer"
    )
    assert "CC2420" in user.text("#preset-note") and user.out_of_view(".field > .offer") == []
    kept = Scenario(**user.press("Keep my radio").query())
    assert (kept.preset, kept["max_power_b_dbm"], round(kept["base_power_b_mw"], 2)) == (
        "packets-802154",
        20,
        26.96,
    )
    assert "CC2420" not in user.text("#preset-note") and user.text(".field > .offer") == ""
    assert user.back().choose("preset", "packets-lora").text(".field > .offer") == "", (
        "that was the preset's radio"
    )


def test_an_uploaded_workbook_and_a_bad_table(user):
    book = workbook([["dBm", "mA"], *ROWS])
    user.open("/radios").page.set_input_files(
        "#datasheet-file", {"name": "chip.xlsx", "mimeType": "", "buffer": book}
    )
    assert "4.4 %" in fill(user.settle(), "Supply (V)", "3.3").text("#fit-status")
    assert user.press("All: use this radio").query()["max_power_dbm"] == "20"
    fill(user, "Table of output against draw", "dBm,mW\n0,20\n5,<b>x</b>")
    assert "Line 3, column 2: draw: '<b>x</b>' is not a number" in user.text("#fit-status")


def test_the_offer_to_keep_a_radio_outlasts_other_steps(user):
    user.open("/radios").page.click("[data-radio=cc1000][data-nodes=r]")
    before = Scenario(**user.settle().press("Overview", "link").query())
    assert user.text("#changes .chip").startswith("CC1000")
    user.choose("preset", "packets-802154").choose("preset", "packets-lora").type(
        "distance_ar_m", "700"
    )
    kept = Scenario(**user.press("Keep my radio").query())
    assert (kept.preset, kept["distance_ar_m"]) == ("packets-lora", 700) and user.text(
        ".field > .offer"
    ) == ""
    assert kept["base_power_r_mw"] == before["base_power_r_mw"]
    assert user.choose("preset", "paper").press("Dismiss").text(".field > .offer") == ""


def test_named_radios_go_to_their_nodes_however_fast_they_are_pressed(user):
    user.open("/radios").page.evaluate(
        """() => [["earth-pico", "a"], ["cc1000", "r"], ["cc2420", "b"]].forEach(([radio, node]) =>
            document.querySelector(`[data-radio=${radio}][data-nodes=${node}]`).click())"""
    )
    nodes = user.settle().page.locator("#radios-in-use tbody th").all_inner_texts()
    assert nodes == [
        "A: Pico base station, one chain",
        "R: CC1000 (sub-GHz)",
        "B: CC2420 (802.15.4)",
    ]
    assert user.page.locator("#named-radios [aria-pressed=true]").count() == 3
    assert "A poor fit" in user.press("LoRa, up to 20 dBm").text("#fit-status")


def test_the_table_is_shown_as_read_and_its_columns_can_be_chosen(user):
    def choose(label, column):
        user.page.get_by_label(label).select_option(label=column)
        return user.settle()

    bands = "Level (dBm);<b>868</b> (mW);915 (mW)\n" + "".join(
        f"{dbm};{4 * ma};{3.3 * ma:.1f}\n" for dbm, ma in ROWS
    )
    fill(user.open("/radios"), "Table of output against draw", bands)
    assert "could be the draw. Choose the columns above." in user.text("#fit-status")
    assert user.page.locator("#table-read th").all_inner_texts() == [
        "Level (dBm)",
        "<b>868</b> (mW)",
        "915 (mW)",
    ]
    assert user.page.locator("#table-read option:checked").all_inner_texts() == [
        "Found: Level (dBm)",
        "Choose a column",
    ]

    assert "0.02966 W" in choose("Draw column", "915 (mW)").text("#fit-status")
    assert user.page.locator("#table-read th.used").all_inner_texts() == ["Level (dBm)", "915 (mW)"]
    assert "0.02966 W" in fill(user, "Asleep (mW)", "1").text("#fit-status"), "the choice lasts"
    assert round(float(user.press("All: use this radio").query()["base_power_mw"]), 2) == 29.66

    other = "dBm,mW,Notes\n" + "".join(f"{dbm},{3.3 * ma:.1f},x\n" for dbm, ma in ROWS)
    assert "0.02966 W" in fill(user, "Table of output against draw", other).text("#fit-status"), (
        "but not for another table"
    )
    assert user.page.locator("#table-read option:checked").all_inner_texts() == [
        "Found: dBm",
        "Found: mW",
    ]


def test_starting_from_a_radio_gives_packets_in_natural_units(user):
    user.open("/radios").press("Start from it: LoRa, up to 14 dBm, on a link that suits it", "link")
    assert "11.6 mJ a packet" in user.text("#card-direct-hd")
    rate = user.page.get_by_role("textbox", name="Total rate (bit/s)")
    assert rate.input_value() == "0.533"
    assert float(user.type("total_rate_mbps", "0.8").query()["total_rate_mbps"]) == 8e-7
    assert "30 bytes each way" in user.text("#scene")
    assert "45 bytes each way" in user.type("total_rate_mbps", "1,2").text("#scene")
    assert (
        user.choose("preset", "paper")
        .page.get_by_role("textbox", name="Total rate (Mbps)")
        .input_value()
        == "65"
    )
