"""Binding the hotkeys, with each desktop's own settings tools."""

import shlex
import sys

import pytest

from crainicd._desktop.hotkeys.keys import HOTKEYS, keys_in
from support.daemon import COMMAND

MEDIA_KEYS = "org.gnome.settings-daemon.plugins.media-keys"
FOLDER = "/org/gnome/settings-daemon/plugins/media-keys/custom-keybindings"
OWN = f"{MEDIA_KEYS}.custom-keybinding:{FOLDER}"
MATE = "org.mate.control-center.keybinding:/org/mate/desktop/keybindings"
APPLICATIONS = "~/.local/share/applications"
XFCE = "xfconf-query -c xfce4-keyboard-shortcuts"
KDE = "--file kglobalshortcutsrc"
# For each desktop: commands that take Super+Alt+N and Super+Alt+B, one that prints all shortcuts, and two
# that print the keys and the command of `next`.
DESKTOPS = {
    "ubuntu:GNOME": (
        f"""gsettings set {MEDIA_KEYS} custom-keybindings "['{FOLDER}/custom0/']"
        gsettings set {OWN}/custom0/ binding '<Alt><Super>n'
        gsettings set org.gnome.desktop.wm.keybindings close "['<Mod4><Alt>B']" """,
        "dconf dump /",
        f"gsettings get {OWN}/crainic-next/ binding",
        f"gsettings get {OWN}/crainic-next/ command",
    ),
    "MATE": (
        """dconf write /org/mate/desktop/keybindings/custom0/binding "'<Alt><Mod4>n'"
        gsettings set org.mate.SettingsDaemon.plugins.media-keys calculator '<Mod4><Alt>b'""",
        "dconf dump /",
        f"gsettings get {MATE}/crainic-next/ binding",
        f"gsettings get {MATE}/crainic-next/ action",
    ),
    "XFCE": (
        f"""{XFCE} -p '/commands/custom/<Alt><Super>n' -n -t string -s mousepad
        {XFCE} -p '/xfwm4/custom/<Alt><Super>b' -n -t string -s close_window_key""",
        f"{XFCE} -lv",
        f"{XFCE} -lv | grep 'crainic next'",
        f"{XFCE} -p '/commands/custom/<Shift><Alt><Super>n'",
    ),
    "KDE": (
        f"""kwriteconfig5 {KDE} --group kwin --key Close 'Alt+F4\tMeta+Alt+N,none,Close'
        mkdir -p {APPLICATIONS}
        printf '[Desktop Entry]\\nX-KDE-Shortcuts=Meta+Alt+B\\n' > {APPLICATIONS}/notes.desktop""",
        f"cat ~/.config/kglobalshortcutsrc; ls {APPLICATIONS}",
        f"kreadconfig5 {KDE} --group crainic-next.desktop --key _launch",
        f"kreadconfig5 --file {APPLICATIONS}/crainic-next.desktop --group 'Desktop Entry' --key Exec",
    ),
}


def shell(desktop, script):
    done = desktop.run("sh", "-ec", script)
    assert done.returncode == 0, done.stderr
    return done.stdout


def hotkeys(desktop, call):
    return desktop.run(sys.executable, "-c", f"from crainicd._desktop import hotkeys; print({call})")


def install(desktop):
    return hotkeys(desktop, "*hotkeys.install(hotkeys.desktop()), sep='\\n'")


@pytest.mark.parametrize("name", DESKTOPS)
def test_keys_in_use_are_left_and_removal_leaves_no_trace(bus, name):
    take_two, print_all, print_keys, print_command = DESKTOPS[name]
    bus.env["XDG_CURRENT_DESKTOP"] = name
    shell(bus, take_two)
    before = shell(bus, print_all)
    told = install(bus)
    assert (told.stderr, told.stdout.count("Super+Alt+")) == ("", len(HOTKEYS))
    for line in ("Super+Alt+X: silence.", "Super+Alt+Shift+B: previous message.", "Super+Alt+comma: slower."):
        assert line in told.stdout.splitlines()
    assert keys_in(shell(bus, print_keys)) == keys_in("<Super><Alt><Shift>n")
    program, argument = shlex.split(shell(bus, print_command).strip().strip("'"))
    assert argument == "next" and bus.run(program, "--version").returncode == 0
    once = shell(bus, print_all)
    assert (install(bus).stdout, shell(bus, print_all)) == (told.stdout, once)
    assert f"hotkeys: ok, {len(HOTKEYS)} are bound" in bus.run(*COMMAND, "doctor").stdout
    assert "undone" in bus.run(*COMMAND, "setup", "--remove").stdout
    assert shell(bus, print_all).split() == before.split()


def test_setup_binds_them_and_keeps_a_key_that_the_user_changed(bus):
    bus.env["XDG_CURRENT_DESKTOP"] = "GNOME"
    shell(bus, f"""gsettings set {MEDIA_KEYS} custom-keybindings "['{FOLDER}/crainic-next/']" """)
    shell(bus, f"gsettings set {OWN}/crainic-next/ binding '<Super>F9'")
    told = bus.run(*COMMAND, "setup", "--yes").stdout
    bus.run(*COMMAND, "setup", "--remove")
    assert "Super+F9: next message." in told and "Super+Alt+X: silence." in told


def test_a_setting_that_was_not_kept_is_no_success(bus):
    bus.env |= {"XDG_CURRENT_DESKTOP": "GNOME", "DBUS_SESSION_BUS_ADDRESS": f"unix:path={bus.runtime}/none"}
    assert "did not keep the hotkeys" in install(bus).stderr


def test_every_hotkey_is_a_command_with_keys_of_its_own(bus):
    assert len({each.key for each in HOTKEYS} - {"s"}) == len({each.name for each in HOTKEYS}) == len(HOTKEYS)
    program = "import sys, crainicd._cli as cli; print({cli.main(each.split()) for each in sys.argv[1:]})"
    # 1 is for the daemon that does not run; a wrong argument would end the program with 2.
    assert bus.run(sys.executable, "-c", program, *(each.arguments for each in HOTKEYS)).stdout == "{1}\n"
