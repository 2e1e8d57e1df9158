"""Ctrl on an X display. The server is asked only for changes of the held modifiers, so no other key comes."""

import ctypes
from ctypes import c_char_p, c_int, c_uint, c_uint16, c_void_p
from functools import cache
from typing import Any, cast

_CORE_KEYBOARD = 0x100
_STATE_NOTIFY, _STATE_NOTIFY_MASK = 2, 1 << 2
_HELD_MODIFIERS = 1 << 1
_CONTROL = 1 << 2
# Places in an event.
_KIND, _HELD, _EVENT_BYTES = 1, 10, 32


class NoDisplayError(Exception):
    pass


@cache
def _libraries() -> tuple[ctypes.CDLL, ctypes.CDLL, ctypes.CDLL]:
    xcb, xkb, libc = ctypes.CDLL("libxcb.so.1"), ctypes.CDLL("libxcb-xkb.so.1"), ctypes.CDLL(None)
    for function, result, arguments in (
        (xcb.xcb_connect, c_void_p, [c_char_p, c_void_p]),
        (xcb.xcb_connection_has_error, c_int, [c_void_p]),
        (xcb.xcb_get_file_descriptor, c_int, [c_void_p]),
        (xcb.xcb_request_check, c_void_p, [c_void_p, c_uint]),
        (xcb.xcb_poll_for_event, c_void_p, [c_void_p]),
        (xcb.xcb_disconnect, None, [c_void_p]),
        (xkb.xcb_xkb_use_extension, c_uint, [c_void_p, c_uint16, c_uint16]),
        (xkb.xcb_xkb_use_extension_reply, c_void_p, [c_void_p, c_uint, c_void_p]),
        (xkb.xcb_xkb_select_events_checked, c_uint, [c_void_p, *[c_uint16] * 6, c_void_p]),
        (libc.free, None, [c_void_p]),
    ):
        function.restype, function.argtypes = result, cast(Any, arguments)
    return xcb, xkb, libc


class Keyboard:
    """Connecting blocks. Raises `OSError` without libxcb-xkb, and `NoDisplayError` with no display."""

    def __init__(self, display: str) -> None:
        self._xcb, xkb, self._libc = _libraries()
        self._is_down = False
        self._server = server = self._xcb.xcb_connect(display.encode(), None)
        self._libc.free(
            xkb.xcb_xkb_use_extension_reply(server, xkb.xcb_xkb_use_extension(server, 1, 0), None)
        )
        details = (c_uint16 * 2)(_HELD_MODIFIERS, _HELD_MODIFIERS)
        request = xkb.xcb_xkb_select_events_checked(
            server, _CORE_KEYBOARD, _STATE_NOTIFY_MASK, 0, 0, 0, 0, details
        )
        self._libc.free(refusal := self._xcb.xcb_request_check(server, request))
        if refusal or self._xcb.xcb_connection_has_error(server):
            self.close()
            raise NoDisplayError

    def fileno(self) -> int:
        return self._xcb.xcb_get_file_descriptor(self._server)

    def ctrl_went_down(self) -> bool:
        """Since the last call."""
        pressed = False
        while pointer := self._xcb.xcb_poll_for_event(self._server):
            event = ctypes.string_at(pointer, _EVENT_BYTES)
            self._libc.free(pointer)
            # Extensions have the codes from 64; every client also gets a few of the core's events.
            if event[0] & 0x7F >= 64 and event[_KIND] == _STATE_NOTIFY:
                was_down, self._is_down = self._is_down, bool(event[_HELD] & _CONTROL)
                pressed |= self._is_down and not was_down
        if self._xcb.xcb_connection_has_error(self._server):
            raise NoDisplayError
        return pressed

    def close(self) -> None:
        self._xcb.xcb_disconnect(self._server)
