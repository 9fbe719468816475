"""What the server takes from the machine, on made-up machines."""

from socket import AF_INET, AF_INET6
from types import SimpleNamespace

import psutil

from fdtwr_core.server.machine import network_addresses

INTERFACES = {
    "lo": ["127.0.0.1", "::1"],
    "docker0": ["172.17.0.1"],
    "eth0": ["192.0.2.9"],  # unplugged
    "eth1": ["169.254.3.4"],
    "wlan0": ["fe80::1%wlan0", "2001:db8::7", "198.51.100.7"],
}


def test_the_rooms_address_comes_first(monkeypatch):
    entries = {
        name: [SimpleNamespace(family=AF_INET6 if ":" in each else AF_INET, address=each) for each in addresses]
        for name, addresses in INTERFACES.items()
    }
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: {n: SimpleNamespace(isup=n != "eth0") for n in INTERFACES})
    assert network_addresses("0.0.0.0") == ["198.51.100.7", "172.17.0.1"]
    assert network_addresses("::") == ["198.51.100.7", "[2001:db8::7]", "172.17.0.1"]
    assert network_addresses("127.0.0.1") == []
