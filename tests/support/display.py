"""An X display for a private desktop, and a keyboard on it."""

import subprocess


def start_display(desktop):
    """Programs that the desktop starts from now on have it."""
    server = desktop.start("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", stdout=subprocess.PIPE)
    desktop.env["DISPLAY"] = f":{int(server.stdout.readline())}"
    return server


def open_window(desktop, title, *command):
    """With no window manager, the focus must be given by hand."""
    desktop.start(*command)
    window = xdotool(desktop, "search", "--sync", "--onlyvisible", "--name", title).split()[-1]
    xdotool(desktop, "windowfocus", "--sync", window)


def xdotool(desktop, *arguments):
    done = desktop.run("xdotool", *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout
