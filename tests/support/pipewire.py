"""The recorded desktop on PipeWire, which PortAudio reaches through PipeWire's own ALSA plugin."""

from pathlib import Path

from support.ear import RATE, Ear, end, listens, wait_until

# On Debian the plugin's package conflicts with PulseAudio, so `make test` only unpacks it.
_UNPACKED = Path(__file__).parents[2] / "build" / "packages" / "pipewire-alsa"
_SINK = f"""
context.objects = [{{ factory = adapter, args = {{
    factory.name = support.null-audio-sink, node.name = ear, media.class = Audio/Sink,
    audio.rate = {RATE}, audio.position = [MONO], node.always-process = true
}} }}]
"""


class PipeWireEar(Ear):
    _helpers = ()

    def _start_server(self):
        for helper in self._helpers:
            end(helper)
        library = next(_UNPACKED.rglob("libasound_module_pcm_pipewire.so"), None)
        plugin = f'pcm_type.pipewire {{ lib "{library}" }}\n' if library else ""
        (self.home / ".asoundrc").write_text(plugin + "pcm.!default { type pipewire }\n")
        settings = self.home / ".config" / "pipewire" / "pipewire.conf.d"
        settings.mkdir(parents=True, exist_ok=True)
        (settings / "ear.conf").write_text(_SINK)
        self.env["PULSE_SERVER"] = f"unix:{self.runtime}/pulse/native"
        server = self.start("pipewire")
        wait_until(lambda: listens(self.runtime / "pipewire-0"), "PipeWire")
        self._helpers = [self.start("wireplumber"), self.start("pipewire-pulse")]
        wait_until(
            lambda: self.run("pactl", "get-default-sink").stdout == "ear\n", "PipeWire's default output"
        )
        return server
