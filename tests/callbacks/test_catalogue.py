"""A dashboard's catalogue is built once, stands apart from any other, and goes whole to another
process.
"""

import pickle

import pytest

from callbacks.address import Address
from callbacks.panel import release
from fdtwr_core.catalogue import catalogue_from_json
from fdtwr_core.optimum import solver
from tests.harness import LEAK
from tests.panels import address_of, catalogue


def test_one_catalogue_knows_nothing_of_anothers_plugins():
    query = "strategies=fd-2ts-leak&leak_exponent=0.5"
    assert address_of(query, plugins=[LEAK]).problems == []
    assert [problem.keys for problem in address_of(query).problems] == [
        ("strategies",),
        ("leak_exponent",),
    ]
    assert release(catalogue()) != release(catalogue(LEAK))


@pytest.mark.parametrize("table", ["strategies", "lessons", "origins"])
def test_it_cannot_be_changed(table):
    with pytest.raises(TypeError):
        getattr(catalogue(LEAK), table)["new"] = None
    with pytest.raises(TypeError):
        catalogue(LEAK).keys.numbers["new"] = None


def test_its_copy_is_the_same_and_neither_that_nor_an_address_solves_anything(monkeypatch):
    original = catalogue(LEAK)
    catalogue_from_json.cache_clear()
    monkeypatch.setattr(solver, "optimise", lambda *_: pytest.fail("something was solved"))
    copy = pickle.loads(pickle.dumps(original))
    address = Address.parse(copy, "lesson=12&step=2&guess=0", "learn", opening=True)
    assert copy is not original and release(copy) == release(original)
    assert (
        address.problems == []
        and address.scenario == original.lessons["your-own-numbers"].steps[1].scenario
    )
