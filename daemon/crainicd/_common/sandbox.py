"""Taking the network away from a process that reads what strangers send."""

import ctypes
import errno
import platform
import struct

# By machine: the kernel's name for it, and the numbers of socket and io_uring_setup, which can open one too.
_MACHINES = {
    "x86_64": (0xC000003E, 41, 425),
    "aarch64": (0xC00000B7, 198, 425),
    "riscv64": (0xC00000F3, 198, 425),
}
_SET_NO_NEW_PRIVILEGES, _SET_SECCOMP, _FILTER_MODE = 38, 22, 2
_LOAD, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x15, 0x35, 0x06
_ALLOW, _REFUSE = 0x7FFF0000, 0x00050000 | errno.EPERM
_X32_CALLS = 0x40000000


def forbid_sockets() -> bool:
    """For this thread and all that it starts, for good. False where the kernel cannot."""
    if platform.machine() not in _MACHINES:
        return False
    machine, *calls = _MACHINES[platform.machine()]
    # Each step: what to do, how many steps to skip if a test holds and if not, and a value.
    steps = [
        (_LOAD, 0, 0, 4),
        (_IF_EQUAL, 0, 5, machine),
        (_LOAD, 0, 0, 0),
        (_IF_AT_LEAST, 3, 0, _X32_CALLS),
        (_IF_EQUAL, 2, 0, calls[0]),
        (_IF_EQUAL, 1, 0, calls[1]),
        (_RETURN, 0, 0, _ALLOW),
        (_RETURN, 0, 0, _REFUSE),
    ]
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    program = ctypes.create_string_buffer(struct.pack("HP", len(steps), ctypes.addressof(code)))
    prctl = ctypes.CDLL(None).prctl
    prctl.argtypes = [ctypes.c_int, *[ctypes.c_ulong] * 4]
    return not (
        prctl(_SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0)
        or prctl(_SET_SECCOMP, _FILTER_MODE, ctypes.addressof(program), 0, 0)
    )
