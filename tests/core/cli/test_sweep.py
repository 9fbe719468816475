"""A sweep says when it can change nothing."""

import pytest

from tests.core.files.samples import rows_of

OWN_LOSSES = "--over extra_loss_db=0:9:2 --set extra_loss_ar_db=1 --set extra_loss_rb_db=2"


@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        (f"{OWN_LOSSES} --strategies fd-1ts", "extra_loss_db changes nothing for fd-1ts. It does not move what is set"),
        (f"{OWN_LOSSES} --strategies direct-hd --set total_rate_mbps=10", ""),
        ("--over cancellation_db=50:90:2 --strategies hd-2ts", "No chosen strategy is full duplex."),
        ("--over papr_db=3:9:2 --set pa_model=tpa --strategies hd-2ts", "Only an envelope-tracking amplifier"),
        ("--over etpa_u=0:0.1:2 --over papr_db=3:9:2 --strategies hd-2ts", ""),
    ],
)
def test_the_note_comes_just_when_the_table_is_flat(fdtwr, arguments, note):
    status, out, err = fdtwr("sweep", *arguments.split())
    assert status == 0 and note in err and bool(err) == bool(note)
    assert (len({row["ee_mbit_per_j"] for row in rows_of(out)[-2:]}) == 1) == bool(note)
