"""A link as a QR code, for the page and for homework sheets."""

import segno

from ..errors import InputError

_MOST_BYTES = 2900  # the largest code that there is


def qr_code(link: bytes) -> segno.QRCode:
    if not 0 < len(link) <= _MOST_BYTES:
        raise InputError(f"a QR code holds a link of up to {_MOST_BYTES:,} characters")
    return segno.make_qr(link, error="l")
