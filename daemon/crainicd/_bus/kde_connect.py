"""What KDE Connect's daemon tells of the phones that are paired with it. Nothing on a phone is changed."""

from typing import Any, NamedTuple

from crainicd._bus.peer import Peer

SERVICE = "org.kde.kdeconnect"
_ROOT = "/modules/kdeconnect"
_DAEMON, _DEVICE = f"{SERVICE}.daemon", f"{SERVICE}.device"
_CONVERSATIONS, _NOTIFICATIONS = f"{_DEVICE}.conversations", f"{_DEVICE}.notifications"
_NOTIFICATION, _TELEPHONY = f"{_NOTIFICATIONS}.notification", f"{_DEVICE}.telephony"
_CHANGES = (
    "deviceAdded",
    "deviceVisibilityChanged",
    "reachableChanged",
    "trustedChanged",
    "pairStateChanged",
    "nameChanged",
)
_INBOX = 1


class Sms(NamedTuple):
    device: str
    thread: int
    id: int
    sent: float
    sender: str
    text: str
    attachments: tuple[str, ...]
    """Their MIME types."""
    is_unread: bool
    """False for one that the user wrote."""


class Notification(NamedTuple):
    device: str
    number: str
    """The daemon's own, until the phone goes out of reach."""
    id: str
    application: str
    title: str
    text: str
    can_reply: bool
    has_markup: bool
    is_old: bool
    """It was on the phone before that connected."""


class Dismissed(NamedTuple):
    device: str
    number: str


class Call(NamedTuple):
    device: str
    missed: bool
    number: str
    name: str


class Changed(NamedTuple):
    """A device has come, gone or changed. With no device, the daemon has."""

    device: str | None
    anew: bool = False
    """What it was asked for no longer holds."""


Event = Sms | Notification | Dismissed | Call | Changed


class KdeConnect:
    def __init__(self, peer: Peer) -> None:
        self._peer = peer

    async def subscribe(self) -> None:
        await self._peer.subscribe_to_owner(SERVICE)
        for interface in (_DAEMON, _DEVICE, _CONVERSATIONS, _NOTIFICATIONS, _NOTIFICATION, _TELEPHONY):
            await self._peer.subscribe(sender=SERVICE, interface=interface)

    async def event(self, seconds: float | None) -> Event | None:
        """None if the time is up, or the signal is of no use."""
        if (signal := await self._peer.signal_within(seconds)) is None:
            return None
        device, *_, last = f"{signal.path}/".removeprefix(f"{_ROOT}/devices/").split("/")[:3]
        match signal.member, signal.body:
            case "conversationCreated" | "conversationUpdated", [message]:
                return _sms(device, message)
            case "notificationPosted" | "notificationUpdated", [str(number)]:
                return await self._notification(device, number)
            case "ready", []:  # The only sign that a notification has changed.
                return await self._notification(device, last)
            case "notificationRemoved", [str(number)]:
                return Dismissed(device, number)
            case "callReceived", [
                "callReceived" | "ringing" | "missedCall" as event,
                str(number),
                str(name),
                *_,
            ]:
                return Call(device, event == "missedCall", number, name)
            case "NameOwnerChanged", _:
                return Changed(None, anew=True)
            case ("pluginsChanged", _) | ("reachableChanged", [False]):
                return Changed(device, anew=True)
            case ("deviceRemoved", [str(device)]) | ("deviceVisibilityChanged", [str(device), False]):
                return Changed(device, anew=True)
            case member, _ if member in _CHANGES:
                return Changed(device)
        return None

    async def paired(self) -> dict[str, str] | None:
        """Their names by their ids. None if the daemon does not answer."""
        if (ids := await self._devices(reachable=False)) is None:
            return None
        return {
            id_: str((await self._peer.properties(SERVICE, _path(id_), _DEVICE)).get("name", ""))
            for id_ in ids
        }

    async def reachable(self) -> list[str]:
        return await self._devices(reachable=True) or []

    async def ask_for_sms(self, device: str) -> list[Sms] | None:
        """A phone pushes none until it is asked. None if it cannot give any.

        The newest of each thread comes as an event, but for those that the daemon has, which are returned.
        """
        await self._peer.call(SERVICE, _path(device), _CONVERSATIONS, "requestAllConversationThreads")
        known = await self._peer.call(SERVICE, _path(device), _CONVERSATIONS, "activeConversations")
        return None if known is None else [sms for each in known if (sms := _sms(device, each))]

    async def ask_for_thread(self, sms: Sms, count: int) -> None:
        """Its newest messages come as events."""
        request = (SERVICE, _path(sms.device), _CONVERSATIONS, "requestConversation")
        await self._peer.call(*request, sms.thread, 0, count, signature="xii")

    async def notifications(self, device: str) -> list[Notification]:
        path = f"{_path(device)}/notifications"
        numbers = await self._peer.call(SERVICE, path, _NOTIFICATIONS, "activeNotifications") or ()
        return [each for number in numbers if (each := await self._notification(device, number))]

    async def _devices(self, *, reachable: bool) -> list[str] | None:
        ids = await self._peer.call(SERVICE, _ROOT, _DAEMON, "devices", reachable, True, signature="bb")
        return None if ids is None else [id_ for id_ in ids if _is_path_element(id_)]

    async def _notification(self, device: str, number: str) -> Notification | None:
        if not _is_path_element(number):
            return None
        values = await self._peer.properties(
            SERVICE, f"{_path(device)}/notifications/{number}", _NOTIFICATION
        )
        if not values:
            return None
        keys = ("internalId", "appName", "title", "text", "ticker")
        id_, application, title, text, ticker = (str(values.get(key, "")) for key in keys)
        flags = (bool(values.get(key)) for key in ("replyId", "isConversation", "silent"))
        title = str(values.get("groupName") or title)
        return Notification(
            device, number, id_, application, title, text if title or text else ticker, *flags
        )


def _path(device: str) -> str:
    return f"{_ROOT}/devices/{device}"


def _is_path_element(name: str) -> bool:
    return name.isascii() and name.replace("_", "a").isalnum()


def _sms(device: str, variant: Any) -> Sms | None:
    """Later versions add fields at the end."""
    match getattr(variant, "value", None):
        case [_, str(text), list(people), int(date), int(box), int(read), int(thread), int(id_), *more]:
            sender = str(people[0][0]) if people and people[0] else ""
            types = tuple(str(part[1]) for part in more[1]) if len(more) > 1 else ()
            return Sms(device, thread, id_, date / 1000, sender, text, types, box == _INBOX and not read)
    return None
