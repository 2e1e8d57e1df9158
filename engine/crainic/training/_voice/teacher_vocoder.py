"""The teacher's waveform generator, with its long convolutions done in the frequency domain.

They are most of the teacher's time under ONNX Runtime; this way they take a third of the multiplications
and give the same sound. The weights and the wiring are read from the teacher's own graph.
"""

import numpy as np
import onnx
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

PREFIX = "/decoder/decoder/generator/"
INPUTS = (f"{PREFIX}LeakyRelu_output_0", f"{PREFIX}Concat_3_output_0", "/decoder/Slice_output_0")
OUTPUT = f"{PREFIX}conv_post/Conv_output_0"
_BLOCKS_PER_STAGE = 3
_LAYERS_PER_BLOCK = 3
_CACHED_VALUES = 1 << 15
_ROWS_PER_PRODUCT = 384

Signal = NDArray[np.float32]
"""One row for each moment, one column for each channel."""


class TiledConvolution:
    """A convolution that keeps the length, by overlap-save with three real products for each complex one."""

    def __init__(self, weight: Signal, bias: Signal, dilation: int) -> None:
        taps = weight.shape[2]
        self._size = size = 32 if taps > 7 else 24 if taps > 3 else 12
        self._hop, self._dilation, self._bias = size - taps + 1, dilation, bias
        angles = 2 * np.pi * np.outer(np.arange(1, size // 2), np.arange(size)) / size
        cos, sin, real = np.cos(angles), np.sin(angles), np.array([[1.0], [-1.0]]) ** np.arange(size)
        self._forward = np.vstack([real, cos - sin, cos, -sin]).astype(np.float32)
        inverse = np.vstack([real / 2, cos - sin, -sin, -cos]) * 2 / size
        self._inverse = np.ascontiguousarray(inverse.T[: self._hop], np.float32)
        spread = np.vstack([real, cos, sin - cos, cos + sin])[:, :taps].astype(np.float32)
        self._weights = np.tensordot(spread, weight.T, 1)

    def __call__(self, signal: Signal) -> Signal:
        length, channels = signal.shape
        products, _, outputs = self._weights.shape
        # Each phase of a dilated convolution is a plain one, so phases stand side by side as channels do.
        tile_count = -(-length // (self._hop * self._dilation))
        margin = (self._size - self._hop) * self._dilation
        padding = (margin // 2, tile_count * self._hop * self._dilation - length + margin // 2)
        padded = np.pad(signal, (padding, (0, 0))).reshape(-1, self._dilation * channels)
        tiles = sliding_window_view(padded, self._size, axis=0)[:: self._hop].swapaxes(1, 2)
        result = np.empty((tile_count, self._hop, self._dilation * outputs), np.float32)
        groups = max(1, tile_count * self._dilation // _ROWS_PER_PRODUCT)
        for some, out in zip(np.array_split(tiles, groups), np.array_split(result, groups), strict=True):
            spectra = np.empty((products, len(some), some.shape[2]), np.float32)
            np.matmul(self._forward, some, out=spectra.swapaxes(0, 1))
            mixed = spectra.reshape(products, -1, channels) @ self._weights
            mixed[0] += self._bias * self._size
            np.matmul(self._inverse, mixed.reshape(products, len(some), -1).swapaxes(0, 1), out=out)
        return result.reshape(-1, outputs)[:length]


class Vocoder:
    def __init__(self, graph: onnx.GraphProto) -> None:
        self._nodes = {node.name.removeprefix(PREFIX): node for node in graph.node}
        used = {name for node in graph.node if node.name.startswith(PREFIX) for name in node.input}
        self._weights = {
            tensor.name: onnx.numpy_helper.to_array(tensor)
            for tensor in graph.initializer
            if tensor.name in used
        }
        self._tiled: dict[str, TiledConvolution] = {}

    def __call__(self, frames: Signal, source: Signal, style: Signal) -> Signal:
        """Takes and gives the graph's own layout: batch, channel, time."""
        signal, harmonics = frames[0].T, np.ascontiguousarray(source[0].T)
        for stage, slope in enumerate((0.1, 0.01)):
            noise = self._convolve_strided(f"noise_convs.{stage}/Conv", harmonics)
            signal = self._upsample(f"ups.{stage}/ConvTranspose", signal)
            if stage:
                signal = np.vstack([signal[1:2], signal])
            signal += self._block(f"noise_res.{stage}", noise, style[0])
            first = stage * _BLOCKS_PER_STAGE
            blocks = [
                self._block(f"resblocks.{first + n}", signal, style[0]) for n in range(_BLOCKS_PER_STAGE)
            ]
            signal = sum(blocks[1:], blocks[0]) / _BLOCKS_PER_STAGE
            signal = np.maximum(signal, slope * signal)
        return np.ascontiguousarray(self._convolve("conv_post/Conv", signal).T[None])

    def _layer(self, name: str) -> tuple[Signal, Signal, dict[str, int]]:
        node = self._nodes[name]
        settings = {attribute.name: attribute.ints[0] for attribute in node.attribute if attribute.ints}
        return self._weights[node.input[1]], self._weights[node.input[2]], settings

    def _convolve(self, name: str, signal: Signal) -> Signal:
        if name not in self._tiled:
            weight, bias, settings = self._layer(name)
            self._tiled[name] = TiledConvolution(weight, bias, settings["dilations"])
        return self._tiled[name](signal)

    def _convolve_strided(self, name: str, signal: Signal) -> Signal:
        weight, bias, settings = self._layer(name)
        padded = np.pad(signal, ((settings["pads"],) * 2, (0, 0)))
        windows = sliding_window_view(padded, weight.shape[2], axis=0)[:: settings["strides"]]
        return np.tensordot(windows, weight, ((1, 2), (1, 2))) + bias

    def _upsample(self, name: str, signal: Signal) -> Signal:
        """A transposed convolution whose kernel is twice its stride."""
        weight, bias, settings = self._layer(name)
        stride, pad = settings["strides"], settings["pads"]
        spread = np.tensordot(signal, weight.swapaxes(1, 2), 1)
        result = np.zeros((len(signal) + 1, stride, len(bias)), np.float32)
        result[:-1] = spread[:, :stride]
        result[1:] += spread[:, stride:]
        return result.reshape(-1, len(bias))[pad:-pad] + bias

    def _block(self, name: str, signal: Signal, style: Signal) -> Signal:
        for layer in range(_LAYERS_PER_BLOCK):
            branch = signal
            for half in (1, 2):
                branch = self._activate(name, f"{half}.{layer}", branch, style)
                branch = self._convolve(f"{name}/convs{half}.{layer}/Conv", branch)
            signal = np.add(branch, signal, out=branch)
        return signal

    def _activate(self, block: str, layer: str, signal: Signal, style: Signal) -> Signal:
        """Instance normalization scaled by the style, then the snake function."""
        weight, bias, _ = self._layer(f"{block}/adain{layer}/fc/Gemm")
        gain, shift = np.split(weight @ style + bias, 2)
        mean = np.ones(len(signal), np.float32) @ signal / len(signal)
        variance = np.einsum("tc,tc->c", signal, signal) / len(signal) - mean**2
        scale = (1 + gain) / np.sqrt(np.maximum(variance, 0) + 1e-5)
        alpha = self._weights[f"decoder.decoder.generator.{block}.alpha{layer}"].ravel()
        rows = _CACHED_VALUES // len(alpha)
        # Whole blocks of factors, since numpy broadcasts a short row slowly.
        factors = np.stack([scale, shift - mean * scale, alpha, 1 / alpha])[:, None].repeat(rows, axis=1)
        result = np.empty_like(signal)
        for at in range(0, len(signal), rows):
            normal = result[at : at + rows]
            times, plus, frequency, depth = factors[:, : len(normal)]
            np.multiply(signal[at : at + rows], times, out=normal)
            normal += plus
            ripple = np.sin(normal * frequency)
            ripple *= ripple
            ripple *= depth
            normal += ripple
        return result
