"""The common mail providers, and what each wants of a program that logs in."""

import re
from typing import NamedTuple

from crainic._core.tables import table_beside
from crainic._core.translation import tr


class Provider(NamedTuple):
    name: str
    host: str
    login: str
    page: str
    domains: str

    def obstacle(self) -> str | None:
        """Why no password will do."""
        if self.login == "oauth":
            return tr(
                "{provider} takes no password, only tokens of a registered OAuth client, and crainic has "
                "none; set up a program that has one, and name it with --token-command "
                "(see docs/accounts.md)",
                provider=self.name,
            )
        if self.login == "bridge":
            return tr(
                "{provider} gives IMAP only through its Bridge program; name that with --host, --port, "
                "--security and --ca-file",
                provider=self.name,
            )
        if self.login == "none":
            return tr(
                "{provider} has no IMAP; have its mail forwarded to another account", provider=self.name
            )
        return None

    def advice(self) -> list[str]:
        if self.login != "app":
            return [
                tr("At {provider}, first turn on IMAP in the settings of its web page.", provider=self.name)
            ]
        return [
            tr(
                "{provider} does not take your usual password here. It wants an app password: one that is "
                "made for a single program, and that you can withdraw at any time.",
                provider=self.name,
            ),
            tr("1. Turn on two-step verification in your account's security settings, if it is off."),
            tr("2. Open {page} and make an app password with the name crainic.", page=self.page),
            tr("3. Copy it, and paste it here with Ctrl+Shift+V."),
        ]

    def as_meant(self, password: str) -> str:
        """An app password is shown in groups, whose spaces are no part of it."""
        is_grouped = self.login == "app" and re.fullmatch(r"\s*(\w{4}\s*){4}", password)
        return "".join(password.split()) if is_grouped else password


def provider_of(address: str, host: str | None) -> Provider | None:
    """By the server if one is named: a firm's own domain may be kept at Gmail."""
    domain = address.rpartition("@")[2].lower()
    for provider in map(Provider._make, table_beside(__file__, "providers")):
        if provider.host == host if host else domain in provider.domains.split():
            return provider
    return None
