"""Two of the examples, and laws that a test can bend."""

from functools import partial
from runpy import run_path

import numpy as np

from fdtwr_core import define_strategy
from tests.harness import COOPERATIVE, LEAK


def examples():
    return [run_path(COOPERATIVE)["COOPERATIVE"], run_path(LEAK)["LEAK"]]


def two_slots(id, name, leak_of=lambda channel: channel.leak["r"], **keys):
    """Two-slot full duplex. With the relay's usual leak, it is `fd-2ts`."""

    def powers(source, goal, snr, channel):
        relay_w = snr[source] * channel.noise_w[goal] / channel.gain["r" + goal]
        disturbance_w = channel.noise_w["r"] + relay_w * leak_of(channel)
        return {source: snr[source] * disturbance_w / channel.gain[source + "r"], "r": relay_w}

    stages = [(["a>r r>b"], partial(powers, "a", "b")), (["b>r r>a"], partial(powers, "b", "a"))]
    return define_strategy(id, name, stages, keys=keys)


def hops(links, factor=np.ones_like):
    """A slot for each link, with the plain power times a factor that depends on the ratio."""

    def powers(sender, receiver, snr, channel):
        (needed,) = snr.values()
        return {
            sender: needed
            * factor(needed)
            * channel.noise_w[receiver]
            / channel.gain[sender + receiver]
        }

    return define_strategy(
        "hops", "Hops", [([">".join(link)], partial(powers, *link)) for link in links]
    )
