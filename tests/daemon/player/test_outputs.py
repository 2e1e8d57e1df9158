"""The choice of a device. Debian's PortAudio has no PulseAudio back end, so its lists are given here."""

import pytest

from crainicd._player.outputs import Device, OutputError


class Lists:
    names = ("USB Audio: - (hw:1,0)", "default", "USB Audio", "Studio", "default")

    def query_hostapis(self):
        return [
            {"name": "ALSA", "devices": [0, 1], "default_output_device": 1},
            {"name": "JACK Audio Connection Kit", "devices": [3], "default_output_device": 3},
            {"name": "PulseAudio", "devices": [2, 4], "default_output_device": 4},
        ]

    def query_devices(self, index):
        return {"name": self.names[index], "index": index, "max_output_channels": 2}


@pytest.mark.parametrize(("wanted", "index"), [("usb audio", 0), ("default", 1), (None, 1)])
def test_only_a_device_that_can_be_written_to_is_chosen(wanted, index):
    assert Device(wanted)._choose(Lists())["index"] == index


def test_a_name_that_only_jack_has_is_refused_with_those_that_work():
    with pytest.raises(OutputError, match=r"'Studio' \(found: USB Audio: - \(hw:1,0\), default\)"):
        Device("Studio")._choose(Lists())
