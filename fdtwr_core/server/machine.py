"""What the machine gives the server: its addresses, and the cores and memory that it may use."""

import ipaddress
import socket

import psutil

EVERY_INTERFACE = ("0.0.0.0", "::")
# Bridges and tunnels lead to containers, virtual machines and VPNs, and seldom to the room.
_VIRTUAL = ("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vmware", "vbox", "tun", "utun", "wg", "tailscale")


def network_addresses(host: str) -> list[str]:
    """Where other machines reach a server that listens on `host`, likeliest first, as they stand in a URL.

    They are read from the interfaces; nothing is contacted. Unless `host` is every interface, there are none.
    """
    if host not in EVERY_INTERFACE:
        return []
    families = (socket.AF_INET, socket.AF_INET6) if ":" in host else (socket.AF_INET,)
    down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
    found = [
        (name.lower().startswith(_VIRTUAL), ipaddress.ip_address(entry.address))
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name not in down and entry.family in families
    ]
    found.sort(key=lambda each: (each[0], each[1].version))
    return [bracketed(str(address)) for _, address in found if not (address.is_loopback or address.is_link_local)]


def bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
